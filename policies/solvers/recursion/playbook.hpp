#pragma once

#include <cstdint>
#include <vector>

#include "policies/solvers/recursion/rule_book.hpp"
#include "sim/lockstep.hpp"

namespace tourloop {

/// The part of a rule book that a day from the depot can reach, as one array of linked choices. A decision is then a
/// short scan in memory that stays in the cache. The plain version is the policy of `book_strategy`.
class Playbook : public LockstepDecider {
 public:
  /// `book` has one level, begins at the depot, and must outlive it.
  explicit Playbook(const RuleBook& book);

  void next_stops(DayBatch& batch) const override;
  void stopovers(DayBatch& batch) const override;

 private:
  /// What a state does when it is left before `until`. A state's choices lie together, in order of time.
  struct Choice {
    double until = 0;
    double aim = 0;  ///< NaN where the book must be asked: it depends on the time, or stays are scaled.
    int place = 0;
    std::uint32_t state = 0;   ///< In the book's next layer.
    std::uint32_t onward = 0;  ///< That state's first choice.
  };

  [[nodiscard]] double stopover_for(const Choice& choice, int visited, double arrival) const;

  const RuleBook& book_;
  std::vector<Choice> choices_;  ///< The first only leads to the start, so that a day's state is its last choice.
};

}  // namespace tourloop
