// How the shown variables that a plan has dropped follow from those that its graph holds. They are
// functions of those, so the graph's rows and the whole rows match one to one. It is stored with
// jobs, as base/node.hpp is.
#pragma once

#include "base/bytes.hpp"
#include "base/lists.hpp"

namespace cofactor {

struct Completion {
  // Its own variables are numbered from 0: the held ones, then the dropped ones, then helpers.
  Var size = 0;
  // Their numbers in the file, rising. The first that is held is variable 0, which is always true.
  // Others may be hidden variables, which the plan has shown in the place of dropped ones.
  std::vector<Var> held, dropped;

  // First the `sought` variables get values with which these clauses have a solution.
  Clauses clauses;
  std::vector<Var> sought;
  // Then each of these in turn is made true, if it is not, by its first literal. That undoes
  // elimination (the reconstruction stack of Järvisalo, Heule and Biere).
  Clauses steps;
  // Last, each of these gets an odd number of true literals by its first one.
  Clauses parities;

  std::string encode() const {
    Writer out;
    out.number(size - held.size() - dropped.size());
    for (const auto* list : {&held, &dropped, &sought}) out.list(*list);
    for (const auto* list : {&clauses, &steps, &parities}) out.clauses(*list);
    return out.take();
  }

  static Completion decode(std::string_view bytes) {
    Reader in(bytes);
    Completion all;
    const size_t helpers = in.length();
    for (auto* list : {&all.held, &all.dropped}) {
      *list = in.list(kVariableLimit);
      require(std::adjacent_find(list->begin(), list->end(), std::greater_equal()) == list->end(),
              "a completion's variables are out of order");
    }
    require(!all.held.empty() && all.held[0] == 0, "a completion has no constant");
    all.size = Var(all.held.size() + all.dropped.size() + helpers);
    all.sought = in.list(all.size);
    all.clauses = in.clauses(all.size);
    for (auto* list : {&all.steps, &all.parities}) {
      *list = in.clauses(all.size);
      for (uint32_t i = 0; i < list->size(); ++i) require(!(*list)[i].empty(), "a step is empty");
    }
    require(in.done(), "a completion goes on past its end");
    return all;
  }
};

}  // namespace cofactor
