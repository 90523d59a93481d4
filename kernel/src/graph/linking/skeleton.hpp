// The part of a job's graph that lies above holes, as binary nodes whose values grow as fragments
// arrive. A fragment costs only the paths from its holes to the root. The tally keeps counts in
// it, and the linker sub-graphs; in both, the value 0 is false.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/bytes.hpp"
#include "base/node.hpp"
#include "graph/core/pulse.hpp"

namespace cofactor {

using Joint = uint32_t;

template <class Value>
class Skeleton {
 public:
  struct Node {
    Kind kind;  // kNumber is a constant; kHole has its task on the left and its seed on the right
    bool finished, dirty;
    Joint sides[2];
    Value value;
    // The edges from its parents, as a list. An edge is twice the parent plus the side; 0 ends it.
    uint32_t first_edge = 0, next_edge[2] = {0, 0};
    uint64_t visit = 0;
  };

  static constexpr Joint kMissing = 0;  // a fragment that has not come
  static constexpr Joint kEmpty = 1;

  explicit Skeleton(const std::string& root_task) : root_task_(root_task) {
    nodes_.push_back({Kind::kNumber, false, false, {}, Value(0)});  // kMissing
    constant(Value(0));                                             // kEmpty
    root_ = task(root_task);
  }

  Joint root() const { return root_; }
  const std::string& root_task() const { return root_task_; }
  size_t size() const { return nodes_.size(); }
  const Node& operator[](Joint joint) const { return nodes_[joint]; }

  Joint constant(Value value) { return add({Kind::kNumber, true, false, {}, std::move(value)}); }

  Joint pair(Kind kind, Joint left, Joint right) {
    const Joint joint = add({kind, false, true, {}, Value(0)});
    attach(joint, 0, left);
    attach(joint, 1, right);
    return joint;
  }

  // A balanced tree over the operands, which it uses up.
  Joint join(Kind kind, std::vector<Joint>& operands) {
    require(!operands.empty(), "a node has no children");
    if (kind == Kind::kAny) operands.push_back(kEmpty);
    for (size_t step = 1; step < operands.size(); step *= 2) {
      for (size_t i = 0; i + step < operands.size(); i += 2 * step) {
        operands[i] = pair(kind, operands[i], operands[i + step]);
      }
    }
    return operands[0];
  }

  // Stands for the task's root, whether or not that has come yet.
  Joint task(const std::string& id) {
    const auto found = tasks_.find(id);
    if (found != tasks_.end()) return found->second;
    return tasks_[id] = pair(Kind::kOr, kMissing, kEmpty);
  }

  Joint seeded(Joint task, Value seed) {
    return has_seeds_ ? pair(Kind::kHole, task, constant(std::move(seed))) : task;
  }

  bool has_seeds() const { return has_seeds_; }

  // From now on a hole reads as false, so that each solution belongs to one fragment's arrival.
  void drop_seeds() {
    has_seeds_ = false;
    for (Node& node : nodes_) {
      if (node.kind == Kind::kNumber || node.finished) continue;
      node.dirty = true;
      if (node.kind != Kind::kHole) continue;
      node.kind = Kind::kOr;
      node.sides[1] = kEmpty;
    }
  }

  bool is_filled(Joint task) const { return nodes_[task].sides[0] != kMissing; }

  void fill(Joint task, Joint root) {
    attach(task, 0, root);
    for (std::vector<Joint> rising{task}; !rising.empty();) {
      Node& node = nodes_[rising.back()];
      rising.pop_back();
      if (node.dirty || node.finished) continue;
      node.dirty = true;
      for (uint32_t edge = node.first_edge; edge; edge = nodes_[edge / 2].next_edge[edge % 2]) {
        rising.push_back(edge / 2);
      }
    }
  }

