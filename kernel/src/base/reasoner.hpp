// What a reader of a graph asks of the search: to unfold a recipe, and to solve a few clauses. The
// two modules include nothing of each other, so the search's hands a Reasoner to the graph's.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "base/recipe.hpp"

namespace cofactor {

struct Weights;  // base/weights/weights.hpp

// Throws if the caller has been interrupted.
using Check = void (*)();

// Of the solutions with a variable false, and true. Under weights they are packed counts.
using Sides = std::array<Natural, 2>;

// A recipe's solutions as a series of decisions with no dead end. Without weights, any number of
// threads may use it.
class Unfolding {
 public:
  static constexpr uint32_t kNotShown = ~uint32_t(0);
  struct Step {
    Var variable;
    uint32_t shown;  // its place among the recipe's shown variables
  };
  using Values = std::vector<uint8_t>;  // by variable

  virtual ~Unfolding() = default;

  // These need the values of the earlier steps, and spoil that of this one. The odds are those of
  // the solutions that go on from there, apart from a factor that both sides share.
  virtual Sides odds(size_t step, Values& values) const = 0;
  virtual bool allows(size_t step, bool value, Values& values) const = 0;
  // Of all that the steps from this one on decide. It takes time in step with the recipe.
  virtual Natural rest(size_t step, const Values& values) const = 0;
  virtual size_t bytes() const = 0;

  Var size = 0;
  std::vector<Step> steps;
  Natural total;
};

class Satisfier {
 public:
  virtual ~Satisfier() = default;

  // Finds a solution with these literals, if there is one.
  virtual bool solve(Span<const Lit> assumed) = 0;
  virtual bool value(Var v) const = 0;
};

// Weights are by a variable's place among the recipe's shown ones.
class Reasoner {
 public:
  using Given = const std::optional<Weights>&;

  virtual Natural count(const Recipe& recipe, Given weights, Check check) const = 0;
  virtual std::vector<Sides> marginals(const Recipe& recipe, Given weights, Check check) const = 0;
  virtual std::unique_ptr<Unfolding> unfold(const Recipe& recipe, Given weights,
                                            Check check) const = 0;
  virtual std::unique_ptr<Satisfier> satisfier(Var variables, const Clauses& clauses,
                                               Check check) const = 0;

 protected:
  ~Reasoner() = default;
};

}  // namespace cofactor
