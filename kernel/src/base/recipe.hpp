// A sub-formula that was counted by bucket elimination, and stands in the graph as it is. A reader
// unfolds it when it needs its solutions. It is stored with jobs, as base/node.hpp is.
#pragma once

#include "base/bytes.hpp"
#include "base/lists.hpp"

namespace cofactor {

struct Recipe {
  // Its variables are numbered from 0, in the order of the diagrams' levels. Those that are neither
  // shown nor hidden are functions of the shown ones.
  Var size = 0;
  std::vector<Var> shown, hidden;
  std::vector<Var> elimination;
  Clauses clauses;

  std::string encode() const {
    Writer out;
    for (const auto* list : {&elimination, &shown, &hidden}) out.list(*list);
    out.clauses(clauses);
    return out.take();
  }

  static Recipe decode(std::string_view bytes) {
    Reader in(bytes);
    Recipe recipe;
    recipe.size = Var(Reader(in).length());
    for (auto* list : {&recipe.elimination, &recipe.shown, &recipe.hidden}) {
      *list = in.distinct(recipe.size);
    }
    recipe.clauses = in.clauses(recipe.size);
    require(in.done(), "a recipe goes on past its end");
    return recipe;
  }
};

}  // namespace cofactor
