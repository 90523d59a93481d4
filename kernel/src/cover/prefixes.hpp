// Walks over combinations of literals, all but the last of which its caller loops over itself.
#pragma once

#include <vector>

#include "cover/solver.hpp"

namespace cofactor::cover {

// Adds `size` of the `choices` to `prefix`, in each way, and calls `visit` with the choices that
// may follow. They come in groups of `group`, such as a variable's two literals, of which one is
// taken.
template <class Visit>
void for_each_prefix(Lits choices, size_t group, size_t size, std::vector<Lit>& prefix,
                     const Visit& visit) {
  if (size == 0) return visit(choices);
  for (size_t i = 0; i + size * group < choices.size(); ++i) {
    prefix.push_back(choices[i]);
    for_each_prefix(choices.from((i / group + 1) * group), group, size - 1, prefix, visit);
    prefix.pop_back();
  }
}

inline std::vector<Lit> literals_of(const std::vector<Var>& variables) {
  std::vector<Lit> lits;
  for (Var v : variables) lits.insert(lits.end(), {make_lit(v, false), make_lit(v, true)});
  return lits;
}

// How many combinations there are, possible or not.
inline double combinations(size_t variables, size_t strength) {
  double all = 1;
  for (size_t i = 0; i < strength; ++i) all *= 2.0 * double(variables - i) / double(i + 1);
  return all;
}

}  // namespace cofactor::cover
