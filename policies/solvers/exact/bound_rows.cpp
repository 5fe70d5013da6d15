// A row that is shifted by a fraction f of a step has a bend inside each new cell. If the slope changes by d there, the
// cell's chord misses the bend by f (1 − f) d. A bound gives way by that much where it would be on the wrong side.

#include "policies/solvers/exact/bound_rows.hpp"

#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "policies/solvers/exact/bound_rows.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tourloop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, row_lanes>;
using Floats = hn::Vec<Tag>;

HWY_INLINE int lanes() { return static_cast<int>(hn::Lanes(Tag())); }
HWY_INLINE Floats all(float value) { return hn::Set(Tag(), value); }
HWY_INLINE Floats load(const float* row) { return hn::LoadU(Tag(), row); }
HWY_INLINE void store(Floats values, float* row) { hn::StoreU(values, Tag(), row); }
HWY_INLINE Floats positive(Floats values) { return hn::Max(values, hn::Zero(Tag())); }

/// Shifted by f, a lower row is row + f (`slope` − (1 − f) `dip`). Both ends of a cell give way to a convex bend, but
/// the left one only as far as the row still rises. The right one does the rest, or dips would deepen at every stop.
HWY_INLINE void lower_bends(const float* row, Floats& slope, Floats& dip) {
  const Floats before = hn::Sub(load(row), load(row - 1));
  const Floats here = hn::Sub(load(row + 1), load(row));
  const Floats after = hn::Sub(load(row + 2), load(row + 1));
  const Floats shared = positive(hn::Min(hn::Sub(here, before), before));
  const Floats next_shared = positive(hn::Min(hn::Sub(after, here), here));
  slope = hn::Min(here, hn::Add(before, shared));
  dip = hn::Max(shared, hn::Sub(next_shared, hn::Sub(here, slope)));
}

HWY_INLINE Floats shifted_lower(Floats row, Floats slope, Floats dip, Floats fraction) {
  return hn::MulAdd(fraction, hn::NegMulAdd(hn::Sub(all(1), fraction), dip, slope), row);
}

/// By how much the slope falls at the next point.
HWY_INLINE Floats upper_bend(const float* row) {
  return positive(hn::Sub(hn::Sub(load(row + 1), load(row)), hn::Sub(load(row + 2), load(row + 1))));
}

/// The least of several lines is concave, so no chord bounds it from above. Each cell keeps the line of lowest mean.
HWY_INLINE void keep_lower_line(Floats left, Floats right, Floats& best_left, Floats& best_sum) {
  const Floats sum = hn::Add(left, right);
  best_left = hn::IfThenElse(hn::Lt(sum, best_sum), left, best_left);
  best_sum = hn::Min(sum, best_sum);
}

HWY_INLINE void keep_shifted_upper(const float* row, Floats bend, Floats fraction, Floats dearer, Floats& best_left,
                                   Floats& best_sum) {
  const Floats rest = hn::Sub(all(1), fraction);
  const Floats raised = hn::MulAdd(hn::Mul(fraction, rest), bend, dearer);
  const Floats middle = load(row + 1);
  keep_lower_line(hn::MulAdd(rest, load(row), hn::MulAdd(fraction, middle, raised)),
                  hn::MulAdd(rest, middle, hn::MulAdd(fraction, load(row + 2), raised)), best_left, best_sum);
}

/// `upper` holds the left end of each cell's line, and `rights`, from its second point on, the right end.
HWY_INLINE void join_lines(float* upper, float* rights, int points) {
  rights[0] = 0;
  for (int i = 0; i < points; i += lanes()) store(hn::Max(load(upper + i), load(rights + i)), upper + i);
}

HWY_INLINE Floats ceiling_of(const float* row, TieTolerance ties) {
  return hn::MulAdd(load(row), all(ties.factor), all(ties.sum));
}

/// 1 if `row` + `dearer` is no higher than `ceilings` somewhere.
HWY_INLINE std::uint32_t reaches_down_to(const float* ceilings, const float* row, float dearer, int points) {
  Floats room = all(-1);
  for (int i = 0; i < points; i += lanes()) room = hn::Max(room, hn::Sub(load(ceilings + i), load(row + i)));
  return hn::AllFalse(Tag(), hn::Ge(room, all(dearer))) ? 0 : 1;
}

