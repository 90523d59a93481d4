// cofactor.kernel.graph. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "base/weights/python.hpp"
#include "graph/dag.hpp"
#include "graph/linking/linker.hpp"
#include "graph/linking/outline.hpp"
#include "graph/linking/tally.hpp"
#include "graph/listing/completer.hpp"
#include "graph/listing/odometer.hpp"
#include "graph/output/patcher.hpp"
#include "graph/output/pour.hpp"
#include "graph/queries/clause.hpp"
#include "graph/queries/encode.hpp"
#include "graph/queries/export.hpp"
#include "graph/queries/marginals.hpp"
#include "graph/queries/picked.hpp"
#include "graph/queries/rewrite.hpp"
#include "graph/queries/sampler.hpp"
#include "graph/weights/best.hpp"
#include "graph/weights/marginals.hpp"
#include "graph/weights/sampler.hpp"

namespace py = pybind11;
using namespace py::literals;

namespace cofactor {
namespace {

using DagPtr = std::shared_ptr<Dag>;
using ColumnsPtr = std::shared_ptr<Columns>;
using Released = py::call_guard<py::gil_scoped_release>;

template <class Work>
auto released(Work work) {
  const py::gil_scoped_release release;
  return work();
}

void raise_if_signalled() {
  const py::gil_scoped_acquire acquire;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

// Rows, and the graph that they come from.
struct Cursor {
  DagPtr dag;
  std::unique_ptr<Rows> rows;
};

Cursor whole(DagPtr dag, std::unique_ptr<Rows> rows, bool vectors = true) {
  if (dag->support) rows = completed(std::move(rows), *dag->support, vectors);
  return {std::move(dag), std::move(rows)};
}

Cursor rows_from(DagPtr dag, const py::int_& offset, bool vectors) {
  const Natural rank = from_int(offset);
  const py::gil_scoped_release release;
  const Graph& graph = *dag->graph;
  if (rank.is_zero()) return whole(dag, list_rows(graph, dag->root, dag->words()), vectors);
  if (!(rank < dag->counts()[dag->root])) return whole(dag, list_rows(graph, kFalse, dag->words()));
  return whole(dag, list_rows(graph, dag->root, dag->words(), dag->counts(), rank), vectors);
}

py::list take_lists(Cursor& cursor, size_t most) {
  const Dag& dag = *cursor.dag;
  const Batch batch = cursor.rows->next(most);
  py::list lists;
  for (size_t i = 0; i < batch.size; ++i) {
    const Word* row = batch.data + i * cursor.rows->words();
    py::list literals;
    for (Column column = 0; column < dag.columns->size(); ++column) {
      if (dag.has_cubes && test(row, dag.first_open() + column)) continue;
      const int64_t variable = dag.columns->variable(column);
      literals.append(test(row, column) ? variable : -variable);
    }
    lists.append(literals);
  }
  return lists;
}

const Dag& of_solutions(const Dag& dag) {
  require(!dag.has_cubes, "cubes can only be counted and listed");
  return dag;
}

const Dag& spelt_out(const Dag& dag) {
  require(dag.is_explicit(), "the graph is not explicit");
  return of_solutions(dag);
}

std::vector<Var> dropped(const Dag& dag) {
  std::vector<Var> variables;
  for (Column column = 0; dag.support && column < dag.columns->size(); ++column) {
    if (!dag.twin(column)) variables.push_back(dag.columns->variable(column));
  }
  return variables;
}

std::vector<std::vector<int64_t>> parities(const Dag& dag) {
  std::vector<std::vector<int64_t>> all;
  for (uint32_t i = 0; dag.support && i < dag.support->completion.parities.size(); ++i) {
    const Completion& completion = dag.support->completion;
    std::vector<int64_t>& literals = all.emplace_back();
    for (Lit lit : completion.parities[i]) {
      const size_t v = var_of(lit), held = completion.held.size();
      const int64_t external = v < held ? completion.held[v] : completion.dropped.at(v - held);
      literals.push_back(is_negative(lit) ? -external : external);
    }
  }
  return all;
}

// From a literal over the file's variables to one over the graph's columns.
Lit held(const Dag& dag, Lit lit) {
  const std::optional<Lit> twin = of_solutions(dag).twin(dag.columns->column(var_of(lit)));
  require(twin.has_value(), "the graph does not hold a variable");
  return *twin ^ is_negative(lit);
}

DagPtr given(const Dag& dag, const std::vector<int32_t>& literals) {
  std::vector<Lit> lits;
  for (int32_t literal : literals) lits.push_back(held(dag, from_dimacs(literal)));
  const auto to = std::make_shared<Graph>(dag.graph->arena());
  const NodeId root = condition(*of_solutions(dag).graph, dag.root, dag.held().size(), lits, *to);
  return std::make_shared<Dag>(to, root, dag.columns, dag.support);
}

DagPtr with_clause(const Dag& dag, const std::vector<int32_t>& clause) {
  std::vector<Lit> lits;
  for (int32_t literal : clause) lits.push_back(held(dag, from_dimacs(literal)));
  const auto to = std::make_shared<Graph>(dag.graph->arena());
  const NodeId root = satisfying(*of_solutions(dag).graph, dag.root, dag.held().size(), lits, *to);
  return std::make_shared<Dag>(to, root, dag.columns, dag.support);
}

DagPtr cubes_of(const Dag& dag) {
  const auto to = std::make_shared<Graph>(dag.graph->arena());
  const NodeId root = cubes(*spelt_out(dag).graph, dag.root, dag.first_open(), *to);
  return std::make_shared<Dag>(to, root, dag.columns, nullptr, true);
}

Cursor samples(DagPtr dag, const std::vector<uint32_t>& seed) {
  const Graph& graph = *of_solutions(*dag).graph;
  return whole(dag, std::make_unique<Sampler>(graph, dag->root, dag->counts(), dag->words(), seed));
}

// What `of_twin` makes of each shown variable's twin, or None where it has none.
template <class OfTwin>
py::list by_shown_variable(const Dag& dag, OfTwin of_twin) {
  py::list list;
  for (Column column = 0; column < dag.columns->size(); ++column) {
    raise_if_signalled();  // Together the numbers may take gigabytes.
    const std::optional<Lit> twin = dag.twin(column);
    list.append(twin ? py::object(of_twin(*twin)) : py::none());
  }
  return list;
}

py::list marginals_of(const Dag& dag) {
  std::vector<Natural> totals = released([&] {
    return marginals(*of_solutions(dag).graph, dag.root, dag.counts(), dag.held().size());
  });
  return by_shown_variable(dag, [&](Lit twin) {
    Natural& total = totals[var_of(twin)];
    if (!dag.support) return to_int(std::exchange(total, 0));  // They may fill the memory.
    return to_int(is_negative(twin) ? dag.counts()[dag.root] -= total : total);
  });
}

py::tuple ones_in(Cursor& cursor, size_t most) {
  std::vector<uint64_t> totals;
  const size_t rows = released([&] { return count_ones(*cursor.rows, most, totals); });
  totals.resize(cursor.dag->columns->size());
  return py::make_tuple(rows, totals);
}

Weights by_column(const Dag& dag, const py::tuple& given, std::optional<Precision> precision = {}) {
  Weights weights = to_weights(given);
  weights.precision = precision.value_or(weights.precision);
  for (const auto& [variable, pair] : std::exchange(weights.pairs, {})) {
    weights.add(held(dag, make_lit(variable, false)), pair);
  }
  return weights;
}

py::tuple weight_of(const Dag& dag, const py::tuple& given) {
  const Weights weights = by_column(dag, given);
  return with_number(weights.precision, [&](auto zero) {
    using Pass = Weighing<decltype(zero)>;
    return to_bounds(released([&] { return Pass(*dag.graph, dag.root, weights)[dag.root]; }));
  });
}

py::list literal_weights(const Dag& dag, const py::tuple& given) {
  const Weights weights = by_column(dag, given);
  return with_number(weights.precision, [&](auto zero) {
    using Pass = Marginals<decltype(zero)>;
    const auto totals =
        released([&] { return Pass(*dag.graph, dag.root, weights, dag.held().size()).totals; });
    return by_shown_variable(dag, [&](Lit twin) {
      const auto& sides = totals[var_of(twin)];
      return py::make_tuple(to_bounds(sides[!is_negative(twin)]),
                            to_bounds(sides[is_negative(twin)]));
    });
  });
}

Cursor weighted_samples(DagPtr dag, const std::vector<uint32_t>& seed, const py::tuple& given,
                        double margin) {
  Weights weights = by_column(*dag, given);
  const py::gil_scoped_release release;
  return whole(dag, std::make_unique<WeightedSampler>(*dag->graph, dag->root, std::move(weights),
                                                      dag->words(), seed, margin));
}

template <bool kAdds>
Cursor best_by(DagPtr dag, const py::tuple& given) {
  const Weights weights = by_column(*dag, given, Score<kAdds>::kPrecision);
  const py::gil_scoped_release release;
  return whole(dag, std::make_unique<Best<kAdds>>(*dag->graph, dag->root, weights, dag->words()));
}

Cursor best(DagPtr dag, const py::tuple& given, bool adds) {
  return adds ? best_by<true>(dag, given) : best_by<false>(dag, given);
}

py::object weight_in(Tally& tally) {
  if (!tally.precision()) return py::none();
  const Natural& packed = *released([&] { return &tally.packed(); });
  return with_number(*tally.precision(), [&](auto zero) {
    return to_bounds(Weighed<decltype(zero)>::unpack(packed).weight);
  });
}

uint64_t export_to(const Dag& dag, const py::function& write, uint64_t declared) {
  const py::gil_scoped_release release;
  return export_d4(*spelt_out(dag).graph, dag.root, *dag.columns, declared,
                   [&](std::string_view text) {
                     const py::gil_scoped_acquire acquire;
                     write(py::bytes(text.data(), text.size()));
                   });
}

NodeId encode_to(const Dag& dag, const py::function& write, size_t bytes) {
  const py::gil_scoped_release release;
  const auto pass_on = [&](std::string nodes, std::string leaves, NodeId end) {
    const py::gil_scoped_acquire acquire;
    write(py::bytes(nodes), py::bytes(leaves), end);
  };
  const std::string_view completion = dag.support ? dag.support->bytes : std::string_view();
  return encode(*of_solutions(dag).graph, dag.root, dag.held(), completion, bytes, pass_on);
}

// The rows keep an empty graph, which tells only their columns.
Cursor picked(ColumnsPtr columns, size_t size) {
  const auto dag = std::make_shared<Dag>(nullptr, kFalse, std::move(columns));
  return {dag, std::make_unique<Picked>(dag->words(), size)};
}

Cursor rows_of(ColumnsPtr columns, const std::vector<std::vector<int32_t>>& lists) {
  Cursor cursor = picked(columns, lists.size());
  for (size_t place = 0; place < lists.size(); ++place) {
    require(lists[place].size() == columns->size(), "the rows are of another width");
    for (Column column = 0; column < columns->size(); ++column) {
      if (lists[place][column] > 0) static_cast<Picked&>(*cursor.rows).set_true(place, column);
    }
  }
  return cursor;
}

void put(Cursor& into, Cursor& from, const std::vector<size_t>& places) {
  dynamic_cast<Picked&>(*into.rows).put(*from.rows, places);
}

py::object outline_of(std::string_view nodes, std::string_view leaves, uint64_t root) {
  const std::optional<Outline> found = released([&] { return outline(nodes, leaves, root); });
  if (!found) return py::none();
  return py::make_tuple(py::bytes(found->nodes), py::bytes(found->leaves), found->end);
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const CannotSpill& error) {
    const std::string advice =
        ". A graph larger than --memory spills to this folder: make room, "
        "set TMPDIR to another, or raise --memory";
    const py::tuple arguments =
        py::make_tuple(error.code().value(), error.code().message() + advice, error.folder);
    PyErr_SetObject(PyExc_OSError, arguments.ptr());
  } catch (const std::system_error& error) {
    const py::tuple arguments = py::make_tuple(error.code().value(), error.code().message());
    PyErr_SetObject(PyExc_OSError, arguments.ptr());
  }
}

void bind_dag(py::module_& module) {
  py::class_<Arena, std::shared_ptr<Arena>>(module, "Arena")
      .def(py::init<size_t, std::string>(), "size"_a, "folder"_a)
      .def_property_readonly("spilled", &Arena::spilled);
  py::class_<Columns, ColumnsPtr>(module, "Columns")
      .def(py::init<Var, std::optional<std::vector<Var>>>(), "variables"_a, "projection"_a);
  py::class_<Cursor>(module, "Rows")
      .def("lists", &take_lists, "most"_a)
      .def("count_ones", &ones_in, "most"_a)
      .def_property_readonly("solved", [](const Cursor& cursor) { return cursor.rows->solved; })
      .def_static("of", &rows_of, "columns"_a, "lists"_a)
      .def_static("picked", &picked, "columns"_a, "size"_a)
      .def("put", &put, "rows"_a, "places"_a, Released());
  py::class_<Dag, DagPtr>(module, "Dag")
      .def("count",
           [](const Dag& d) { return to_int(released([&] { return d.counts()[d.root]; })); })
      .def("rows", &rows_from, "offset"_a = 0, "vectors"_a = true)
      .def("samples", &samples, "seed"_a, Released())
      .def_property_readonly("is_explicit", &Dag::is_explicit)
      .def("dropped", &dropped)
      .def("parities", &parities)
      .def("given", &given, "literals"_a, Released())
      .def("satisfying", &with_clause, "clause"_a, Released())
      .def("cubes", &cubes_of, Released())
      .def("marginals", &marginals_of)
      .def("weight", &weight_of, "weights"_a)
      .def("literal_weights", &literal_weights, "weights"_a)
      .def("weighted_samples", &weighted_samples, "seed"_a, "weights"_a, "margin"_a = 0x1p-40)
      .def("best", &best, "weights"_a, "adds"_a)
      .def("export", &export_to, "write"_a, "declared"_a = 0)
      .def("encode", &encode_to, "write"_a, "size"_a);
}

void bind_linkers(py::module_& module) {
  py::class_<Tally>(module, "Tally")
      .def(py::init<std::string>(), "root_task"_a)
      .def("add", &Tally::add, "task"_a, "tally"_a, "children"_a, Released())
      .def("complete", &Tally::complete, Released())
      .def("size", &Tally::size)
      .def("weight", &weight_in)
      .def("drop_seeds", &Tally::drop_seeds, Released())
      .def("is_held_back", &Tally::is_held_back, "task"_a, Released())
      .def("summary",
           [](Tally& tally) {
             const auto [bytes, children] = released([&] { return tally.summary(); });
             return py::make_tuple(py::bytes(bytes), children);
           })
      .def("count", [](Tally& tally) { return to_int(released([&] { return tally.count(); })); });

  const auto add = [](Linker& linker, std::string task, std::string session, uint64_t first,
                      uint64_t end, uint64_t root, std::string_view nodes, std::string_view leaves,
                      std::vector<std::string> children, bool alone) {
    linker.add({task, session, first, end, root, nodes, leaves, std::move(children), alone});
  };
  const auto all = [](Linker& l) {
    return std::make_shared<Dag>(l.graph(), l.all(), l.columns(), l.support());
  };
  const auto news = [](Linker& l) {
    return std::make_shared<Dag>(l.graph(), l.news(), l.columns(), l.support());
  };
  py::class_<Linker>(module, "Linker")
      .def(py::init<std::string, ColumnsPtr, std::shared_ptr<Arena>>(), "root_task"_a, "columns"_a,
           "arena"_a)
      .def("add", add, "task"_a, "session"_a, "first"_a, "end"_a, "root"_a, "nodes"_a, "leaves"_a,
           "children"_a, "alone"_a, Released())
      .def("complete", &Linker::complete, Released())
      .def("all", all, Released())
      .def("news", news, Released())
      .def("drop_seeds", &Linker::drop_seeds, Released())
      .def("is_held_back", &Linker::is_held_back, "task"_a, Released())
      .def("rest", &Linker::rest, Released())
      .def("size_in_bytes", &Linker::bytes);
  module.def("outline", &outline_of, "nodes"_a, "leaves"_a, "root"_a);
}

void bind_patcher(py::module_& module) {
  using Cell = std::optional<std::string>;
  const auto style = [](std::string begin, std::string separator, std::string end,
                        std::array<Cell, 3> cells, std::unordered_map<Var, std::string> labels) {
    return Style{begin, separator, end, {cells[0], cells[1], cells[2]}, std::move(labels)};
  };
  py::class_<Style>(module, "Style")
      .def(py::init(style), "begin"_a, "separator"_a, "end"_a, "cells"_a, "labels"_a);

  const auto fill = [](Patcher& patcher, Cursor& cursor, size_t most) {
    const Patcher::Block block = released([&] { return patcher.fill(*cursor.rows, most); });
    return py::make_tuple(py::memoryview::from_memory(block.bytes), block.rows);
  };
  py::class_<Patcher>(module, "Patcher")
      .def_static("lines", &line_patcher, "style"_a, "columns"_a, "vector"_a = true, Released())
      .def_static("cubes", &cube_patcher, "style"_a, "columns"_a, Released())
      .def_static("packed", &packed_patcher, "columns"_a)
      .def_property_readonly("longest_line", &Patcher::longest_line)
      .def("fill", fill, "rows"_a, "most"_a);

  using Work = std::vector<std::tuple<Patcher*, Cursor*, size_t>>;
  const auto pour_all = [](const Work& work, int descriptor, double seconds) {
    std::vector<Lane> lanes;
    for (const auto& [patcher, cursor, most] : work) {
      lanes.push_back({patcher, cursor->rows.get(), most});
    }
    return pour(lanes, descriptor, seconds);
  };
  module.def("pour", pour_all, "lanes"_a, "descriptor"_a, "seconds"_a, Released());
}

}  // namespace
}  // namespace cofactor

PYBIND11_MODULE(graph, module) {
  cofactor::check_interrupt = cofactor::raise_if_signalled;
  const py::capsule reasoner = py::module_::import("cofactor.kernel.search").attr("reasoner");
  cofactor::reasoner = reasoner.get_pointer<const cofactor::Reasoner>();
  py::register_local_exception_translator(cofactor::translate);
  cofactor::bind_dag(module);
  cofactor::bind_linkers(module);
  cofactor::bind_patcher(module);
}
