// Writes the fragments of one session, for both engines. base/node.hpp has the format.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/bytes.hpp"
#include "base/literal.hpp"
#include "base/node.hpp"

namespace cofactor {

// A sub-graph. While it has a hole it has a node in the tally; else it has a count.
struct Value {
  Natural count;
  NodeId node = kFalse;  // means nothing in a count-only job
  NodeId open = kFalse;

  static Value truth() { return {1, kTrue}; }
  bool is_open() const { return open != kFalse; }
  bool is_false() const { return !is_open() && count.is_zero(); }
};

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
  explicit Builder(bool count_only) : count_only_(count_only) {}

  bool count_only() const { return count_only_; }
  size_t bytes() const { return nodes_.size() + leaves_.size(); }

  Value conjunction(Span<const Lit> literals, Span<const Var> free, Span<const Value> parts);
  Value disjunction(Span<const Value> branches) { return alternatives(Kind::kOr, branches); }
  Value any_of(Span<const Value> branches);
  Value leaf(Span<const Var> variables, Span<const TableWord> table);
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

  const bool count_only_;
  NodeId first_ = kFirstNode, next_ = kFirstNode;
  Writer nodes_, leaves_, tally_;
  std::vector<Estimate> estimates_;
  std::vector<Hole> holes_;
  std::map<std::string, int> hole_of_key_;
  std::vector<NodeId> children_;
};

}  // namespace cofactor
