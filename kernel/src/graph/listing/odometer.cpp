// A depth-first walk with an agenda: the list of independent factors that a solution still needs,
// the slowest to turn first. Or-nodes, leaves, recipes and free variables are choices to come
// back to.
//
// The graph puts small factors last, so the end of the agenda is a product of few rows that stays
// the same while earlier choices turn. It is multiplied out once, and each step of the walk then
// yields a whole run of solutions for the price of copying them.
#include "graph/listing/odometer.hpp"

#include <type_traits>

#include "graph/core/division.hpp"
#include "graph/core/recipes.hpp"
#include "graph/listing/tables.hpp"

namespace cofactor {
namespace {

constexpr unsigned kRunBits = 10;
constexpr size_t kRunWords = 4096;  // a run should stay in the first-level cache

size_t longest_run(size_t words) {
  return std::clamp<size_t>(kRunWords / words, 1, size_t(1) << kRunBits);
}

template <class Width>
class Odometer : public Rows {
 public:
  Odometer(const Graph& graph, NodeId root, Width words)
      : Rows(words, 2 * longest_run(words)),
        graph_(graph),
        words_(words),
        run_(longest_run(words)),
        tables_(graph, words, run_),
        row_(words),
        outer_(run_ * words) {
    factors_.push_back({kTrue, kEnd, {}, 1, 0, 0});
    tails_[0].rows.resize(words);
    next_ = root == kFalse ? kTurn : push(root, {}, kEnd);
  }

  // Makes the choices of solution number `rank`. Each factor's rank is a digit of its parent's.
  void seek(const Counts& counts, Natural rank) {
    std::vector<Natural> ranks{std::move(rank)};  // of the agenda, the first last
    for (Pulse pulse; next_ != kEnd; pulse()) {
      const Factor factor = factors_[next_];
      rank = std::move(ranks.back());
      ranks.pop_back();
      if (!factor.free.empty()) {
        choose(next_, {});
        for (size_t i = 0; i < factor.free.size(); ++i) {
          if (bit_of(rank, i)) flip(row_.data(), factor.free[factor.free.size() - 1 - i]);
        }
        next_ = factor.next;
      } else if (graph_.kind(factor.node) == Kind::kOr) {
        const uint32_t branch = counts.branch_of(factor.node, rank);
        choose(next_, {branch, 0});
        next_ = push(graph_.children(factor.node)[branch], {}, factor.next);
        ranks.push_back(std::move(rank));
      } else if (graph_.kind(factor.node) == Kind::kLeaf) {
        const auto [place, bits] = graph_.leaf(factor.node).find(rank.small());
        set_leaf_row(graph_.leaf(factor.node), choose(next_, {place, bits}).cursor);
        next_ = factor.next;
      } else if (graph_.kind(factor.node) == Kind::kRecipe) {
        next_ = open_recipe(next_, std::move(rank));
      } else {
        const size_t first = factors_.size();
        next_ = open(factor.node, factor.next);
        split_rank(counts, std::move(rank), first, ranks, pulse);
      }
    }
  }

 private:
  using Agenda = uint32_t;  // the first of its factors
  static constexpr Agenda kEnd = 0;
  static constexpr Agenda kTurn = ~Agenda(0);  // none: the latest choice must turn

  struct Factor {
    NodeId node;
    Agenda next;
    Ids free;         // if any, the factor is these variables and not the node
    uint32_t rows;    // of the whole agenda from here on if that is one run, else 0
    uint32_t length;  // of that agenda
    uint64_t serial;
  };

  struct Choice {
    Agenda factor;
    uint32_t factors;  // the sizes to go back to
    size_t trail;
    LeafCursor cursor;  // of an or-node, only the place
  };

  // The rows of an agenda's end. Each factor at least doubles them, so few lengths occur.
  struct Tail {
    uint64_t serial = 0;
    std::vector<Word> rows;
  };

  size_t refill(Word* out) override {
    out_ = out;
    // A recipe's rows are dear, and a reader may want few.
    const size_t enough = graph_.has_recipes() ? std::min(run_, wanted()) : run_;
    for (size_ = 0; size_ < enough;) {
      if (next_ != kTurn) {
        next_ = step(next_);
      } else if (!choices_.empty()) {
        next_ = turn(choices_.back());
      } else {
        break;
      }
    }
    return size_;
  }

