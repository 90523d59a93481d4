#include "graph/linking/linker.hpp"

namespace cofactor {

Linker::Linker(const std::string& root_task, std::shared_ptr<const Columns> columns,
               std::shared_ptr<Arena> arena)
    : shown_(std::move(columns)),
      graph_(std::make_shared<Graph>(std::move(arena))),
      seeds_(*graph_),
      skeleton_(root_task) {
  hold(nullptr);
}

void Linker::hold(std::shared_ptr<const Support> support) {
  support_ = std::move(support);
  columns_ = support_ ? support_->columns : shown_;
  whole_ = {};
  for (Column column = 0; column < columns_->size(); ++column) whole_.add(column);
  seeds_.resize(columns_->size());
}

// A root task that ran twice brings it twice.
void Linker::read_completion(Reader& nodes) {
  if (nodes.done() || Reader(nodes).number() != uint64_t(Kind::kCompletion)) return;
  nodes.number();
  const std::string_view bytes = nodes.text();
  if (!support_ && graph_->size() == kFirstNode) hold(std::make_shared<Support>(bytes, *shown_));
  require(support_ && support_->bytes == bytes, "a fragment is of another plan");
}

void Linker::add(const Fragment& fragment) {
  const Joint task = skeleton_.task(fragment.task);
  Array<Link> own({kFalse, kTrue}, graph_->arena());
  Array<Link>& links =
      fragment.alone ? own : sessions_.try_emplace(fragment.session, own).first->second;
  if (skeleton_.is_filled(task) && (fragment.alone || fragment.end <= links.size())) return;
  require(fragment.first == links.size(), "a fragment is out of order");

  // A second fragment of a task is read too: later ones of its session may refer to its nodes.
  try {
    Reader nodes(fragment.nodes), leaves(fragment.leaves);
    read_completion(nodes);
    for (Pulse pulse; !nodes.done(); pulse()) {
      links.push_back(read_node(nodes, leaves, links, fragment.children));
    }
    require(links.size() == fragment.end && leaves.done(), "a fragment has the wrong length");
    require(fragment.root < links.size(), "a fragment's root is missing");
  } catch (...) {
    links.resize(fragment.first);
    throw;
  }
  if (!skeleton_.is_filled(task)) skeleton_.fill(task, joint_of(links[fragment.root]));
}

Linker::Link Linker::read_node(Reader& nodes, Reader& leaves, const Array<Link>& earlier,
                               const std::vector<std::string>& children) {
  const Kind kind = Kind(nodes.below(uint64_t(Kind::kRecipe) + 1));
  require(kind <= Kind::kHole || kind == Kind::kRecipe, "a kind of node is out of range");
  if (kind == Kind::kLeaf) return read_leaf(leaves);
  if (kind == Kind::kRecipe) {
    const Ids columns = read_columns(leaves, leaves.length());
    const Natural count = leaves.natural();
    return graph_->recipe(columns, count, leaves.text());
  }
  if (kind == Kind::kHole) {
    const Joint task = skeleton_.task(children[nodes.below(children.size())]);
    const bool seeded = nodes.below(2);
    const NodeId seed = checked(Kind::kAnd, read_literals(nodes), {});
    return kOpen | (seeded ? skeleton_.seeded(task, seed) : task);
  }

  Term term;
  if (kind == Kind::kAnd) {
    term = read_literals(nodes);
    term.free = read_columns(nodes, nodes.length());
  }
  closed_.clear();
  open_.clear();
  for (size_t left = nodes.length(); left > 0; --left) {
    const Link link = earlier[nodes.below(earlier.size())];
    (link & kOpen ? open_ : closed_).push_back(link & ~kOpen);
  }
  const NodeId closed = checked(kind, term, closed_);
  if (open_.empty()) return closed;
  const Joint open = skeleton_.join(kind, open_);
  if (closed == (kind == Kind::kAnd ? kTrue : kFalse)) return kOpen | open;
  return kOpen | skeleton_.pair(kind, skeleton_.constant(closed), open);
}

Term Linker::read_literals(Reader& reader) {
  ones_.clear();
  zeros_.clear();
  for (size_t left = reader.length(); left > 0; --left) {
    const uint64_t lit = reader.number();
    (is_negative(Lit(lit)) ? zeros_ : ones_).push_back(columns_->column(lit / 2));
  }
  return {ones_, zeros_, {}};
}

Ids Linker::read_columns(Reader& reader, size_t size) {
  free_.resize(size);
  for (Column& column : free_) column = columns_->column(reader.number());
  return free_;
}

NodeId Linker::read_leaf(Reader& reader) {
  const Ids columns = read_columns(reader, reader.below(kMaxLeafVariables + 1));
  const uint64_t rows = uint64_t(1) << columns.size();
  table_.resize(reader.length());
  for (size_t i = 0; i < table_.size(); ++i) {
    table_[i].index = uint32_t(reader.below((rows + 63) / 64));
    table_[i].bits = reader.word();
    require(i == 0 || table_[i - 1].index < table_[i].index, "a leaf is out of order");
    require(rows >= 64 || table_[i].bits >> rows == 0, "a row is wider than its leaf");
  }
  return graph_->leaf(columns, table_);
}

// Makes a node, if its children's variables fit its kind.
NodeId Linker::checked(Kind kind, Term term, Ids children) {
  if (kind == Kind::kAnd) {
    const NodeId node = graph_->conjunction(term, children);
    require(graph_->scope(node).size <= whole_.size, "parts of the graph share variables");
    return node;
  }
  NodeId some = kFalse;
  for (NodeId child : children) {
    if (child == kFalse) continue;
    if (some == kFalse) some = child;
    require(graph_->scope(child) == graph_->scope(some), "branches cover different variables");
  }
  if (kind == Kind::kAny) {
    require(some <= kTrue, "a question of satisfiability covers variables");
    return some;
  }
  return graph_->disjunction(children);
}

const Linker::Node& Linker::refresh() {
  const Node& root = skeleton_.refresh([&](Kind kind, const Node& left, const Node& right) {
    if (kind == Kind::kHole) return fill_seeded(left, right.value);
    const NodeId sides[] = {left.value, right.value};
    return checked(kind, {}, {sides, 2});
  });
  require(root.value == kFalse || graph_->scope(root.value) == whole_,
          "the graph does not cover the shown variables");
  // Beside an empty part a defined variable may be free, so only the root's count must fit.
  require(whole_.size >= 64 || graph_->count(root.value) <= uint64_t(1) << whole_.size,
          "branches overlap");
  return root;
}

NodeId Linker::fill_seeded(const Node& task, NodeId seed) {
  if (task.value == kFalse) return seed;
  require(graph_->scope(task.value) == graph_->scope(seed), "a seed covers the wrong variables");
  if (seeds_.contains(task.value, seed)) return task.value;
  require(!task.finished, "a seed is no solution of its task");
  return graph_->either(seed, task.value);
}

void Linker::drop_seeds() {
  if (!given_.empty()) throw std::logic_error("seeds that were given cannot be dropped");
  skeleton_.drop_seeds();
}

// What a node has gained is a d-DNNF itself, by the product rule of semi-naive evaluation.
NodeId Linker::news() {
  refresh();
  given_.resize(skeleton_.size(), kFalse);
  gained_.resize(skeleton_.size());
  const auto has_changed = [&](Joint joint) { return skeleton_[joint].value != given_[joint]; };
  const auto gain_of = [&](Joint joint) { return has_changed(joint) ? gained_[joint] : kFalse; };

  std::vector<Joint> changed;
  skeleton_.upwards(has_changed, [&](Joint joint) {
    const Node& node = skeleton_[joint];
    const auto [left, right] = node.sides;
    changed.push_back(joint);
    if (given_[joint] == kFalse) {
      gained_[joint] = node.value;
    } else if (node.kind == Kind::kHole) {
      gained_[joint] = seeds_.without(gain_of(left), skeleton_[right].value);
    } else if (node.kind == Kind::kAnd) {
      const NodeId by_left = graph_->both(gain_of(left), skeleton_[right].value);
      gained_[joint] = graph_->either(by_left, graph_->both(given_[left], gain_of(right)));
    } else {
      gained_[joint] = graph_->either(gain_of(left), gain_of(right));
    }
  });
  const NodeId result = gain_of(skeleton_.root());
  for (Joint joint : changed) given_[joint] = skeleton_[joint].value;
  return result;
}

}  // namespace cofactor
