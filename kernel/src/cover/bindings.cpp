// cofactor.kernel.cover. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>

#include "base/bytes.hpp"
#include "cover/equivalences.hpp"
#include "cover/growth.hpp"
#include "cover/loop_formulas.hpp"
#include "cover/minimizer.hpp"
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

using Numbers = std::vector<int32_t>;

std::vector<Lit> checked(const Numbers& literals, Var variables) {
  std::vector<Lit> lits;
  for (int32_t literal : literals) lits.push_back(checked(literal, variables));
  return lits;
}

int32_t number_of(Lit lit) { return is_negative(lit) ? -int32_t(var_of(lit)) : var_of(lit); }

Numbers numbers_of(Lits lits) {
  Numbers numbers(lits.size());
  std::transform(lits.begin(), lits.end(), numbers.begin(), number_of);
  return numbers;
}

template <class Rename>
void append(Numbers& literals, const Clauses& clauses, Rename rename) {
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    for (Lit lit : clauses[i]) literals.push_back(number_of(rename(lit)));
    literals.push_back(0);
  }
}

py::bytes bytes_of(const Numbers& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), sizeof(int32_t) * numbers.size()};
}

std::function<void()> with_signals(std::function<void()> pulse) {
  return [pulse] {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (pulse) pulse();
  };
}

// A formula in a solver, whose work Python can interrupt.
class Problem {
 public:
  Problem(Var variables, const py::buffer& literals)
      : variables_(variables),
        clauses_(clauses_of(literals, variables)),
        solver_(variables, clock_) {}
  Problem(const Problem&) = delete;

  std::optional<std::vector<int32_t>> extend(const std::vector<int32_t>& literals, Var variables,
                                             const std::optional<py::function>& pulse) {
    const std::vector<Lit> needed = checked(literals, variables_);
    const py::gil_scoped_release no_gil;
    start([&pulse] { pulse ? void((*pulse)()) : void(); });
    if (!solver_.solve(needed)) return std::nullopt;
    return literals_in(solver_.row, variables);
  }

  std::vector<std::vector<Var>> classes(const std::vector<Var>& shown, const py::function& pulse) {
    for (Var v : shown) checked(int32_t(v), variables_);
    const py::gil_scoped_release no_gil;
    start([&pulse] { pulse(); });
    return equivalence_classes(shown, solver_, clock_);
  }

 protected:
  void start(std::function<void()> pulse) {
    clock_.pulse = with_signals(pulse);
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

  bool keep(const Numbers& literals, const py::function& pulse) {
    if (!extend(literals, 0, pulse)) return false;
    table_.add(solver_.row);
    return ++kept_;
  }

  void run(const py::function& pulse) {
    const py::gil_scoped_release no_gil;
    start([&pulse] { pulse(); });
    if (kept_) held_by_kept_ = growth_.count_held();
    solver_.shuffle(random_);
    if (!kept_ && solver_.solve({})) table_.add(solver_.row);
    if (!table_.rows().empty() && strength_ > 0) growth_.run(kept_ > 0);
    best_ = table_.rows();
    if (best_->size() < kept_ + 2) return;
    shrink(*best_, kept_, table_.columns(), strength_, clauses_, solver_, random_, clock_);
  }

  bool is_complete() const { return best_.has_value(); }
  const std::vector<Row>& rows() const { return best_ ? *best_ : table_.rows(); }
  uint64_t combinations() const { return strength_ ? growth_.held() : !rows().empty(); }
  uint64_t held_by_kept() const { return held_by_kept_; }
  double share_done() const { return growth_.share_done(); }
  double share_held() { return best_ ? 1 : growth_.share_held(); }

 private:
  const size_t strength_;
  Random random_;
  Table table_;
  Growth growth_;
  std::optional<std::vector<Row>> best_;
  size_t kept_ = 0;
  uint64_t held_by_kept_ = 0;
};

py::tuple write_minimality(Var variables, const py::buffer& literals, const Numbers& shown,
                           const py::function& pulse) {
  const Clauses clauses = clauses_of(literals, variables);
  Numbers written;
  std::vector<Component> left;
  Var last = variables;
  {
    const py::gil_scoped_release no_gil;
    Clock clock;
    clock.pulse = with_signals([&pulse] { pulse(); });
    for (Component& one : components_of(variables, clauses, checked(shown, variables), clock)) {
      Solver solver(one.variables(), clock);
      LoopFormulas formulas(one, solver, clock);
      if (!formulas.complete()) {
        left.push_back(std::move(one));
        continue;
      }
      one.external.resize(solver.row.size());
      append(written, formulas.clauses(), [&](Lit lit) {
        Lit& external = one.external[var_of(lit)];
        if (!external) external = make_lit(++last, false);
        return external ^ is_negative(lit);
      });
    }
  }
  py::list components;
  for (const Component& one : left) {
    Numbers own;
    append(own, one.clauses, [](Lit lit) { return lit; });
    const Numbers external = numbers_of(Lits(one.external).from(1));
    components.append(py::make_tuple(external, one.shown, bytes_of(own)));
  }
  return py::make_tuple(last, bytes_of(written), components);
}

// A `Minimizer` that speaks of the formula's variables.
class Lister {
 public:
  Lister(const Numbers& external, Var shown, const py::buffer& literals)
      : external_(external), shown_(shown), minimizer_(component(literals), clock_) {}

