// Lists the minimal solutions of a component one by one. Any other that lies in the same cube as
// a minimal solution lacks one of its true variables, so the rest of the cube falls into disjoint
// branches by the first that it lacks (Lawler). No solution has to be remembered.
#pragma once

#include "cover/unfounded.hpp"

namespace cofactor::cover {

// The solutions that have all of `cube` and, unless `rest` is empty, not all of `rest`.
struct Branch {
  std::vector<Lit> cube, rest;
};

class Minimizer {
 public:
  Minimizer(Component component, Clock& clock);

  void start(const Branch& branch);
  bool is_done() const { return !is_asking_ && frames_.empty(); }
  // A bounded piece of work. True if it has found the next solution, which is then `row`.
  bool step();
  const Row& row() const { return checker_.row; }
  // Ends the work, and gives what is left of it: in two branches at least, where that can be.
  std::vector<Branch> hand_back();

 private:
  // A branch whose cube is the first `size` literals of `cube_`, and then `last` unless that is 0.
  struct Frame {
    size_t size;
    Lit last;
    std::vector<Lit> rest;
  };

  void enter_next_cube();
  void rule_out_candidate();

  const Component component_;
  Solver candidates_, checker_;
  UnfoundedSet set_;
  std::vector<Frame> frames_;
  std::vector<Lit> cube_, all_false_, needed_, wishes_, clause_;
  bool is_asking_ = false;  // whether `cube_` still waits for its solution
  bool has_candidate_ = false;
};

}  // namespace cofactor::cover
