#include "policies/solvers/exact/whole_steps.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/wide_vectors.hpp"

namespace tourloop {
namespace {

/// The loops below run over whole vectors, so every row has this much room to spare.
constexpr int point_lanes = 8;

/// As a share of a cost: more than floats and `between_bends` can lose on one leg and its stop.
constexpr float rounding_a_stop = 1.5e-5F;

int in_whole_lanes(int points) { return (points + point_lanes - 1) & -point_lanes; }

float* with_room(std::vector<float>& row, std::size_t points) {
  if (row.size() < points + point_lanes) row.resize(2 * points + point_lanes);
  return row.data();
}

/// row[i] = `cost` at point `first` + i.
TOURLOOP_WIDE_VECTORS void write_out(const PointCosts& cost, int first, int points, float* __restrict row) {
  const float* const costs = cost.costs.get();
  const int level = std::clamp(cost.first - first, 0, points);
  const int stored = std::clamp(cost.last + 1 - first, level, points);
  std::fill_n(row, level, costs[0]);
  if (stored > level) std::copy_n(costs + (first + level - cost.first), stored - level, row + level);
  const float at_last = costs[cost.last - cost.first];
  for (int i = stored; i < points; ++i) row[i] = at_last + cost.slope * static_cast<float>(first + i - cost.last);
}

/// lower[i] = the lower of a[i] + `dearer` and b[i].
TOURLOOP_WIDE_VECTORS void write_lower(const float* a, float dearer, const float* b, int points,
                                       float* __restrict lower) {
  for (int i = 0, end = in_whole_lanes(points); i < end; ++i) lower[i] = std::min(a[i] + dearer, b[i]);
}

struct NextRow {
  const float* costs = nullptr;
  float dearer = 0;
};

/// Writes the least of `rows` at `points` points and a vector more. Returns a bit for each row that is, at one of those
/// points, no higher than `tolerance` times the least at the next.
TOURLOOP_WIDE_VECTORS std::uint32_t find_least(std::span<const NextRow> rows, float tolerance, int points,
                                               float* __restrict least, float* __restrict ceilings) {
  const int tested = in_whole_lanes(points);
  const int end = tested + point_lanes;
  for (int i = 0; i < end; ++i) least[i] = rows.back().costs[i] + rows.back().dearer;
  for (std::size_t row = 0; row + 1 < rows.size(); row += 2) {
    const NextRow a = rows[row];
    const NextRow b = rows[row + 1];
    for (int i = 0; i < end; ++i) least[i] = std::min(least[i], std::min(a.costs[i] + a.dearer, b.costs[i] + b.dearer));
  }
  for (int i = 0; i < tested; ++i) ceilings[i] = least[i + 1] * tolerance;
  std::uint32_t low_rows = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const NextRow a = rows[row];
    int is_low = 0;
    for (int i = 0; i < tested; ++i) is_low |= a.costs[i] + a.dearer <= ceilings[i] ? -1 : 0;
    low_rows |= (is_low != 0 ? 1U : 0U) << row;
  }
  return low_rows;
}

/// For a row that begins at point `first`.
TOURLOOP_WIDE_VECTORS void add_lateness(const WholeRound::Place& place, int first, int points, float* row) {
  const int due = place.due.value_or(first + points) - first;
  const float weight = place.weight;
  for (int i = std::max(due, 0); i < points; ++i) row[i] += weight * static_cast<float>(i - due);
}

/// Without the points at which `row` is still level, or already on its last line.
PointCosts between_bends(const float* row, int first, int points, float slope) {
  const auto level = static_cast<int>(std::upper_bound(row, row + points, row[0]) - row) - 1;
  int straight = points - 1;
  // No cost rises faster than it does in the end, so a point that lies on that line has all later ones on it.
  for (int stride = 32; stride > 0; stride /= 2) {
    while (straight - stride >= level &&
           row[straight - stride] + slope * static_cast<float>(stride) <= row[straight] * (1 + 2e-7F))
      straight -= stride;
  }
  return {borrowed(row + level), first + level, first + straight, slope};
}

}  // namespace

