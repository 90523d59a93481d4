#include "graph/linking/outline.hpp"

#include <vector>

#include "base/bytes.hpp"

namespace cofactor {
namespace {

void skip_list(Reader& reader) {
  for (size_t left = reader.length(); left > 0; --left) reader.number();
}

// One node as it is written: all that comes before its children, the children, and its table.
struct Record {
  Kind kind;
  std::string_view head, table;
  std::vector<NodeId> children;

  void read(Reader& nodes, Reader& leaves, size_t number) {
    head = nodes.rest();
    table = leaves.rest();
    kind = Kind(nodes.below(uint64_t(Kind::kCompletion) + 1));
    if (kind == Kind::kAnd) skip_list(nodes), skip_list(nodes);
    if (kind == Kind::kHole) nodes.number(), nodes.number(), skip_list(nodes);
    if (kind == Kind::kLeaf) {
      skip_list(leaves);
      for (size_t left = leaves.length(); left > 0; --left) leaves.number(), leaves.word();
    }
    if (kind == Kind::kRecipe) skip_list(leaves), skip_list(leaves), leaves.text();
    head.remove_suffix(nodes.rest().size());
    table.remove_suffix(leaves.rest().size());
    children.resize(has_children() ? nodes.length() : 0);
    for (NodeId& child : children) child = NodeId(nodes.below(number));
  }

  bool has_children() const { return kind < Kind::kLeaf; }
};

struct Place {
  size_t node = 0, table = 0;  // how many bytes lie before it
  NodeId renumbered = kFalse;
  bool open = false, wanted = false;
};

}  // namespace

std::optional<Outline> outline(std::string_view nodes, std::string_view leaves, uint64_t root) {
  std::vector<Place> places(kFirstNode);
  places[kTrue].renumbered = kTrue;
  Record record;
  for (Reader in(nodes), tables(leaves); !in.done();) {
    Place place{nodes.size() - in.rest().size(), leaves.size() - tables.rest().size()};
    record.read(in, tables, places.size());
    if (record.kind == Kind::kCompletion) return {};
    size_t open = 0;
    for (NodeId child : record.children) open += places[child].open;
    if (record.kind == Kind::kAny ? open > 0 : record.kind == Kind::kAnd && open > 1) return {};
    place.open = open > 0 || record.kind == Kind::kHole;
    places.push_back(place);
  }
  require(root < places.size(), "a fragment's root is missing");

  const auto reread = [&](size_t node) {
    Reader in(nodes.substr(places[node].node)), tables(leaves.substr(places[node].table));
    record.read(in, tables, node);
    if (record.kind != Kind::kOr || !places[node].open) return;
    const auto is_finished = [&](NodeId child) { return !places[child].open; };
    auto& branches = record.children;
    branches.erase(std::remove_if(branches.begin(), branches.end(), is_finished), branches.end());
  };
  places[root].wanted = places[root].open;
  for (size_t node = root; node >= kFirstNode; --node) {
    if (!places[node].wanted) continue;
    reread(node);
    for (NodeId child : record.children) places[child].wanted = true;
  }

  Outline result;
  for (size_t node = kFirstNode; node <= root; ++node) {
    if (!places[node].wanted) continue;
    reread(node);
    for (NodeId& child : record.children) child = places[child].renumbered;
    Writer children;
    if (record.has_children()) children.list(record.children);
    result.nodes.append(record.head).append(children.take());
    result.leaves.append(record.table);
    places[node].renumbered = result.end++;
  }
  return result;
}

}  // namespace cofactor
