#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "policies/solvers/grid/padded_value.hpp"
#include "policies/solvers/recursion/sweep.hpp"

// The expectation over a leg in Bellman's equation, for all times of leaving at once, as a convolution.
// Invariant: a leg's taps add up to 1, so a cost that is level stays so.

namespace tourloop {

/// Consecutive grid points.
struct PointRange {
  std::int64_t first = 0;
  int points = 0;
};

/// The step of the recursion on a grid that goes back over a leg: the expected cost of leaving for a stop.
///
/// At a speed of 1 that is a convolution in time. Under windows it is one in work: the cost on arrival is resampled by
/// the work covered since the range began, convolved there, and read back at the work covered by each time of leaving.
class GridLegStep {
 public:
  /// `noise_is_smooth` says to average over a closure's jump in cost, and not to sample it.
  GridLegStep(const Round& round, const TimeGrid& grid, const LayerTaps& taps, int belief_states, bool noise_is_smooth);

  /// All three must last while `expect` is used.
  void begin_node(const NodeStops& node, std::span<const GridValue> onward, PointRange range);
  /// Writes the cost of leaving `from` for next stop number `next` at each point of the range, in whole blocks.
  void expect(int from, std::size_t next, int belief_state, float* costs);
  /// `expect` for the next stops that may be best, into rows that lie `stride` apart, and their least into `least`.
  /// Returns a bit for each row that it wrote. A leg is first tried as an OptimisticLeg, and convolved only where
  /// that beats the best so far; elsewhere its row is just too high to be chosen. For one belief state, and no windows.
  std::uint32_t expect_where_best(int from, float* rows, std::size_t stride, float* least);

 private:
  struct Next {
    bool is_padded = false;
    PaddedValue in_time;
    const SpeedProfile* resampled_for = nullptr;
    PaddedValue in_work;
  };

  const PaddedValue& padded(std::size_t next);
  [[nodiscard]] bool meets_windows(int from, int to) const;
  void expect_through_windows(int from, std::size_t next, int belief_state, float* costs);
  void resample(std::size_t next, const SpeedProfile& speed, int work_points);
  void find_work_points(int from, const SpeedProfile& speed);

  const Round& round_;
  const TimeGrid& grid_;
  const LayerTaps& taps_;
  int belief_states_;
  bool noise_is_smooth_;
  const NodeStops* node_ = nullptr;
  std::span<const GridValue> onward_;
  PointRange range_;
  double range_begins_ = 0;
  double range_ends_ = 0;
  std::vector<Next> nexts_;
  std::array<RowBound, StateGraph::most_width> bounds_;
  std::vector<Tap> laid_taps_;
  std::vector<float> resampled_;
  std::vector<double> arrivals_;
  std::vector<float> by_work_;
  /// For each time of leaving: the point in work before it, the share of a step beyond that, and the cost of the clock.
  struct WorkPoint {
    int before = 0;
    float beyond = 0;
    float clock_cost = 0;
  };
  std::vector<WorkPoint> work_points_;
  std::pair<int, const SpeedProfile*> work_points_for_;
};

}  // namespace tourloop
