#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "policies/solvers/grid/belief_states.hpp"
#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/grid/time_grid.hpp"

// The transition probabilities of the recursion on a grid, by moment matching: the kernel of each leg's convolution.
// Invariant: the taps of a leg add up to 1 and have its mean work.

namespace tourloop {

/// The distribution of a leg, or of a stay, on the grid.
struct LegTaps {
  std::vector<Tap> taps;
  double mean_work = 0;
  std::int64_t first_offset = 0;
  std::int64_t last_offset = 0;
};

/// A leg that goes a little quicker than its mean. The cost after it is below the expected one, but for a trifle where
/// that bends down sharply.
struct OptimisticLeg {
  std::int64_t offset = 0;
  float road_cost = 0;
};

/// The taps of a mean stay of `stay` times `factor`. Offsets count grid points from the end of a stay of `full`.
LegTaps stay_taps(double stay, const DiscreteTraffic::Spread& factor, double full, double step, Tails tails);

/// The taps of the legs that one layer of a graph can drive.
///
/// Each amount of work is shared between the two nearest grid points, which keeps the mean and adds a sixth of a
/// step squared to the variance. Smooth noise is narrowed by that much first, so the error is of third order in the
/// step. Taps in the tails are thinned out where that adds next to no variance, unless the stakes are high.
class LayerTaps {
 public:
  /// `day` is null where all days have one factor. All must outlive it.
  LayerTaps(const Round& round, const StateGraph& graph, const TimeGrid& grid, const DiscreteTraffic& traffic,
            const BeliefStates* day, bool start_is_on_grid);

  /// Makes the taps for leaving with `visited` stops behind. Layers come from the last to the first.
  void prepare(int visited);

  /// Offsets count grid points in time, for a leg at a speed of 1.
  [[nodiscard]] const LegTaps& in_time(int from, int to, int belief_state) const {
    return of(from, to).in_time[belief_state];
  }
  /// Offsets count steps of work, for a leg with speed windows.
  [[nodiscard]] const LegTaps& in_work(int from, int to, int belief_state) const {
    return of(from, to).in_work[belief_state];
  }
  /// Of the first belief state, in time.
  [[nodiscard]] const OptimisticLeg& optimistic(int from, int to) const {
    return optimistic_legs_[round_.leg(from, to)];
  }
  /// The most steps of work that such a leg takes at any belief state.
  [[nodiscard]] std::int64_t most_work(int from, int to) const { return of(from, to).most_work; }

 private:
  struct Leg {
    std::vector<LegTaps> in_time;
    std::vector<LegTaps> in_work;
    std::int64_t most_work = 0;
  };
  /// Day factor × noise on some of the days.
  struct Factor {
    double chance = 1;
    DiscreteTraffic::Spread spread;
  };

  [[nodiscard]] const Leg& of(int from, int to) const { return *legs_[round_.leg(from, to)]; }
  [[nodiscard]] std::vector<std::pair<int, int>> legs_of_layer() const;
  void find_factors(const std::vector<std::pair<int, int>>& legs);
  [[nodiscard]] DiscreteDistribution works_of(int from, int to, int belief_state, bool in_work) const;
  [[nodiscard]] LegTaps make_taps(int from, int to, int belief_state, bool in_work) const;

  const Round& round_;
  const StateGraph& graph_;
  const TimeGrid& grid_;
  const DiscreteTraffic& traffic_;
  const BeliefStates* day_;
  bool start_is_on_grid_;
  int visited_ = 0;
  std::map<int, std::vector<std::vector<Factor>>> factors_;  ///< By noise and belief state.
  std::vector<std::unique_ptr<Leg>> legs_;
  std::vector<OptimisticLeg> optimistic_legs_;
  std::vector<std::pair<int, int>> prepared_;
};

}  // namespace tourloop
