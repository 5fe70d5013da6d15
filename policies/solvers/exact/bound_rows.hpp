#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// Interval arithmetic on costs that are known at evenly spaced points, in the widest vectors that the processor has.
// Invariant: to the rounding of floats, the lines through a lower row's points lie below the cost at all times, and
// those through an upper row's above it.

namespace tourloop {

/// The functions below work on whole vectors, so they read and write up to two of so many points past those that they
/// are asked for.
inline constexpr int row_lanes = 16;

/// Where every shift is whole, `lower` is the true cost at its points, and `upper` is the same row.
struct BoundRows {
  float* lower = nullptr;
  float* upper = nullptr;

  [[nodiscard]] bool is_exact() const { return lower == upper; }
  BoundRows operator+(std::ptrdiff_t points) const { return {lower + points, upper + points}; }
};

/// The rows that `find_bends` makes of a lower and an upper one, which come first.
inline constexpr int rows_with_bends = 5;

/// Bounds with their bends, taken `fraction` of a step later and `dearer` in cost.
struct ShiftedRows {
  const float* rows = nullptr;
  float fraction = 0;
  float dearer = 0;
};

/// row[i] = `first` + `slope` × i.
void write_line(float first, float slope, int points, float* row);

/// Adds `slope` × (i + `past`) to point i of both rows.
void add_line(float past, float slope, int points, BoundRows rows);

/// Completes `rows_with_bends` rows that lie `stride` apart. Reads from one point before them to two after.
void find_bends(float* rows, std::size_t stride, int points);

/// A cost is no higher than another if it is within `factor` times that, plus `sum`.
struct TieTolerance {
  float factor = 1;
  float sum = 0;
};

/// Writes bounds on the least of at most 32 `options`, and returns a bit for each that may be the least at some time.
/// The options hold bounds for whole vectors. `scratch` has a row for each option and one more. Those, like each
/// option's own, lie `stride` apart. If `least` is exact, an option is one row.
std::uint32_t bound_least(std::span<const ShiftedRows> options, std::size_t stride, int points, TieTolerance ties,
                          float* scratch, BoundRows least);

/// Writes bounds on the least of `completed`(i − x) + `price` × x, for x from 0 to `cut`. Reads from `cut` + 2 points
/// before `completed` to two after. `scratch` is a row with one point more.
void bound_best_cut(BoundRows completed, double cut, float price, int points, float* scratch, BoundRows best);

}  // namespace tourloop
