#pragma once

#include <functional>
#include <optional>
#include <span>
#include <type_traits>

#include "policies/solvers/evaluation/sample_days.hpp"

// One leg and one service on a row of sample days: StopTerms::serve in vectors.
// Invariant: the vector version and the plain one agree to rounding.

namespace tourloop {

/// Sums over days.
struct DaySums {
  double arrival = 0;
  double departure = 0;
  double tardiness = 0;
  double late_days = 0;
  double earliest = never;  ///< The first departure.
};

/// One leg and the stop at its end, with the stop's `min_stopover`.
struct DayStep {
  SampleDays::Leg leg;
  const SpeedProfile* speed;  ///< Null for a speed of 1.
  double earliest;            ///< No day leaves before this.
  const StopTerms& stop;
};

/// A leg and a stop as the vectors take them, for a search that keeps them.
template <class Real>
struct PackedStep {
  const Real* factors = nullptr;
  const Real* delays = nullptr;
  const Real* stays = nullptr;
  const SpeedProfile* speed = nullptr;
  Real travel = 0;
  Real ready = 0;
  Real stopover = 0;
  Real due = 0;  ///< On leaving.
  Real grace = 0;
  bool stay_counts = true;

  PackedStep() = default;
  PackedStep(const typename BasicSampleDays<Real>::Leg& leg, const SpeedProfile* profile, const StopTerms& stop,
             double stay)
      : factors(leg.factors),
        delays(leg.delays),
        stays(leg.stays),
        speed(profile),
        travel(static_cast<Real>(leg.travel)),
        ready(static_cast<Real>(stop.ready)),
        // Floats round a thousand times as coarsely as the grace allows for.
        grace(static_cast<Real>(stop.grace() * (std::is_same_v<Real, float> ? 1e3 : 1))),
        stay_counts(stop.stay_counts()) {
    set_stopover(stop, stay);
  }

  void set_stopover(const StopTerms& stop, double stay) {
    stopover = static_cast<Real>(stay);
    due = static_cast<Real>(stop.due_on_leaving(stay));
  }
};

/// Moves every day from its time in `before` to its next departure in `after`, which may be the same memory, in the
/// widest vectors that the processor has. The number of days is a multiple of 64.
DaySums step_days(const DayStep& step, std::span<const double> before, std::span<double> after);
/// The same through one step after another, each of which gets a row of `after` and one of `sums`. No day leaves before
/// `earliest`. Only speeds need that, and without it the sums lack theirs.
void step_days(std::span<const PackedStep<float>* const> steps, std::optional<double> earliest,
               std::span<const float> before, float* after, DaySums* sums);

/// The same by the simulator's own rules, a day at a time. Any `pace` gives a factor on the stay from the arrival.
DaySums step_days_plainly(const DayStep& step, std::span<const double> before, std::span<double> after,
                          const std::function<double(double)>& pace = {});

}  // namespace tourloop
