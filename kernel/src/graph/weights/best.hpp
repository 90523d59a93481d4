// The solutions from the best down, by Huang and Chiang's lazy k-best algorithm. One pass finds the
// best score of each node. After that, a node is opened only when a solution goes through it, and
// its later solutions are found only as they are needed. Scores are exact integers.
#pragma once

#include <unordered_map>

#include "base/weights/score.hpp"
#include "graph/core/rows.hpp"
#include "graph/weights/weighing.hpp"

namespace cofactor {

template <bool kAdds>
class Best : public Rows {
 public:
  // Needs weights that are not negative, with the precision of this kind of score.
  Best(const Graph& graph, NodeId root, const Weights& weights, size_t words)
      : Rows(words, 1), graph_(graph), best_(graph, root, weights) {
    lists_.push_back({Form::kSets});
    if (root != kFalse) root_ = of_node(root);
  }

 private:
  using Id = uint32_t;
  static constexpr Id kNone = 0;  // the list with no solution

  // For kBoth, the ranks in its two sides. For kEither, a side and the rank in that.
  struct Entry {
    Score<kAdds> score;
    uint32_t first = 0, second = 0;
    bool operator<(const Entry& other) const { return score.value < other.score.value; }
  };

  enum class Form { kSets, kEither, kBoth, kUnopened, kUndecided };

  // The solutions of a part, as far as they are known.
  struct List {
    Form form;
    Id sides[2] = {};  // or the node that is not opened yet, and for a recipe its next step
    Ids ones = {};     // the columns that the one solution of kSets sets
    std::vector<Entry> found = {}, candidates = {};
    bool is_whole = true;
    Unfolding::Values values = {};  // of a recipe's earlier steps
  };

  size_t refill(Word* row) override {
    if (!reach(root_, taken_)) return 0;
    std::fill_n(row, words(), 0);
    for (work_ = {{root_, taken_++}}; !work_.empty(); pulse_()) {
      const auto [id, rank] = work_.back();
      work_.pop_back();
      const List& list = opened(id);
      const Entry& entry = list.found[rank];
      for (Column column : list.ones) flip(row, column);
      if (list.form == Form::kEither) work_.push_back({list.sides[entry.first], entry.second});
      if (list.form != Form::kBoth) continue;
      work_.insert(work_.end(), {{list.sides[0], entry.first}, {list.sides[1], entry.second}});
    }
    return 1;
  }

  bool has(Id id, uint32_t rank) const { return rank < lists_[id].found.size(); }
  bool is_known(Id id, uint32_t rank) const { return has(id, rank) || lists_[id].is_whole; }

  // Finds a list's solution of this rank, if it has one. Those before it must have been found.
  bool reach(Id wanted, uint32_t wanted_rank) {
    for (work_ = {{wanted, wanted_rank}}; !work_.empty(); pulse_()) {
      const auto [id, rank] = work_.back();
      if (is_known(id, rank)) {
        work_.pop_back();
      } else {
        advance(opened(id));
      }
    }
    return has(wanted, wanted_rank);
  }

  // Adds one solution to the list, or else asks for what that needs of its sides.
  void advance(List& list) {
    const uint32_t first = list.found.back().first, second = list.found.back().second;
    const Id right = list.sides[list.form == Form::kBoth ? 1 : first];
    const bool moves_left = list.form == Form::kBoth && second == 0;
    if (!is_known(right, second + 1)) return work_.push_back({right, second + 1});
    if (moves_left && !is_known(list.sides[0], first + 1)) {
      return work_.push_back({list.sides[0], first + 1});
    }
    offer(list, first, second + 1);
    if (moves_left) offer(list, first + 1, 0);
    take_best(list);
  }

  void offer(List& list, uint32_t first, uint32_t second) {
    const bool is_both = list.form == Form::kBoth;
    const Id right = list.sides[is_both ? 1 : first];
    if (!has(right, second) || (is_both && !has(list.sides[0], first))) return;
    Entry entry{lists_[right].found[second].score, first, second};
    if (is_both) entry.score *= lists_[list.sides[0]].found[first].score;
    list.candidates.push_back(std::move(entry));
    std::push_heap(list.candidates.begin(), list.candidates.end());
  }

  void take_best(List& list) {
    list.is_whole = list.candidates.empty();
    if (list.is_whole) return;
    std::pop_heap(list.candidates.begin(), list.candidates.end());
    list.found.push_back(std::move(list.candidates.back()));
    list.candidates.pop_back();
  }

