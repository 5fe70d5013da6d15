#include "policies/solvers/exact/bounded_steps.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "policies/solvers/exact/curve.hpp"

namespace tourloop {
namespace {

/// `steps`, which are not negative, or the whole number that only rounding keeps them from.
double snapped(double steps) {
  const double whole = static_cast<int>(steps + rounding_of_steps);
  return steps - whole < rounding_of_steps ? whole : steps;
}

float* with_room(std::vector<float>& rows, std::size_t size) {
  if (rows.size() < size) rows.resize(2 * size);
  return rows.data();
}

/// row[i] = the bound at point `first` + i, of one that is `level` before `stored` and goes on as `tail` after it.
void write_out(float level, std::span<const float> stored, const Piece& tail, int first, int points, float* row) {
  const int levels = std::clamp(-first, 0, points);
  const int known = std::clamp(static_cast<int>(stored.size()) - first, levels, points);
  write_line(level, 0, levels, row);
  if (known > levels) std::copy_n(&stored[first + levels], known - levels, row + levels);
  write_line(static_cast<float>(tail.at(first + known)), static_cast<float>(tail.slope), points - known, row + known);
}

void write_out(const CostBounds& cost, int first, int points, BoundRows rows) {
  const std::span lower(cost.rows.get(), cost.points);
  write_out(lower.front(), lower, {0, cost.last_line, cost.slope}, first, points, rows.lower);
  if (rows.is_exact()) return;
  const std::span upper(lower.data() + cost.points, cost.points);
  write_out(cost.level, upper, {cost.points - 1.0, upper.back(), cost.slope}, first, points, rows.upper);
}

/// For a due date `due` steps after the first point. The lower row gives way to its bend as a shifted one does.
void add_lateness(double due, double weight, int points, BoundRows rows) {
  if (weight == 0) return;
  const double bend_at = snapped(due);
  const auto before = static_cast<int>(bend_at);
  const auto past = static_cast<float>(before + 1 - bend_at);
  const auto bend = static_cast<float>(weight);
  const float shared = std::clamp(rows.lower[before] - rows.lower[before - 1], 0.0F, bend);
  const float at_next = rows.lower[before + 1] + past * past * shared;
  add_line(past, bend, points - before - 1, rows + (before + 1));
  if (bend_at == before) return;
  rows.lower[before] -= past * (1 - past) * shared;
  rows.lower[before + 1] = at_next;
}

/// The first point from which `row` stays within `near` of `line`, to the rounding of floats.
int straight_from(const float* row, int points, const Piece& line, float near) {
  int straight = points - 1;
  for (int stride = static_cast<int>(std::bit_floor(static_cast<unsigned>(points))); stride > 0; stride /= 2) {
    const int earlier = std::max(straight - stride, 0);
    straight = row[earlier] * (1 - 3e-6F) - near <= line.at(earlier) ? earlier : straight;
  }
  return straight;
}

}  // namespace

CostBounds BoundedSteps::home(const SteppedRound& round) {
  static constexpr std::array<float, 2> nothing{};
  const StopTerms& end = round.stops.front();
  const double from = end.due == never ? round.last_date + round.span : end.due;
  return {.rows = borrowed(nothing.data()), .from = from, .slope = end.weight, .points = 1, .size = 2};
}

BoundedSteps::Leaving BoundedSteps::outline_of(int from) const {
  const double* const legs = legs_from(from);
  float least = std::numeric_limits<float>::infinity();
  float level = least;
  double level_until = -never;
  double straight = -never;
  double last_line = never;
  for (std::size_t next = 0; next < onward_.size(); ++next) {
    const CostBounds& cost = onward_[next];
    const double leg = legs[node_->nexts[next].stop];
    const double dearer = round_.travel_cost * leg;
    const double first = cost.from - leg;
    const float own_level = cost.level + static_cast<float>(dearer);
    level_until = own_level == level ? std::max(level_until, first) : (own_level < level ? first : level_until);
    level = std::min(level, own_level);
    least = std::min(least, *cost.rows + static_cast<float>(dearer));
    straight = std::max(straight, first + cost.points);
    last_line = std::min(last_line, cost.last_line + dearer - cost.slope * first);
  }
  const StopTerms& stop = round_.stops[from];
  double first = std::min(level_until, stop.due_on_leaving(stop.stopover));
  // A point falls on the ready time, as the bounds on arriving begin there.
  if (const double unhurried = stop.ready + stop.stopover; unhurried > first)
    first = unhurried - std::ceil(unhurried - first);
  return {
      least,    level, first, static_cast<int>(snapped(level_until - first)), static_cast<int>(straight - first) + 3,
      last_line};
}

int BoundedSteps::points_on_arrival(const Leaving& leaving, const StopTerms& stop) {
  const double due = stop.due == never ? -never : stop.due_on_leaving(stop.stopover);
  const double last_date = std::max(due, stop.ready + stop.stopover) - leaving.from;
  return static_cast<int>(std::max<double>(leaving.points, last_date + 2) + stop.longest_cut()) + 2;
}

void BoundedSteps::begin_node(const NodeStops& node, std::span<const CostBounds> onward) {
  node_ = &node;
  onward_ = onward;
  leavings_.clear();
  double first = never;
  double last = -never;
  int own_points = 0;
  int longest_cut = 0;
  for (const int from : node.lasts) {
    const Leaving& leaving = leavings_.emplace_back(outline_of(from));
    first = std::min(first, leaving.from + leaving.level_points);
    last = std::max(last, leaving.from + leaving.points);
    own_points = std::max(own_points, points_on_arrival(leaving, round_.stops[from]));
    longest_cut = std::max(longest_cut, static_cast<int>(round_.stops[from].longest_cut()));
  }
  const auto in_vectors = [](int points) { return (points + row_lanes - 1) & -row_lanes; };
  const int points = static_cast<int>(last + round_.longest_leg - first) + row_lanes + 6;
  stride_ = in_vectors(points) + 2 * row_lanes;
  next_stride_ = (round_.is_whole ? 1 : rows_with_bends) * stride_;
  float* const rows = with_room(next_rows_, next_stride_ * onward.size());
  written_from_.clear();
  for (std::size_t next = 0; next < onward.size(); ++next) {
    const int first_point = static_cast<int>(std::floor(first - onward[next].from)) - 2;
    float* const own = rows + next * next_stride_;
    write_out(onward[next], first_point, points, {own, round_.is_whole ? own : own + stride_});
    written_from_.push_back(onward[next].from + first_point);
  }
  for (std::size_t next = 0; next < onward.size() && !round_.is_whole; ++next)
    find_bends(rows + next * next_stride_ + 1, stride_, points - 3);

  const int before = in_vectors(longest_cut + 4);
  const std::size_t own_stride = before + in_vectors(own_points) + 3 * row_lanes;
  with_room(scratch_, std::max(stride_ * (onward.size() + 1), own_stride));
  float* const own = with_room(own_rows_, 4 * own_stride) + before;
  leaving_ = {own, round_.is_whole ? own : own + own_stride};
  arriving_ = leaving_ + static_cast<std::ptrdiff_t>(2 * own_stride);
}

std::uint32_t BoundedSteps::leave(std::size_t state) {
  const Leaving& leaving = leavings_[state];
  const StopTerms& stop = round_.stops[node_->lasts[state]];
  const double* const legs = legs_from(node_->lasts[state]);
  const int first = leaving.level_points;
  // While a tour is free, the tie goes to the stop that stays so longest, and no other need be kept.
  const float level_ceiling = leaving.level == 0 ? -1 : leaving.level * round_.ties.factor + round_.ties.sum;
  std::uint32_t low_options = 0;
  std::array<ShiftedRows, StateGraph::most_width> options;  // NOLINT(*-member-init)
  for (std::size_t next = 0; next < onward_.size(); ++next) {
    const double leg = legs[node_->nexts[next].stop];
    const double point = snapped(leaving.from + first + leg - written_from_[next]);
    const auto whole = static_cast<int>(point);
    options[next] = {&next_rows_[next * next_stride_ + whole], static_cast<float>(point - whole),
                     static_cast<float>(round_.travel_cost * leg)};
    low_options |= (*onward_[next].rows + options[next].dearer <= level_ceiling ? 1U : 0U) << next;
  }
  const int before = static_cast<int>(stop.longest_cut()) + 4;
  write_line(leaving.least, 0, before + first, leaving_.lower - before);
  if (!round_.is_whole) write_line(leaving.level, 0, before + first, leaving_.upper - before);
  low_options |= bound_least(std::span(options).first(onward_.size()), stride_, leaving.points - first, round_.ties,
                             scratch_.data(), leaving_ + first);
  leaving_.lower[first] = leaving.least;

  std::uint32_t skips = 0;
  for (std::size_t next = 0; next < onward_.size(); ++next)
    skips |= (low_options >> next & 1U) << node_->nexts[next].skip;
  return skips;
}

void BoundedSteps::arrive(std::size_t state, ValueStore<float>& store, CostBounds& arriving) {
  const Leaving& leaving = leavings_[state];
  const StopTerms& stop = round_.stops[node_->lasts[state]];
  const int points = points_on_arrival(leaving, stop);
  const int known = leaving.points;
  const auto onward_slope = static_cast<float>(onward_.front().slope);
  const auto extend = [&](float* row) {
    write_line(row[known - 1] + onward_slope, onward_slope, points + 2 - known, row + known);
  };
  extend(leaving_.lower);
  if (!round_.is_whole) extend(leaving_.upper);

  // Point i is for an arrival that leaves at point i after a full stopover.
  const double due = std::max(stop.due_on_leaving(stop.stopover) - leaving.from, 0.0);
  BoundRows rows = leaving_;
  if (stop.stay_counts()) add_lateness(due, stop.weight, points + 2, rows);
  if (stop.can_be_cut()) {
    rows = arriving_;
    bound_best_cut(leaving_, snapped(stop.longest_cut()), static_cast<float>(stop.stopover_cost), points,
                   scratch_.data(), rows);
    rows.lower[-1] = rows.lower[0] = leaving.least;
  }
  if (!stop.stay_counts()) add_lateness(due, stop.weight, points, rows);

  const double wait = stop.ready + stop.stopover - leaving.from;
  const int first = wait > 0.5 ? static_cast<int>(std::lround(wait)) : 0;
  rows = rows + first;
  const bool is_still_level = first <= leaving.level_points && first <= due;
  const double slope = onward_.front().slope + stop.weight;
  const double time = leaving.from + first;
  const double gain_by_cuts = std::max((stop.stay_counts() ? slope : slope - stop.weight) - stop.stopover_cost, 0.0);
  const double lateness = stop.weight == 0 ? 0 : stop.weight * (time - stop.due_on_leaving(stop.stopover));
  const Piece line{0, leaving.last_line + onward_.front().slope * time + lateness - gain_by_cuts * stop.longest_cut(),
                   slope};
  const int end = points - first - 1;
  const Piece upper_line = rows.is_exact() ? line : Piece{static_cast<double>(end), rows.upper[end], slope};
  const int last = straight_from(rows.upper, end + 1, upper_line, round_.straight_enough);
  const float level = is_still_level ? leaving.level : rows.upper[0];
  rows.lower[last] = std::min(rows.lower[last], static_cast<float>(line.at(last)));
  arriving = {{}, time - stop.stopover, line.value, slope, level, last + 1, (rows.is_exact() ? 1 : 2) * (last + 1)};
  float* const kept = store.add(node_->lasts[state], arriving.size, arriving.rows).data();
  std::copy_n(rows.lower, arriving.points, kept);
  std::copy_n(rows.upper, arriving.size - arriving.points, kept + arriving.points);
}

}  // namespace tourloop
