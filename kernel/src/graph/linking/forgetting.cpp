// A list without end needs a linker that can drop what it has given. New solutions come from a
// task's fragment and the paths to that task, so all else may go, with one exception: beside an
// unfinished factor, the old solutions will still be multiplied by that factor's new ones.
#include "graph/core/reach.hpp"
#include "graph/linking/linker.hpp"

namespace cofactor {

std::unique_ptr<Linker> Linker::rest() {
  refresh();
  auto next = std::make_unique<Linker>(skeleton_.root_task(), shown_, graph_->arena());
  next->hold(support_);
  Skeleton<NodeId>& to = next->skeleton_;
  if (!skeleton_.has_seeds()) to.drop_seeds();

  const std::vector<Joint> open = skeleton_.unfinished();
  std::vector<bool> is_factor(skeleton_.size());
  const auto is_needed = [&](Joint parent, int side) {
    const Node& node = skeleton_[parent];
    if (node.kind == Kind::kHole && side == 1) return !has_found_seed(node);
    return is_factor[parent] || skeleton_.holds_back(parent, side);
  };
  std::vector<NodeId> kept;
  for (auto joint = open.rbegin(); joint != open.rend(); ++joint) {
    for (int side : {0, 1}) {
      if (!is_needed(*joint, side)) continue;
      const Joint child = skeleton_[*joint].sides[side];
      is_factor[child] = true;
      if (skeleton_[child].finished) kept.push_back(skeleton_[child].value);
    }
  }

  const Reach reach(*graph_, kept);
  Array<NodeId> copies(reach.size(), graph_->arena());
  std::vector<NodeId> children;
  Pulse pulse;
  for (size_t i = reach.size(); i-- > 0; pulse()) {
    children.clear();
    for (NodeId child : graph_->children(reach[i])) children.push_back(copies[reach.index(child)]);
    copies[i] = next->graph_->copy(*graph_, reach[i], children);
  }

  const auto waiting = skeleton_.waiting();
  std::vector<Joint> joints(skeleton_.size(), to.kEmpty);
  const auto side_of = [&](Joint parent, int side) {
    const Joint child = skeleton_[parent].sides[side];
    const NodeId value = skeleton_[child].value;
    if (!skeleton_[child].finished) return joints[child];
    if (value == kFalse || !is_needed(parent, side)) return to.kEmpty;
    return to.constant(copies[reach.index(value)]);
  };
  for (Joint joint : open) {
    if (const auto task = waiting.find(joint); task != waiting.end()) {
      joints[joint] = to.task(task->second);
      continue;
    }
    const Kind kind = skeleton_[joint].kind;
    const Joint left = side_of(joint, 0), right = side_of(joint, 1);
    const bool is_single = kind != Kind::kAny && (left == to.kEmpty || right == to.kEmpty);
    joints[joint] = !is_single ? to.pair(kind, left, right) : left == to.kEmpty ? right : left;
  }
  if (skeleton_.is_filled(skeleton_.root())) to.fill(to.root(), joints[skeleton_.root()]);
  next->news();
  return next;
}

}  // namespace cofactor