void write_line_lanes(float first, float slope, int points, float* row) {
  const Floats steps = hn::Iota(Tag(), 0);
  for (int i = 0; i < points; i += lanes())
    store(hn::MulAdd(hn::Add(steps, all(static_cast<float>(i))), all(slope), all(first)), row + i);
}

void add_line_lanes(float past, float slope, int points, BoundRows rows) {
  const Floats steps = hn::Add(hn::Iota(Tag(), 0), all(past));
  for (int i = 0; i < points; i += lanes()) {
    const Floats line = hn::Mul(hn::Add(steps, all(static_cast<float>(i))), all(slope));
    store(hn::Add(load(rows.lower + i), line), rows.lower + i);
    if (!rows.is_exact()) store(hn::Add(load(rows.upper + i), line), rows.upper + i);
  }
}

void find_bends_lanes(float* rows, std::size_t stride, int points) {
  for (int i = 0; i < points; i += lanes()) {
    Floats slope;
    Floats dip;
    lower_bends(rows + i, slope, dip);
    store(slope, rows + 2 * stride + i);
    store(dip, rows + 3 * stride + i);
    store(upper_bend(rows + stride + i), rows + 4 * stride + i);
  }
}

std::uint32_t bound_least_lanes(const ShiftedRows* options, std::size_t count, std::size_t stride, int points,
                                TieTolerance ties, float* scratch, BoundRows least) {
  float* const rights = scratch + count * stride;
  for (int i = 0; i < points; i += lanes()) {
    Floats lowest = all(std::numeric_limits<float>::infinity());
    Floats left = lowest;
    Floats sum = lowest;
    for (std::size_t k = 0; k < count; ++k) {
      const float* const rows = options[k].rows + i;
      const Floats fraction = all(options[k].fraction);
      const Floats dearer = all(options[k].dearer);
      const Floats lower =
          shifted_lower(hn::Add(load(rows), dearer), load(rows + 2 * stride), load(rows + 3 * stride), fraction);
      store(lower, scratch + k * stride + i);
      lowest = hn::Min(lowest, lower);
      keep_shifted_upper(rows + stride, load(rows + 4 * stride), fraction, dearer, left, sum);
    }
    store(lowest, least.lower + i);
    store(left, least.upper + i);
    store(hn::Sub(sum, left), rights + i + 1);
  }
  join_lines(least.upper, rights, points);

  for (int i = 0; i < points; i += lanes()) store(ceiling_of(least.upper + i, ties), rights + i);
  std::uint32_t low_options = 0;
  for (std::size_t k = 0; k < count; ++k) low_options |= reaches_down_to(rights, scratch + k * stride, 0, points) << k;
  return low_options;
}

/// Costs never fall, so between two points an option costs no less than at the first, and the least no more than at the
/// second.
std::uint32_t exact_least_lanes(const ShiftedRows* options, std::size_t count, int points, TieTolerance ties,
                                float* ceilings, float* least) {
  for (int i = 0; i < points; i += 2 * lanes()) {
    Floats one = all(std::numeric_limits<float>::infinity());
    Floats other = one;
    for (std::size_t k = 0; k < count; ++k) {
      one = hn::Min(one, hn::Add(load(options[k].rows + i), all(options[k].dearer)));
      other = hn::Min(other, hn::Add(load(options[k].rows + i + lanes()), all(options[k].dearer)));
    }
    store(one, least + i);
    store(other, least + i + lanes());
  }
  // All are straight by the last point, so none is tested there.
  for (int i = 0; i < points - 1; i += lanes()) {
    const auto is_tested = hn::FirstN(Tag(), static_cast<std::size_t>(points - 1 - i));
    store(hn::IfThenElse(is_tested, ceiling_of(least + i + 1, ties), all(-1)), ceilings + i);
  }
  std::uint32_t low_options = 0;
  for (std::size_t k = 0; k < count; ++k)
    low_options |= reaches_down_to(ceilings, options[k].rows, options[k].dearer, points - 1) << k;
  return low_options;
}

