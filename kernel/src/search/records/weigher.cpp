#include "search/records/weigher.hpp"

#include "base/weights/packed.hpp"
#include "base/weights/product.hpp"
#include "base/weights/score.hpp"
#include "base/weights/table_diagram.hpp"

namespace cofactor {
namespace {

template <class Number>
class WeigherIn final : public Weigher {
 public:
  explicit WeigherIn(const Weights& weights) : precision_(weights.precision), table_(weights) {}

  Precision precision() const override { return precision_; }
  bool has(Var v) const override { return table_.has(v); }

  Natural product(Span<const Lit> literals, Span<const Var> free,
                  Span<const Value> parts) override {
    Product<Natural> count;
    Product<Number> weight;
    for (const Value& part : parts) {
      if (part.is_false()) return 0;
      if (part.is_open()) continue;
      const Both factor = Both::unpack(part.count);
      count *= factor.count;
      weight *= factor.weight;
    }
    for (Lit lit : literals) {
      if (table_.has(var_of(lit))) weight *= table_.of(var_of(lit), !is_negative(lit));
    }
    for (Var v : free) weight *= table_.of_free(v);
    Both all{count.take(), weight.take()};
    all.count <<= free.size();
    return all.pack(words_);
  }

  Natural sum(Span<const Value> branches) override {
    Both all;
    for (const Value& branch : branches) all += Both::unpack(branch.count);
    return all.pack(words_);
  }

  Natural table(Span<const Var> variables, Span<const TableWord> words, uint64_t rows) override {
    uint32_t plain = 0;
    while (plain < variables.size() && !table_.has(variables[plain])) ++plain;
    if (plain == variables.size()) return rows;
    diagram_.build(uint32_t(variables.size()), plain, words.size(),
                   [&](size_t i) { return words[i]; });
    return Both{rows, diagram_.weigh(table_, variables, node_weights_)}.pack(words_);
  }

  Natural count_in(const Natural& packed) const override { return Both::unpack(packed).count; }

 private:
  using Both = Weighed<Number>;

  const Precision precision_;
  const WeightTable<Number> table_;
  TableDiagram diagram_;
  std::vector<Number> node_weights_;
  std::vector<uint64_t> words_;
};

}  // namespace

std::unique_ptr<Weigher> Weigher::of(const Weights& weights) {
  if (weights.precision == kBestSum) return std::make_unique<WeigherIn<Score<true>>>(weights);
  if (weights.precision == kBestProduct) return std::make_unique<WeigherIn<Score<false>>>(weights);
  return with_number(weights.precision, [&](auto zero) -> std::unique_ptr<Weigher> {
    return std::make_unique<WeigherIn<decltype(zero)>>(weights);
  });
}

}  // namespace cofactor
