#include "policies/solvers/exact/whole_round.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "policies/solvers/planning/common_unit.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// From the start or the first time that is named to the last, and the longest leg with its stop.
double span_of_bends(const Round& round) {
  double first = round.time;
  double last = round.time;
  double longest_stay = 0;
  for (const StopTerms& stop : round.stops) {
    first = std::min({first, stop.due, stop.ready == -never ? first : stop.ready});
    last = std::max({last, stop.ready, stop.due == never ? last : stop.due});
    longest_stay = std::max(longest_stay, stop.stopover);
  }
  return std::max(last - first, round.rough_duration()) + std::ranges::max(round.works) + longest_stay;
}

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

}  // namespace

std::optional<WholeRound> WholeRound::of(const Round& round) {
  const double span = span_of_bends(round);
  if (round.has_windows() || round.has_late_costs() || round.duration_cost > 0 || span == 0) return std::nullopt;
  const double span_a_stop = span / (round.size() + 1);
  const double unit = unit_of_times(round, span_a_stop / tuning.exact.most_whole_steps);
  if (unit == 0) return std::nullopt;
  // Nothing is known of the times between two points, so a long unit is divided.
  const double step = unit / std::ceil(unit * tuning.exact.enough_whole_steps / span_a_stop / 2);
  const auto steps = [&](double time) { return static_cast<int>(std::lround(time / step)); };
  WholeRound whole{.places = {}, .legs = {}, .points = span / step};
  std::ranges::transform(round.works, std::back_inserter(whole.legs), steps);
  for (const StopTerms& stop : round.stops) {
    const bool is_due = stop.due != never;
    whole.places.push_back({is_due ? std::optional(steps(stop.due - round.time)) : std::nullopt,
                            stop.ready != -never ? std::optional(steps(stop.ready - round.time)) : std::nullopt,
                            steps(stop.stopover), steps(stop.min_stopover), static_cast<float>(stop.weight * step),
                            static_cast<float>(stop.stopover_cost * step)});
  }
  return whole;
}

}  // namespace tourloop