WholeSteps::Bends WholeSteps::bends_from(int from, std::span<const PointCosts> onward) const {
  constexpr int none = std::numeric_limits<int>::min();
  Bends bends{std::numeric_limits<int>::max(), none};
  int free_until = none;
  for (std::size_t next = 0; next < onward.size(); ++next) {
    const int first = onward[next].first - leg(from, next);
    bends = {std::min(bends.first, first), std::max(bends.last, onward[next].last - leg(from, next))};
    free_until = std::max(free_until, *onward[next].costs == 0 ? first : none);
  }
  // While a tour is free, the tie goes to the stop that stays so longest, and no other need be kept.
  if (round_.travel_cost == 0) bends.first = std::max(bends.first, free_until);
  return bends;
}

void WholeSteps::begin_node(const NodeStops& node, std::span<const PointCosts> onward) {
  node_ = &node;
  bends_.clear();
  int longest_leg = 0;
  for (const int from : node.lasts) {
    bends_.push_back(bends_from(from, onward));
    for (std::size_t next = 0; next < onward.size(); ++next) longest_leg = std::max(longest_leg, leg(from, next));
  }
  first_written_ = std::ranges::min(bends_, {}, &Bends::first).first;
  const int points = std::ranges::max(bends_, {}, &Bends::last).last - first_written_ + longest_leg + 2 * point_lanes;
  stride_ = points;
  float* const rows = with_room(rows_, stride_ * onward.size());
  for (std::size_t next = 0; next < onward.size(); ++next)
    write_out(onward[next], first_written_, points, rows + next * stride_);
  leaving_.slope = onward.front().slope;
}

std::uint32_t WholeSteps::leave(std::size_t state) {
  const int from = node_->lasts[state];
  const auto [first, last] = bends_[state];
  const std::size_t nexts = node_->nexts.size();
  std::array<NextRow, StateGraph::most_width> rows;
  for (std::size_t next = 0; next < nexts; ++next) {
    rows[next] = {&rows_[next * stride_ + (first - first_written_) + leg(from, next)],
                  static_cast<float>(round_.travel_cost * round_.work(from, node_->nexts[next].stop))};
  }
  const int points = last + 1 - first;
  float* const least = with_room(least_, points + point_lanes);
  leaving_ = {borrowed<float>(least), first, last, leaving_.slope};
  // Costs never fall, so between two points a stop costs no less than at the first, and the best no more than at the
  // second.
  const float tolerance = 1 + rounding_a_stop * static_cast<float>(round_.size() + 1);
  const std::uint32_t low_rows =
      find_least(std::span(rows).first(nexts), tolerance, points, least, with_room(spare_, points));
  std::uint32_t skips = 0;
  for (std::size_t next = 0; next < nexts; ++next) skips |= (low_rows >> next & 1U) << node_->nexts[next].skip;
  return skips;
}

PointCosts WholeSteps::arrive(int at) {
  const WholeRound::Place& place = whole_.places[at];
  const int level = std::min(leaving_.first, place.due.value_or(leaving_.first)) - place.stopover;
  const int first = std::max(level, place.ready.value_or(level));
  const int last = std::max({leaving_.last - place.min_stopover, place.due.value_or(first), first});
  const int cut = place.stopover - place.min_stopover;
  const int points = last + 1 - first;
  float* served = with_room(served_, 2 * cut + points);
  float* spare = with_room(spare_, 2 * cut + points);
  write_out(leaving_, first + place.min_stopover, points + cut, served);
  const bool stay_counts = round_.stops[at].stay_counts();
  if (stay_counts) add_lateness(place, first + place.min_stopover, points + cut, served);
  // The best of so many stopovers, from the shortest, as if the last of them were full. Each pass doubles their number.
  for (int stopovers = 1; stopovers <= cut;) {
    const int more = std::min(stopovers, cut + 1 - stopovers);
    stopovers += more;
    write_lower(served, place.stopover_cost * static_cast<float>(more), served + more, points + cut + 1 - stopovers,
                spare);
    std::swap(served, spare);
  }
  if (!stay_counts) add_lateness(place, first, points, served);
  return between_bends(served, first, points, leaving_.slope + place.weight);
}

}  // namespace tourloop
