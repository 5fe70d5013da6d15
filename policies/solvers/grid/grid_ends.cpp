#include "policies/solvers/grid/grid_ends.hpp"

#include <algorithm>
#include <cmath>

namespace tourloop {

GridEnds::GridEnds(const Round& round, const TimeGrid& grid, const TimeSpans& spans, int belief_states,
                   bool noise_is_smooth)
    : round_(round), grid_(grid) {
  const bool has_wage = round.duration_cost > 0;
  const StopTerms end = has_wage && !spans.can_be_late(0) ? StopTerms{} : round.stops.front();
  const double due = end.due == never ? 0 : std::round(grid.arrival_point(0, end.due));
  const double room_for_jump = end.jumps() ? 1 : 0;
  const double first = has_wage ? std::floor(grid.arrival_point(0, spans.earliest_start())) - 3 : due - room_for_jump;
  wage_from_ = grid.arrival_time(0, first);
  first_ = static_cast<std::int64_t>(first);
  points_ = 1 + (end.due == never ? 0 : static_cast<int>(std::max(due + room_for_jump - first, 0.0)));
  slope_ = static_cast<float>((round.duration_cost + end.weight) * grid.step());
  for (int i = 0; i < points_ * belief_states; ++i) {
    const int point = i % points_;
    const double late = first + point - due;
    const double late_share = late == 0 && noise_is_smooth ? 0.5 : static_cast<double>(late > 0);
    costs_.push_back(static_cast<float>(round.duration_cost * point * grid.step() +
                                        end.mean_cost_of_lateness(std::max(late, 0.0) * grid.step(), late_share)));
  }
}

double GridEnds::cost_of(const GridValue& leaving, const DiscreteDistribution& starts, double start) const {
  double cost = 0;
  for (const PointMass& day : starts) {
    const double time = day.value + start;
    cost += day.chance * (leaving.at(0, grid_.leaving_point(0, time)) - wage_until(time));
  }
  return std::max(cost, 0.0);
}

double GridEnds::best_start(const GridValue& leaving, const DiscreteDistribution& starts) const {
  constexpr double float_rounding = 4e-6;
  // Past its last point the cost rises by the wage at least.
  const double last = grid_.leaving_time(0, static_cast<double>(leaving.first + leaving.points)) - starts.front().value;
  const double leeway = std::min(round_.useful_leeway(), last);
  double best = 0;
  double least = cost_of(leaving, starts, 0);
  for (int steps = 1; (steps - 1) * grid_.step() < leeway; ++steps) {
    const double start = std::min(steps * grid_.step(), leeway);
    const double cost = cost_of(leaving, starts, start);
    if (cost >= least - float_rounding * (least + wage_until(round_.time + start))) continue;
    best = start;
    least = cost;
  }
  return best;
}

}  // namespace tourloop
