#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "policies/solvers/evaluation/step_days.hpp"
#include "policies/solvers/routing/routing_problem.hpp"

// What the routes of one search share. A change to a route leaves most of its legs as they were, so the last step into
// each place is kept, ready for the vectors.
// Invariant: a step that is kept has today's prices.

namespace tourloop {

/// The days and prices of one search, and a count of its work. For one thread.
class RouteCosting {
 public:
  /// A leg, and the stop or the end that it leads to.
  struct Step {
    PackedStep<float> packed;
    int from = -1;
    double stopover = 0;
    double work = 0;
    double cost_of_cut = 0;
    double weight = 0;
    double late_cost = 0;
  };

  /// For the steps that the days take in one go.
  struct Workspace {
    static constexpr int most_steps = 64;

    std::array<const Step*, most_steps> steps{};
    std::array<const PackedStep<float>*, most_steps> packed{};
    std::array<DaySums, most_steps> sums;
    DayRow<float> rows;
  };

  /// `routing` must outlive it. `slices` are of its round and its time.
  RouteCosting(const RoutingProblem& routing, std::shared_ptr<const SampleSlices> slices, std::uint64_t stream);
  RouteCosting(const RoutingProblem& routing, std::size_t size, std::uint64_t stream)
      : RouteCosting(routing, std::make_shared<SampleSlices>(routing.round(), routing.time(), size), stream) {}
  /// The steps of a copy would point into this one's days.
  RouteCosting(const RouteCosting&) = delete;
  RouteCosting& operator=(const RouteCosting&) = delete;

  [[nodiscard]] const StopTerms& stop(int place) const { return stops_[place]; }
  [[nodiscard]] StopTerms end_of(int vehicle) const;
  /// Takes `by_place` off the due date of each stop, and `at_ends` off that of each vehicle's end.
  void bring_forward(std::span<const double> by_place, double at_ends);
  void take_prices_of(const RouteCosting& other);

  /// Each lasts until the next into the same place, or the same vehicle's end.
  const Step& step_into(int from, int to, double stopover) {
    Step& step = steps_[to];
    if (step.from != from) pack(step, from, to, stops_[to], /*is_driven=*/true);
    if (step.stopover != stopover) {
      step.stopover = stopover;
      step.cost_of_cut = stops_[to].cost_of_cut(stopover);
      step.packed.set_stopover(stops_[to], stopover);
    }
    return step;
  }
  const Step& step_to_end(int from, int vehicle);

  const RoutingProblem& problem;
  BasicSampleDays<float> days;
  double tie_wage = 0;        ///< A price of duration that steers the search, and is no part of the cost.
  bool keeps_timing = false;  ///< Stopovers and starts stay as they are.
  double step_effort;
  double effort = 0;  ///< In steps of few days at constant speed.
  Workspace spare;

 private:
  void pack(Step& step, int from, int to, const StopTerms& stop, bool is_driven);
  void forget_steps();

  std::vector<StopTerms> stops_;  ///< By place.
  double ends_brought_forward_ = 0;
  std::vector<Step> steps_;  ///< By place, and then by vehicle.
};

}  // namespace tourloop