  // Takes the agenda's first factor at its first solution.
  Agenda step(Agenda agenda) {
    const Factor& factor = factors_[agenda];
    if (factor.rows) {
      emit({row_.data(), 1}, tail(agenda));
      return kTurn;
    }
    if (!factor.free.empty()) {
      choose(agenda, {});
      return factor.next;
    }
    if (graph_.kind(factor.node) == Kind::kAnd) return open(factor.node, factor.next);
    if (graph_.kind(factor.node) == Kind::kOr) return take_branch(choose(agenda, {}));
    if (graph_.kind(factor.node) == Kind::kRecipe) return open_recipe(agenda, 0);
    return take_rows(choose(agenda, {0, graph_.leaf(factor.node).word(0).bits}));
  }

  // Moves a choice on to its next solution, or drops it after its last.
  Agenda turn(Choice& choice) {
    factors_.resize(choice.factors);
    for (; trail_.size() > choice.trail; trail_.pop_back()) flip(row_.data(), trail_.back());
    const Factor& factor = factors_[choice.factor];
    LeafCursor& cursor = choice.cursor;
    if (!factor.free.empty()) {
      for (size_t i = factor.free.size(); i-- > 0;) {
        flip(row_.data(), factor.free[i]);
        if (test(row_.data(), factor.free[i])) return factor.next;
      }
    } else if (graph_.kind(factor.node) == Kind::kOr) {
      if (++cursor.place < graph_.children(factor.node).size()) return take_branch(choice);
    } else if (graph_.kind(factor.node) == Kind::kRecipe) {
      if (recipes_.back().advance()) return take_recipe_row(factor.next);
      recipes_.pop_back();
    } else {
      const Leaf leaf = graph_.leaf(factor.node);
      if (!cursor.bits && ++cursor.place < leaf.words()) cursor.bits = leaf.word(cursor.place).bits;
      if (cursor.bits) return take_rows(choice);
    }
    choices_.pop_back();
    return kTurn;
  }

  Agenda take_branch(const Choice& choice) {
    const Agenda next = factors_[choice.factor].next;
    const NodeId branch = graph_.children(factors_[choice.factor].node)[choice.cursor.place];
    if (!fits(graph_.count(branch), next) || graph_.height(branch) == Graph::kTall) {
      return push(branch, {}, next);
    }
    return emit_before(next, [&](Word* out) { return tables_.node_rows(branch, out); });
  }

  Agenda take_rows(Choice& choice) {
    const Agenda next = factors_[choice.factor].next;
    const Leaf leaf = graph_.leaf(factors_[choice.factor].node);
    if (!fits(2, next)) {
      set_leaf_row(leaf, choice.cursor);
      return next;
    }
    const size_t most = run_ / factors_[next].rows;
    return emit_before(
        next, [&](Word* out) { return tables_.leaf_rows(leaf, choice.cursor, most, out); });
  }

  Agenda open_recipe(Agenda agenda, Natural rank) {
    recipes_.emplace_back(graph_, factors_[agenda].node, std::move(rank));
    choose(agenda, {});
    return take_recipe_row(factors_[agenda].next);
  }

  Agenda take_recipe_row(Agenda next) {
    recipes_.back().for_each_one([&](Column column) { set(column); });
    return next;
  }

  // Sets an and-node's literals and puts its factors on the agenda.
  Agenda open(NodeId node, Agenda next) {
    const Term term = graph_.term(node);
    for (Column column : term.ones) set(column);
    size_t slow = term.free.size();
    while (slow > 0 && fits(uint64_t(2) << (term.free.size() - slow), next)) --slow;
    if (slow < term.free.size()) next = push(node, term.free.from(slow), next);
    if (slow > 0) next = push(node, term.free.first(slow), next);
    const Ids children = graph_.children(node);
    for (size_t i = children.size(); i-- > 0;) next = push(children[i], {}, next);
    return next;
  }

  uint64_t count_of(NodeId node, Ids free) const {
    if (free.empty()) return graph_.count(node);
    return free.size() < 64 ? uint64_t(1) << free.size() : kMany;
  }

  bool fits(uint64_t count, Agenda next) const {
    return factors_[next].rows && count <= run_ && count * factors_[next].rows <= run_;
  }

  Agenda push(NodeId node, Ids free, Agenda next) {
    const uint64_t count = count_of(node, free);
    const bool is_run =
        count > 1 && fits(count, next) && (!free.empty() || graph_.height(node) < Graph::kTall);
    const uint32_t rows = is_run ? uint32_t(count) * factors_[next].rows : 0;
    factors_.push_back({node, next, free, rows, factors_[next].length + 1, ++serial_});
    return Agenda(factors_.size() - 1);
  }

