// The weights of the literals. The kernel sees only integers: Python takes a common factor out of
// each variable's pair, and puts it back into the result. So equal weights are no weights here.
#pragma once

#include <array>
#include <map>

#include "base/literal.hpp"
#include "base/weights/float.hpp"

namespace cofactor {

struct Weights {
  using Pair = std::array<Ball, 2>;  // true, then false

  std::map<Var, Pair> pairs;  // Any other variable weighs 1 each way.
  Precision precision = kExact;

  // For a literal that is always equal to another: its variable's weights go to the other's.
  void merge(Lit lit, Lit into) {
    const Pair from = pairs.extract(var_of(lit)).mapped();
    add(into ^ is_negative(lit), from);
  }

  // The pair is for the literal and its negation.
  void add(Lit lit, const Pair& pair) {
    const Natural none = precision != kBestSum;
    Pair& to = pairs.try_emplace(var_of(lit), Pair{none, none}).first->second;
    for (bool side : {false, true}) {
      Ball& weight = to[is_negative(lit) ^ side];
      precision == kBestSum ? weight += pair[side] : weight *= pair[side];
    }
  }

  void encode(Writer& out) const {
    out.number(precision);
    out.number(pairs.size());
    for (const auto& [variable, pair] : pairs) {
      out.number(variable);
      for (const Ball& weight : pair)
        out.number(weight.is_negative()), out.natural(weight.middle());
    }
  }

  static Weights decode(Reader& in, Var limit) {
    Weights weights;
    weights.precision = Precision(in.below(kMostLimbs + 1));
    for (size_t left = in.length(); left > 0; --left) {
      for (Ball& weight : weights.pairs[Var(in.below(limit))]) {
        const bool negative = in.below(weights.precision == kFast ? 1 : 2);
        weight = Ball(in.natural(), negative);
      }
    }
    return weights;
  }
};

// The same in one type of number, and quick to look up.
template <class Number>
class WeightTable {
 public:
  explicit WeightTable(const Weights& weights) {
    add(Number(Natural(1)), Number(Natural(1)));
    if (!weights.pairs.empty()) places_.resize(weights.pairs.rbegin()->first + 1);
    for (const auto& [variable, pair] : weights.pairs) {
      places_[variable] = uint32_t(rows_.size());
      add(Number(pair[0], weights.precision), Number(pair[1], weights.precision));
    }
  }

  bool has(Var v) const { return place(v) != 0; }
  const Number& of(Var v, bool value) const { return rows_[place(v)][!value]; }
  const Number& of_free(Var v) const { return rows_[place(v)][2]; }

 private:
  uint32_t place(Var v) const { return v < places_.size() ? places_[v] : 0; }
  void add(const Number& yes, const Number& no) { rows_.push_back({yes, no, Number(yes) += no}); }

  std::vector<uint32_t> places_;
  std::vector<std::array<Number, 3>> rows_;
};

}  // namespace cofactor
