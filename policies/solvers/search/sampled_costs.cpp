#include "policies/solvers/search/sampled_costs.hpp"

#include <algorithm>
#include <numeric>

#include "policies/solvers/search/step_days.hpp"

namespace tourloop {

SampledCosts::SampledCosts(const Round& round, std::optional<double> time, std::size_t days, std::uint64_t stream)
    : FrozenCosts(round), days_(round, time, days, stream), held_(round.size() + 2), now_(held_.data()) {
  const auto starts = days_.starts();
  held_.front() = {{starts.begin(), starts.end()},
                   std::accumulate(starts.begin(), starts.end(), 0.0) / static_cast<double>(days),
                   std::ranges::min(starts)};
}

Reached SampledCosts::step(int from, int to) {
  const Stop& stop = frozen().stops[to];
  const bool has_windows = round().has_windows() && !round().speed(from, to).constant();
  const DayStep leg{days_.leg(from, to), has_windows ? &round().speed(from, to) : nullptr, now_->earliest, stop,
                    round().due_at};
  stepped_.times.resize(days_.size());
  const DaySums sums = step_days(leg, now_->times, stepped_.times);

  const auto days = static_cast<double>(days_.size());
  Reached reached{.arrival = sums.arrival / days,
                  .departure = sums.departure / days,
                  .road_cost = round().travel_cost * std::max(sums.arrival / days - now_->mean_time, 0.0),
                  .tardiness_cost = stop.weight * sums.tardiness / days,
                  .late_share = sums.late_days / days};
  reached.cost = now_->cost + reached.road_cost + reached.tardiness_cost;
  stepped_.mean_time = reached.departure;
  stepped_.earliest = sums.earliest;
  stepped_.cost = reached.cost;
  now_ = &stepped_;
  return reached;
}

void SampledCosts::hold(int position) {
  std::swap(held_[position], stepped_);
  rewind(position);
}

double SampledCosts::step_effort() const {
  return 1 + static_cast<double>(days_.size()) / (round().has_windows() ? 50 : 150);
}

}  // namespace tourloop
