// Joins a job's fragments into one graph as they arrive. An unfilled hole reads as its seed, or as
// false, so the graph holds only true solutions at any time, and never loses one.
#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "graph/core/graph.hpp"
#include "graph/core/support.hpp"
#include "graph/linking/seed.hpp"
#include "graph/linking/skeleton.hpp"

namespace cofactor {

// cofactor.common.tasks.Fragment explains the fields, and base/node.hpp the bytes.
struct Fragment {
  std::string task, session;
  uint64_t first, end, root;
  std::string_view nodes, leaves;
  std::vector<std::string> children;
  bool alone;
};

class Linker {
 public:
  Linker(const std::string& root_task, std::shared_ptr<const Columns> columns,
         std::shared_ptr<Arena> arena);

  std::shared_ptr<const Graph> graph() const { return graph_; }
  std::shared_ptr<const Columns> columns() const { return shown_; }
  std::shared_ptr<const Support> support() const { return support_; }

  size_t bytes() const { return graph_->bytes() + sizeof(Node) * skeleton_.size(); }

  // A fragment that throws is left out whole.
  void add(const Fragment& fragment);

  bool complete() { return refresh().finished; }
  NodeId all() { return refresh().value; }
  // The solutions that no earlier call gave.
  NodeId news();

  void drop_seeds();
  bool is_held_back(const std::string& task) { return refresh(), skeleton_.is_held_back(task); }

  // forgetting.cpp
  // A linker for the fragments still to come, whose `news` go on from all that this one has. Those
  // fragments must stand alone.
  std::unique_ptr<Linker> rest();

 private:
  using Node = Skeleton<NodeId>::Node;
  // A node of the graph, or with kOpen a joint of the skeleton.
  using Link = uint32_t;
  static constexpr Link kOpen = Graph::kMaxNodes;

  void hold(std::shared_ptr<const Support> support);
  void read_completion(Reader& nodes);
  Link read_node(Reader& nodes, Reader& leaves, const Array<Link>& earlier,
                 const std::vector<std::string>& children);
  Term read_literals(Reader& reader);
  Ids read_columns(Reader& reader, size_t size);
  NodeId read_leaf(Reader& reader);
  Joint joint_of(Link link) { return link & kOpen ? link ^ kOpen : skeleton_.constant(link); }

  NodeId checked(Kind kind, Term term, Ids children);
  const Node& refresh();
  NodeId fill_seeded(const Node& task, NodeId seed);
  bool has_found_seed(const Node& hole) const {
    return hole.value == skeleton_[hole.sides[0]].value;
  }

  std::shared_ptr<const Columns> shown_, columns_;  // the second are the graph's
  std::shared_ptr<const Support> support_;
  std::shared_ptr<Graph> graph_;
  Scope whole_;
  Seeds seeds_;
  Skeleton<NodeId> skeleton_;
  std::unordered_map<std::string, Array<Link>> sessions_;
  std::vector<NodeId> given_, gained_;  // for each joint: its value at the last `news`, and since

  std::vector<Column> ones_, zeros_, free_;
  std::vector<NodeId> closed_;
  std::vector<Joint> open_;
  std::vector<TableWord> table_;
};

}  // namespace cofactor
