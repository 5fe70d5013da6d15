#include "policies/solvers/grid/convolve.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/grid/convolve.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, block_points>;

void convolve_lanes(const Term* terms, std::size_t count, float base, std::size_t points, float* sums) {
  const Floats tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::size_t i = 0;
  // Four sums at once, as each must wait for its own last multiply-add.
  const std::size_t end = (points + lanes - 1) / lanes * lanes;
  for (; end >= 4 * lanes && i + lanes < end; i += 4 * lanes) {
    i = std::min(i, end - 4 * lanes);  // Doing some again is quicker than doing the last few one by one.
    auto a = hn::Set(tag, base);
    auto b = a;
    auto c = a;
    auto d = a;
    for (const Term* term = terms; term != terms + count; ++term) {
      const auto weight = hn::Set(tag, term->weight);
      const float* costs = term->costs + i;
      a = hn::MulAdd(weight, hn::LoadU(tag, costs), a);
      b = hn::MulAdd(weight, hn::LoadU(tag, costs + lanes), b);
      c = hn::MulAdd(weight, hn::LoadU(tag, costs + 2 * lanes), c);
      d = hn::MulAdd(weight, hn::LoadU(tag, costs + 3 * lanes), d);
    }
    hn::StoreU(a, tag, sums + i);
    hn::StoreU(b, tag, sums + i + lanes);
    hn::StoreU(c, tag, sums + i + 2 * lanes);
    hn::StoreU(d, tag, sums + i + 3 * lanes);
  }
  for (; i < points; i += lanes) {
    auto sum = hn::Set(tag, base);
    for (const Term* term = terms; term != terms + count; ++term) {
      sum = hn::MulAdd(hn::Set(tag, term->weight), hn::LoadU(tag, term->costs + i), sum);
    }
    hn::StoreU(sum, tag, sums + i);
  }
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
HWY_EXPORT(least_lanes);
HWY_EXPORT(last_above_lanes);

void convolve(std::span<const Term> terms, float base, std::size_t points, float* sums) {
  HWY_DYNAMIC_DISPATCH(convolve_lanes)(terms.data(), terms.size(), base, points, sums);
}

void convolve_plainly(std::span<const Term> terms, float base, std::size_t points, float* sums) {
  for (std::size_t i = 0; i < points; ++i) {
    sums[i] = base;
    for (const Term& term : terms) sums[i] += term.weight * term.costs[i];
  }
}

void least_of_rows(const float* rows, std::size_t row_count, std::size_t stride, std::size_t points, float* least) {
  HWY_DYNAMIC_DISPATCH(least_lanes)(rows, row_count, stride, points, least);
}

std::size_t end_of_last_above(const float* row, const float* least, float tolerance, std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(last_above_lanes)(row, least, tolerance, end);
}

}  // namespace tourloop
#endif
