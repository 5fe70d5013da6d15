#pragma once

#include <memory>
#include <span>
#include <vector>

#include "policies/solvers/grid/discrete_traffic.hpp"
#include "policies/solvers/recursion/policy_table.hpp"

// A day factor can't be seen, only inferred from the legs, which makes the problem a partially observable Markov
// decision process. It is solved on a finite set of belief states, with linear interpolation between them.
// Invariant: interpolating keeps the belief's mean.

namespace tourloop {

/// A few beliefs about the day factor after each number of legs, the belief states, and how a leg leads from one to the
/// next.
class BeliefStates : public DayFactorFilter {
 public:
  /// The day factor, given a belief state after so many legs.
  [[nodiscard]] virtual DiscreteDistribution posterior(int belief_state, int legs) const = 0;
  /// Where one more leg leads, for each of `works`. `from` and `to` are the scenario's numbers.
  [[nodiscard]] virtual std::vector<Between> belief_states_after(int belief_state, int legs, int from, int to,
                                                                 const DiscreteDistribution& works) const = 0;
  /// The leg that one of a batch of days has driven, by the scenario's numbers.
  struct Seen {
    int from = 0;
    int to = 0;
    double work = 0;
  };
  /// `learn`, and then `belief_state_of`, for each day of a batch.
  virtual void follow(std::span<const Seen> legs, int legs_before, DayBelief* beliefs, int* belief_states) const = 0;
  /// Whether every belief that a day can lead to is a belief state, so that nothing is lost.
  [[nodiscard]] virtual bool holds_every_belief() const = 0;
};

/// For a lognormal day factor, one lognormal noise or none, and no incidents. The mean of the factor's logarithm then
/// says all that is known, and a Kalman filter gives it. Belief states are evenly spaced over where it can be.
std::shared_ptr<const BeliefStates> lognormal_beliefs(const Round& round,
                                                      std::shared_ptr<const DiscreteTraffic> traffic,
                                                      int belief_states);

/// For any traffic. Bayes' rule gives a chance to each slice of the day factor. The belief states are the centres of
/// clusters of the beliefs that sample days lead to, and are fewer than `most_belief_states` if those are.
std::shared_ptr<const BeliefStates> clustered_beliefs(const Round& round, const DiscreteTraffic& traffic,
                                                      int most_belief_states);

/// Which of those two a file holds. Their `write` begins with it.
enum class BeliefKind { lognormal, clustered };

/// These read the rest of what `write` wrote. The result serves as a filter, and not for solving.
std::shared_ptr<const DayFactorFilter> read_lognormal_beliefs(const Round& round, ByteReader& bytes);
std::shared_ptr<const DayFactorFilter> read_clustered_beliefs(const Round& round, ByteReader& bytes);

/// More than any table has.
inline constexpr std::size_t too_many_belief_states = 256;

}  // namespace tourloop
