#include "policies/solvers/grid/trinomial_rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "policies/solvers/grid/convolve.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/grid/trinomial_rows.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using RoughCosts = hn::CappedTag<float, block_points>;
using RoughBits = hn::RebindToSigned<RoughCosts>;

/// Costs are in the order of their bits. The lowest of those give way to the skip, so one minimum finds both.
constexpr std::int32_t skip_bits = 31;

HWY_INLINE void level_before(int points, float* row) {
  const RoughCosts tag;
  const auto level = hn::Set(tag, row[0]);
  for (int i = -points; i < 0; i += static_cast<int>(hn::Lanes(tag))) hn::StoreU(level, tag, row + i);
}

HWY_INLINE void find_arriving(const RoughFrame& frame, const RoughStop& stop, const float* leaving, float slope,
                              float* row) {
  const RoughCosts tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  const int points = frame.arriving_points;
  for (int i = 0; i < points; i += lanes) {
    auto least = hn::Set(tag, std::numeric_limits<float>::max());
    for (const RoughStay& stay : stop.stays) {
      const auto later = hn::LoadU(tag, leaving + i - stay.whole_cut);
      const auto sooner = hn::LoadU(tag, leaving + i - stay.whole_cut - 1);
      const auto onward = hn::MulAdd(hn::Sub(sooner, later), hn::Set(tag, stay.rest_of_cut), later);
      least = hn::Min(least, hn::Add(onward, hn::LoadU(tag, stay.own_costs + i)));
    }
    hn::StoreU(least, tag, row + i);
  }
  if (stop.ready > 0) {
    const int before = static_cast<int>(std::min<double>(stop.ready, points - 2));
    const auto beyond = static_cast<float>(std::min(stop.ready - before, 1.0));
    std::fill_n(row, before + 1, row[before] + (row[before + 1] - row[before]) * beyond);
  }
  level_before(frame.before, row);
  const auto last = hn::Set(tag, row[points - 1]);
  for (int i = 0; i < frame.after; i += lanes)
    hn::StoreU(hn::MulAdd(hn::Iota(tag, static_cast<float>(i + 1)), hn::Set(tag, slope), last), tag, row + points + i);
}

/// Chooses at so many vectors of points from `first`, and returns `skips` with a bit for each choice.
template <int Vectors>
HWY_INLINE hn::Vec<RoughBits> choose_at(const RoughNode& node, const RoughNode::Last& last, const float* rows,
                                        std::size_t stride, int first, hn::Vec<RoughBits> skips) {
  const RoughCosts tag;
  const RoughBits bits_tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  const auto of_skip = hn::Set(bits_tag, skip_bits);
  // Named one by one, since vectors of some processors can't be in an array.
  auto a = hn::Set(bits_tag, std::numeric_limits<std::int32_t>::max());
  auto b = a;
  auto c = a;
  rows += first;
  for (const RoughNode::Next& next : node.nexts) {
    const RoughLeg& leg = last.legs[next.column];
    const auto base = hn::Set(tag, leg.road_cost + node.slope * leg.points_past_row);
    const auto skip = hn::Set(bits_tag, next.skip);
    const auto cost_at = [&](int point) {
      auto cost = hn::MulAdd(hn::Set(tag, leg.chances[0]), hn::LoadU(tag, rows + point + leg.offsets[0]), base);
      cost = hn::MulAdd(hn::Set(tag, leg.chances[1]), hn::LoadU(tag, rows + point + leg.offsets[1]), cost);
      cost = hn::MulAdd(hn::Set(tag, leg.chances[2]), hn::LoadU(tag, rows + point + leg.offsets[2]), cost);
      return hn::Or(hn::AndNot(of_skip, hn::BitCast(bits_tag, cost)), skip);
    };
    a = hn::Min(a, cost_at(0));
    if constexpr (Vectors > 1) b = hn::Min(b, cost_at(lanes));
    if constexpr (Vectors > 2) c = hn::Min(c, cost_at(2 * lanes));
    rows += stride;
  }
  const auto keep = [&](auto least, int point) {
    hn::StoreU(hn::BitCast(tag, hn::AndNot(of_skip, least)), tag, last.leaving + point);
    const auto points = hn::Iota(bits_tag, point);
    const auto in_span = hn::AndNot(hn::Lt(points, hn::Set(bits_tag, node.first_point)),
                                    hn::Lt(points, hn::Set(bits_tag, node.end_point)));
    skips = hn::Or(skips, hn::IfThenElseZero(in_span, hn::Shl(hn::Set(bits_tag, 1), hn::And(least, of_skip))));
  };
  keep(a, first);
  if constexpr (Vectors > 1) keep(b, first + lanes);
  if constexpr (Vectors > 2) keep(c, first + 2 * lanes);
  return skips;
}

void rough_node_lanes(const RoughFrame& frame, const RoughNode& node, float* scratch) {
  const RoughCosts tag;
  const RoughBits bits_tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  const std::size_t stride = frame.padded_points();
  float* const arriving = scratch + frame.before;
  float* const leaving = arriving + node.nexts.size() * stride;
  // Each pass is over all rows, as a load across two recent stores would have to wait for them.
  for (std::size_t next = 0; next < node.nexts.size(); ++next) {
    float* const row = leaving + next * stride;
    for (int i = 0; i < frame.arriving_points; i += lanes)
      hn::StoreU(hn::LoadU(tag, node.nexts[next].leaving + i), tag, row + i);
    level_before(frame.before, row);
  }
  for (std::size_t next = 0; next < node.nexts.size(); ++next)
    find_arriving(frame, *node.nexts[next].stop, leaving + next * stride, node.slope, arriving + next * stride);

  for (const RoughNode::Last& last : node.lasts) {
    auto skips = hn::Zero(bits_tag);
    int i = 0;
    for (; i + 3 * lanes <= frame.leaving_points; i += 3 * lanes)
      skips = choose_at<3>(node, last, arriving, stride, i, skips);
    if (i + 2 * lanes == frame.leaving_points) skips = choose_at<2>(node, last, arriving, stride, i, skips);
    if (i + lanes == frame.leaving_points) skips = choose_at<1>(node, last, arriving, stride, i, skips);
    alignas(64) std::array<std::int32_t, block_points> by_lane{};
    hn::Store(skips, bits_tag, by_lane.data());
    std::int32_t all = 0;
    for (const std::int32_t some : by_lane) all |= some;
    *last.skips = static_cast<std::uint32_t>(all);
  }
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(rough_node_lanes);

void solve_rough_node(const RoughFrame& frame, const RoughNode& node, float* scratch) {
  HWY_DYNAMIC_DISPATCH(rough_node_lanes)(frame, node, scratch);
}

}  // namespace tourloop
#endif
