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
    const Kind kind = Kind(reader.below(uint64_t(Kind::kNumber) + 1));
    require(kind != Kind::kLeaf, "a tally has a leaf");
    if (kind == Kind::kNumber) {
      joints.push_back(skeleton_.constant(reader.natural()));
    } else if (kind == Kind::kHole) {
      const Joint child = skeleton_.task(children[reader.below(children.size())]);
      const bool seeded = reader.below(2);
      skip_empty_list();
      joints.push_back(seeded ? skeleton_.pair(kind, child, skeleton_.constant(1)) : child);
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

const Tally::Node& Tally::refresh() {
  Pulse pulse;
  return skeleton_.refresh([&](Kind kind, const Node& left, const Node& right) -> Natural {
    if (kind == Kind::kAny) return !left.value.is_zero() || !right.value.is_zero();
    if (kind == Kind::kHole) return std::max(left.value, right.value);
    Natural value = left.value;
    kind == Kind::kAnd ? value *= right.value : value += right.value;
    // No number is a factor twice, and each limb took a byte at least. Damage could
    // square a count until memory ran out.
    require(value.limbs().size() <= bytes_ + 1, "parts of a tally are not independent");
    pulse(value.limbs().size());
    return value;
  });
}

}  // namespace cofactor
