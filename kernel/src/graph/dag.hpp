// A set of solutions as Python holds it: a root in a graph that others may share.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "graph/core/counts.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

class Dag {
 public:
  Dag(std::shared_ptr<const Graph> graph, NodeId root, std::shared_ptr<const Columns> columns,
      bool has_cubes = false)
      : graph(std::move(graph)), root(root), columns(std::move(columns)), has_cubes(has_cubes) {}

  const std::shared_ptr<const Graph> graph;
  const NodeId root;
  const std::shared_ptr<const Columns> columns;
  const bool has_cubes;  // if so, the second half of a row says which columns are open

  Column first_open() const { return Column(64 * words_for(columns->size())); }
  size_t words() const { return words_for(columns->size()) * (has_cubes ? 2 : 1); }

  // Worked out when first needed, by whichever thread needs them.
  const Counts& counts() const {
    const std::lock_guard lock(mutex_);
    if (!counts_) counts_.emplace(*graph, root);
    return *counts_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Counts> counts_;
};

}  // namespace cofactor
