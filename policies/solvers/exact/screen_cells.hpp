#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// Which options can be lowest in each cell of time, by interval arithmetic on samples.
// Invariant: a bit is cleared only where the option is surely not the lowest.

namespace tourloop {

inline constexpr std::size_t screened_cells = 64;

/// An option's cost over consecutive cells of time, as a chord in each cell and how far the truth can be from it.
/// The chord of cell i runs from `fraction` of the way between samples i and i + 1 to as far between i + 1 and i + 2.
struct SampledOption {
  const float* samples = nullptr;
  const float* doubts = nullptr;
  float fraction = 0;
  float dearer = 0;
};

/// Sets bit i of an option's mask unless one other option is surely lower throughout cell i.
/// In the widest vectors that the processor has. At most 32 options.
void screen_cells(std::span<const SampledOption> options, std::span<std::uint64_t> masks);

}  // namespace tourloop
