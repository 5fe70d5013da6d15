#pragma once

#include <atomic>
#include <cstdint>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "policies/solvers/grid/belief_states.hpp"
#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/grid/quickest_times.hpp"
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
  /// That of a leg which goes a little quicker than its mean. The cost after it is below the expected one, but for a
  /// trifle where that bends down sharply. Only where all days have one factor.
  std::int64_t optimistic_offset = 0;
};

/// The taps of a mean stay of `stay` times `factor`. Offsets count grid points from the end of a stay of `full`.
LegTaps stay_taps(double stay, const DiscreteTraffic::Spread& factor, double full, double step, Tails tails);

/// The taps of the legs that one layer of a graph drives, each made when any thread first asks for it.
///
/// Each amount of work is shared between the two nearest grid points, which keeps the mean and adds a sixth of a
/// step squared to the variance. Smooth noise is narrowed by that much first, so the error is of third order in the
/// step. Taps in the tails are thinned out where that adds next to no variance, unless the stakes are high.
class LayerTaps {
 public:
  /// `day` is null where all days have one factor. All must outlive it.
  LayerTaps(const Round& round, const StateGraph& graph, const TimeGrid& grid, const DiscreteTraffic& traffic,
            const BeliefStates* day, bool start_is_on_grid);

  /// From now on the taps are for leaving with `visited` stops behind. Layers come from the last to the first.
  void prepare(int visited);

  /// Offsets count grid points in time, for a leg at a speed of 1.
  [[nodiscard]] const LegTaps& in_time(int from, int to, int belief_state) const {
    return of(from, to, /*in_work=*/false).by_belief_state[belief_state];
  }
  /// Offsets count steps of work, for a leg with speed windows.
  [[nodiscard]] const LegTaps& in_work(int from, int to, int belief_state) const {
    return of(from, to, /*in_work=*/true).by_belief_state[belief_state];
  }
  /// Of the optimistic work of such a leg. Only where all days have one factor.
  [[nodiscard]] const QuickestTimes& quickest_times(int from, int to) const {
    return *of(from, to, /*in_work=*/true).quickest_times;
  }
  /// No tap of the leg stands for more work than this.
  [[nodiscard]] double most_work(int from, int to) const;

 private:
  struct Leg {
    std::size_t slot = 0;
    int to = 0;
    std::vector<LegTaps> by_belief_state;
    std::unique_ptr<QuickestTimes> quickest_times;
  };
  /// Day factor × noise on some of the days.
  struct Factor {
    double chance = 1;
    DiscreteTraffic::Spread spread;
  };

  using Factors = std::vector<std::vector<Factor>>;  ///< By belief state.

  [[nodiscard]] std::size_t slot_of(int from, int to, bool in_work) const {
    return (in_work ? round_.works.size() : 0) + round_.leg(from, to);
  }
  [[nodiscard]] const Leg& of(int from, int to, bool in_work) const {
    const Leg* known = slots_[slot_of(from, to, in_work)].load(std::memory_order_acquire);
    return known != nullptr ? *known : make_leg(from, to, in_work);
  }
  const Leg& make_leg(int from, int to, bool in_work) const;
  [[nodiscard]] const Factors& factors_of(int noise) const;
  [[nodiscard]] Factors make_factors(const DiscreteTraffic::Spread& noise) const;
  void find_works(int from, int to, const std::vector<Factor>& factors, bool in_work,
                  DiscreteDistribution& works) const;
  [[nodiscard]] LegTaps make_taps(int from, int to, int belief_state, bool in_work,
                                  const DiscreteDistribution& works) const;

  const Round& round_;
  const StateGraph& graph_;
  const TimeGrid& grid_;
  const DiscreteTraffic& traffic_;
  const BeliefStates* day_;
  bool start_is_on_grid_;
  int visited_ = 0;
  std::vector<DiscreteDistribution> days_;  ///< The day factor, by belief state; empty where all days have one.
  double slowest_day_ = 0;
  std::vector<DiscreteDistribution> few_delays_;        ///< For pairing with belief states.
  mutable std::vector<std::atomic<const Leg*>> slots_;  ///< Those in time by leg, and then those in work.
  mutable std::mutex mutex_;                            ///< For adding to the two below.
  mutable std::list<Leg> legs_;
  mutable std::map<int, Factors> factors_;  ///< By noise.
};

}  // namespace tourloop
