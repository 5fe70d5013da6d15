#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "policies/solvers/grid/grid_leg_step.hpp"
#include "tourloop/policy.hpp"

// The minimisation over the next stop in Bellman's equation, and the rule that it gives: switching times where two rows
// cross.
// Invariant: at each grid point the rule takes a stop whose cost is least, to the rounding of floats.

namespace tourloop {

/// The expected cost of each next stop at each time of leaving one state, and the choice among them.
class OptionRows {
 public:
  explicit OptionRows(const TimeGrid& grid) : grid_(grid) {}

  /// `node` must last while the rows are used.
  void begin_node(const NodeStops& node, PointRange range);
  /// Works out the rows for leaving `place`, and their least. To `screen` is to use GridLegStep::expect_where_best.
  void fill(GridLegStep& legs, int place, int belief_state, bool screen);

  /// Appends the rule for leaving `place`, and returns the least cost at each point.
  /// Of tied stops it takes the one that stays lowest longest as time slips, then the first in the file.
  const float* choose(int place, NextRules& rules);
  /// The table of the last choice, which was for the start, with both ends closed.
  [[nodiscard]] DecisionTable table(const Round& round) const;

 private:
  /// A block of points is then one line of the cache.
  using Blocks = std::vector<float, boost::alignment::aligned_allocator<float, block_points * sizeof(float)>>;

  float* row(std::size_t next) { return &rows_[next * stride_]; }
  [[nodiscard]] float cost(std::size_t next, std::size_t point) const { return rows_[next * stride_ + point]; }
  [[nodiscard]] bool is_best(std::size_t next, std::size_t point) const;
  [[nodiscard]] std::size_t best_at(std::size_t point) const;
  /// Where `earlier`, best at `point`, and `later`, best at the next point, cost the same.
  [[nodiscard]] double crossing(int place, std::size_t point, std::size_t earlier, std::size_t later) const;

  const TimeGrid& grid_;
  const NodeStops* node_ = nullptr;
  PointRange range_;
  std::size_t stride_ = 0;
  Blocks rows_;
  std::uint32_t filled_ = 0;  ///< A bit for each row that holds costs. The others are never best.
  Blocks least_;
  std::vector<std::pair<double, std::size_t>> switches_;
};

}  // namespace tourloop
