#include "policies/solvers/grid/grid_leg_step.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace tourloop {
namespace {

/// Past this many steps of work beyond the range, a leg's cost goes on as a straight line.
constexpr std::int64_t longest_reach_in_work = 8192;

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
  work_points_for_ = {};
  if (nexts_.size() < onward.size()) nexts_.resize(onward.size());
  for (Next& next : nexts_) {
    next.is_padded = false;
    next.resampled_for = nullptr;
  }
}

bool GridLegStep::meets_windows(int from, int to) const {
  if (!round_.has_windows() || round_.work(from, to) == 0) return false;
  const double reach = static_cast<double>(taps_.most_work(from, to)) * grid_.step();
  const SpeedProfile::Range speeds = round_.speed(from, to).range_between(range_begins_, range_ends_ + reach);
  return speeds.slowest != 1 || speeds.fastest != 1;
}

const PaddedValue& GridLegStep::padded(std::size_t next) {
  Next& onward = nexts_[next];
  // Phases differ by less than a step, so no tap goes back more than two points.
  if (!std::exchange(onward.is_padded, true))
    onward.in_time.assign(onward_[next], belief_states_, range_.first - 2, range_.points);
  return onward.in_time;
}

void GridLegStep::expect(int from, std::size_t next, int belief_state, float* costs) {
  const int to = node_->nexts[next].stop;
  if (meets_windows(from, to)) return expect_through_windows(from, next, belief_state, costs);
  const LegTaps& leg = taps_.in_time(from, to, belief_state);
  padded(next).convolve_into(leg, range_.first, range_.points, round_.travel_cost * leg.mean_work, laid_taps_, costs);
}

std::uint32_t GridLegStep::expect_where_best(int from, float* rows, std::size_t stride, float* least) {
  const std::size_t nexts = onward_.size();
  const int ranked_point = range_.points / 3;
  std::array<float, StateGraph::most_width> ranks;  // NOLINT(*-member-init)
  for (std::size_t next = 0; next < nexts; ++next) {
    const OptimisticLeg& leg = taps_.optimistic(from, node_->nexts[next].stop);
    bounds_[next] = padded(next).bound_from(range_.first + leg.offset, leg.road_cost);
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
    if (first == end) continue;
    const LegTaps& leg = taps_.in_time(from, node_->nexts[next].stop, 0);
    padded(next).convolve_into(leg, range_.first + static_cast<std::int64_t>(first), static_cast<int>(end - first),
                               round_.travel_cost * leg.mean_work, laid_taps_, row + first);
    lower_to(row + first, end - first, least + first);
    written |= 1U << next;
  }
  return written;
}

void GridLegStep::expect_through_windows(int from, std::size_t next, int belief_state, float* costs) {
  const int to = node_->nexts[next].stop;
  const SpeedProfile& speed = round_.speed(from, to);
  const int work_points = static_cast<int>(speed.work_between(range_begins_, range_ends_) / grid_.step()) + 3;
  if (std::exchange(nexts_[next].resampled_for, &speed) != &speed) resample(next, speed, work_points);
  if (std::exchange(work_points_for_, {from, &speed}) != std::pair(from, &speed)) find_work_points(from, speed);

  by_work_.resize(std::max(by_work_.size(), in_whole_blocks(work_points)));
  nexts_[next].in_work.convolve_into(taps_.in_work(from, to, belief_state), 0, work_points, 0, laid_taps_,
                                     by_work_.data());
  for (int i = 0; i < range_.points; ++i) {
    const WorkPoint& point = work_points_[i];
    const float* around = &by_work_[point.before];
    costs[i] = std::max(around[0] + (around[1] - around[0]) * point.beyond - point.clock_cost, 0.0F);
  }
}

void GridLegStep::resample(std::size_t next, const SpeedProfile& speed, int work_points) {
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
  const GridValue& arriving = onward_[next];
  const int points = work_points + static_cast<int>(std::min(last - first, longest_reach_in_work));
  resampled_.resize(static_cast<std::size_t>(points) * belief_states_);
  arrivals_.resize(points + 1);
  speed.arrivals(range_begins_, static_cast<double>(first) * step, step, arrivals_);

  // Time on the road is the arrival less the departure, so its cost is split between the two.
  const double first_point = grid_.arrival_point(to, range_begins_);
  const double points_a_unit = 1 / step;
  const auto cost_at = [&](int belief_state, double arrival) {
    const double elapsed = arrival - range_begins_;
    return arriving.at(belief_state, first_point + elapsed * points_a_unit) + round_.travel_cost * elapsed;
  };
  const auto mean_cost_round = [&](int belief_state, int i) {
    constexpr int samples = 32;
    double sum = 0;
    for (int k = 0; k < samples; ++k) {
      const double work = (static_cast<double>(first + i) - 0.5 + (k + 0.5) / samples) * step;
      sum += cost_at(belief_state, speed.arrival(range_begins_, std::max(work, 0.0)));
    }
    return sum / samples;
  };
  constexpr double steps_of_a_jump = 12;
  for (int belief_state = 0; belief_state < belief_states_; ++belief_state) {
    float* row = &resampled_[static_cast<std::size_t>(belief_state) * points];
    for (int i = 0; i < points; ++i) {
      const bool jumps = noise_is_smooth_ && i > 0 && arrivals_[i + 1] - arrivals_[i - 1] > steps_of_a_jump * step;
      row[i] = static_cast<float>(jumps ? mean_cost_round(belief_state, i) : cost_at(belief_state, arrivals_[i]));
    }
  }
  const float slope = arriving.slope + static_cast<float>(round_.travel_cost * step);
  nexts_[next].in_work.assign({first, points, slope, borrowed(resampled_.data())}, belief_states_, first, work_points);
}

void GridLegStep::find_work_points(int from, const SpeedProfile& speed) {
  work_points_.resize(range_.points);
  const double step = grid_.step();
  const auto changes = speed.changes();
  double time = range_begins_;
  double work = 0;
  std::size_t change = speed.next_change(time);
  for (int i = 0; i < range_.points; ++i) {
    const double leaves = grid_.leaving_time(from, static_cast<double>(range_.first + i));
    for (; change < changes.size() && changes[change].time < leaves; time = changes[change++].time) {
      work += (changes[change].time - time) * speed.speed_before(change);
    }
    const double point = (work + (leaves - time) * speed.speed_before(change)) / step;
    const int before = static_cast<int>(point);
    work_points_[i] = {before, static_cast<float>(point - before),
                       static_cast<float>(round_.travel_cost * (leaves - range_begins_))};
  }
}

}  // namespace tourloop
