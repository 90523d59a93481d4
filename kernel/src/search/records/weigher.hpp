// The arithmetic of a weighted count-only job, on packed counts (base/weights/packed.hpp).
#pragma once

#include <memory>

#include "base/node.hpp"
#include "base/weights/weights.hpp"
#include "search/records/value.hpp"

namespace cofactor {

// Variables have their numbers in the file. Open values are left out of a sum or a product.
class Weigher {
 public:
  static std::unique_ptr<Weigher> of(const Weights& weights);
  virtual ~Weigher() = default;

  virtual Precision precision() const = 0;
  virtual bool has(Var v) const = 0;

  virtual Natural product(Span<const Lit> literals, Span<const Var> free,
                          Span<const Value> parts) = 0;
  virtual Natural sum(Span<const Value> branches) = 0;
  virtual Natural table(Span<const Var> variables, Span<const TableWord> words, uint64_t rows) = 0;
  virtual Natural count_in(const Natural& packed) const = 0;
};

}  // namespace cofactor
