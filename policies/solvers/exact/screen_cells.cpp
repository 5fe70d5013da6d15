#include "policies/solvers/exact/screen_cells.hpp"

#include <algorithm>
#include <array>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/exact/screen_cells.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

void screen_lanes(const SampledOption* options, std::size_t count, std::uint64_t* masks) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr std::size_t most_lanes = 16;
  constexpr std::size_t most_options = 32;
  const hn::CappedTag<float, most_lanes> tag;
  const std::size_t lanes = hn::Lanes(tag);
  std::array<float, 2 * most_options * most_lanes> floors;
  std::fill_n(masks, count, 0);
  for (std::size_t cell = 0; cell < screened_cells; cell += lanes) {
    // The lowest ceiling in each cell, at its two ends.
    auto best_left = hn::Set(tag, std::numeric_limits<float>::infinity());
    auto best_right = best_left;
    for (std::size_t i = 0; i < count; ++i) {
      const SampledOption& option = options[i];
      const auto fraction = hn::Set(tag, option.fraction);
      const auto dearer = hn::Set(tag, option.dearer);
      const auto first = hn::LoadU(tag, option.samples + cell);
      const auto second = hn::LoadU(tag, option.samples + cell + 1);
      const auto third = hn::LoadU(tag, option.samples + cell + 2);
      const auto left = hn::MulAdd(fraction, hn::Sub(second, first), hn::Add(first, dearer));
      const auto right = hn::MulAdd(fraction, hn::Sub(third, second), hn::Add(second, dearer));
      const auto doubt = hn::MulAdd(hn::Add(third, dearer), hn::Set(tag, 1e-6F), hn::LoadU(tag, option.doubts + cell));
      hn::StoreU(hn::Sub(left, doubt), tag, &floors[2 * i * lanes]);
      hn::StoreU(hn::Sub(right, doubt), tag, &floors[(2 * i + 1) * lanes]);
      const auto left_ceiling = hn::Add(left, doubt);
      const auto right_ceiling = hn::Add(right, doubt);
      const auto lower = hn::Lt(hn::Add(left_ceiling, right_ceiling), hn::Add(best_left, best_right));
      best_left = hn::IfThenElse(lower, left_ceiling, best_left);
      best_right = hn::IfThenElse(lower, right_ceiling, best_right);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto beaten = hn::And(hn::Gt(hn::LoadU(tag, &floors[2 * i * lanes]), best_left),
                                  hn::Gt(hn::LoadU(tag, &floors[(2 * i + 1) * lanes]), best_right));
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(tag, hn::Not(beaten), bits.data());
      masks[i] |= (std::uint64_t{bits[0]} | std::uint64_t{bits[1]} << 8U) << cell;
    }
  }
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(screen_lanes);

void screen_cells(std::span<const SampledOption> options, std::span<std::uint64_t> masks) {
  HWY_DYNAMIC_DISPATCH(screen_lanes)(options.data(), options.size(), masks.data());
}

}  // namespace tourloop
#endif