void exact_best_cut_lanes(const float* completed, int cut, float price, int points, float* best) {
  for (int i = 0; i < points; i += 2 * lanes()) {
    Floats one = load(completed + i);
    Floats other = load(completed + i + lanes());
    for (int steps = 1; steps <= cut; ++steps) {
      const Floats paid = all(static_cast<float>(steps) * price);
      one = hn::Min(one, hn::Add(load(completed + i - steps), paid));
      other = hn::Min(other, hn::Add(load(completed + i + lanes() - steps), paid));
    }
    store(one, best + i);
    store(other, best + i + lanes());
  }
}

/// A line is least at an end, so the best completion is the earliest, the latest, or a point between them.
void bound_best_cut_lanes(BoundRows completed, double cut, float price, int points, float* scratch, BoundRows best) {
  const auto whole_cut = static_cast<int>(cut);
  const BoundRows hurried = completed + (cut > whole_cut ? -whole_cut - 1 : -whole_cut);
  const Floats fraction = all(static_cast<float>(std::ceil(cut) - cut));
  const Floats dearer = all(static_cast<float>(cut) * price);
  for (int i = 0; i < points; i += lanes()) {
    Floats slope;
    Floats dip;
    lower_bends(hurried.lower + i, slope, dip);
    Floats lowest = hn::Min(load(completed.lower + i),
                            shifted_lower(hn::Add(load(hurried.lower + i), dearer), slope, dip, fraction));
    Floats left = load(completed.upper + i);
    Floats sum = hn::Add(left, load(completed.upper + i + 1));
    keep_shifted_upper(hurried.upper + i, upper_bend(hurried.upper + i), fraction, dearer, left, sum);
    for (int steps = 1; steps <= whole_cut; ++steps) {
      const Floats paid = all(static_cast<float>(steps) * price);
      lowest = hn::Min(lowest, hn::Add(load(completed.lower + i - steps), paid));
      const Floats aimed_at = load(completed.upper + i - steps + 1);
      keep_lower_line(hn::Add(aimed_at, all(static_cast<float>(steps - 1) * price)), hn::Add(aimed_at, paid), left,
                      sum);
    }
    store(lowest, best.lower + i);
    store(left, best.upper + i);
    store(hn::Sub(sum, left), scratch + i + 1);
  }
  join_lines(best.upper, scratch, points);
}

}  // namespace tourloop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tourloop {

HWY_EXPORT(write_line_lanes);
HWY_EXPORT(add_line_lanes);
HWY_EXPORT(find_bends_lanes);
HWY_EXPORT(bound_least_lanes);
HWY_EXPORT(bound_best_cut_lanes);
HWY_EXPORT(exact_least_lanes);
HWY_EXPORT(exact_best_cut_lanes);

void write_line(float first, float slope, int points, float* row) {
  HWY_DYNAMIC_DISPATCH(write_line_lanes)(first, slope, points, row);
}

void add_line(float past, float slope, int points, BoundRows rows) {
  HWY_DYNAMIC_DISPATCH(add_line_lanes)(past, slope, points, rows);
}

void find_bends(float* rows, std::size_t stride, int points) {
  HWY_DYNAMIC_DISPATCH(find_bends_lanes)(rows, stride, points);
}

std::uint32_t bound_least(std::span<const ShiftedRows> options, std::size_t stride, int points, TieTolerance ties,
                          float* scratch, BoundRows least) {
  if (least.is_exact())
    return HWY_DYNAMIC_DISPATCH(exact_least_lanes)(options.data(), options.size(), points, ties, scratch, least.lower);
  return HWY_DYNAMIC_DISPATCH(bound_least_lanes)(options.data(), options.size(), stride, points, ties, scratch, least);
}

void bound_best_cut(BoundRows completed, double cut, float price, int points, float* scratch, BoundRows best) {
  if (best.is_exact())
    return HWY_DYNAMIC_DISPATCH(exact_best_cut_lanes)(completed.lower, static_cast<int>(cut), price, points,
                                                      best.lower);
  HWY_DYNAMIC_DISPATCH(bound_best_cut_lanes)(completed, cut, price, points, scratch, best);
}

}  // namespace tourloop
#endif
