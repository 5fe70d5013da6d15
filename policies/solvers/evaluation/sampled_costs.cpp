#include "policies/solvers/evaluation/sampled_costs.hpp"

#include <algorithm>
#include <numeric>

#include "policies/solvers/evaluation/step_days.hpp"

namespace tourloop {

SampledCosts::SampledCosts(const Round& round, std::optional<double> time, std::size_t days, std::uint64_t stream)
    : FrozenCosts(round), days_(round, time, days, stream), prefixes_(round.size() + 2), now_(prefixes_.data()) {
  SampledCosts::begin_after(0);
}

void SampledCosts::begin_after(double start) {
  DayRow<double> times(days_.starts().begin(), days_.starts().end());
  for (double& time : times) time += start;
  prefixes_.front() = {times, std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(times.size()),
                       std::ranges::min(times)};
}

Reached SampledCosts::step(int from, int to) {
  const StopTerms& stop = frozen().stops[to];
  const bool has_windows = round().has_windows() && !round().speed(from, to).constant();
  const DayStep leg{days_.leg(from, to), has_windows ? &round().speed(from, to) : nullptr, now_->earliest, stop};
  stepped_.times.resize(days_.size());
  const auto pace = [&](double arrival) {
    return round().roads->stay_pace(round().numbers[to], arrival) / round().stay_pace(to);
  };
  const DaySums sums = round().stay_paces.empty()
                           ? step_days(leg, now_->times, stepped_.times)
                           : step_days_plainly(leg, now_->times, stepped_.times, std::cref(pace));

  const auto days = static_cast<double>(days_.size());
  Reached reached{.arrival = sums.arrival / days,
                  .departure = sums.departure / days,
                  .road_cost = round().travel_cost * std::max(sums.arrival / days - now_->mean_time, 0.0),
                  .tardiness_cost = stop.mean_cost_of_lateness(sums.tardiness, sums.late_days) / days,
                  .late_share = sums.late_days / days};
  if (to == 0) reached.duration_cost = round().duration_cost * (reached.departure - prefixes_.front().mean_time);
  reached.cost = now_->cost + reached.road_cost + reached.tardiness_cost + reached.duration_cost;
  stepped_.mean_time = reached.departure;
  stepped_.earliest = sums.earliest;
  stepped_.cost = reached.cost;
  now_ = &stepped_;
  return reached;
}

void SampledCosts::hold(int position) {
  std::swap(prefixes_[position], stepped_);
  rewind(position);
}

}  // namespace tourloop
