#include "policies/solvers/routing/recreate.hpp"

#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>
#include <utility>

#include "policies/solvers/planning/shuffled.hpp"

namespace tourloop {
namespace {

struct Placing {
  double estimate = never;
  double surcharge = 0;  ///< The part of the estimate that the days can't show.
  int vehicle = 0;
  int position = 0;
  double stopover = 0;
};

/// Finds where one stop adds least.
class PlacingSearch {
 public:
  /// A route that lacks stops has slack, which makes time look cheaper than it will be. `foresight` is the share of
  /// that which counts.
  PlacingSearch(TrialRoutes& routes, int stop, double foresight)
      : routes_(routes),
        round_(routes.problem().round()),
        stop_(stop),
        terms_(routes.costing().stop(stop)),
        works_from_(routes.problem().works_from(stop)),
        works_into_(routes.problem().works_into(stop)),
        has_own_speeds_(round_.speeds.size() > 1),
        least_price_(has_own_speeds_ ? 0 : round_.travel_cost),
        foresight_(foresight) {}

  /// `surcharge` is added to each of the route's estimates.
  [[gnu::flatten]] void look_at(int vehicle, double surcharge, KeyedGenerator& random) {
    const RouteAssignment::Gaps gaps = routes_.assignment().gaps_for(stop_, vehicle);
    const SampledRoute& route = routes_.route(vehicle);
    double effort = 2;
    for (int position = gaps.first; position <= gaps.last; ++position) {
      const SampledRoute::Call& before = route.at(position - 1);
      const SampledRoute::Call& next = route.at(position);
      const double room = best_.back().estimate - surcharge;
      if (terms_.weight * (before.departure - terms_.due) >= room) break;
      effort += 0.1;
      const double detour = works_into_[before.place] + works_from_[next.place] - next.work;
      if (position < route.size() &&
          least_price_ * detour + next.cost_of_delay(std::max(terms_.ready - next.arrival, 0.0)) >= room)
        continue;
      effort += has_own_speeds_ ? 1.5 : 0.4;
      Placing placing = estimated(route, position, room);
      if (placing.estimate >= room) continue;
      // A blink passes over a gap, or the same stops would always go back the same way.
      if (has_any() && by_chance(random, 0.02)) continue;
      placing.estimate += surcharge;
      placing.surcharge += surcharge;
      keep(placing);
    }
    routes_.costing().effort += effort;
  }

  [[nodiscard]] bool has_any() const { return least_estimate() != never; }
  [[nodiscard]] double least_estimate() const { return best_.front().estimate; }

  /// Its estimate is `never` where there is none.
  [[nodiscard]] Placing best() const {
    Placing best;

    for (Placing placing : best_) {
      if (placing.estimate >= best.estimate) break;
      placing.estimate = placing.surcharge + routes_.route(placing.vehicle)
                                                 .cost_of_inserting(placing.position, stop_, placing.stopover,
                                                                    best.estimate - placing.surcharge);
      if (placing.estimate < best.estimate) best = placing;
    }
    return best;
  }

 private:
  void keep(const Placing& placing) {
    std::size_t rank = best_.size() - 1;
    if (placing.estimate >= best_[rank].estimate) return;
    for (; rank > 0 && placing.estimate < best_[rank - 1].estimate; --rank) best_[rank] = best_[rank - 1];
    best_[rank] = placing;
  }

  [[nodiscard]] double time_of(int from, int to, double departure, double work, double pace) const {
    return has_own_speeds_ ? round_.speed(from, to).arrival(departure, work) - departure : work * pace;
  }

  /// If the estimate is `limit` or more, anything that is too.
  [[nodiscard]] Placing estimated(const SampledRoute& route, int position, double limit) const {
    const SampledRoute::Call& before = route.at(position - 1);
    const SampledRoute::Call& next = route.at(position);
    const bool is_last = position == route.size();
    const double price_of_time = is_last ? next.slope : std::max(next.slope, routes_.slope(next.place));
    const double there = time_of(before.place, stop_, before.departure, works_into_[before.place], next.pace);
    const double begin = terms_.begin(before.departure + there);
    const bool is_late = terms_.stay_counts() && begin + terms_.stopover > terms_.due;
    double stopover = price_of_time + (is_late ? terms_.weight + terms_.late_cost : 0) > terms_.stopover_cost
                          ? terms_.min_stopover
                          : terms_.stopover;
    if (routes_.costing().keeps_timing) stopover = routes_.stopover(stop_);
    const double left = begin + stopover;
    // A vehicle that is not in use drives no leg to save.
    const double was = route.size() == 0 ? before.departure : next.arrival;
    const auto with_onward = [&](double onward) -> Placing {
      const double delay = left + onward - was;
      const double surcharge =
          foresight_ * (price_of_time - next.slope) * (there + stopover + onward - (was - before.departure));
      return {round_.travel_cost * (there + onward - (was - before.departure)) + terms_.cost_of_cut(stopover) +
                  terms_.cost_of_lateness(terms_.overrun(begin, left)) + next.cost_of_delay(delay) + surcharge,
              surcharge, route.vehicle(), position, stopover};
    };
    // A leg with speeds of its own is slow to time, and most gaps are too dear even without the second.
    if ((is_last && !route.terms().returns) || (has_own_speeds_ && with_onward(0).estimate >= limit))
      return with_onward(0);
    return with_onward(time_of(stop_, next.place, left, works_from_[next.place], next.pace));
  }