  Choice& choose(Agenda factor, LeafCursor cursor) {
    return choices_.emplace_back(Choice{factor, uint32_t(factors_.size()), trail_.size(), cursor});
  }

  void set(Column column) {
    flip(row_.data(), column);
    trail_.push_back(column);
  }

  void set_leaf_row(Leaf leaf, LeafCursor& cursor) {
    for (uint32_t row = lowest_row({leaf.word(cursor.place).index, cursor.bits}); row;
         row &= row - 1) {
      set(leaf.columns()[__builtin_ctz(row)]);
    }
    cursor.bits &= cursor.bits - 1;
  }

  Batch tail(Agenda agenda) {
    const Factor& factor = factors_[agenda];
    Tail& known = tails_[factor.length];
    if (known.serial != factor.serial) {
      const Batch inner = tail(factor.next);
      Word* outer = outer_.data();
      std::fill_n(outer, size_t(words_), 0);
      const size_t size = factor.free.empty() ? tables_.node_rows(factor.node, outer)
                                              : tables_.free_rows(factor.free, outer);
      known.rows.resize(std::max(known.rows.size(), factor.rows * words_));
      tables_.product({outer, size}, inner, known.rows.data());
      known.serial = factor.serial;
    }
    return {known.rows.data(), factor.rows};
  }

  void emit(Batch outer, Batch inner) {
    tables_.product(outer, inner, out_ + size_ * words_);
    size_ += outer.size * inner.size;
  }

  // Emits the rows that `make` grows from the current one, each with all of the agenda `next`.
  template <class Make>
  Agenda emit_before(Agenda next, Make make) {
    if (next == kEnd) {
      tables_.copy(row_.data(), out_ + size_ * words_);
      size_ += make(out_ + size_ * words_);
    } else {
      const Batch inner = tail(next);
      tables_.copy(row_.data(), outer_.data());
      emit({outer_.data(), make(outer_.data())}, inner);
    }
    return kTurn;
  }

  // Splits an and-node's rank among its factors, which start at `first` with the fastest.
  void split_rank(const Counts& counts, Natural rank, size_t first, std::vector<Natural>& ranks,
                  Pulse& pulse) const {
    for (size_t i = first; i < factors_.size(); pulse(rank.limbs().size())) {
      const Factor& factor = factors_[i];
      if (!factor.free.empty() || graph_.count(factor.node) == kMany) {
        ranks.push_back(factor.free.empty() ? divide(rank, counts[factor.node])
                                            : take_low_bits(rank, factor.free.size()));
        ++i;
        continue;
      }
      // One long division serves as many small parts as fit a word.
      size_t end = i;
      uint64_t group = 1;
      for (; end < factors_.size(); ++end) {
        const uint64_t larger = saturating_product(group, graph_.count(factors_[end].node));
        if (larger == kMany) break;
        group = larger;
      }
      for (Natural digits = divide(rank, group); i < end; ++i) {
        ranks.push_back(divide(digits, graph_.count(factors_[i].node)));
      }
    }
  }

  const Graph& graph_;
  const Width words_;
  const size_t run_;
  Tables<Width> tables_;

  std::vector<Word> row_;  // what the choices so far have set
  std::vector<Column> trail_;
  std::vector<Factor> factors_;
  std::vector<Choice> choices_;
  std::vector<RecipeCursor> recipes_;  // of those choices that are recipes
  Agenda next_;
  uint64_t serial_ = 0;

  Tail tails_[kRunBits + 1];
  std::vector<Word> outer_;
  Word* out_ = nullptr;
  size_t size_ = 0;
};

template <class Prepare>
std::unique_ptr<Rows> make(const Graph& graph, NodeId root, size_t words, Prepare prepare) {
  const auto with = [&](auto width) -> std::unique_ptr<Rows> {
    auto odometer = std::make_unique<Odometer<decltype(width)>>(graph, root, width);
    prepare(*odometer);
    return odometer;
  };
  if (words == 1) return with(std::integral_constant<size_t, 1>());
  if (words == 2) return with(std::integral_constant<size_t, 2>());
  return with(words);
}

}  // namespace

std::unique_ptr<Rows> list_rows(const Graph& graph, NodeId root, size_t words) {
  return make(graph, root, words, [](auto&) {});
}

std::unique_ptr<Rows> list_rows(const Graph& graph, NodeId root, size_t words, const Counts& counts,
                                Natural offset) {
  return make(graph, root, words, [&](auto& odometer) { odometer.seek(counts, offset); });
}

}  // namespace cofactor
