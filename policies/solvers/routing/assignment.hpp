#pragma once

#include <limits>
#include <vector>

#include "policies/solvers/routing/routing_problem.hpp"

// The rules of OrderRules, and `only`, for routes from which some stops are missing. A shipment counts while both its
// ends are in the route, so taking a stop out never breaks a rule, and those of a whole route are OrderRules' own.
// Invariant: a stop that is put within its `gaps_for` leaves a route that `allows` accepts, once its links are whole.

namespace tourloop {

/// Limits on a whole plan.
struct PlanLimits {
  static constexpr int none = std::numeric_limits<int>::max() / 2;

  int vehicles = none;  ///< In use.
  int moves = none;     ///< Stops that another vehicle has than in the given plan.
  int stops = none;     ///< Of one route.
};

/// Where each stop of some routes stands, and where the rules let a missing one go.
class RouteAssignment {
 public:
  static constexpr int nowhere = -1;

  /// The stop may go before any position from `first` to `last`. The route's size stands for its end.
  struct Gaps {
    int first = 0;
    int last = -1;
  };

  /// With every route empty. `problem` must outlive it.
  RouteAssignment(const RoutingProblem& problem, PlanLimits limits);

  /// Sets a route. A stop may be in two routes between two calls.
  void set(int vehicle, const Order& order);
  /// Adds a stop that is in no route.
  void insert(int vehicle, int position, int stop);

  [[nodiscard]] int vehicle_of(int stop) const { return places_[stop].vehicle; }
  [[nodiscard]] int position_of(int stop) const { return places_[stop].position; }
  [[nodiscard]] bool has_moves_left() const { return used_.moves < limits_.moves; }
  /// For a stop that is in no route.
  [[nodiscard]] Gaps gaps_for(int stop, int vehicle) const;
  /// Whether the route keeps every rule, with all its links whole, and the plan its limits.
  [[nodiscard]] bool allows(int vehicle) const;

 private:
  struct Place {
    int vehicle = nowhere;
    int position = 0;
  };
  struct Route {
    Order order;
    std::vector<double> loads;  ///< By leg and measure. Leg k ends at position k.
    Amount peaks;
    int moves = 0;
  };

  void count_loads(int vehicle);
  [[nodiscard]] bool may_join(int stop, int vehicle) const;
  void keep_capacity(int stop, int vehicle, Gaps& gaps) const;

  const RoutingProblem& problem_;
  PlanLimits limits_;
  PlanLimits used_{0, 0};  ///< Moves are counted only where they are limited.
  std::vector<Place> places_;
  std::vector<Route> routes_;
};

}  // namespace tourloop
