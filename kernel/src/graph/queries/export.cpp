#include "graph/queries/export.hpp"

#include <string>

#include "graph/core/reach.hpp"
#include "graph/queries/rewrite.hpp"

namespace cofactor {
namespace {

// In d4's format literals stand on the edges out of or-nodes, and free variables go unmentioned.
// So an and-node becomes an edge to its body, and gets an or-node of its own, its head, only where
// it is not the branch of one.
//
// The format has no projection, and a reader would take a hidden variable for a free one. So the
// edges out of the root set all hidden variables false, which leaves the projected count.
class Exporter {
 public:
  Exporter(const Graph& graph, NodeId root, const Columns& columns, uint64_t declared,
           const Write& write)
      : graph_(graph),
        columns_(columns),
        write_(write),
        reach_(graph, root),
        ids_(reach_.size(), graph.arena()),
        declared_(declared) {}

  uint64_t run() {
    ids_[0].head = declared_ ? 1 : declare('o');
    Pulse pulse;
    for (size_t i = 0; i < reach_.size(); ++i, pulse()) declare_below(i);
    for (size_t i = 0; i < reach_.size(); ++i, pulse()) connect(i);
    write_(text_);
    return declared_;
  }

 private:
  static constexpr size_t kBlock = 1 << 18;

  struct Place {
    uint64_t head = 0, body = 0;
  };

  Place& place(NodeId node) { return ids_[reach_.index(node)]; }

  void declare_below(size_t i) {
    const bool is_and = graph_.kind(reach_[i]) == Kind::kAnd;
    const Ids children = graph_.children(reach_[i]);
    for (NodeId child : children) {
      const bool needs_head = is_and || graph_.kind(child) == Kind::kOr;
      if (needs_head && !place(child).head) place(child).head = declare('o');
    }
    if (!is_and) return;
    if (children.empty() && !truth_) truth_ = declare('t');
    ids_[i].body = children.empty()       ? truth_
                   : children.size() == 1 ? place(children[0]).head
                                          : declare('a');
  }

  void connect(size_t i) {
    const NodeId node = reach_[i];
    const Ids children = graph_.children(node);
    if (graph_.kind(node) == Kind::kOr) {
      for (NodeId child : children) branch(ids_[i].head, child);
      return;
    }
    if (ids_[i].head) branch(ids_[i].head, node);
    if (children.size() < 2) return;
    for (NodeId child : children) edge(ids_[i].body, place(child).head, {});
  }

  void branch(uint64_t from, NodeId node) {
    if (graph_.kind(node) == Kind::kOr) return edge(from, place(node).head, {});
    edge(from, place(node).body, graph_.term(node));
  }

  uint64_t declare(char kind) {
    text_ += {kind, ' '};
    number(++declared_);
    end_line();
    return declared_;
  }

  void edge(uint64_t from, uint64_t to, Term term) {
    number(from);
    number(to);
    for (Column column : term.ones) number(columns_.variable(column));
    for (Column column : term.zeros) number(-int64_t(columns_.variable(column)));
    if (from == ids_[0].head)
      for (Var variable : hidden_) number(-int64_t(variable));
    end_line();
  }

  void number(int64_t value) { (text_ += std::to_string(value)) += ' '; }

  void end_line() {
    text_ += "0\n";
    if (text_.size() < kBlock) return;
    write_(text_);
    text_.clear();
  }

  const Graph& graph_;
  const Columns& columns_;
  const Write& write_;
  const Reach reach_;
  const std::vector<Var> hidden_ = columns_.hidden();
  Array<Place> ids_;
  uint64_t declared_, truth_ = 0;
  std::string text_;
};

}  // namespace

uint64_t export_d4(const Graph& graph, NodeId root, const Columns& columns, uint64_t declared,
                   const Write& write) {
  if (root == kFalse) {
    if (!declared) write("o 1 0\nf 2 0\n1 2 0\n");
    return declared ? declared : 2;
  }
  Graph plain(graph.arena());
  const NodeId plain_root = literals_only(graph, root, plain);
  return Exporter(plain, plain_root, columns, declared, write).run();
}

}  // namespace cofactor
