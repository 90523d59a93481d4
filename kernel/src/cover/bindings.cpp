// cofactor.kernel.cover. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

#include "base/bytes.hpp"
#include "cover/growth.hpp"
#include "cover/shrinking.hpp"

namespace py = pybind11;
using namespace py::literals;

namespace cofactor::cover {
namespace {

Lit checked(int32_t literal, Var variables) {
  require(literal != 0 && std::abs(int64_t(literal)) <= variables, "a literal is out of range");
  return from_dimacs(literal);
}

Lists<Lit> clauses_of(const py::buffer& literals, Var variables) {
  const py::buffer_info buffer = literals.request();
  require(buffer.item_type_is_equivalent_to<int32_t>() && buffer.ndim == 1 &&
              buffer.strides[0] == sizeof(int32_t),
          "literals must be an array of C ints");
  Lists<Lit> clauses;
  std::vector<Lit> clause;
  for (int32_t literal : Span(static_cast<const int32_t*>(buffer.ptr), size_t(buffer.size))) {
    literal ? clause.push_back(checked(literal, variables)) : (clauses.add(clause), clause.clear());
  }
  return clauses;
}

std::vector<int32_t> literals_in(const Row& row, Var variables) {
  require(variables < row.size(), "a variable is out of range");
  std::vector<int32_t> literals;
  for (Var v = 1; v <= variables; ++v) literals.push_back(row[v] ? -int32_t(v) : int32_t(v));
  return literals;
}

// A formula in a solver, whose work Python can interrupt.
class Problem {
 public:
  Problem(Var variables, const py::buffer& literals)
      : variables_(variables),
        clauses_(clauses_of(literals, variables)),
        solver_(variables, clock_) {}
  Problem(const Problem&) = delete;

  std::optional<std::vector<int32_t>> extend(const std::vector<int32_t>& literals, Var variables) {
    std::vector<Lit> needed;
    for (int32_t literal : literals) needed.push_back(checked(literal, variables_));
    const py::gil_scoped_release no_gil;
    start(nullptr);
    if (!solver_.solve(needed)) return std::nullopt;
    return literals_in(solver_.row, variables);
  }

 protected:
  void start(std::function<void()> pulse) {
    clock_.pulse = [pulse] {
      const py::gil_scoped_acquire gil;
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (pulse) pulse();
    };
    for (; added_ < clauses_.size(); clock_.look()) solver_.add(clauses_[added_++]);
  }

  const Var variables_;
  const Lists<Lit> clauses_;
  Clock clock_;
  Solver solver_;
  uint32_t added_ = 0;
};

class Cover : Problem {
 public:
  Cover(Var variables, const py::buffer& literals, const std::vector<Var>& shown, size_t strength,
        uint64_t seed)
      : Problem(variables, literals),
        strength_(std::min(strength, shown.size())),
        random_(seed),
        table_(variables, shown),
        growth_(table_, strength_, solver_, random_, clock_) {
    for (Var v : shown) checked(int32_t(v), variables);
  }

  void run(const py::function& pulse) {
    const py::gil_scoped_release no_gil;
    start([&pulse] { pulse(); });
    solver_.shuffle(random_);
    const bool is_satisfiable = solver_.solve({});
    if (is_satisfiable) table_.add(solver_.row);
    if (is_satisfiable && strength_ > 0) growth_.run();
    best_ = table_.rows();
    if (best_->size() < 2) return;
    shrink(*best_, table_.columns(), strength_, clauses_, solver_, random_, clock_);
  }

  bool is_complete() const { return best_.has_value(); }
  const std::vector<Row>& rows() const { return best_ ? *best_ : table_.rows(); }
  uint64_t combinations() const { return strength_ ? growth_.held() : rows().size(); }
  double share_done() const { return growth_.share_done(); }
  double share_held() { return best_ ? 1 : growth_.share_held(); }

 private:
  const size_t strength_;
  Random random_;
  Table table_;
  Growth growth_;
  std::optional<std::vector<Row>> best_;
};

void bind(py::module_& module) {
  py::class_<Problem>(module, "Extender")
      .def(py::init<Var, const py::buffer&>(), "variables"_a, "literals"_a)
      .def("extend", &Problem::extend, "literals"_a, "variables"_a);
  py::class_<Cover>(module, "Cover")
      .def(py::init<Var, const py::buffer&, const std::vector<Var>&, size_t, uint64_t>(),
           "variables"_a, "literals"_a, "shown"_a, "strength"_a, "seed"_a)
      .def("run", &Cover::run, "pulse"_a)
      .def("row", [](const Cover& c, size_t i, Var n) { return literals_in(c.rows().at(i), n); })
      .def("share_held", &Cover::share_held)
      .def_property_readonly("size", [](const Cover& c) { return c.rows().size(); })
      .def_property_readonly("is_complete", &Cover::is_complete)
      .def_property_readonly("combinations", &Cover::combinations)
      .def_property_readonly("share_done", &Cover::share_done);
}

}  // namespace
}  // namespace cofactor::cover

PYBIND11_MODULE(cover, module) { cofactor::cover::bind(module); }
