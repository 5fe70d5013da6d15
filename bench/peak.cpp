#include "bench/peak.hpp"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::bench::HWY_NAMESPACE {

double multiply_add_lanes(std::size_t rounds, volatile float* sink) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<float, 16> tag;
  const auto half = hn::Set(tag, 0.5F);
  std::array<hn::Vec<decltype(tag)>, 12> sums;
  for (auto& sum : sums) sum = hn::Set(tag, *sink);
  for (std::size_t i = 0; i < rounds; ++i) {
    for (auto& sum : sums) sum = hn::MulAdd(sum, half, half);
  }
  for (const auto& sum : sums) *sink = hn::GetLane(hn::SumOfLanes(tag, sum));
  return static_cast<double>(rounds * sums.size() * hn::Lanes(tag));
}

}  // namespace tourloop::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop::bench {

HWY_EXPORT(multiply_add_lanes);

double multiply_add_flat_out(std::size_t rounds) {
  volatile float sink = 1;
  return HWY_DYNAMIC_DISPATCH(multiply_add_lanes)(rounds, &sink);
}

}  // namespace tourloop::bench
#endif
