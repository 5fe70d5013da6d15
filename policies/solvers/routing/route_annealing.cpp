#include "policies/solvers/routing/route_annealing.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "policies/solvers/routing/recreate.hpp"
#include "policies/solvers/routing/route_timing.hpp"
#include "policies/solvers/routing/ruin.hpp"

namespace tourloop {
namespace {

class RouteAnnealer {
 public:
  RouteAnnealer(TrialRoutes& routes, const RouteAnnealing& settings, double& temperature)
      : routes_(routes),
        settings_(settings),
        temperature_(temperature),
        random_(settings.stream),
        timing_(routes.problem()),
        first_cost_(routes.cost()) {}

  /// Returns whether the routes changed.
  bool step(double climbs) {
    const double allowed = temperature_ * draw_exponential(random_);
    const bool exchanges = by_chance(random_, 0.6);
    const bool is_made = exchanges ? exchange(allowed) : ruin_and_recreate();
    const bool is_new = is_made && routes_.has_new_order();
    const double rise = is_new ? retimed_rise(allowed) : never;
    const bool is_taken = rise <= allowed && keeps_band();
    const bool is_uphill = is_new && rise > 1e-7 * routes_.objective();
    if (temperature_ == 0) {
      if (is_uphill && !exchanges) learn_temperature(rise, climbs);
    } else {
      // Rises that are small beside the temperature do little to leave a valley, so they count for less.
      const double climbed = is_taken && is_uphill ? std::min(rise / temperature_, 1.0) : 0;
      temperature_ *= std::exp(0.05 * ((exchanges ? 0 : climbs) - climbed));
      temperature_ = std::min(temperature_, routes_.objective());
    }

    if (!is_taken) {
      routes_.reject();
      return false;
    }
    assert(std::ranges::all_of(routes_.changed(), [&](int vehicle) { return routes_.assignment().allows(vehicle); }));
    routes_.accept();
    return true;
  }

 private:
  int any_stop() { return routes_.stops()[draw_below(random_, routes_.stops().size())]; }

  bool ruin_and_recreate() {
    missing_.clear();
    // With no move left, one can be made only where another is taken back.
    constexpr int most_draws = 50;
    for (int draws = 0; draws < most_draws && !routes_.assignment().has_moves_left() && missing_.empty(); ++draws) {
      const int stop = any_stop();
      if (routes_.assignment().vehicle_of(stop) != routes_.problem().given_vehicle(stop)) missing_.push_back(stop);
    }
    remove_strings(routes_, any_stop(), random_, missing_);
    recreate(routes_, missing_, random_);
    routes_.costing().effort += 20;
    return missing_.empty();
  }

  bool exchange(double allowed) {
    if (!exchange_runs(routes_, random_)) return false;
    double limit = allowed + usual_gain_;
    for (const int vehicle : routes_.changed()) limit += routes_.accepted(vehicle).objective();
    return std::ranges::all_of(routes_.changed(),
                               [&](int vehicle) { return routes_.changing(vehicle).recount(limit); });
  }

  /// A trial is retimed only where that may, by what it usually gains, bring it within `allowed`.
  double retimed_rise(double allowed) {
    const double untimed = routes_.rise(&SampledRoute::objective);
    const double hope = 3 * usual_gain_ * draw_exponential(random_);
    if (routes_.costing().keeps_timing || (usual_gain_ > 0 && untimed - allowed > hope)) return untimed;
    double rise = untimed;
    for (const int vehicle : routes_.changed()) {
      SampledRoute& route = routes_.changing(vehicle);
      timing_.improve(route, /*steps=*/2,
                      vehicle == routes_.changed().back() ? route.objective() - rise + allowed : never);
      rise = routes_.rise(&SampledRoute::objective);
    }
    if (rise < untimed) usual_gain_ += (untimed - rise - usual_gain_) / (usual_gain_ == 0 ? 1 : 32);
    return rise;
  }

  [[nodiscard]] bool keeps_band() const {
    return settings_.cost_band == never ||
           std::abs(routes_.cost() + routes_.rise(&SampledRoute::cost) - first_cost_) <= settings_.cost_band;
  }

  void learn_temperature(double rise, double climbs) {
    constexpr std::size_t enough = 30;
    rises_.push_back(rise);
    if (rises_.size() < enough) return;
    std::ranges::sort(rises_);
    temperature_ = rises_[enough / 4] * std::min(4 * climbs, 1.0);
  }

  TrialRoutes& routes_;
  const RouteAnnealing& settings_;
  double& temperature_;
  KeyedGenerator random_;
  RouteTiming timing_;
  double first_cost_;
  double usual_gain_ = 0;  ///< Of retiming a trial.
  Order missing_;
  std::vector<double> rises_;
};

}  // namespace

void retime_routes(TrialRoutes& routes) {
  RouteTiming timing(routes.problem());
  for (const int vehicle : routes.vehicles()) timing.settle(routes.changing(vehicle));
  routes.accept();
}

void anneal_routes(TrialRoutes& routes, const RouteAnnealing& settings, double& temperature, Routes& plan) {
  if (!routes.costing().keeps_timing) retime_routes(routes);
  routes.write_to(plan);
  if (routes.stops().empty()) return;
  RouteAnnealer annealer(routes, settings, temperature);
  double least = routes.objective();
  const double effort_before = routes.costing().effort;
  for (double done = 0, reported = 0; done < 1 && least > 0;) {
    const double climbs = settings.first_climbs * std::pow(settings.last_climbs / settings.first_climbs, done);
    constexpr int steps_at_once = 8;
    for (int step = 0; step < steps_at_once; ++step) {
      if (!annealer.step(climbs) || routes.objective() >= least) continue;
      least = routes.objective();
      routes.write_to(plan);
    }
    routes.costing().effort += steps_at_once;
    done = (routes.costing().effort - effort_before) / settings.effort;
    if (settings.on_progress && done > reported + 0.05) settings.on_progress(reported = std::min(done, 1.0));
  }
  if (!settings.ends_with_best && least > 0) routes.write_to(plan);
}

}  // namespace tourloop
