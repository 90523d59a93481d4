// A set of solutions as Python holds it: a root in a graph that others may share.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "graph/core/counts.hpp"
#include "graph/core/rows.hpp"
#include "graph/core/support.hpp"

namespace cofactor {

class Dag {
 public:
  Dag(std::shared_ptr<const Graph> graph, NodeId root, std::shared_ptr<const Columns> columns,
      std::shared_ptr<const Support> support = nullptr, bool has_cubes = false)
      : graph(std::move(graph)),
        root(root),
        columns(std::move(columns)),
        support(std::move(support)),
        has_cubes(has_cubes) {}

  const std::shared_ptr<const Graph> graph;
  const NodeId root;
  const std::shared_ptr<const Columns> columns;  // the shown variables
  const std::shared_ptr<const Support> support;  // unless the graph holds just those
  const bool has_cubes;  // if so, the second half of a row says which columns are open

  const Columns& held() const { return support ? *support->columns : *columns; }
  bool is_explicit() const { return !support && !graph->has_recipes(); }
  // The literal over the graph's columns that is always equal to a shown column, if there is one.
  std::optional<Lit> twin(Column column) const {
    const Lit lit = support ? support->twins[column] : make_lit(column, false);
    return lit == Support::kNoTwin ? std::nullopt : std::optional(lit);
  }

  Column first_open() const { return Column(64 * words_for(columns->size())); }
  // Of the graph's own rows.
  size_t words() const { return words_for(held().size()) * (has_cubes ? 2 : 1); }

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
