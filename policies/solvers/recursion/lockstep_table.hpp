#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "policies/solvers/recursion/policy_table.hpp"
#include "sim/engines/lockstep.hpp"

// A shortcut for simulating a policy table: its decisions for a batch of days in one call.
// Invariant: it decides exactly as the table's own policy does.

namespace tourloop {

/// The part of a rule table that a day from the depot can reach, as one array of linked choices. A decision is then a
/// short scan in memory that stays in the cache. The plain version is the policy of `table_strategy`.
class LockstepTable : public LockstepDecider {
 public:
  /// `table` has one belief state, begins at the depot, and must outlive it.
  explicit LockstepTable(const PolicyTable& table);

  void next_stops(DayBatch& batch) const override;
  void stopovers(DayBatch& batch) const override;

 private:
  static constexpr std::size_t switches_at_hand = 4;

  /// A way on from a state. A state's choices lie together, in order of time. All fields are of one size, or
  /// the compiler would not read them into vectors.
  struct alignas(64) Choice {
    std::array<double, switches_at_hand> switches;  ///< The first times at which the next state changes its choice.
    double aim = 0;  ///< NaN where the table must be asked: it depends on the time, or stays are scaled.
    double work = 0;
    std::int64_t place = 0;
    std::uint64_t onward = 0;  ///< The next state's first choice.
  };
  struct Stay {
    double ready = 0;
    double stopover = 0;
    double min_stopover = 0;

    bool operator==(const Stay&) const = default;
  };

  void link_switches();
  void choose_next_stops(DayBatch& batch) const;
  /// `arrival_of(day, choice)` is when the day arrives, or plans to.
  template <class ArrivalOf>
  void choose_stopovers(DayBatch& batch, ArrivalOf arrival_of) const;

  const PolicyTable& table_;
  std::vector<Choice> choices_;        ///< The first only leads to the start, so that a day's state is its last choice.
  std::vector<double> untils_;         ///< By choice: it is made on leaving before this time.
  std::vector<std::uint32_t> states_;  ///< By choice: the next state, in its layer of the table.
  std::vector<Stay> stays_;            ///< By place.
  bool stays_are_alike_ = false;
};

}  // namespace tourloop
