#include "graph/linking/tally.hpp"

namespace cofactor {

void Tally::add(const std::string& task, std::string_view tally,
                const std::vector<std::string>& children) {
  const Joint place = skeleton_.task(task);
  if (skeleton_.is_filled(place)) return;

  Reader reader(tally);
  std::vector<Joint> joints, operands;
  const auto skip_empty_list = [&] { require(reader.number() == 0, "a tally names variables"); };
  while (!reader.done()) {
    const Kind kind = Kind(reader.below(uint64_t(Kind::kWeighted) + 1));
    require(kind != Kind::kLeaf, "a tally has a leaf");
    if (kind == Kind::kWeighted) {
      const Precision precision = Precision(reader.below(kMostLimbs + 1));
      require(bytes_ == 0 || precision_ == precision, "tallies differ in their precision");
      precision_ = precision;
    } else if (kind == Kind::kNumber) {
      joints.push_back(skeleton_.constant(reader.natural()));
    } else if (kind == Kind::kHole) {
      const Joint child = skeleton_.task(children[reader.below(children.size())]);
      const bool seeded = reader.below(2);
      skip_empty_list();
      joints.push_back(seeded ? skeleton_.seeded(child, 1) : child);
    } else {
      if (kind == Kind::kAnd) skip_empty_list(), skip_empty_list();
      operands.resize(reader.length());
      for (Joint& operand : operands) {
        const uint64_t index = reader.number() - kFirstNode;
        require(index < joints.size(), "a node refers to one that is not before it");
        operand = joints[index];
      }
      joints.push_back(skeleton_.join(kind, operands));
    }
  }
  require(!joints.empty(), "a tally is empty");
  bytes_ += tally.size();
  skeleton_.fill(place, joints.back());
}

std::pair<std::string, std::vector<std::string>> Tally::summary() {
  const Node& root = refresh();
  Writer out;
  if (precision_) out.number(uint64_t(Kind::kWeighted)), out.number(*precision_);
  NodeId next = kFirstNode;
  const auto begin = [&](Kind kind) { return out.number(uint64_t(kind)), next++; };
  const auto number = [&](const Natural& value) {
    const NodeId node = begin(Kind::kNumber);
    return out.natural(value), node;
  };
  if (root.finished) return number(root.value), std::pair(out.take(), std::vector<std::string>());

  const auto waiting = skeleton_.waiting();
  std::vector<std::string> children;
  std::vector<NodeId> written(skeleton_.size());
  std::vector<uint32_t> places(skeleton_.size());
  const auto hole = [&](Joint task, bool seeded) {
    const NodeId node = begin(Kind::kHole);
    for (uint32_t field : {places[task], uint32_t(seeded), 0u}) out.number(field);
    return node;
  };
  for (Joint joint : skeleton_.unfinished()) {
    const Node& node = skeleton_[joint];
    if (const auto task = waiting.find(joint); task != waiting.end()) {
      places[joint] = uint32_t(children.size());
      children.push_back(task->second);
      written[joint] = hole(joint, false);
    } else if (node.kind == Kind::kHole) {  // A seeded task's fragment has a solution of its own.
      const Joint task = node.sides[0];
      written[joint] = waiting.count(task) ? hole(task, true) : written[task];
    } else {
      std::vector<NodeId> sides;
      for (Joint side : node.sides) {
        if (!skeleton_[side].finished) {
          sides.push_back(written[side]);
        } else if (!skeleton_[side].value.is_zero()) {
          sides.push_back(number(skeleton_[side].value));
        }
      }
      const bool is_single = sides.size() == 1 && node.kind != Kind::kAny;
      written[joint] = is_single ? sides[0] : begin(node.kind);
      if (node.kind == Kind::kAnd) out.number(0), out.number(0);
      if (!is_single) out.list(sides);
    }
  }
  begin(Kind::kOr);  // The root must come last.
  out.list(std::vector{written[skeleton_.root()]});
  return {out.take(), children};
}

Natural Tally::count() {
  if (!precision_) return packed();
  return with_number(*precision_,
                     [&](auto zero) { return Weighed<decltype(zero)>::unpack(packed()).count; });
}

Natural Tally::combine_packed(Kind kind, const Natural& left, const Natural& right) const {
  return with_number(*precision_, [&](auto zero) {
    using Both = Weighed<decltype(zero)>;
    Both value = Both::unpack(left);
    if (kind == Kind::kAnd) value *= Both::unpack(right);
    if (kind == Kind::kOr) value += Both::unpack(right);
    if (kind == Kind::kHole) value.count = std::max(value.count, right);
    std::vector<uint64_t> words;
    return value.pack(words);
  });
}

const Tally::Node& Tally::refresh() {
  Pulse pulse;
  return skeleton_.refresh([&](Kind kind, const Node& left, const Node& right) -> Natural {
    if (kind == Kind::kAny) return !left.value.is_zero() || !right.value.is_zero();
    if (kind == Kind::kHole && !precision_) return std::max(left.value, right.value);
    Natural value = precision_ ? combine_packed(kind, left.value, right.value) : left.value;
    if (!precision_) kind == Kind::kAnd ? value *= right.value : value += right.value;
    // No number is a factor twice, and each limb took a byte at least. Damage could
    // square a count until memory ran out.
    const size_t most = precision_ ? 2 * (bytes_ + *precision_ + 8) : bytes_ + 1;
    require(value.limbs().size() <= most, "parts of a tally are not independent");
    pulse(value.limbs().size());
    return value;
  });
}

}  // namespace cofactor
