#include "policies/solvers/grid/convolve.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/grid/convolve.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, block_points>;

template <std::size_t Vectors>
HWY_INLINE void sum_vectors(std::span<const Tap> taps, const float* row, std::int64_t first, float base, float* sums) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  // Named one by one, since vectors of some processors can't be in an array. Those past `Vectors` are left out.
  auto a = hn::Set(tag, base);
  auto b = a;
  auto c = a;
  auto d = a;
  auto e = a;
  auto f = a;
  auto g = a;
  auto h = a;
  for (const Tap& tap : taps) {
    const auto weight = hn::Set(tag, tap.weight);
    const float* costs = row + (first + tap.offset);
    a = hn::MulAdd(weight, hn::LoadU(tag, costs), a);
    if constexpr (Vectors > 1) b = hn::MulAdd(weight, hn::LoadU(tag, costs + lanes), b);
    if constexpr (Vectors > 2) c = hn::MulAdd(weight, hn::LoadU(tag, costs + 2 * lanes), c);
    if constexpr (Vectors > 3) d = hn::MulAdd(weight, hn::LoadU(tag, costs + 3 * lanes), d);
    if constexpr (Vectors > 4) {
      e = hn::MulAdd(weight, hn::LoadU(tag, costs + 4 * lanes), e);
      f = hn::MulAdd(weight, hn::LoadU(tag, costs + 5 * lanes), f);
      g = hn::MulAdd(weight, hn::LoadU(tag, costs + 6 * lanes), g);
      h = hn::MulAdd(weight, hn::LoadU(tag, costs + 7 * lanes), h);
    }
  }
  hn::StoreU(a, tag, sums);
  if constexpr (Vectors > 1) hn::StoreU(b, tag, sums + lanes);
  if constexpr (Vectors > 2) hn::StoreU(c, tag, sums + 2 * lanes);
  if constexpr (Vectors > 3) hn::StoreU(d, tag, sums + 3 * lanes);
  if constexpr (Vectors > 4) {
    hn::StoreU(e, tag, sums + 4 * lanes);
    hn::StoreU(f, tag, sums + 5 * lanes);
    hn::StoreU(g, tag, sums + 6 * lanes);
    hn::StoreU(h, tag, sums + 7 * lanes);
  }
}

void convolve_lanes(std::span<const Tap> taps, const float* costs, std::int64_t first, float base, std::size_t points,
                    float* sums) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t i = 0;
  const std::size_t end = (points + lanes - 1) / lanes * lanes;
  // Several sums at once, as each must wait for its own last multiply-add.
  for (; i + 8 * lanes <= end; i += 8 * lanes) sum_vectors<8>(taps, costs + i, first, base, sums + i);
  if (end >= 4 * lanes && i + 4 * lanes < end) {
    sum_vectors<4>(taps, costs + i, first, base, sums + i);
    i += 4 * lanes;
  }
  switch ((end - i) / lanes) {
    case 1:
      return sum_vectors<1>(taps, costs + i, first, base, sums + i);
    case 2:
      return sum_vectors<2>(taps, costs + i, first, base, sums + i);
    case 3:
      return sum_vectors<3>(taps, costs + i, first, base, sums + i);
    case 4:
      return sum_vectors<4>(taps, costs + i, first, base, sums + i);
    default:
      return;
  }
}

void resample_lanes(const ExtendedRow& row, int first, std::span<const LinearStretch> stretches, float* results) {
  const Floats tag;
  const hn::RebindToSigned<Floats> whole_tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  const auto counts = hn::Iota(tag, 0);
  const auto last_lane = hn::Set(tag, static_cast<float>(lanes - 1));
  const int end = stretches.back().end;
  const ExtendedRow from = row;
  for (const LinearStretch stretch : stretches) {
    // The points of one pass lie within one vector, from which a shuffle picks them.
    const int at_once = stretch.points_apart <= 1 ? lanes : static_cast<int>((lanes - 1) / stretch.points_apart) + 1;
    const auto apart = hn::Mul(counts, hn::Set(tag, static_cast<float>(stretch.points_apart)));
    const auto added_apart = hn::Mul(counts, hn::Set(tag, static_cast<float>(stretch.added_apart)));
    for (int i = first; i < stretch.end; i += at_once) {
      const double point = stretch.point_at_zero - static_cast<double>(from.first) + stretch.points_apart * i;
      const double inside = std::min(std::max(point, 0.0), static_cast<double>(from.last - from.first));
      const auto whole = static_cast<std::int64_t>(inside);
      const double added = stretch.added_at_zero + stretch.added_apart * i + from.slope * std::max(point - inside, 0.0);
      const auto along = hn::Add(apart, hn::Set(tag, static_cast<float>(inside - static_cast<double>(whole))));
      const auto before = hn::ConvertTo(whole_tag, hn::Min(along, last_lane));
      const auto picks = hn::IndicesFromVec(tag, before);
      const auto low = hn::TableLookupLanes(hn::LoadU(tag, from.costs + whole), picks);
      const auto high = hn::TableLookupLanes(hn::LoadU(tag, from.costs + whole + 1), picks);
      const auto cost = hn::MulAdd(hn::Sub(high, low), hn::Sub(along, hn::ConvertTo(tag, before)), low);
      const auto sum =
          hn::Max(hn::Add(cost, hn::Add(added_apart, hn::Set(tag, static_cast<float>(added)))), hn::Zero(tag));
      if (i + lanes <= end) {
        hn::StoreU(sum, tag, results + i);
      } else {
        hn::BlendedStore(sum, hn::FirstN(tag, end - i), tag, results + i);
      }
    }
    first = stretch.end;
  }
}

