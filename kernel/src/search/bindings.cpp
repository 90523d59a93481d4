// cofactor.kernel.search. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>

#include "base/weights/python.hpp"
#include "search/core/search.hpp"
#include "search/planning/prepare.hpp"
#include "search/reasoner.hpp"

namespace py = pybind11;
using namespace py::literals;

namespace cofactor {
namespace {

using GivenWeights = std::optional<py::tuple>;

std::optional<Weights> weights_of(const GivenWeights& given) {
  return given ? std::optional(to_weights(*given)) : std::nullopt;
}

std::vector<Lit> lits_of(const std::vector<int32_t>& literals) {
  std::vector<Lit> lits(literals.size());
  std::transform(literals.begin(), literals.end(), lits.begin(), from_dimacs);
  return lits;
}

Value conjunction(Builder& builder, const std::vector<int32_t>& literals,
                  const std::vector<Var>& free, const std::vector<Value>& parts) {
  return builder.conjunction(lits_of(literals), free, parts);
}

Value leaf(Builder& builder, const std::vector<Var>& variables, std::vector<uint32_t> rows) {
  require(variables.size() <= kMaxLeafVariables, "a leaf has too many variables");
  std::sort(rows.begin(), rows.end());
  std::vector<TableWord> table;
  for (uint32_t row : rows) {
    require(row >> variables.size() == 0, "a row is wider than its leaf");
    if (table.empty() || table.back().index != row / 64) table.push_back({row / 64, 0});
    table.back().bits |= uint64_t(1) << row % 64;
  }
  return builder.leaf(variables, table);
}

py::list holes_of(const Piece& piece) {
  py::list holes;
  for (const Hole& hole : piece.holes) {
    holes.append(py::make_tuple(py::bytes(hole.key), py::bytes(hole.payload), hole.share));
  }
  return holes;
}

void bind_builder(py::module_& module) {
  using Values = const std::vector<Value>&;
  py::class_<Value>(module, "Value")
      .def_property_readonly("is_false", &Value::is_false)
      .def_property_readonly("is_open", &Value::is_open);
  py::class_<Piece>(module, "Piece")
      .def_readonly("first", &Piece::first)
      .def_readonly("end", &Piece::end)
      .def_readonly("root", &Piece::root)
      .def_property_readonly("nodes", [](const Piece& piece) { return py::bytes(piece.nodes); })
      .def_property_readonly("leaves", [](const Piece& piece) { return py::bytes(piece.leaves); })
      .def_property_readonly("tally", [](const Piece& piece) { return py::bytes(piece.tally); })
      .def_property_readonly("holes", &holes_of);
  py::class_<Builder>(module, "Builder")
      .def(py::init([](bool keeps_trace, const GivenWeights& weights) {
             return std::make_unique<Builder>(keeps_trace, weights_of(weights));
           }),
           "keeps_trace"_a, "weights"_a = py::none())
      .def("conjunction", &conjunction, "literals"_a, "free"_a, "parts"_a)
      .def("disjunction", [](Builder& b, Values branches) { return b.disjunction(branches); })
      .def("any_of", [](Builder& b, Values branches) { return b.any_of(branches); })
      .def("leaf", &leaf, "variables"_a, "rows"_a)
      .def("hole", [](Builder& b, const std::string& key,
                      const std::string& payload) { return b.hole(key, payload, std::nullopt); })
      .def("finish", &Builder::finish, "root"_a);
}

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point started_ = Clock::now();
};

py::bytes make_plan(Var variables, const py::buffer& literals,
                    const std::optional<std::vector<Var>>& projection, const Settings& settings,
                    double seconds, const std::optional<py::function>& log,
                    const GivenWeights& given, const std::optional<py::function>& check,
                    std::optional<Var> last_undefined,
                    const std::vector<std::vector<int32_t>>& parities,
                    const std::vector<Var>& names, const std::optional<py::dict>& statistics) {
  std::optional<Weights> weights = weights_of(given);
  const py::buffer_info buffer = literals.request();
  require(buffer.item_type_is_equivalent_to<int32_t>() && buffer.ndim == 1 &&
              buffer.strides[0] == sizeof(int32_t),
          "literals must be an array of C ints");
  std::vector<bool> shown(size_t(variables) + 1, !projection);
  for (Var v : projection.value_or(std::vector<Var>())) shown.at(v) = true;

  const Stopwatch stopwatch;
  double next_look = 0;
  Caller caller;
  caller.should_stop = [&] {
    if (stopwatch.seconds() > next_look) {
      next_look = stopwatch.seconds() + 0.05;
      const py::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (check) (*check)();
    }
    return stopwatch.seconds() > seconds;
  };
  if (log) {
    caller.log = [&](const std::string& line) {
      const py::gil_scoped_acquire gil;
      (*log)(line);
    };
  }
  std::string plan;
  {
    const py::gil_scoped_release no_gil;
    const Span<const int32_t> clauses(static_cast<const int32_t*>(buffer.ptr), size_t(buffer.size));
    Problem problem{{variables, clauses, shown},
                    {},
                    std::move(weights),
                    last_undefined.value_or(variables),
                    {}};
    for (std::vector<Var>* list : {&problem.formula.external, &problem.formula.free}) {
      for (Var& v : *list) v = v <= names.size() ? names[v - 1] : v;
    }
    for (Var v = 1; v <= variables; ++v) {
      if (shown[v]) problem.shown.push_back(v);
    }
    for (const std::vector<int32_t>& parity : parities) {
      const std::vector<Lit> lits = lits_of(parity);
      require(!lits.empty(), "a parity is empty");
      problem.parities.add(lits);
    }
    plan = prepare(problem, settings, caller).encode();
  }
  if (statistics) statistics->attr("update")(caller.statistics);
  return plan;
}

size_t cache_size(uint32_t workers, std::optional<uint64_t> memory) {
  const Wide all = Wide(workers) * memory.value_or(Settings().memory);
  return size_t(std::clamp<Wide>(all, Cache::kLeastBytes, Cache::kMostBytes));
}

bool run_for(Search& search, double seconds) {
  constexpr uint64_t kTicksBetweenLooks = 100'000;
  const Stopwatch stopwatch;
  while (!search.run(search.ticks() + kTicksBetweenLooks)) {
    if (stopwatch.seconds() >= seconds) return false;
  }
  return true;
}

void bind_search(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> no_gil;
  py::enum_<Strategy>(module, "Strategy")
      .value("AUTOMATIC", Strategy::kAutomatic)
      .value("CHECKED", Strategy::kChecked)
      .value("UNCHECKED", Strategy::kUnchecked)
      .value("SWEEP", Strategy::kSweep)
      .value("FAIL_FIRST", Strategy::kFailFirst)
      .value("LOOKAHEAD", Strategy::kLookahead)
      .value("FORWARD", Strategy::kForward)
      .value("FORWARD_CHECKED", Strategy::kForwardChecked)
      .value("CHECKED_SWEEP", Strategy::kCheckedSweep);
  py::enum_<Detail>(module, "Detail")
      .value("SUPPORT", Detail::kSupport)
      .value("SHOWN", Detail::kShown)
      .value("EXPLICIT", Detail::kExplicit);
  py::class_<Settings>(module, "Settings")
      .def(py::init<>())
      .def_readwrite("count_only", &Settings::count_only)
      .def_readwrite("detail", &Settings::detail)
      .def_readwrite("first_rows", &Settings::first_rows)
      .def_readwrite("n0", &Settings::n0)
      .def_readwrite("task_budget", &Settings::task_budget)
      .def_readwrite("memory", &Settings::memory)
      .def_readwrite("cache_file", &Settings::cache_file)
      .def_readwrite("strategy", &Settings::strategy)
      .def("tune", [](Settings& settings, const py::kwargs& values) {
        for (const auto& [name, value] : values) {
          settings.tuning.set(name.cast<std::string>(), value.cast<double>());
        }
      });
  module.def("tuning_table", [] {
    py::dict table;
    for (const Tuning::Row& row : Tuning::table()) {
      table[row.name] = py::make_tuple(row.usual, row.least, row.most, row.meaning);
    }
    return table;
  });
  module.def("make_plan", &make_plan, "variables"_a, "literals"_a, "projection"_a, "settings"_a,
             "seconds"_a, "log"_a = py::none(), "weights"_a = py::none(), "check"_a = py::none(),
             "last_undefined"_a = py::none(), "parities"_a = py::tuple(), "names"_a = py::tuple(),
             "statistics"_a = py::none());
  module.attr("reasoner") = py::capsule(&the_reasoner());
  module.def("cache_size", &cache_size, "workers"_a, "memory"_a);
  py::class_<Search>(module, "Search")
      .def(py::init([](std::string_view plan, const Settings& settings) {
             const py::gil_scoped_release released;
             return std::make_unique<Search>(Plan::decode(plan), settings);
           }),
           "plan"_a, "settings"_a)
      .def("start", &Search::start, "payload"_a, no_gil)
      .def("run", &run_for, "seconds"_a, no_gil)
      .def(
          "run_ticks",
          [](Search& search, uint64_t ticks) { return search.run(search.ticks() + ticks); },
          "ticks"_a, no_gil)
      .def("forget", &Search::forget, no_gil)
      .def("hand_back", &Search::hand_back, "grain"_a = 0.0, no_gil)
      .def("export_counts", [](Search& search) { return py::bytes(search.sharing().take()); })
      .def(
          "import_counts",
          [](Search& search, std::string_view counts) { search.sharing().receive(counts); },
          "counts"_a, no_gil)
      .def_property_readonly("gains_from_counts",
                             [](Search& search) { return search.sharing().is_useful(); })
      .def_property_readonly("repetitions",
                             [](Search& search) { return search.sharing().repetitions; })
      .def_property_readonly("share_done", &Search::share_done)
      .def_property_readonly("cache_capacity", &Search::cache_capacity)
      .def_property_readonly("cache_bytes", &Search::cache_bytes)
      .def_property_readonly("statistics", &Search::statistics);
}

}  // namespace
}  // namespace cofactor

PYBIND11_MODULE(search, module) {
  cofactor::bind_builder(module);
  cofactor::bind_search(module);
}
