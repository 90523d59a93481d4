// Writes the fragments of one session, for both engines. base/node.hpp has the format.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/literal.hpp"
#include "search/records/weigher.hpp"

namespace cofactor {

struct Hole {
  std::string key;
  std::string payload;
  double share;
};

struct Piece {
  NodeId first, end, root;
  std::string nodes, leaves, tally;
  std::vector<Hole> holes;
};

class Builder {
 public:
  // One that keeps no trace writes only tallies. Only that kind can have weights.
  explicit Builder(bool keeps_trace, const std::optional<Weights>& weights = std::nullopt);

  bool keeps_trace() const { return keeps_trace_; }
  bool is_weighted(Var v) const { return weigher_ && weigher_->has(v); }
  // Whether a conjunction must be told its literals.
  bool needs_literals() const { return keeps_trace_ || weigher_; }
  // The number of solutions of a value without holes.
  Natural count_of(const Value& value) const {
    return weigher_ ? weigher_->count_in(value.count) : value.count;
  }
  size_t bytes() const { return nodes_.size() + leaves_.size(); }

  Value conjunction(Span<const Lit> literals, Span<const Var> free, Span<const Value> parts);
  Value disjunction(Span<const Value> branches) { return alternatives(Kind::kOr, branches); }
  Value any_of(Span<const Value> branches);
  Value leaf(Span<const Var> variables, Span<const TableWord> table);
  // For a builder that keeps the trace. A completion comes before the root task's first node.
  Value recipe(Span<const Var> variables, const Natural& count, std::string_view bytes);
  void completion(std::string_view bytes);
  Value hole(const std::string& key, std::string payload,
             const std::optional<std::vector<Lit>>& seed);

  // Branches get equal shares of the work, unless this says otherwise.
  void set_share(const Value& open, const Value& branch, double share);

  // Ends the fragment. Values without holes stay valid for later fragments.
  Piece finish(const Value& root);
  // Between fragments: numbers the nodes anew, so no earlier value stays valid.
  void restart() { first_ = next_ = kFirstNode; }

 private:
  // How an open node of the tally passes its share of the work down.
  struct Estimate {
    std::vector<NodeId> children;
    std::vector<double> fractions;
    int hole = -1;
  };

  Value alternatives(Kind kind, Span<const Value> branches);
  NodeId begin_node(Kind kind);
  NodeId begin_tally(Kind kind, Estimate estimate);
  NodeId tally_number(const Natural& count);
  NodeId tally_over(Kind kind, Span<const Value> values, const Natural& finished);
  void spread_shares(NodeId root);

  const bool keeps_trace_;
  const std::unique_ptr<Weigher> weigher_;
  NodeId first_ = kFirstNode, next_ = kFirstNode;
  Writer nodes_, leaves_, tally_;
  std::vector<Estimate> estimates_;
  std::vector<Hole> holes_;
  std::map<std::string, int> hole_of_key_;
  std::vector<NodeId> children_;
};

}  // namespace cofactor
