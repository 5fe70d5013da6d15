#include "policies/solvers/exact/stepped_round.hpp"

#include <algorithm>
#include <cmath>

#include "policies/solvers/exact/curve.hpp"
#include "policies/solvers/planning/common_unit.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// As a share of a cost: more than floats can lose on one leg and its stop.
constexpr float rounding_a_stop = 1.5e-5F;

/// The longest time of which all the round's are multiples; 0 if it is under `least`.
double unit_of_times(const Round& round, double least) {
  std::vector<double> times = round.works;
  for (const StopTerms& stop : round.stops)
    times.insert(times.end(), {stop.stopover, stop.min_stopover, stop.due - round.time, stop.ready - round.time});
  CommonUnit common(least);
  for (const double time : times) common.add(time);
  const double unit = common.unit();
  const auto is_off = [&](double time) {
    return std::isfinite(time) && std::abs(std::remainder(time, unit)) > 1e-9 * unit;
  };
  return unit == 0 || std::ranges::any_of(times, is_off) ? 0 : unit;
}

double divided_to(double unit, double most) { return unit / std::ceil(unit / most); }

/// Bounds stay close on a short round of like prices. A wait or a price for the road makes near ties, which they can't
/// tell apart.
bool keeps_bounds_close(const Round& round) {
  const auto loosens = [&](const StopTerms& stop) {
    return stop.ready != -never || stop.weight > tuning.exact.most_price_ratio_for_bounds * round.cheapest_time();
  };
  return round.size() <= tuning.exact.most_stops_for_bounds && round.travel_cost == 0 &&
         std::ranges::none_of(round.stops, loosens);
}

struct TimeStep {
  double length = 0;  ///< 0 if none is of use.
  bool is_whole = false;
};

/// Bounds lose most where a cut ends between two points, so the step divides every cut if it can.
TimeStep step_for(const Round& round, double span, double duration) {
  const double span_a_stop = span / (round.size() + 1);
  const double fine = span_a_stop / tuning.exact.steps_across_cuts;
  const double coarse = span_a_stop / tuning.exact.steps_dividing_cuts;
  CommonUnit cuts(fine);
  for (const StopTerms& stop : round.stops) cuts.add(stop.longest_cut());
  const bool can_bound = span <= tuning.exact.most_tours_bounded * duration;
  const double unit = unit_of_times(round, span_a_stop / tuning.exact.most_whole_steps);
  if (unit > 0 && !(can_bound && cuts.exists() && keeps_bounds_close(round)))
    return {divided_to(unit, span_a_stop / tuning.exact.least_whole_steps), true};
  if (!can_bound) return {};
  if (!cuts.exists()) return {fine};
  const double most = keeps_bounds_close(round) ? coarse : 1.5 * fine;
  return {cuts.unit() == 0 ? most : divided_to(cuts.unit(), most)};
}

}  // namespace

std::optional<SteppedRound> SteppedRound::of(const Round& round) {
  if (round.has_windows() || round.has_late_costs() || round.duration_cost > 0) return std::nullopt;
  double first = round.time;
  double last = round.time;
  for (const StopTerms& stop : round.stops) {
    first = std::min({first, stop.due, stop.ready == -never ? first : stop.ready});
    last = std::max({last, stop.ready, stop.due == never ? last : stop.due});
  }
  const double duration = round.rough_duration();
  const double longest_leg = std::ranges::max(round.works);
  const double span =
      std::max(last - first, duration) + longest_leg + std::ranges::max(round.stops, {}, &StopTerms::stopover).stopover;
  const double prices = round.total_weight() + round.travel_cost +
                        std::ranges::max(round.stops, {}, &StopTerms::stopover_cost).stopover_cost;
  const bool suits_floats = prices * span > 1e-15 && prices * span < 1e30;
  const TimeStep step = suits_floats ? step_for(round, span, duration) : TimeStep();
  if (step.length == 0) return std::nullopt;

  const auto steps = [&](double time) { return step.is_whole ? std::round(time / step.length) : time / step.length; };
  const auto places = static_cast<float>(round.stops.size());
  const double tie = Rounding(round).of_value(0, prices, std::max(std::abs(first), std::abs(last)) + span) +
                     prices * step.length * rounding_of_steps;
  SteppedRound stepped{
      .is_whole = step.is_whole,
      .stops = round.stops,
      .legs = round.works,
      .longest_leg = steps(longest_leg),
      .travel_cost = round.travel_cost * step.length,
      .span = steps(span),
      .last_date = steps(last - round.time),
      .straight_enough = step.is_whole ? 0 : static_cast<float>(0.1 * round.cheapest_time() * step.length),
      .ties = {1 + rounding_a_stop * places, 8 * places * static_cast<float>(tie)}};
  for (double& leg : stepped.legs) leg = steps(leg);
  for (StopTerms& stop : stepped.stops) {
    stop.due = steps(stop.due - round.time);
    stop.ready = steps(stop.ready - round.time);
    stop.weight = stop.due == never ? 0 : stop.weight * step.length;
    stop.min_stopover = steps(stop.min_stopover);
    stop.stopover = stop.stopover_cost == 0 ? stop.min_stopover : steps(stop.stopover);  // Sooner is never dearer.
    stop.stopover_cost *= step.length;
  }
  return stepped;
}

}  // namespace tourloop
