#pragma once

#include <algorithm>
#include <cmath>

#include "tourloop/scenario.hpp"

namespace tourloop {

struct Service {
  double completion = 0;
  double tardiness = 0;  ///< Not yet weighted.
};

/// When a stop's service begins, and what it costs: the paper's equations 1, 7, 40 and 44. Engines and solvers take
/// both from here, as a number for one day or for each of a row of days.
struct StopTerms {
  double due = never;
  double ready = -never;
  double weight = 0;
  double stopover = 0;
  double min_stopover = 0;
  double stopover_cost = 0;
  double late_cost = 0;
  DueAt due_at = DueAt::completion;

  static StopTerms of(const Stop& stop, DueAt due_at) {
    return {stop.due,          stop.ready,         stop.weight,    stop.stopover,
            stop.min_stopover, stop.stopover_cost, stop.late_cost, due_at};
  }
  /// For stop 0, those of the return, which neither waits nor stays.
  static StopTerms of(const Scenario& scenario, int stop) {
    StopTerms terms = of(scenario.stops[stop], scenario.due_at);
    if (stop != 0) return terms;
    terms.ready = -never;
    terms.stopover = terms.min_stopover = terms.stopover_cost = 0;
    return terms;
  }

  [[nodiscard]] bool can_be_cut() const { return min_stopover < stopover; }
  [[nodiscard]] double longest_cut() const { return stopover - min_stopover; }
  [[nodiscard]] bool charges_lateness() const { return due != never && (weight > 0 || late_cost > 0); }
  /// Whether the cost jumps at the due date. Otherwise it is convex in the time of service.
  [[nodiscard]] bool jumps() const { return due != never && late_cost > 0; }
  /// Lateness up to this is on time. It is far below any clock's precision, and far above what the rounding of a whole
  /// tour adds up to, so that rounding never decides a flat price.
  [[nodiscard]] double grace() const { return late_cost > 0 ? 1e-9 * (std::abs(due) + 1) : 0; }
  /// What a unit of lateness costs on average, over the first `span` of it.
  [[nodiscard]] double weight_over(double span) const { return weight + late_cost / span; }
  /// Whether the due date is held against the end of the service, so that a cut can help to meet it.
  [[nodiscard]] bool stay_counts() const { return due_at == DueAt::completion; }

  [[nodiscard]] double begin(double arrival) const { return std::max(arrival, ready); }
  /// The last departure that is on time after a stay of this length.
  [[nodiscard]] double due_on_leaving(double stay) const { return due + (stay_counts() ? 0 : stay); }
  /// How far a service is past the due date; negative where it is early.
  [[nodiscard]] double overrun(double begun, double completion) const {
    return (stay_counts() ? completion : begun) - due;
  }
  /// `stay` is how long the service lasts: the chosen stopover times its noise.
  [[nodiscard]] Service serve(double arrival, double stay) const {
    const double begun = begin(arrival);
    const double completion = begun + stay;
    return {completion, tardiness_at(stay_counts() ? completion : begun)};
  }
  /// Lateness this small beside the clock is rounding: a stopover cut to meet a due date must not count as late.
  [[nodiscard]] double tardiness_at(double time) const {
    constexpr double rounding = 4e-15;
    const double late = time - due;
    return late > std::max(rounding * std::abs(time), grace()) ? late : 0;
  }

  [[nodiscard]] double cost_of_cut(double chosen) const { return stopover_cost * (stopover - chosen); }
  /// Of a tardiness, or of an overrun.
  [[nodiscard]] double cost_of_lateness(double late) const {
    return mean_cost_of_lateness(std::max(late, 0.0), late > grace() ? 1 : 0);
  }
  /// Over days, of which `late_share` are late.
  [[nodiscard]] double mean_cost_of_lateness(double mean_tardiness, double late_share) const {
    return weight * mean_tardiness + late_cost * late_share;
  }

  bool operator==(const StopTerms&) const = default;
};

}  // namespace tourloop
