// Splits what is left of a formula into parts that share no variable, whose solutions multiply
// (Bayardo and Pehoushek, Relsat). This is what remains of the paper's C3.
//
// A component is a range in one array of variables and a range in one array of long clauses.
// Splitting only permutes those ranges, so memory does not grow with the depth of the search.
#pragma once

#include <array>

#include "base/lists.hpp"
#include "search/cache/key.hpp"
#include "search/records/plan.hpp"
#include "search/sat/propagator.hpp"

namespace cofactor {

struct Range {
  uint32_t begin = 0, end = 0;
  uint32_t size() const { return end - begin; }
};

struct Component {
  Key key = 0;
  Range variables, clauses;
  uint32_t shown = 0;

  // Takes in the component that lies right behind this one.
  void absorb(const Component& next) {
    key += next.key;
    variables.end = next.variables.end;
    clauses.end = next.clauses.end;
    shown += next.shown;
  }
};

class Components {
 public:
  Components(const Plan& plan, const Propagator& assignment);

  // Starts afresh with these variables. The others must be assigned before it is split.
  Component whole(Span<const Var> scope);

  // Appends the components of `parent` under the present assignment. They lie one behind the
  // other from the parent's beginning. Returns the rest of its variables: assigned or free.
  Range split(const Component& parent, std::vector<Component>& parts);

  Span<const Var> variables(Range range) const {
    return {variables_.data() + range.begin, range.size()};
  }
  Span<const uint32_t> clause_ids(Range range) const {
    return {clauses_.data() + range.begin, range.size()};
  }
  Span<Var> variables_to_reorder(const Component& component) {
    return {variables_.data() + component.variables.begin, component.variables.size()};
  }
  const Clauses& long_clauses() const { return long_clauses_; }
  Key key_of_variable(Var v) const { return variable_keys_[v]; }
  Key key_of_clause(uint32_t id) const { return clause_keys_[id]; }
  template <class Visit>
  void for_each_long_clause(const Component& component, Visit visit) const {
    for (uint32_t id : clause_ids(component.clauses)) visit(long_clauses_[id]);
  }

  // The weight of a literal's clauses, as of the last split that it was open in.
  uint64_t weight(Lit lit) const { return weights_[lit]; }
  uint64_t weight_of_both(Var v) const { return weights_[2 * v] + weights_[2 * v + 1]; }
  uint32_t weight_of_clause(size_t size) const {
    return by_size_[std::min(size, by_size_.size() - 1)];
  }

  uint64_t ticks = 0;

 private:
  // The variables that share a binary clause with one variable, 64 at a time.
  struct Neighbours {
    uint64_t bits[2];  // by the sign of that variable
    uint32_t word;
  };

  uint32_t keep_open_variables(Range range);
  uint32_t group_by_binaries(Span<const Var> open);
  uint32_t join_by_long_clauses(Range range, uint32_t& groups);
  uint32_t find(uint32_t group);
  void distribute(Range open, Range active, std::vector<Component>& parts);

  const Plan& plan_;
  const Propagator& assignment_;
  Clauses long_clauses_;
  Lists<Neighbours> neighbours_;
  std::vector<Key> variable_keys_, clause_keys_;

  std::vector<Var> variables_;
  std::vector<uint32_t> clauses_;

  std::array<uint32_t, 17> by_size_;
  std::vector<uint32_t> groups_;
  std::vector<uint64_t> weights_;
  std::vector<uint64_t> open_, unvisited_;
  std::vector<Var> queue_;
  std::vector<uint32_t> leaders_, part_of_leader_, clause_groups_, scratch_;
};

}  // namespace cofactor
