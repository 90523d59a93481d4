// The rows are transposed, so that a vector holds one variable's value in all of them, and a clause
// costs one operation for each literal. The sought variables get their values by unit propagation
// in the same way. Only a row in which that leaves one open needs the solver.
#include "graph/listing/completer.hpp"

#include "base/bits.hpp"
#include "graph/core/pulse.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {
namespace {

constexpr size_t kRows = 256;

// Row r is bit r % 64 of word r / 64.
struct alignas(32) Lanes {
  Words bits = {};

  COFACTOR_INLINE bool any() const { return bits[0] | bits[1] | bits[2] | bits[3]; }
  bool has(size_t row) const { return bits[row / 64] >> row % 64 & 1; }
  void set(size_t row, bool value) {
    bits[row / 64] = (bits[row / 64] & ~one_bit(row % 64)) | uint64_t(value) << row % 64;
  }
};

// Four squares of 64 by 64 bits at once, by swapping ever smaller blocks (Hacker's Delight, 7-3).
COFACTOR_INLINE void transpose(Lanes* square) {
#pragma GCC unroll 6
  for (unsigned level = 0; level < 6; ++level) {
    const unsigned half = 1 << level;
    for (unsigned block = 0; block < 64; block += 2 * half) {
      for (unsigned i = block; i < block + half; ++i) {
        const Words swapped =
            (square[i].bits >> half ^ square[i + half].bits) & ~kRowsSetting[level];
        square[i].bits ^= swapped << half;
        square[i + half].bits ^= swapped;
      }
    }
  }
}

class Completer final : public Rows {
 public:
  Completer(std::unique_ptr<Rows> rows, const Support& support, [[maybe_unused]] bool vectors)
      : Rows(words_for(Column(support.variables.size())), kRows),
        rows_(std::move(rows)),
        support_(support),
        held_(Var(all_.held.size())),
        in_(kRows * rows_->words()),
        truth_(2 * size_t(all_.size)) {
#ifdef __x86_64__
    has_avx2_ = vectors && __builtin_cpu_supports("avx2");
#endif
    for (Var v = 0; v < all_.size; ++v) truth_[make_lit(v, true)].bits = ~Words{};
    if (all_.sought.empty()) return;
    holding_ = Lists<uint32_t>::gather(truth_.size(), [&](auto add) {
      for (uint32_t id = 0; id < all_.clauses.size(); ++id) {
        for (Lit lit : all_.clauses[id]) add(lit, id);
      }
    });
    for (Var v = 0; v < all_.size; ++v) {
      if (holding_[2 * v].empty() && holding_[2 * v + 1].empty()) continue;
      (v < held_ ? inputs_ : order_).push_back(v);
    }
  }

 private:
  // A reader may want only a row or two, and those of a sample are dear. So the batches grow.
  size_t refill(Word* out) override {
    const size_t most = std::min(batch_, wanted()), width = rows_->words();
    batch_ = std::min(2 * batch_, kRows);
    size_t size = 0;
    for (Batch more; size < most && (more = rows_->next(most - size)).size > 0; size += more.size) {
      std::copy_n(more.data, more.size * width, &in_[size * width]);
    }
    if (size == 0) return 0;
    for (size_t row = size; row < kRows; ++row) std::copy_n(&in_[0], width, &in_[row * width]);
    pulse_(all_.size / 16);
#ifdef __x86_64__
    if (has_avx2_) return complete_avx2(size, out), size;
#endif
    return complete(size, out), size;
  }

#ifdef __x86_64__
  [[gnu::target("avx2")]] void complete_avx2(size_t size, Word* out) { complete(size, out); }
#endif

  COFACTOR_INLINE void complete(size_t size, Word* out) {
    load();
    if (!all_.sought.empty()) {
      Lanes open;
      propagate(open);
      if (open.any()) solve(open, size);
    }
    for (uint32_t i = 0; i < all_.steps.size(); ++i) {
      const Span<const Lit> step = all_.steps[i];
      Words needed = ~Words{};
      for (Lit lit : step.from(1)) needed &= ~truth_[lit].bits;
      assign(step[0], truth_[step[0]].bits | needed);
    }
    for (uint32_t i = 0; i < all_.parities.size(); ++i) {
      const Span<const Lit> parity = all_.parities[i];
      Words needed = ~Words{};
      for (Lit lit : parity.from(1)) needed ^= truth_[lit].bits;
      assign(parity[0], needed);
    }
    store(out);
  }

