#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// The inner loops of the recursion on a grid: discrete convolution, resampling, and minima of rows.
// Invariant: a row has room for whole blocks, and nothing past its points changes a result.

namespace tourloop {

/// The chance that a leg ends `offset` grid points later, at a belief state of the day.
struct Tap {
  std::int64_t offset = 0;
  int belief_state = 0;
  float weight = 0;
};

/// The kernels below read and write whole blocks, so every row needs room for `points` rounded up to this.
inline constexpr std::size_t block_points = 16;

constexpr std::size_t in_whole_blocks(std::size_t points) {
  return (points + block_points - 1) / block_points * block_points;
}

/// sums[i] = base + Σ weight × costs[first + offset + i] over `taps`, whatever their belief states: an expectation over
/// a leg, for all times of leaving at once. In the widest vectors that the processor has.
void convolve(std::span<const Tap> taps, const float* costs, std::int64_t first, float base, std::size_t points,
              float* sums);

/// The same, one number at a time.
void convolve_plainly(std::span<const Tap> taps, const float* costs, std::int64_t first, float base, std::size_t points,
                      float* sums);

/// Costs at the points from `first` on. They are level before it, and rise by `slope` a point from `last` on. A block
/// and one more cost can be read from either of the two, and from any point between them.
struct ExtendedRow {
  const float* costs = nullptr;
  std::int64_t first = 0;
  std::int64_t last = 0;
  double slope = 0;
};

/// Consecutive results of a resampling, over which both the point that is read and a cost that is added are linear in
/// the result's index. It begins where the one before it ends.
struct LinearStretch {
  int end = 0;
  double point_at_zero = 0;
  double points_apart = 0;  ///< Above 0.
  double added_at_zero = 0;
  double added_apart = 0;
};

/// results[i] = `row` at the point of i, straight between whole ones, plus what is added, and at least 0. It writes
/// just those from `first` to the end of the last stretch.
void resample(const ExtendedRow& row, int first, std::span<const LinearStretch> stretches, float* results);

/// Replaces numbers above 0 by their logarithms, to a few units in the last place.
void take_logarithms(std::span<double> numbers);

/// From the first point to one past the last; empty where the two are equal.
struct PointSpan {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// A row of costs, each raised by `base`, that another row is taken not to fall below.
struct RowBound {
  const float* costs = nullptr;
  float base = 0;
};

/// A bit for each of up to 32 `bounds` that is below least[i] at some i.
std::uint32_t bounds_below(std::span<const RowBound> bounds, const float* least, std::size_t points);

/// row[i] = a little more than the bound. Returns whole vectors that hold every i at which the bound is below least[i].
PointSpan span_of_bound(const RowBound& bound, const float* least, std::size_t points, float* row);

/// least[i] = the lower of itself and row[i].
void lower_to(const float* row, std::size_t points, float* least);

/// least[i] = the least of rows[r × stride + i] over the rows.
void least_of_rows(const float* rows, std::size_t row_count, std::size_t stride, std::size_t points, float* least);

/// One past the last i before `end` with row[i] > least[i] × `tolerance`; 0 if there is none.
std::size_t end_of_last_above(const float* row, const float* least, float tolerance, std::size_t end);

}  // namespace tourloop
