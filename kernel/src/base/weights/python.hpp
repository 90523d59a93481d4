// Big numbers and weights, to and from Python.
#pragma once

#include <pybind11/pybind11.h>

#include "base/weights/weights.hpp"

namespace cofactor {

inline pybind11::object to_int(const Natural& value) {
  if (value.is_small()) return pybind11::int_(value.small());
  const Natural::Limbs limbs = value.limbs();
  const pybind11::bytes bytes(reinterpret_cast<const char*>(limbs.begin()), 8 * limbs.size());
  return pybind11::type::of(pybind11::int_()).attr("from_bytes")(bytes, "little");
}

inline Natural from_int(const pybind11::int_& value) {
  std::vector<uint64_t> limbs(value.attr("bit_length")().cast<size_t>() / 64 + 1);
  const pybind11::bytes bytes = value.attr("to_bytes")(8 * limbs.size(), "little");
  std::memcpy(limbs.data(), std::string_view(bytes).data(), 8 * limbs.size());
  return Natural(limbs);
}

// Python's (middle, radius, exponent).
template <class Number>
pybind11::tuple to_bounds(const Number& value) {
  const pybind11::object middle = to_int(value.middle());
  return pybind11::make_tuple(value.is_negative() ? -middle : middle, to_int(value.radius()),
                              value.is_zero() ? 0 : value.exponent());
}

// From Python's ([(variable, weight if true, weight if false), ...], precision).
inline Weights to_weights(const pybind11::tuple& given) {
  Weights weights;
  weights.precision = given[1].cast<Precision>();
  require(weights.precision <= kMostLimbs, "the precision is out of range");
  for (const pybind11::handle item : given[0]) {
    const auto row = item.cast<pybind11::tuple>();
    Weights::Pair& pair = weights.pairs[row[0].cast<Var>()];
    for (size_t side : {0, 1}) {
      const pybind11::int_ weight = row[1 + side];
      const bool negative = weight < pybind11::int_(0);
      pair[side] = Ball(from_int(negative ? pybind11::int_(-weight) : weight), negative);
      if (negative && weights.precision == kFast) weights.precision = kFewestLimbs;
    }
  }
  return weights;
}

}  // namespace cofactor
