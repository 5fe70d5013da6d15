#include "policies/solvers/routing/route_costing.hpp"

#include <utility>

namespace tourloop {
namespace {

/// In proportion to its time, as measured with AVX-512.
double effort_of_a_step(const Round& round, std::size_t days) {
  const double vectors = static_cast<double>(days) / 256;
  if (round.has_timed_travel()) return 1.5 + 4 * vectors;
  return round.has_windows() ? 1.2 + 2.6 * vectors : 0.6 + vectors;
}

}  // namespace

RouteCosting::RouteCosting(const RoutingProblem& routing, std::shared_ptr<const SampleSlices> slices,
                           std::uint64_t stream)
    : problem(routing),
      days(std::move(slices), stream),
      step_effort(effort_of_a_step(routing.round(), days.size())),
      stops_(routing.round().stops),
      steps_(stops_.size() + routing.vehicles().size()) {}

StopTerms RouteCosting::end_of(int vehicle) const {
  StopTerms end = problem.vehicles()[vehicle].at_end;
  end.due -= ends_brought_forward_;
  return end;
}

void RouteCosting::bring_forward(std::span<const double> by_place, double at_ends) {
  for (std::size_t place = 0; place < stops_.size(); ++place) stops_[place].due -= by_place[place];
  ends_brought_forward_ += at_ends;
  forget_steps();
}

void RouteCosting::take_prices_of(const RouteCosting& other) {
  stops_ = other.stops_;
  ends_brought_forward_ = other.ends_brought_forward_;
  tie_wage = other.tie_wage;
  keeps_timing = other.keeps_timing;
  forget_steps();
}

void RouteCosting::forget_steps() {
  for (Step& step : steps_) step.from = -1;
}

const RouteCosting::Step& RouteCosting::step_to_end(int from, int vehicle) {
  Step& step = steps_[stops_.size() + vehicle];
  const VehicleTerms& terms = problem.vehicles()[vehicle];
  if (step.from != from) pack(step, from, terms.end, end_of(vehicle), terms.returns);
  return step;
}

void RouteCosting::pack(Step& step, int from, int to, const StopTerms& stop, bool is_driven) {
  const Round& round = problem.round();
  const Roads::Leg& road = round.road(from, to);
  const bool has_speed = is_driven && round.has_windows() && !round.speeds[road.speed].constant();
  step.packed = {is_driven ? days.leg(road, to) : days.no_leg(), has_speed ? &round.speeds[road.speed] : nullptr, stop,
                 step.stopover};
  step.from = from;
  step.work = is_driven ? problem.works_from(from)[to] : 0;
  step.cost_of_cut = stop.cost_of_cut(step.stopover);
  step.weight = stop.weight;
  step.late_cost = stop.late_cost;
}

}  // namespace tourloop