  Id add(List list) {
    lists_.push_back(std::move(list));
    return Id(lists_.size() - 1);
  }

  Id sets(Ids ones, Score<kAdds> score) { return add({Form::kSets, {}, ones, {{score}}}); }

  Id join(Form form, Id left, Id right) {
    List list{form, {left, right}};
    offer(list, 0, 0);
    if (form == Form::kEither) offer(list, 1, 0);
    take_best(list);
    return add(std::move(list));
  }

  Id join(Form form, std::vector<Id> ids) {
    for (size_t step = 1; step < ids.size(); step *= 2) {
      for (size_t i = 0; i + step < ids.size(); i += 2 * step) {
        ids[i] = join(form, ids[i], ids[i + step]);
      }
    }
    return ids[0];
  }

  // `column` lies in the graph, and so outlives the list.
  Id of_literal(const Column& column, bool value) {
    return sets({&column, value}, best_.table.of(column, value));
  }

  Id of_node(NodeId node) {
    Id& id = list_of_[node];
    if (id == kNone) id = add({Form::kUnopened, {node}, {}, {{best_[node]}}, {}, false});
    return id;
  }

  List& opened(Id id) {
    const Form form = lists_[id].form;
    if (form == Form::kUnopened || form == Form::kUndecided) {
      const NodeId node = lists_[id].sides[0];
      const Id whole = form == Form::kUnopened
                           ? open(node)
                           : decide(node, lists_[id].sides[1], std::move(lists_[id].values));
      lists_[id].form = Form::kEither;
      lists_[id].sides[0] = whole;
      lists_[id].sides[1] = kNone;
    }
    return lists_[id];
  }

  Id open(NodeId node) {
    if (graph_.kind(node) == Kind::kLeaf) return open_leaf(node);
    if (graph_.kind(node) == Kind::kRecipe) return decide(node, 0, {});
    std::vector<Id> parts;
    for (NodeId child : graph_.children(node)) parts.push_back(of_node(child));
    if (graph_.kind(node) == Kind::kOr) return join(Form::kEither, std::move(parts));
    const Term term = graph_.term(node);
    parts.push_back(sets(term.ones, best_.of_literals(term)));
    for (const Column& column : term.free) {
      const Id no = of_literal(column, false), yes = of_literal(column, true);
      parts.push_back(join(Form::kEither, no, yes));
    }
    return join(Form::kBoth, std::move(parts));
  }

  Id open_leaf(NodeId node) {
    best_.open_leaf(node);
    std::vector<Id> ids{kNone};
    for (TableDiagram::Id at = 1; at < best_.diagram.size(); ++at) {
      const TableDiagram::Node split = best_.diagram[at];
      if (split.level == TableDiagram::kRows) {
        ids.push_back(sets({}, Natural(1)));
        continue;
      }
      const Column& column = graph_.leaf(node).columns()[split.level];
      Id ways[2];
      for (const bool value : {false, true}) {
        const Id rest = ids[split.sides[value]];
        ways[value] = rest == kNone ? kNone : join(Form::kBoth, of_literal(column, value), rest);
      }
      ids.push_back(join(Form::kEither, ways[0], ways[1]));
    }
    return ids.back();
  }

  Id decide(NodeId node, uint32_t step, Unfolding::Values values) {
    const Unfoldings::Shared unfolding = best_.open_recipe(node);
    if (step == unfolding->steps.size()) return sets({}, Natural(1));
    values.resize(unfolding->size);
    const uint32_t shown = unfolding->steps[step].shown;
    Id ways[2] = {};
    for (const bool value : {false, true}) {
      if (!unfolding->allows(step, value, values)) continue;
      const Score<kAdds> rest = best_.unpacked(node, unfolding->rest(step + 1, values));
      ways[value] = add({Form::kUndecided, {node, step + 1}, {}, {{rest}}, {}, false, values});
      if (shown == Unfolding::kNotShown) continue;
      const Id literal = of_literal(graph_.recipe(node).columns[shown], value);
      ways[value] = join(Form::kBoth, literal, ways[value]);
    }
    return join(Form::kEither, ways[0], ways[1]);
  }

  const Graph& graph_;
  Weighing<Score<kAdds>> best_;
  std::vector<List> lists_;
  std::unordered_map<NodeId, Id> list_of_;
  Id root_ = kNone;
  uint32_t taken_ = 0;
  std::vector<std::pair<Id, uint32_t>> work_;  // lists and ranks
  Pulse pulse_;
};

}  // namespace cofactor