  TrialRoutes& routes_;
  const Round& round_;
  int stop_;
  const StopTerms terms_;
  const float* works_from_;
  const float* works_into_;
  bool has_own_speeds_;
  double least_price_;  ///< Of a unit of added work.
  double foresight_;
  std::array<Placing, 4> best_;
};

/// What the missing stops that are linked with `stop` would add to the route, each by itself.
double cost_of_linked(TrialRoutes& routes, int stop, int vehicle, KeyedGenerator& random) {
  double cost = 0;
  for (const int other : routes.problem().linked(stop)) {
    if (routes.assignment().vehicle_of(other) != RouteAssignment::nowhere) return 0;
  }
  for (const int other : routes.problem().linked(stop)) {
    if (other == stop) continue;
    PlacingSearch search(routes, other, 0);
    search.look_at(vehicle, 0, random);
    cost += search.least_estimate();
  }
  return cost;
}

/// The routes of the stop's neighbours come first, and are mostly all that is worth a look.
void look_at_routes(TrialRoutes& routes, int stop, bool looks_far, PlacingSearch& search, KeyedGenerator& random) {
  constexpr std::size_t near = 12;
  const std::vector<int>& vehicles = routes.vehicles();
  if (vehicles.size() == 1) return search.look_at(vehicles.front(), 0, random);
  const bool is_linked = routes.problem().linked(stop).size() > 1;
  boost::container::small_vector<int, 2 * near> seen;
  const auto look_at = [&](int vehicle) {
    if (vehicle == RouteAssignment::nowhere || std::ranges::count(seen, vehicle) > 0) return;
    seen.push_back(vehicle);
    search.look_at(vehicle, is_linked ? cost_of_linked(routes, stop, vehicle, random) : 0, random);
  };
  const Order& neighbours = routes.problem().neighbours(stop);
  for (const int other : std::span(neighbours).first(std::min(near, neighbours.size())))
    look_at(routes.assignment().vehicle_of(other));
  std::ranges::for_each(routes.changed(), look_at);
  if (looks_far || !search.has_any()) std::ranges::for_each(vehicles, look_at);
}

void draw_turns(const TrialRoutes& routes, Order& missing, KeyedGenerator& random) {
  const RoutingProblem& problem = routes.problem();
  const auto sort_by = [&](auto key) {
    std::ranges::sort(missing, {}, [&](int stop) { return std::pair(key(stop), stop); });
  };
  const auto distance = [&](int stop) {
    return problem.works_into(stop)[problem.vehicles()[problem.given_vehicle(stop)].depot];
  };
  const int way = draw_below(random, 10);
  if (way < 2) {
    sort_by([&](int stop) { return routes.costing().stop(stop).due; });
  } else if (way < 4) {
    sort_by([&](int stop) { return -distance(stop); });
  } else {
    missing = shuffled(std::move(missing), random);
  }
  if (way < 7 || problem.vehicles().front().capacity.empty()) return;
  std::ranges::stable_sort(missing, std::greater(), [&](int stop) {
    return problem.shipments(stop).empty() ? 0 : problem.shipments(stop).front().amount.front();
  });
}

}  // namespace

void recreate(TrialRoutes& routes, Order& missing, KeyedGenerator& random, std::size_t most_left) {
  draw_turns(routes, missing, random);
  const bool is_fleet = routes.vehicles().size() > 1;
  const double foresight = std::min((is_fleet ? 0.5 : 1.5) * share_from(random()), 1.0);
  const bool looks_far = by_chance(random, 0.15);

  std::size_t left = 0;
  for (std::size_t turn = 0; turn < missing.size() && left <= most_left; ++turn) {
    const int stop = missing[turn];
    PlacingSearch search(routes, stop, turn + 1 < missing.size() ? foresight : 0);
    look_at_routes(routes, stop, looks_far, search, random);
    if (const Placing best = search.best(); best.estimate != never) {
      routes.insert(best.vehicle, best.position, stop, best.stopover);
    } else {
      ++left;
    }
  }
  std::erase_if(missing, [&](int stop) { return routes.assignment().vehicle_of(stop) != RouteAssignment::nowhere; });
}

}  // namespace tourloop