  // Brings the root up to date. `combine(kind, left, right)` gives a node's value.
  template <class Combine>
  const Node& refresh(Combine combine) {
    const auto evaluate = [&](Joint joint) {
      Node& node = nodes_[joint];
      const Node &left = nodes_[node.sides[0]], &right = nodes_[node.sides[1]];
      const auto is_false = [](const Node& n) { return n.finished && n.value == Value(0); };
      require(node.kind != Kind::kHole || !is_false(left), "a seed is no solution of its task");
      node.value = combine(node.kind, left, right);
      node.finished = (left.finished && right.finished) ||
                      (node.kind == Kind::kAnd && (is_false(left) || is_false(right))) ||
                      (node.kind == Kind::kAny && !(node.value == Value(0)));
      node.dirty = false;
    };
    upwards([&](Joint joint) { return nodes_[joint].dirty; }, evaluate);
    return nodes_[root_];
  }

  // Visits what the root reaches through wanted nodes, each once and after its sides.
  template <class Wanted, class Visit>
  void upwards(Wanted wanted, Visit visit) {
    const uint64_t entered = ++clock_, left = ++clock_;
    Pulse pulse;
    for (std::vector<Joint> path{root_}; !path.empty(); pulse(16)) {
      const Joint joint = path.back();
      Node& node = nodes_[joint];
      if (node.visit == entered) {
        visit(joint);
        node.visit = left;
      }
      if (node.visit == left || !wanted(joint)) {
        path.pop_back();
        continue;
      }
      node.visit = entered;
      if (node.kind == Kind::kNumber) continue;
      for (Joint side : node.sides) {
        require(nodes_[side].visit != entered, "a task is its own descendant");
        path.push_back(side);
      }
    }
  }

  // What follows needs a skeleton that is up to date.

  // The joints whose value may still grow and change the root's, each after its sides.
  std::vector<Joint> unfinished() {
    std::vector<Joint> found;
    upwards([&](Joint joint) { return joint != kMissing && !nodes_[joint].finished; },
            [&](Joint joint) { found.push_back(joint); });
    return found;
  }

  // The tasks whose fragments have not come.
  std::unordered_map<Joint, std::string> waiting() const {
    std::unordered_map<Joint, std::string> found;
    for (const auto& [id, joint] : tasks_) {
      if (!is_filled(joint)) found.emplace(joint, id);
    }
    return found;
  }

  // Whether an unfinished joint will look at the present value of this side again.
  bool holds_back(Joint parent, int side) const {
    const Node& node = nodes_[parent];
    return node.kind == Kind::kAny ||
           (node.kind == Kind::kAnd && !nodes_[node.sides[1 - side]].finished);
  }

  // Whether the task is a factor of something beside which another factor is unfinished.
  bool is_held_back(const std::string& id) {
    const auto found = tasks_.find(id);
    if (found == tasks_.end()) return false;
    const uint64_t seen = ++clock_;
    for (std::vector<Joint> rising{found->second}; !rising.empty();) {
      const Joint joint = rising.back();
      rising.pop_back();
      for (uint32_t edge = nodes_[joint].first_edge; edge;
           edge = nodes_[edge / 2].next_edge[edge % 2]) {
        if (nodes_[edge / 2].finished) continue;
        if (holds_back(edge / 2, edge % 2)) return true;
        if (std::exchange(nodes_[edge / 2].visit, seen) != seen) rising.push_back(edge / 2);
      }
    }
    return false;
  }

 private:
  Joint add(Node node) {
    require(nodes_.size() >> 31 == 0, "the graph has over two billion open nodes");
    nodes_.push_back(std::move(node));
    return Joint(nodes_.size() - 1);
  }

  void attach(Joint parent, int side, Joint child) {
    nodes_[parent].sides[side] = child;
    if (nodes_[child].kind == Kind::kNumber) return;
    nodes_[parent].next_edge[side] = std::exchange(nodes_[child].first_edge, 2 * parent + side);
  }

  std::vector<Node> nodes_;
  std::unordered_map<std::string, Joint> tasks_;
  const std::string root_task_;
  Joint root_;
  bool has_seeds_ = true;
  uint64_t clock_ = 0;
};

}  // namespace cofactor
