#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "policies/solvers/planning/round.hpp"

// The cost-to-go as a piecewise-linear function of time (definition 1 of Aicardi, Giglio and Minciardi), and the
// operations under which such functions are closed.
// Invariant: the pieces of a curve begin at strictly ascending times.

namespace tourloop {

/// Stands for infinity in a curve, where 0 × infinity must be 0.
inline constexpr double far_time = 1e290;

/// A straight part of a curve, from `from` until the next piece.
struct Piece {
  double from = 0;
  double value = 0;  ///< At `from`.
  double slope = 0;

  [[nodiscard]] double at(double time) const { return value + slope * (time - from); }
};

/// A cost as a piecewise-linear function of time. The first piece is level and begins at −far_time; the last only marks
/// the end, at far_time. A curve jumps at a flat price, and at a rise too steep for doubles.
using Curve = std::span<const Piece>;
using OwnedCurve = std::vector<Piece>;

inline constexpr Piece curve_end{far_time, 0, 0};

inline OwnedCurve level_curve(double value) { return {{-far_time, value, 0}, curve_end}; }

/// The index of the piece that holds `time`.
inline std::size_t piece_at(Curve curve, double time) {
  return std::ranges::upper_bound(curve.subspan(1, curve.size() - 2), time, {}, &Piece::from) - curve.begin() - 1;
}

inline double value_at(Curve curve, double time) { return curve[piece_at(curve, time)].at(time); }

/// How far apart rounding alone can put two numbers of a round. It decides what counts as a tie.
class Rounding {
 public:
  explicit Rounding(const Round& round);

  [[nodiscard]] double of_time(double time) const { return 4e-15 * (std::abs(time) + duration_); }
  /// For costs of about `value`, on pieces no steeper than `slope`.
  [[nodiscard]] double of_value(double value, double slope, double time) const {
    return 1e-13 * std::abs(value) + least_value_ + slope * of_time(time);
  }
  static bool same_slope(double a, double b) { return std::abs(a - b) <= 1e-13 * std::abs(a); }
  /// Whether a cost rises by no more than the wage, which a later start isn't charged.
  [[nodiscard]] bool is_level(double slope) const { return slope <= level_slope_; }
  /// A slope that no cut and no later start pays for.
  [[nodiscard]] double steep_slope() const { return steep_slope_; }

 private:
  double duration_;
  double level_slope_;
  double least_value_ = 0;
  double steep_slope_ = 0;
};

/// Builds a curve from left to right, and leaves out pieces that are empty or only continue the one before.
class CurveBuilder {
 public:
  explicit CurveBuilder(const Rounding& rounding) : rounding_(rounding) {}

  [[nodiscard]] const Rounding& rounding() const { return rounding_; }

  void begin(double first_value) { pieces_.assign(1, {-far_time, first_value, 0}); }
  void add(Piece piece) {
    if (piece.from <= pieces_.back().from) {
      piece.from = pieces_.back().from;
      pieces_.pop_back();
    }
    const Piece& last = pieces_.back();
    if (Rounding::same_slope(last.slope, piece.slope) &&
        std::abs(last.at(piece.from) - piece.value) <=
            rounding_.of_value(piece.value, std::abs(piece.slope), piece.from)) {
      return;
    }
    pieces_.push_back(piece);
  }
  /// Valid until the next `begin`.
  Curve finish() {
    pieces_.push_back(curve_end);
    assert(std::ranges::adjacent_find(pieces_, std::greater_equal(), &Piece::from) == pieces_.end());
    return pieces_;
  }

 private:
  Rounding rounding_;
  OwnedCurve pieces_;
};

/// `curve` + the stop's cost of lateness. A flat price is paid from the middle of the stop's grace on, so rounding puts
/// no vehicle on the wrong side of it. Until then the curve rises steeply, so that a stopover aims at the due date
/// itself.
Curve with_tardiness(Curve curve, const StopTerms& stop, CurveBuilder& out);

/// `curve` at max(time, ready).
Curve with_waiting(Curve curve, double ready, CurveBuilder& out);

/// The cost from leaving onwards, given that from `arriving` onwards, for a leg of `work` under `speed`.
Curve before_leg(Curve arriving, const SpeedProfile& speed, double work, double travel_cost, CurveBuilder& out);

}  // namespace tourloop
