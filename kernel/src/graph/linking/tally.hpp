// Counts a job from the tallies of its fragments, without its graph.
#pragma once

#include <optional>

#include "base/weights/packed.hpp"
#include "graph/linking/skeleton.hpp"

namespace cofactor {

class Tally {
 public:
  explicit Tally(const std::string& root_task) : skeleton_(root_task) {}

  void add(const std::string& task, std::string_view tally,
           const std::vector<std::string>& children);

  bool complete() { return refresh().finished; }
  // A lower bound until the tally is complete.
  Natural count();
  // Of a weighted count-only job, whose `packed` count has its weight too. A hole weighs 0.
  std::optional<Precision> precision() const { return precision_; }
  const Natural& packed() { return refresh().value; }
  size_t size() const { return skeleton_.size(); }

  void drop_seeds() { skeleton_.drop_seeds(); }
  bool is_held_back(const std::string& task) { return refresh(), skeleton_.is_held_back(task); }

  // A tally of the root task, with its children, that stands for all that has been added. Needs
  // the root's own to be among them, and no later fragment to name a task that is.
  std::pair<std::string, std::vector<std::string>> summary();

 private:
  using Node = Skeleton<Natural>::Node;

  const Node& refresh();
  Natural combine_packed(Kind kind, const Natural& left, const Natural& right) const;

  Skeleton<Natural> skeleton_;
  size_t bytes_ = 0;
  std::optional<Precision> precision_;
};

}  // namespace cofactor
