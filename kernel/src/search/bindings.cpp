// cofactor.kernel.search. The stub beside the module documents it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "search/builder.hpp"

namespace py = pybind11;
using namespace py::literals;

namespace cofactor {
namespace {

Value conjunction(Builder& builder, const std::vector<int32_t>& literals,
                  const std::vector<Var>& free, const std::vector<Value>& parts) {
  std::vector<Lit> lits(literals.size());
  std::transform(literals.begin(), literals.end(), lits.begin(), from_dimacs);
  return builder.conjunction(lits, free, parts);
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
      .def(py::init<bool>(), "count_only"_a)
      .def("conjunction", &conjunction, "literals"_a, "free"_a, "parts"_a)
      .def("disjunction", [](Builder& b, Values branches) { return b.disjunction(branches); })
      .def("any_of", [](Builder& b, Values branches) { return b.any_of(branches); })
      .def("leaf", &leaf, "variables"_a, "rows"_a)
      .def("hole", [](Builder& b, const std::string& key,
                      const std::string& payload) { return b.hole(key, payload, std::nullopt); })
      .def("finish", &Builder::finish, "root"_a);
}

}  // namespace
}  // namespace cofactor

PYBIND11_MODULE(search, module) { cofactor::bind_builder(module); }
