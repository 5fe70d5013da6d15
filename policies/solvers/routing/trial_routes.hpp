#pragma once

#include <span>
#include <vector>

#include "policies/solvers/routing/assignment.hpp"
#include "policies/solvers/routing/sampled_route.hpp"

// Some of a plan's routes under local search: the accepted ones, and a trial that a step changes and that is then kept
// or taken back.
// Invariant: between steps the trial equals the accepted routes, which are counted and keep every rule.

namespace tourloop {

class TrialRoutes {
 public:
  /// Holds the routes of `vehicles`, to which `limits` apply. `costing` must outlive it.
  TrialRoutes(RouteCosting& costing, const Routes& plan, std::vector<int> vehicles, PlanLimits limits);
  /// The trial of a copy would read the rows of this one.
  TrialRoutes(const TrialRoutes&) = delete;
  TrialRoutes& operator=(const TrialRoutes&) = delete;

  [[nodiscard]] RouteCosting& costing() const { return costing_; }
  [[nodiscard]] const RoutingProblem& problem() const { return costing_.problem; }
  [[nodiscard]] const std::vector<int>& vehicles() const { return vehicles_; }
  [[nodiscard]] const Order& stops() const { return stops_; }
  [[nodiscard]] const RouteAssignment& assignment() const { return assignment_; }
  [[nodiscard]] const SampledRoute& route(int vehicle) const { return trial_[index_[vehicle]]; }
  /// These two are of the accepted routes: a stop's stopover, and what a unit of delay on the way to it costs.
  [[nodiscard]] double stopover(int stop) const { return stopovers_[stop]; }
  [[nodiscard]] double slope(int stop) const { return slopes_[stop]; }
  [[nodiscard]] double cost() const;
  [[nodiscard]] double objective() const;

  /// For changes of timing.
  SampledRoute& changing(int vehicle);
  /// Its stops take their accepted stopovers. The route is left to be counted.
  void assign(int vehicle, const Order& order);
  void insert(int vehicle, int position, int stop, double stopover);

  [[nodiscard]] const std::vector<int>& changed() const { return changed_; }
  [[nodiscard]] const SampledRoute& accepted(int vehicle) const { return accepted_[index_[vehicle]]; }
  [[nodiscard]] bool has_new_order() const;
  /// What the trial, which is counted, adds to a figure of the routes.
  [[nodiscard]] double rise(double (SampledRoute::*figure)() const) const;
  void accept();
  void reject();
  /// Sets the parts of `plan` that belong to these vehicles and their stops, to the accepted ones.
  void write_to(Routes& plan) const;

 private:
  RouteCosting& costing_;
  std::vector<int> vehicles_;
  Order stops_;
  std::vector<std::size_t> index_;  ///< By vehicle: its place in the two lists of routes.
  std::vector<SampledRoute> trial_;
  std::vector<SampledRoute> accepted_;
  RouteAssignment assignment_;
  std::vector<double> stopovers_;
  std::vector<double> slopes_;
  std::vector<int> changed_;
};

}  // namespace tourloop
