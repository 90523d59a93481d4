#include "cover/minimizer.hpp"

#include <utility>

namespace cofactor::cover {
namespace {

constexpr uint64_t kConflictsPerStep = 2000, kConflictsWithFalseFirst = 1;
constexpr size_t kMostSetsTried = 8;

}  // namespace

Minimizer::Minimizer(Component component, Clock& clock)
    : component_(std::move(component)),
      candidates_(component_.variables(), clock),
      checker_(component_.variables(), clock),
      set_(component_) {
  component_.load_into(candidates_);
  component_.load_into(checker_);
  for (Var v = 1; v <= component_.shown; ++v) all_false_.push_back(make_lit(v, true));
}

void Minimizer::start(const Branch& branch) {
  candidates_.undo(0);
  cube_ = branch.cube;
  frames_.clear();
  is_asking_ = branch.rest.empty();
  has_candidate_ = false;
  if (!is_asking_) frames_.push_back({cube_.size(), 0, branch.rest});
}

void Minimizer::enter_next_cube() {
  Frame& frame = frames_.back();
  candidates_.undo(uint32_t(frame.size));
  cube_.resize(frame.size);
  if (frame.last) cube_.push_back(frame.last);
  frame.size = cube_.size();
  const auto is_quieter = [&](Lit a, Lit b) {
    return candidates_.activity(var_of(a)) < candidates_.activity(var_of(b));
  };
  std::iter_swap(std::max_element(frame.rest.begin(), frame.rest.end(), is_quieter),
                 frame.rest.end() - 1);
  frame.last = frame.rest.back();
  frame.rest.pop_back();
  cube_.push_back(negated(frame.last));
  if (frame.rest.empty()) frames_.pop_back();
  is_asking_ = true;
}

bool Minimizer::step() {
  if (!is_asking_) enter_next_cube();
  if (!has_candidate_) {
    const std::optional<bool> is_found =
        candidates_.search(cube_, all_false_, 1, kConflictsWithFalseFirst, kConflictsPerStep);
    is_asking_ = is_found != false;
    if (is_found != true) return false;
  }

  // To make every shown variable false that can be, before any other decision, is to minimize.
  needed_.clear();
  wishes_.clear();
  for (Lit lit : all_false_) (has(candidates_.row, lit) ? needed_ : wishes_).push_back(lit);
  has_candidate_ = !checker_.search(needed_, wishes_, 1, kNever, kConflictsPerStep);
  checker_.undo(0);
  if (has_candidate_) return false;
  if (!std::all_of(cube_.begin(), cube_.end(), [&](Lit lit) { return has(row(), lit); })) {
    rule_out_candidate();
    return false;
  }
  Frame frame{cube_.size(), 0, {}};
  for (Lit lit : wishes_) {
    if (!has(row(), lit) && !candidates_.is_false(lit)) frame.rest.push_back(negated(lit));
  }
  if (!frame.rest.empty()) frames_.push_back(std::move(frame));
  is_asking_ = false;
  return true;
}

// By one clause of the loop formula of a small unfounded set.
void Minimizer::rule_out_candidate() {
  const Row& larger = candidates_.row;
  Var best = 0;
  size_t least = ~size_t(0), tried = 0;
  for (size_t i = cube_.size(); i-- > 0 && tried < kMostSetsTried;) {
    if (has(row(), cube_[i])) continue;
    ++tried;
    set_.begin(var_of(cube_[i]));
    if (set_.close(larger.data(), row().data(), least)) {
      best = set_.first(), least = set_.lits().size();
    }
  }
  set_.begin(best);
  set_.close(larger.data(), row().data());
  clause_ = {make_lit(best, true)};
  bool has_hidden = false;
  for (uint32_t index : set_.threatened()) {
    Lit chosen = 0;
    for (Lit lit : component_.clauses[index]) {
      if (!has(larger, lit) || set_.contains(negated(lit))) continue;
      if (!chosen || candidates_.is_true(lit)) chosen = lit;
    }
    clause_.push_back(negated(chosen));
    has_hidden |= var_of(chosen) > component_.shown;
  }
  candidates_.undo(0);
  candidates_.add(clause_, true);
  if (!has_hidden) return;
  // Other hidden values would bring the candidate back. No solution is above the smaller one.
  clause_.resize(1);
  for (Lit lit : wishes_) {
    if (!has(row(), lit)) clause_.push_back(lit);
  }
  candidates_.add(clause_, true);
}

std::vector<Branch> Minimizer::hand_back() {
  std::vector<Branch> branches;
  if (std::exchange(is_asking_, false)) branches.push_back({cube_, {}});
  for (; !frames_.empty(); frames_.pop_back()) {
    Frame& frame = frames_.back();
    Branch branch{{cube_.begin(), cube_.begin() + frame.size}, std::move(frame.rest)};
    if (frame.last) branch.cube.push_back(frame.last);
    if (frames_.size() == 1 && branch.rest.size() > 1) {
      const auto middle = branch.rest.end() - (branch.rest.size() + 3) / 4;
      branches.push_back({branch.cube, {middle, branch.rest.end()}});
      branch.cube.insert(branch.cube.end(), middle, branch.rest.end());
      branch.rest.erase(middle, branch.rest.end());
    }
    branches.push_back(std::move(branch));
  }
  return branches;
}

}  // namespace cofactor::cover
