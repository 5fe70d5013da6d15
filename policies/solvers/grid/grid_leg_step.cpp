#include "policies/solvers/grid/grid_leg_step.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "base/wide_vectors.hpp"

namespace tourloop {
namespace {

/// Past this many steps of work beyond the range, a leg's cost goes on as a straight line.
constexpr std::int64_t longest_reach_in_work = 8192;
/// Where two steps of work take more steps of time than this, the cost between them counts as a jump.
constexpr double steps_of_a_jump = 12;

/// When the speed that holds up to this change ends.
double time_of_change(const SpeedProfile& speed, std::size_t change) {
  return change < speed.changes().size() ? speed.changes()[change].time : never;
}

/// How many of the first `most` whole numbers from 0 are at most `limit`.
int count_up_to(double limit, int most) { return static_cast<int>(std::clamp<double>(limit + 1, 0, most)); }

}  // namespace

GridLegStep::GridLegStep(const Round& round, const TimeGrid& grid, const LayerTaps& taps, int belief_states,
                         bool noise_is_smooth)
    : round_(round), grid_(grid), taps_(taps), belief_states_(belief_states), noise_is_smooth_(noise_is_smooth) {}

void GridLegStep::begin_node(const NodeStops& node, std::span<const GridValue> onward, PointRange range) {
  node_ = &node;
  onward_ = onward;
  range_ = range;
  range_begins_ = grid_.leaving_time(0, static_cast<double>(range.first));
  range_ends_ = range_begins_ + range.points * grid_.step();
  if (nexts_.size() < onward.size()) nexts_.resize(onward.size());
  for (Next& next : nexts_) {
    next.is_padded = false;
    next.resampled_for = nullptr;
  }
}

bool GridLegStep::meets_windows(int from, int to) const {
  if (!round_.has_windows() || round_.work(from, to) == 0) return false;
  const SpeedProfile& speed = round_.speed(from, to);
  std::size_t change = speed.next_change(range_begins_);
  if (speed.speed_before(change) != 1) return true;
  const double reach = range_ends_ + taps_.most_work(from, to);
  while (time_of_change(speed, change) < reach) {
    if (speed.speed_before(++change) != 1) return true;
  }
  return false;
}

const PaddedValue& GridLegStep::padded(std::size_t next) {
  Next& onward = nexts_[next];
  // Phases differ by less than a step, so no tap goes back more than two points.
  if (!std::exchange(onward.is_padded, true))
    onward.in_time.assign(onward_[next], belief_states_, range_.first - 2, range_.points);
  return onward.in_time;
}

void GridLegStep::expect(int from, std::size_t next, int belief_state, float* costs) {
  expect_within(from, next, belief_state, {0, static_cast<std::size_t>(range_.points)}, costs);
}

void GridLegStep::expect_within(int from, std::size_t next, int belief_state, PointSpan span, float* costs) {
  const int to = node_->nexts[next].stop;
  if (meets_windows(from, to)) return expect_through_windows(from, next, belief_state, span, costs);
  const LegTaps& leg = taps_.in_time(from, to, belief_state);
  padded(next).convolve_into(leg, range_.first + static_cast<std::int64_t>(span.first),
                             static_cast<int>(span.end - span.first), round_.travel_cost * leg.mean_work, laid_taps_,
                             costs + span.first);
}

TOURLOOP_WIDE_VECTORS RowBound GridLegStep::optimistic_row_through_windows(int from, std::size_t next) {
  constexpr auto block = static_cast<std::int64_t>(block_points);
  const int to = node_->nexts[next].stop;
  const PaddedValue& arriving = padded(next);
  const QuickestTimes& quickest = taps_.quickest_times(from, to);
  const auto phase = static_cast<float>(grid_.points_for(from, to, 0));
  const auto road_cost = static_cast<float>(round_.travel_cost * grid_.step());
  std::vector<float>& row = nexts_[next].optimistic;
  row.resize(std::max(row.size(), in_whole_blocks(range_.points) + block_points));
  for (std::int64_t point = range_.first; point < range_.first + range_.points; point = (point | (block - 1)) + 1) {
    const float steps = quickest.in_block_of(point);
    const RowBound bound =
        arriving.bound_from(point + static_cast<std::int64_t>(std::floor(phase + steps)), road_cost * steps);
    std::array<float, block_points> costs;  // NOLINT(*-member-init)
    for (std::size_t i = 0; i < block_points; ++i) costs[i] = bound.costs[i] + bound.base;
    std::memcpy(&row[point - range_.first], costs.data(), sizeof(costs));
  }
  return {row.data(), 0};
}

RowBound GridLegStep::optimistic_row(int from, std::size_t next) {
  const int to = node_->nexts[next].stop;
  if (meets_windows(from, to)) return optimistic_row_through_windows(from, next);
  const LegTaps& leg = taps_.in_time(from, to, 0);
  return padded(next).bound_from(range_.first + leg.optimistic_offset,
                                 static_cast<float>(round_.travel_cost * leg.mean_work));
}

std::uint32_t GridLegStep::expect_where_best(int from, float* rows, std::size_t stride, float* least) {
  const std::size_t nexts = onward_.size();
  const int ranked_point = range_.points / 3;
  std::array<float, StateGraph::most_width> ranks;  // NOLINT(*-member-init)
  for (std::size_t next = 0; next < nexts; ++next) {
    bounds_[next] = optimistic_row(from, next);
    ranks[next] = bounds_[next].costs[ranked_point] + bounds_[next].base;
  }
  const auto take_lowest = [&](std::uint32_t& among) {
    // Costs are from 0 up, and so in the order of their bits. A minimum of those has no branch to guess wrong.
    std::uint64_t lowest = std::numeric_limits<std::uint64_t>::max();
    for (std::uint32_t left = among; left != 0; left &= left - 1) {
      const int next = std::countr_zero(left);
      lowest = std::min(lowest, std::uint64_t{std::bit_cast<std::uint32_t>(ranks[next])} << 32U | next);
    }
    const auto next = static_cast<std::uint32_t>(lowest & 31U);
    among &= ~(1U << next);
    return next;
  };

  const auto points = static_cast<std::size_t>(range_.points);
  std::uint32_t open = (1U << nexts) - 1;
  const std::size_t likeliest = take_lowest(open);
  expect(from, likeliest, 0, least);
  std::copy_n(least, stride, rows + likeliest * stride);
  std::fill(least + points, least + stride, 0.0F);
  std::uint32_t written = 1U << likeliest;
  for (open &= bounds_below({bounds_.data(), nexts}, least, points); open != 0;) {
    const std::size_t next = take_lowest(open);
    float* const row = rows + next * stride;
    const auto [first, end] = span_of_bound(bounds_[next], least, points, row);
    if (first >= std::min(end, points)) continue;
    expect_within(from, next, 0, {first, end}, row);
    lower_to(row + first, end - first, least + first);
    written |= 1U << next;
  }
  return written;
}

void GridLegStep::expect_through_windows(int from, std::size_t next, int belief_state, PointSpan span, float* costs) {
  const int to = node_->nexts[next].stop;
  const SpeedProfile& speed = round_.speed(from, to);
  if (std::exchange(nexts_[next].resampled_for, &speed) != &speed) resample_by_work(next, speed);

  const auto first = static_cast<int>(span.first);
  const int end = std::min(static_cast<int>(span.end), range_.points);
  find_work_points(from, speed, first, end);
  const auto whole_work = [](const LinearStretch& stretch, int point) {
    return std::max(static_cast<int>(stretch.point_at_zero + stretch.points_apart * point), 0);
  };
  const int first_work = whole_work(stretches_.front(), first);
  const int last_work = whole_work(stretches_.back(), end - 1) + 1;
  const int work_points = last_work - first_work + 1;
  by_work_.resize(std::max(by_work_.size(), in_whole_blocks(work_points) + block_points));
  nexts_[next].in_work.convolve_into(taps_.in_work(from, to, belief_state), first_work, work_points, 0, laid_taps_,
                                     by_work_.data());
  resample({by_work_.data(), first_work, last_work, 0}, first, stretches_, costs);
}

void GridLegStep::resample_by_work(std::size_t next, const SpeedProfile& speed) {
  const int to = node_->nexts[next].stop;
  std::int64_t first = std::numeric_limits<std::int64_t>::max();
  std::int64_t last = 0;
  for (const int from : node_->entered) {
    if (&round_.speed(from, to) != &speed) continue;
    for (int belief_state = 0; belief_state < belief_states_; ++belief_state) {
      first = std::min(first, taps_.in_work(from, to, belief_state).first_offset);
      last = std::max(last, taps_.in_work(from, to, belief_state).last_offset);
    }
  }
  const double step = grid_.step();
  const double points_a_unit = 1 / step;
  const int work_points = static_cast<int>(speed.work_between(range_begins_, range_ends_) / step) + 3;
  const int points = work_points + static_cast<int>(std::min(last - first, longest_reach_in_work));

  // Time on the road is the arrival less the departure, so its cost is split between the two.
  const double first_point = grid_.arrival_point(to, range_begins_);
  double elapsed = 0;
  double covered = -static_cast<double>(first) * step;
  double slowest_pace = 0;
  stretches_.clear();
  for (std::size_t change = speed.next_change(range_begins_);; ++change) {
    const double pace = 1 / speed.speed_before(change);
    const double elapsed_at_zero = elapsed - covered * pace;
    const double until = time_of_change(speed, change) - range_begins_;
    covered += (until - elapsed) * speed.speed_before(change);
    elapsed = until;
    stretches_.push_back({count_up_to(covered / step, points), first_point + elapsed_at_zero * points_a_unit, pace,
                          round_.travel_cost * elapsed_at_zero, round_.travel_cost * pace * step});
    slowest_pace = std::max(slowest_pace, pace);
    if (stretches_.back().end == points) break;
  }
  resampled_.resize(std::max(resampled_.size(), static_cast<std::size_t>(points) * belief_states_));
  for (int belief_state = 0; belief_state < belief_states_; ++belief_state)
    resample(padded(next).row(belief_state), 0, stretches_,
             &resampled_[static_cast<std::size_t>(belief_state) * points]);
  if (noise_is_smooth_ && 2 * slowest_pace > steps_of_a_jump) average_over_closures(next, speed, {first, points});
  const float slope = onward_[next].slope + static_cast<float>(round_.travel_cost * step);
  nexts_[next].in_work.assign({first, points, slope, borrowed(resampled_.data())}, belief_states_, first, work_points);
}

void GridLegStep::average_over_closures(std::size_t next, const SpeedProfile& speed, PointRange works) {
  constexpr int samples = 32;
  const double step = grid_.step();
  const double first_point = grid_.arrival_point(node_->nexts[next].stop, range_begins_);
  arrivals_.resize(works.points + 1);
  speed.arrivals(range_begins_, static_cast<double>(works.first) * step, step, arrivals_);
  std::array<double, samples> elapsed{};
  for (int i = 1; i < works.points; ++i) {
    if (arrivals_[i + 1] - arrivals_[i - 1] <= steps_of_a_jump * step) continue;
    for (int k = 0; k < samples; ++k) {
      const double work = (static_cast<double>(works.first + i) - 0.5 + (k + 0.5) / samples) * step;
      elapsed[k] = speed.arrival(range_begins_, std::max(work, 0.0)) - range_begins_;
    }
    for (int belief_state = 0; belief_state < belief_states_; ++belief_state) {
      double sum = 0;
      for (const double time : elapsed)
        sum += onward_[next].at(belief_state, first_point + time / step) + round_.travel_cost * time;
      resampled_[static_cast<std::size_t>(belief_state) * works.points + i] = static_cast<float>(sum / samples);
    }
  }
}

void GridLegStep::find_work_points(int from, const SpeedProfile& speed, int first, int end) {
  const double step = grid_.step();
  const double points_a_unit = 1 / step;
  const double phase = grid_.leaving_time(from, static_cast<double>(range_.first)) - range_begins_;
  double elapsed = 0;
  double covered = 0;
  stretches_.clear();
  for (std::size_t change = speed.next_change(range_begins_);; ++change) {
    const double rate = speed.speed_before(change);
    const double until = time_of_change(speed, change) - range_begins_;
    const int reached = count_up_to((until - phase) * points_a_unit, end);
    if (reached > first) {
      stretches_.push_back({reached, (covered + (phase - elapsed) * rate) * points_a_unit, rate,
                            -round_.travel_cost * phase, -round_.travel_cost * step});
    }
    if (reached == end) return;
    covered += (until - elapsed) * rate;
    elapsed = until;
  }
}

}  // namespace tourloop
