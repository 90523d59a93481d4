// cofactor.kernel.dimacs. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "dimacs/repeats.hpp"
#include "dimacs/tokenizer.hpp"

namespace py = pybind11;
using namespace py::literals;

namespace cofactor::dimacs {
namespace {

// Runs one step of the tokenizer, and takes the literals that it read.
template <class Step>
py::bytes advance(Tokenizer& tokenizer, Step step) {
  std::vector<int32_t> literals;
  try {
    py::gil_scoped_release released;
    step();
    literals = tokenizer.take_clauses();
  } catch (const Fault& fault) {
    py::set_error(py::module_::import("cofactor.kernel.dimacs").attr("Fault"),
                  py::make_tuple(fault.kind, fault.line, py::bytes(fault.token)));
    throw py::error_already_set();
  }
  return {reinterpret_cast<const char*>(literals.data()), literals.size() * sizeof(int32_t)};
}

template <class Texts>
py::dict as_bytes(const Texts& texts) {
  py::dict all;
  for (const auto& [number, text] : texts) all[py::int_(number)] = py::bytes(text);
  return all;
}

py::tuple sum_of(const Constraint& constraint, int64_t sign) {
  py::list terms;
  for (size_t i = 0; i < constraint.weights.size(); ++i) {
    terms.append(py::make_tuple(sign * constraint.weights[i], constraint.literals[i]));
  }
  return py::make_tuple(py::tuple(terms), sign * constraint.bound);
}

py::tuple constraints_of(const Tokenizer& tokenizer) {
  using Kind = Constraint::Kind;
  py::list xors, at_least, at_most, sums;
  for (const Constraint& one : tokenizer.constraints) {
    const py::tuple list(py::cast(one.literals));
    if (one.kind == Kind::kXor) {
      xors.append(list);
    } else if (one.weights.empty()) {
      if (one.kind != Kind::kAtMost) at_least.append(py::make_tuple(list, one.bound));
      if (one.kind != Kind::kAtLeast) at_most.append(py::make_tuple(list, one.bound));
    } else {
      if (one.kind != Kind::kAtMost) sums.append(sum_of(one, 1));
      if (one.kind != Kind::kAtLeast) sums.append(sum_of(one, -1));
    }
  }
  return py::make_tuple(xors, at_least, at_most, sums);
}

void bind_repeats(py::module_& module) {
  module.def("seems_repetitive", [](const py::buffer& array, size_t size) {
    const py::buffer_info literals = array.request();
    return seems_repetitive(static_cast<int32_t*>(literals.ptr),
                            std::min(size, size_t(literals.size)));
  });
  py::class_<DistinctClauses>(module, "DistinctClauses")
      .def(py::init())
      .def("compact", [](DistinctClauses& distinct, const py::buffer& array) {
        const py::buffer_info literals = array.request(true);
        return distinct.compact(static_cast<int32_t*>(literals.ptr), literals.size);
      });
}

void bind(py::module_& module) {
  bind_repeats(module);
  py::exception<Fault>(module, "Fault").release();
  py::class_<Comments>(module, "Comments")
      .def("projection", &Comments::projection)
      .def("names", [](const Comments& c) { return as_bytes(c.names); })
      .def("keyed_names", [](const Comments& c) { return as_bytes(c.keyed_names); })
      .def("multipliers", [](const Comments& c) { return as_bytes(c.multipliers); })
      .def("weight_lines", [](const Comments& c) { return as_bytes(c.weight_lines); })
      .def("w_lines", [](const Comments& c) { return as_bytes(c.w_lines); })
      .def_property_readonly("has_weights", &Comments::has_weights)
      .def_readonly("has_w_lines", &Comments::has_w_lines)
      .def("weight_lists", [](const Comments& c) { return as_bytes(c.weight_lists); })
      .def_readonly("optional_shown", &Comments::optional_shown)
      .def_readonly("weighted_type_line", &Comments::weighted_type_line)
      .def_readonly("unweighted_type_line", &Comments::unweighted_type_line)
      .def_readonly("unknown_line", &Comments::unknown_line)
      .def_readonly("helpers", &Comments::helpers)
      .def_readonly("highest_shown_line", &Comments::highest_shown_line)
      .def_readonly("projected_type_line", &Comments::projected_type_line);
  py::class_<Tokenizer>(module, "Tokenizer")
      .def(py::init<uint32_t, uint64_t, bool, bool>(), "max_variables"_a, "max_constrained"_a,
           "lenient"_a, "ignore_weights"_a)
      .def("feed",
           [](Tokenizer& t, std::string_view piece) { return advance(t, [&] { t.feed(piece); }); })
      .def("finish", [](Tokenizer& t) { return advance(t, [&] { t.finish(); }); })
      .def("constraints", &constraints_of)
      .def_readonly("comments", &Tokenizer::comments)
      .def_readonly("header_line", &Tokenizer::header_line)
      .def_readonly("declared_variables", &Tokenizer::declared_variables)
      .def_readonly("declared_clauses", &Tokenizer::declared_clauses)
      .def_readonly("declared_shown", &Tokenizer::declared_shown)
      .def_readonly("highest_variable", &Tokenizer::highest_variable)
      .def_readonly("clauses", &Tokenizer::clauses)
      .def_readonly("bounds", &Tokenizer::bounds)
      .def_readonly("last_literal_line", &Tokenizer::last_literal_line)
      .def_readonly("above_header_line", &Tokenizer::above_header_line)
      .def_readonly("ignored_line", &Tokenizer::ignored_line)
      .def_readonly("is_wcnf", &Tokenizer::is_wcnf)
      .def_readonly("is_clause_open", &Tokenizer::is_clause_open);
}

}  // namespace
}  // namespace cofactor::dimacs

PYBIND11_MODULE(dimacs, module) { cofactor::dimacs::bind(module); }
