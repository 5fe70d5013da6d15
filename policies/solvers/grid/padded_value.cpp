#include "policies/solvers/grid/padded_value.hpp"

#include <algorithm>

#include "base/wide_vectors.hpp"

namespace tourloop {

TOURLOOP_WIDE_VECTORS void PaddedValue::assign(const GridValue& value, int belief_states, std::int64_t first_read,
                                               int points) {
  const auto room = static_cast<std::int64_t>(in_whole_blocks(points));
  const std::int64_t before = std::clamp<std::int64_t>(value.first - first_read, 0, room);
  first_ = value.first - before;
  last_ = value.first + value.points - 1;
  slope_ = value.slope;
  belief_states_ = belief_states;
  stride_ = before + value.points + room;
  if (std::ssize(costs_) < stride_ * belief_states) costs_.resize(stride_ * belief_states);
  for (int belief_state = 0; belief_state < belief_states; ++belief_state) {
    const float* from = value.costs.get() + static_cast<std::size_t>(belief_state) * value.points;
    float* to = std::copy_n(from, value.points, std::fill_n(costs_.data() + belief_state * stride_, before, from[0]));
    const float last = from[value.points - 1];
    const float slope = value.slope;
    for (int i = 0; i < static_cast<int>(room); ++i) to[i] = last + slope * static_cast<float>(i + 1);
  }
}

void PaddedValue::convolve_into(const LegTaps& leg, std::int64_t first_point, int points, double base,
                                std::vector<Tap>& scratch, float* sums) const {
  if (belief_states_ == 1 && first_point + leg.first_offset >= first_ && first_point + leg.last_offset <= last_)
    return convolve(leg.taps, costs_.data(), first_point - first_, static_cast<float>(base), points, sums);
  if (scratch.size() < leg.taps.size()) scratch.resize(leg.taps.size());
  Tap* laid = scratch.data();
  double points_past_last = 0;
  for (const Tap& tap : leg.taps) {
    const std::int64_t point = std::max(first_point + tap.offset, first_);
    if (point > last_) points_past_last += tap.weight * static_cast<double>(point - last_);
    *laid++ = {.offset = tap.belief_state * stride_ + std::min(point, last_), .weight = tap.weight};
  }
  convolve({scratch.data(), laid}, costs_.data(), -first_, static_cast<float>(base + slope_ * points_past_last), points,
           sums);
}

}  // namespace tourloop
