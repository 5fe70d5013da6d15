#include "policies/solvers/routing/route_timing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/wide_vectors.hpp"

namespace tourloop {
namespace {

/// One stop of the backward pass.
struct BackwardStep {
  float stopover = 0;
  float counted_stay = 0;  ///< 1 where the due date is held against the end of the stay, else 0.
  float due = 0;
  float ready = 0;  ///< A service that begins no later has waited.
  float weight = 0;
  float jump_slope = 0;  ///< The flat price, spread over the times that are near the due date.
  float near = 0;
  float stretch = 1;  ///< What the leg makes of a delay.
  float road_slope = 0;
};

/// Means over days.
struct BackwardMeans {
  double price_on_leaving = 0;
  double price_before = 0;  ///< On leaving the stop before.
  double near_due = 0;
  double near_ready = 0;
  double unwaited = 0;
};

/// Turns each day's price of a delay after a stop into that of one before the leg to it.
TOURLOOP_WIDE_VECTORS BackwardMeans step_back(const BackwardStep step, std::span<const float> departures,
                                              const float* __restrict stays, float* __restrict prices) {
  constexpr std::size_t lanes = 16;
  std::array<std::array<float, lanes>, 5> sums{};
  static constexpr std::array<float, lanes> ones{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
  for (std::size_t first = 0; first < departures.size(); first += lanes) {
    const float* stay_factors = stays == nullptr ? ones.data() : stays + first;
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const float stay = step.stopover * stay_factors[lane];
      const float begin = departures[first + lane] - stay;
      const float overrun = begin + step.counted_stay * stay - step.due;
      const float near_due = std::abs(overrun) < step.near ? 1.0F : 0.0F;
      const float own = (overrun > 0 ? step.weight : 0.0F) + near_due * step.jump_slope;
      const float unwaited = begin > step.ready ? 1.0F : 0.0F;
      const float after = prices[first + lane];
      const float before = unwaited * (after + own) * step.stretch + step.road_slope;
      prices[first + lane] = before;
      sums[0][lane] += after + step.counted_stay * own;
      sums[1][lane] += before;
      sums[2][lane] += near_due;
      sums[3][lane] += begin < step.ready + step.near ? unwaited : 0.0F;
      sums[4][lane] += unwaited;
    }
  }
  for (std::size_t half = lanes / 2; half > 0; half /= 2) {
    for (auto& sum : sums) {
      for (std::size_t lane = 0; lane < half; ++lane) sum[lane] += sum[lane + half];
    }
  }
  const double share = 1 / static_cast<double>(departures.size());
  return {sums[0][0] * share, sums[1][0] * share, sums[2][0] * share, sums[3][0] * share, sums[4][0] * share};
}

/// What the leg to `position` makes of a delay, over the usual times of leaving.
double stretch_into(const SampledRoute& route, int position, double near) {
  const SpeedProfile* speed = route.speed_into(position);
  if (speed == nullptr) return 1;
  const SampledRoute::Call& before = route.at(position - 1);
  const double work = route.costing().problem.works_from(before.place)[route.at(position).place];
  const double spread = std::max((before.departure - before.earliest) / 2, near);
  return (speed->arrival(before.departure + spread, work) - speed->arrival(before.departure - spread, work)) /
         (2 * spread);
}

}  // namespace

RouteTiming::RouteTiming(const RoutingProblem& problem) {
  for (const int stop : problem.stops())
    longest_cut_ = std::max(longest_cut_, problem.round().stops[stop].longest_cut());
}

void RouteTiming::fit_model(const SampledRoute& route) {
  const RouteCosting& costing = route.costing();
  const double usual_time = costing.problem.usual_time();
  const double scale = route.chooses_start() ? usual_time : std::min(longest_cut_, usual_time);
  const double near = scale * 0.75;
  reach_ = 4 * scale;
  links_.assign(route.size() + 2, {});
  prices_.assign(costing.days.size(), static_cast<float>(route.wage()));
  for (int position = route.size(); position >= 0; --position) {
    const StopTerms stop = route.terms_at(position);
    const double stretch = stretch_into(route, position, near);
    const double rounding = stop.ready == -never ? 0 : 1e-6 * (std::abs(stop.ready) + stop.stopover);
    const BackwardMeans means = step_back(
        {static_cast<float>(stop.min_stopover), stop.stay_counts() ? 1.0F : 0.0F, static_cast<float>(stop.due),
         static_cast<float>(stop.ready + rounding), static_cast<float>(stop.weight),
         static_cast<float>(stop.late_cost / (2 * near)), static_cast<float>(near), static_cast<float>(stretch),
         static_cast<float>(costing.problem.round().travel_cost * (stretch - 1))},
        route.row(position), route.stays_at(position), prices_.data());
    Link& link = links_[position + 1];
    Link& before = links_[position];
    link.was = stop.min_stopover;
    link.gradient = means.price_on_leaving - stop.stopover_cost;
    link.passed = means.unwaited * stretch;
    (stop.stay_counts() ? link : before).curvature += stop.weight_over(2 * near) * means.near_due / (2 * near);
    before.curvature += std::max(means.price_on_leaving, 0.0) * means.near_ready / near;
    before.gradient = means.price_before - route.wage();
    if (position == route.size()) continue;
    link.least = costing.stop(route.order()[position]).min_stopover - link.was;
    link.most = stop.stopover - link.was;
  }
  links_.front().was = route.start();
  if (route.chooses_start()) {
    links_.front().least = -route.start();
    links_.front().most = route.terms().leeway - route.start();
  }
  route.costing().effort += (costing.step_effort + 2) * (route.size() + 1);
}

// With U the cost to come by this departure's shift, the best shift has U' = -gradient. Where the change's range can't
// reach it, U' is moved by that end of the range; between the two it is level.
void RouteTiming::choose_shift(Link& link) {
  const double level = -link.gradient;
  const auto above = std::ranges::find_if(knots_, [&](const Knot& knot) { return knot.slope > level; });
  if (above == knots_.begin() || above == knots_.end()) {
    link.best_shift = above == knots_.begin() ? -reach_ : reach_;
  } else {
    const Knot& below = *(above - 1);
    link.best_shift = std::lerp(below.shift, above->shift, (level - below.slope) / (above->slope - below.slope));
  }
  const double at_best = std::clamp(level, knots_.front().slope, knots_.back().slope);
  next_knots_.clear();
  for (auto knot = knots_.begin(); knot != above; ++knot) next_knots_.push_back({knot->shift - link.most, knot->slope});
  next_knots_.push_back({link.best_shift - link.most, at_best});
  next_knots_.push_back({link.best_shift - link.least, at_best});
  for (auto knot = above; knot != knots_.end(); ++knot) next_knots_.push_back({knot->shift - link.least, knot->slope});
  knots_.swap(next_knots_);
}

double RouteTiming::solve_model() {
  const auto slope_at = [&](double shift) {
    const auto after = std::ranges::find_if(knots_, [&](const Knot& knot) { return knot.shift >= shift; });
    if (after == knots_.end()) return knots_.back().slope;
    if (after == knots_.begin()) return after->slope;
    const Knot& before = *(after - 1);
    return before.slope + (after->slope - before.slope) * (shift - before.shift) / (after->shift - before.shift);
  };
  knots_ = {{-reach_, 0}, {reach_, 0}};
  for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
    for (Knot& knot : knots_) knot.slope += link->curvature * knot.shift;
    if (link->least < link->most) choose_shift(*link);
    if (link->least == link->most && link->passed == 1) continue;
    // Back to the shift of the departure before, and only within reach.
    const double seen = link->passed * reach_;
    next_knots_ = {{-reach_, link->passed * slope_at(-seen)}};
    for (const Knot& knot : knots_) {
      if (std::abs(knot.shift) < seen) next_knots_.push_back({knot.shift / link->passed, link->passed * knot.slope});
    }
    next_knots_.push_back({reach_, link->passed * slope_at(seen)});
    knots_.swap(next_knots_);
  }
  double shift = 0;
  double gain = 0;
  for (Link& link : links_) {
    shift *= link.passed;
    link.change = std::clamp(link.best_shift - shift, link.least, link.most);
    shift += link.change;
    gain -= link.gradient * link.change + link.curvature * shift * shift / 2;
  }
  return gain;
}

void RouteTiming::apply(SampledRoute& route, double share) const {
  route.set_start(links_.front().was + share * links_.front().change);
  for (int position = 0; position < route.size(); ++position) {
    const Link& link = links_[position + 1];
    const StopTerms& stop = route.costing().stop(route.order()[position]);
    route.set_stopover(position, std::clamp(link.was + share * link.change, stop.min_stopover, stop.stopover));
  }
  route.recount();
}

void RouteTiming::improve(SampledRoute& route, int steps, double target) {
  constexpr double least_gain = 2e-4;
  constexpr double models_error = 1.5;  // How many times what it predicts a step may gain.
  if (route.size() == 0 || (longest_cut_ == 0 && !route.chooses_start())) return;
  for (int step = 0; step < steps; ++step) {
    const double before = route.objective();
    fit_model(route);
    const double gain = solve_model();
    if (!(gain > least_gain * before) || before - models_error * gain > target) return;
    for (const double share : {1.0, 0.3, 0.0}) {
      apply(route, share);
      if (route.objective() < before) break;
    }
    if (route.objective() >= before) return;
  }
}

}  // namespace tourloop
