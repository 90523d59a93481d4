// The outline of a fragment that stands alone: the paths to its holes, without the finished
// branches beside them. A reader that passes over the fragment's own solutions needs no more of it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/node.hpp"

namespace cofactor {

// A fragment's nodes and leaves, numbered from kFirstNode. The last node is the root, if any is.
struct Outline {
  std::string nodes, leaves;
  NodeId end = kFirstNode;
};

// Nothing if two open parts multiply, since each then needs the other's finished branches.
std::optional<Outline> outline(std::string_view nodes, std::string_view leaves, uint64_t root);

}  // namespace cofactor
