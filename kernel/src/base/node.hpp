// The graph format that both engines write and the patcher reads. It is stored with jobs: a change
// needs a new record version and a migration.
//
// The graph is a smooth d-DNNF over the shown variables, or over those that its completion names.
// They are numbered as in the DIMACS file. A fragment has three byte strings, all of `Writer`'s
// numbers, lists and texts:
//
//   nodes   One node after another, each its kind and then the fields below. They are numbered
//           from the fragment's `first`, and refer only to lower numbers: to the constants, or to
//           nodes of the same session, in this fragment or an earlier one. A node of an earlier
//           fragment is referred to only if it has no hole below it.
//   leaves  The table of each kLeaf node in turn: list(variables), then a number of words and, for
//           each, number(index) and word(bits). Only words other than 0 are there, by rising
//           index. Row 64 * index + bit is a solution; bit i of a row is variable i's value.
//           Among them, for each kRecipe node: list(variables), natural(count), text(recipe).
//   tally   Nodes again, numbered from kFirstNode and closed in themselves; the last is the root.
//           They mention no variables, and a kNumber stands for all that is finished.
#pragma once

#include <cstdint>

namespace cofactor {

using NodeId = uint32_t;

constexpr NodeId kFalse = 0;  // never a child: the builder folds it away
constexpr NodeId kTrue = 1;   // one solution, over no variable
constexpr NodeId kFirstNode = 2;

enum class Kind : uint8_t {
  // list(literals), list(free variables), list(children). No two of them share a variable.
  kAnd,
  // list(children). They cover the same variables and share no solution.
  kOr,
  // list(children). They cover no variable, and one that is true is enough. It stands for a hard
  // satisfiability question that was split on a hidden variable.
  kAny,
  // No fields: its table is the next one in `leaves`.
  kLeaf,
  // number(index among the fragment's children), number(1 if seeded), list(seed's literals).
  // The child task's root goes here. A seed is one solution of it that is known already, so that
  // an unfinished part does not hide the solutions of its siblings. In a tally the list is empty.
  kHole,
  // natural(count). Only in a tally.
  kNumber,
  // number(precision). No node: it begins the tally of a weighted count-only job, whose every
  // kNumber is packed (base/weights/packed.hpp).
  kWeighted,
  // No fields: its recipe (base/recipe.hpp) is the next thing in `leaves`.
  kRecipe,
  // text(completion), as in base/completion.hpp. No node: it begins the root task's nodes, if the
  // plan has dropped shown variables.
  kCompletion,
};

constexpr unsigned kMaxLeafVariables = 30;

// The bits of one word whose rows set variable i, for the six variables within a word.
constexpr uint64_t kRowsSetting[6] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                      0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

struct TableWord {
  uint32_t index;
  uint64_t bits;
};

}  // namespace cofactor