  COFACTOR_INLINE void assign(Lit lit, const Words& rows) {
    truth_[lit].bits = rows;
    truth_[negated(lit)].bits = ~rows;
  }

  COFACTOR_INLINE void load() {
    const size_t width = rows_->words();
    Lanes square[64];
    for (size_t w = 0; w < width; ++w) {
      for (size_t i = 0; i < 64; ++i) {
        const Word* const at = &in_[i * width + w];
        square[i].bits = Words{at[0], at[64 * width], at[128 * width], at[192 * width]};
      }
      transpose(square);
      for (size_t i = 0; i < 64 && 64 * w + i < held_; ++i) {
        assign(make_lit(Var(64 * w + i), false), square[i].bits);
      }
    }
  }

  COFACTOR_INLINE void store(Word* out) const {
    const std::vector<Var>& variables = support_.variables;
    const size_t width = words();
    Lanes square[64];
    for (size_t w = 0; w < width; ++w) {
      for (size_t i = 0; i < 64; ++i) {
        square[i] = 64 * w + i < variables.size() ? truth_[2 * variables[64 * w + i]] : Lanes();
      }
      transpose(square);
      for (size_t i = 0; i < 64; ++i) {
        for (size_t part = 0; part < 4; ++part)
          out[(64 * part + i) * width + w] = square[i].bits[part];
      }
    }
  }

  // Sweeps over the open variables while that implies anything. Those that are settled in all rows
  // move to the front, so that a circuit's gates soon come in an order that needs one sweep.
  COFACTOR_INLINE void propagate(Lanes& open) {
    for (Var v : order_) truth_[2 * v] = truth_[2 * v + 1] = Lanes();
    size_t settled = 0;
    for (bool has_news = true; has_news;) {
      has_news = false;
      for (size_t i = settled; i < order_.size(); ++i) {
        const Var v = order_[i];
        has_news |= imply(make_lit(v, false));
        has_news |= imply(make_lit(v, true));
        open.bits = ~(truth_[2 * v].bits | truth_[2 * v + 1].bits);
        if (!open.any()) std::swap(order_[i], order_[settled++]);
      }
      pulse_(order_.size() - settled);
      open = Lanes();
      for (Var v : all_.sought) open.bits |= ~(truth_[2 * v].bits | truth_[2 * v + 1].bits);
      has_news &= open.any();
    }
  }

  COFACTOR_INLINE bool imply(Lit lit) {
    Lanes news;
    for (uint32_t id : holding_[lit]) {
      Words rows = ~truth_[lit].bits;
      for (Lit other : all_.clauses[id]) {
        if (other != lit) rows &= truth_[negated(other)].bits;
      }
      news.bits |= rows;
    }
    truth_[lit].bits |= news.bits;
    return news.any();
  }

  void solve(const Lanes& open, size_t size) {
    if (!satisfier_) satisfier_ = reasoner->satisfier(all_.size, all_.clauses, check_interrupt);
    for (size_t row = 0; row < size; ++row) {
      if (!open.has(row)) continue;
      assumed_.clear();
      for (Var v : inputs_) assumed_.push_back(make_lit(v, !truth_[2 * v].has(row)));
      require(satisfier_->solve(assumed_), "a row has no completion");
      ++solved;
      for (Var v : all_.sought) {
        truth_[2 * v].set(row, satisfier_->value(v));
        truth_[2 * v + 1].set(row, !satisfier_->value(v));
      }
    }
  }

  const std::unique_ptr<Rows> rows_;
  const Support& support_;
  const Completion& all_ = support_.completion;
  const Var held_;
  bool has_avx2_ = false;
  size_t batch_ = 1;
  std::vector<Word> in_;
  std::vector<Lanes> truth_;  // by literal: the rows in which it is known to be true
  Pulse pulse_;

  // Of the clauses for the sought variables.
  Lists<uint32_t> holding_;
  std::vector<Var> inputs_, order_;
  std::unique_ptr<Satisfier> satisfier_;
  std::vector<Lit> assumed_;
};

}  // namespace

std::unique_ptr<Rows> completed(std::unique_ptr<Rows> rows, const Support& support, bool vectors) {
  return std::make_unique<Completer>(std::move(rows), support, vectors);
}

}  // namespace cofactor