void logarithm_lanes(double* numbers, std::size_t count) {
  const hn::ScalableTag<double> tag;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= count; i += hn::Lanes(tag))
    hn::StoreU(hn::Log(tag, hn::LoadU(tag, numbers + i)), tag, numbers + i);
  for (; i < count; ++i) numbers[i] = std::log(numbers[i]);
}

std::uint32_t below_lanes(const RowBound* bounds, std::size_t count, const float* least, std::size_t points) {
  const Floats tag;
  std::uint32_t below = 0;
  for (std::size_t bound = 0; bound < count; ++bound) {
    const auto base = hn::Set(tag, bounds[bound].base);
    auto gain = hn::Zero(tag);
    for (std::size_t i = 0; i < points; i += hn::Lanes(tag))
      gain = hn::Max(gain, hn::Sub(hn::LoadU(tag, least + i), hn::Add(hn::LoadU(tag, bounds[bound].costs + i), base)));
    below |= static_cast<std::uint32_t>(!hn::AllFalse(tag, hn::Gt(gain, hn::Zero(tag)))) << bound;
  }
  return below;
}

PointSpan bound_lanes(const float* bounds, float base, const float* least, std::size_t points, float* row) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  // Clear of a tie, so that a bound is never chosen.
  const auto more = hn::Set(tag, 1.0001F);
  const auto trifle = hn::Set(tag, 1e-30F);
  PointSpan span{points, 0};
  for (std::size_t i = 0; i < points; i += lanes) {
    const auto bound = hn::Add(hn::LoadU(tag, bounds + i), hn::Set(tag, base));
    hn::StoreU(hn::MulAdd(bound, more, trifle), tag, row + i);
    const bool is_below = !hn::AllFalse(tag, hn::Lt(bound, hn::LoadU(tag, least + i)));
    span.first = std::min(span.first, is_below ? i : points);
    span.end = std::max(span.end, is_below ? i + lanes : 0);
  }
  return span.end == 0 ? PointSpan{} : span;
}

void lower_lanes(const float* row, std::size_t points, float* least) {
  const Floats tag;
  for (std::size_t i = 0; i < points; i += hn::Lanes(tag))
    hn::StoreU(hn::Min(hn::LoadU(tag, least + i), hn::LoadU(tag, row + i)), tag, least + i);
}

void least_lanes(const float* rows, std::size_t row_count, std::size_t stride, std::size_t points, float* least) {
  const Floats tag;
  for (std::size_t i = 0; i < points; i += hn::Lanes(tag)) {
    auto lowest = hn::LoadU(tag, rows + i);
    for (std::size_t row = 1; row < row_count; ++row) lowest = hn::Min(lowest, hn::LoadU(tag, rows + row * stride + i));
    hn::StoreU(lowest, tag, least + i);
  }
}

std::size_t last_above_lanes(const float* row, const float* least, float tolerance, std::size_t end) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  for (; end >= lanes; end -= lanes) {
    const auto limit = hn::Mul(hn::LoadU(tag, least + end - lanes), hn::Set(tag, tolerance));
    if (!hn::AllFalse(tag, hn::Gt(hn::LoadU(tag, row + end - lanes), limit))) break;
  }
  while (end > 0 && row[end - 1] <= least[end - 1] * tolerance) --end;
  return end;
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(convolve_lanes);
HWY_EXPORT(resample_lanes);
HWY_EXPORT(logarithm_lanes);
HWY_EXPORT(below_lanes);
HWY_EXPORT(bound_lanes);
HWY_EXPORT(lower_lanes);
HWY_EXPORT(least_lanes);
HWY_EXPORT(last_above_lanes);

void convolve(std::span<const Tap> taps, const float* costs, std::int64_t first, float base, std::size_t points,
              float* sums) {
  HWY_DYNAMIC_DISPATCH(convolve_lanes)(taps, costs, first, base, points, sums);
}

void convolve_plainly(std::span<const Tap> taps, const float* costs, std::int64_t first, float base, std::size_t points,
                      float* sums) {
  for (std::size_t i = 0; i < points; ++i) {
    sums[i] = base;
    for (const Tap& tap : taps) sums[i] += tap.weight * costs[first + tap.offset + static_cast<std::int64_t>(i)];
  }
}

void resample(const ExtendedRow& row, int first, std::span<const LinearStretch> stretches, float* results) {
  if (!stretches.empty()) HWY_DYNAMIC_DISPATCH(resample_lanes)(row, first, stretches, results);
}

void take_logarithms(std::span<double> numbers) {
  HWY_DYNAMIC_DISPATCH(logarithm_lanes)(numbers.data(), numbers.size());
}

std::uint32_t bounds_below(std::span<const RowBound> bounds, const float* least, std::size_t points) {
  return HWY_DYNAMIC_DISPATCH(below_lanes)(bounds.data(), bounds.size(), least, points);
}

PointSpan span_of_bound(const RowBound& bound, const float* least, std::size_t points, float* row) {
  return HWY_DYNAMIC_DISPATCH(bound_lanes)(bound.costs, bound.base, least, points, row);
}

void lower_to(const float* row, std::size_t points, float* least) {
  HWY_DYNAMIC_DISPATCH(lower_lanes)(row, points, least);
}

void least_of_rows(const float* rows, std::size_t row_count, std::size_t stride, std::size_t points, float* least) {
  HWY_DYNAMIC_DISPATCH(least_lanes)(rows, row_count, stride, points, least);
}

std::size_t end_of_last_above(const float* row, const float* least, float tolerance, std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(last_above_lanes)(row, least, tolerance, end);
}

}  // namespace tourloop
#endif
