#include "search/components/table.hpp"

#include <algorithm>

namespace cofactor {

TruthTable::TruthTable([[maybe_unused]] bool vectors) {
#ifdef __x86_64__
  if (vectors && __builtin_cpu_supports("avx2")) sweep_ = &TruthTable::sweep_avx2;
#endif
}

// Counts the rows, or else ORs them into dense_, whose size wraps the hidden variables away.
// It is inlined so that each caller compiles it for its own instruction set.
template <bool kCounting>
[[gnu::always_inline]] inline uint64_t TruthTable::sweep(unsigned variables,
                                                         Span<const Clause> clauses) {
  constexpr uint64_t kAll = ~uint64_t(0);
  const unsigned high = variables > kLow ? variables - kLow : 0;
  Block setting[kLow] = {};
  for (unsigned i = 0; i < 6; ++i) setting[i] += kRowsSetting[i];
  setting[6] = Block{0, kAll, 0, kAll};
  setting[7] = Block{0, 0, kAll, kAll};

  // alive[i] holds the rows that are left when the high variables from i up have their values.
  Block alive[kMaxVariables - kLow + 1];
  alive[high] = Block{kAll, kAll, kAll, kAll};
  for (unsigned i = variables; i < kLow; ++i) alive[high] &= ~setting[i];

  // A clause is tested when its lowest high variable takes the value that makes its literal false.
  const auto bucket_of = [](const Clause& clause) {
    const unsigned last = __builtin_ctz((clause.positive | clause.negative) >> kLow);
    return 2 * last + (clause.negative >> (kLow + last) & 1);
  };
  uint32_t starts[2 * (kMaxVariables - kLow) + 2] = {};
  for (const Clause& clause : clauses) {
    if ((clause.positive | clause.negative) >> kLow) ++starts[bucket_of(clause) + 2];
  }
  for (unsigned i = 2; i < 2 * high + 2; ++i) starts[i] += starts[i - 1];
  if (tests_.size() < clauses.size()) tests_.resize(clauses.size());
  for (const Clause& clause : clauses) {
    Block rows = {};
    for (uint32_t m = clause.positive & 0xff; m; m &= m - 1) rows |= setting[__builtin_ctz(m)];
    for (uint32_t m = clause.negative & 0xff; m; m &= m - 1) rows |= ~setting[__builtin_ctz(m)];
    const uint32_t high_variables = (clause.positive | clause.negative) >> kLow;
    if (high_variables) {
      tests_[starts[bucket_of(clause) + 1]++] = {rows, high_variables, clause.negative >> kLow};
    } else {
      alive[high] &= rows;
    }
  }

  const Test* const tests = tests_.data();
  uint64_t total = 0, work = 20 + 4 * clauses.size();
  uint32_t point = 0;
  for (unsigned at = high;;) {
    const Block rows = alive[at];
    const bool any = (rows[0] | rows[1] | rows[2] | rows[3]) != 0;
    if (any && at > 0) {
      --at;
    } else {
      for (unsigned i = 0; i < 4; ++i) {
        if (kCounting) {
          total += __builtin_popcountll(rows[i]);
        } else {
          dense_[(4 * size_t(point) + i) & (dense_.size() - 1)] |= rows[i];
        }
      }
      point += 1u << at;
      at = __builtin_ctz(point);
      if (at >= high) break;
    }
    const unsigned bucket = 2 * at + (point >> at & 1);
    Block left = alive[at + 1];
    for (const Test* test = tests + starts[bucket]; test != tests + starts[bucket + 1]; ++test) {
      left &= test->low_rows | -uint64_t((point & test->high_variables) != test->high_false);
    }
    alive[at] = left;
    work += 2 + (starts[bucket + 1] - starts[bucket]) / 2;
  }
  ticks += work;
  return total;
}

uint64_t TruthTable::sweep_portable(bool counting, unsigned variables, Span<const Clause> clauses) {
  return counting ? sweep<true>(variables, clauses) : sweep<false>(variables, clauses);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] uint64_t TruthTable::sweep_avx2(bool counting, unsigned variables,
                                                        Span<const Clause> clauses) {
  return counting ? sweep<true>(variables, clauses) : sweep<false>(variables, clauses);
}
#endif

uint64_t TruthTable::count(unsigned variables, Span<const Clause> clauses) {
  return (this->*sweep_)(true, variables, clauses);
}

Span<const TableWord> TruthTable::rows(unsigned variables, unsigned shown,
                                       Span<const Clause> clauses) {
  dense_.assign(shown > 6 ? size_t(1) << (shown - 6) : 1, 0);
  (this->*sweep_)(false, variables, clauses);
  for (unsigned i = 6; i-- > shown;) {
    dense_[0] = (dense_[0] | dense_[0] >> (1u << i)) & ((uint64_t(1) << (1u << i)) - 1);
  }
  words_.clear();
  for (uint32_t i = 0; i < dense_.size(); ++i) {
    if (dense_[i]) words_.push_back({i, dense_[i]});
  }
  ticks += dense_.size();
  return words_;
}

}  // namespace cofactor