  void start(const Numbers& cube, const Numbers& rest) {
    minimizer_.start({checked(cube, shown_), checked(rest, shown_)});
  }

  std::vector<Numbers> run(size_t most, bool with_literals) {
    constexpr uint64_t kTicks = 2'000'000;
    std::vector<Numbers> rows;
    const uint64_t end = clock_.ticks() + kTicks;
    for (; !is_done() && rows.size() < most && clock_.ticks() < end; clock_.spend(50)) {
      if (!minimizer_.step()) continue;
      Numbers& row = rows.emplace_back(with_literals ? shown_ : 0);
      for (size_t i = 0; i < row.size(); ++i) {
        row[i] = minimizer_.row()[i + 1] ? -external_[i] : external_[i];
      }
    }
    return rows;
  }

  bool is_done() const { return minimizer_.is_done(); }

  std::vector<std::pair<Numbers, Numbers>> hand_back() {
    std::vector<std::pair<Numbers, Numbers>> branches;
    for (const Branch& branch : minimizer_.hand_back()) {
      branches.emplace_back(numbers_of(branch.cube), numbers_of(branch.rest));
    }
    return branches;
  }

 private:
  Component component(const py::buffer& literals) const {
    require(shown_ <= external_.size(), "a variable is out of range");
    return {shown_, std::vector<Lit>(external_.size() + 1),
            clauses_of(literals, Var(external_.size()))};
  }

  const Numbers external_;
  const Var shown_;
  Clock clock_;
  Minimizer minimizer_;
};

void bind(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> no_gil;
  module.def("write_minimality", &write_minimality, "variables"_a, "literals"_a, "shown"_a,
             "pulse"_a);
  py::class_<Lister>(module, "Minimizer")
      .def(py::init<const Numbers&, Var, const py::buffer&>())
      .def("start", &Lister::start, "cube"_a, "rest"_a)
      .def("run", &Lister::run, "most"_a, "with_literals"_a, no_gil)
      .def("hand_back", &Lister::hand_back)
      .def_property_readonly("is_done", &Lister::is_done);
  py::class_<Problem>(module, "Extender")
      .def(py::init<Var, const py::buffer&>(), "variables"_a, "literals"_a)
      .def("extend", &Problem::extend, "literals"_a, "variables"_a, "pulse"_a = py::none())
      .def("classes", &Problem::classes, "shown"_a, "pulse"_a);
  py::class_<Cover>(module, "Cover")
      .def(py::init<Var, const py::buffer&, const std::vector<Var>&, size_t, uint64_t>(),
           "variables"_a, "literals"_a, "shown"_a, "strength"_a, "seed"_a)
      .def("keep", &Cover::keep, "literals"_a, "pulse"_a)
      .def_property_readonly("held_by_kept", &Cover::held_by_kept)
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
