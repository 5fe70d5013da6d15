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
  /// Returns a bit for each row that it wrote. A leg is first tried at its optimistic offset, and convolved only where
  /// that beats the best so far; elsewhere its row is just too high to be chosen. For one belief state, and no closure.
  std::uint32_t expect_where_best(int from, float* rows, std::size_t stride, float* least);

 private:
  struct Next {
    bool is_padded = false;
    PaddedValue in_time;
    const SpeedProfile* resampled_for = nullptr;
    PaddedValue in_work;
    std::vector<float> optimistic;
  };

  const PaddedValue& padded(std::size_t next);
  [[nodiscard]] bool meets_windows(int from, int to) const;
  /// `expect`, for the points of `span` alone.
  void expect_within(int from, std::size_t next, int belief_state, PointSpan span, float* costs);
  void expect_through_windows(int from, std::size_t next, int belief_state, PointSpan span, float* costs);
  RowBound optimistic_row(int from, std::size_t next);
  RowBound optimistic_row_through_windows(int from, std::size_t next);
  void resample_by_work(std::size_t next, const SpeedProfile& speed);
  /// Where `resampled_`, which holds the steps of `works`, jumps: puts the mean over a step in place of a sample.
  void average_over_closures(std::size_t next, const SpeedProfile& speed, PointRange works);
  /// Fills `stretches_` for those times of leaving: the work covered by then, and less the cost of the clock.
  void find_work_points(int from, const SpeedProfile& speed, int first, int end);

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
  std::vector<LinearStretch> stretches_;
};

}  // namespace tourloop
