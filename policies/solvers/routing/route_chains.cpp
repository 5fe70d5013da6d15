#include "policies/solvers/routing/route_chains.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "policies/solvers/routing/crossover.hpp"
#include "policies/solvers/routing/route_groups.hpp"
#include "policies/solvers/routing/route_timing.hpp"
#include "policies/solvers/search/shared_progress.hpp"

namespace tourloop {
namespace {

enum RoutingStream : std::uint64_t { for_judging = 200, for_fixed_days, for_epochs };

std::size_t sample_size(const RoutingProblem& problem, std::size_t days) {
  constexpr std::size_t least_days = 64;
  const Round& round = problem.round();
  if (!round.roads->is_random()) return least_days;
  // Rare events need more days to show.
  return round.roads->has_incidents() || round.has_late_costs() ? 2 * days : days;
}

double usual_effort(const RoutingProblem& problem) {
  const RoutingTuning& routing = tuning.routing;
  const auto stops = static_cast<double>(problem.stops().size());
  const double counted = std::max(stops, routing.least_stops_counted);
  if (problem.vehicles().size() > 1)
    return std::min(routing.fleet_effort_a_stop_squared * counted, routing.most_fleet_effort_a_stop) * counted;
  const bool is_timed = problem.round().has_timed_travel();
  const double more = is_timed ? routing.more_when_timed : 1;
  const double higher =
      is_timed && problem.stops().size() <= routing.most_stops_for_population ? routing.higher_limit_when_timed : 1;
  return std::min(more * routing.effort_a_stop_to_the_fourth * stops * stops * counted * counted,
                  higher * routing.effort_at_100_stops * std::sqrt(stops / 100));
}

/// An even number, so that two threads share them.
std::size_t group_count(const RoutingProblem& problem) {
  const RoutingTuning& routing = tuning.routing;
  if (problem.stops().size() <= routing.most_stops_for_population) return 1;
  const std::size_t pairs = std::min((problem.stops().size() + routing.stops_a_group) / (2 * routing.stops_a_group),
                                     problem.vehicles().size() / (2 * routing.least_vehicles_a_group));
  return std::max<std::size_t>(2 * pairs, 1);
}

}  // namespace

RouteChains::RouteChains(const RoutingProblem& problem, double effort, Progress progress, PlanLimits limits)
    : problem_(problem),
      progress_(std::move(progress)),
      limits_(limits),
      effort_(effort * usual_effort(problem)),
      groups_(group_count(problem)),
      judging_slices_(slices_for(tuning.routing.judging_days)) {}

std::shared_ptr<const SampleSlices> RouteChains::slices_for(std::size_t days) {
  const std::size_t size = sample_size(problem_, days);
  std::shared_ptr<const SampleSlices>& slices = slices_[size];
  if (!slices) slices = std::make_shared<SampleSlices>(problem_.round(), problem_.time(), size);
  return slices;
}

RouteCosting RouteChains::fixed_days(const RouteStage& stage) {
  return {problem_, slices_for(stage.days), for_fixed_days};
}

void RouteChains::begin_task(std::string task, double total) {
  task_ = std::move(task);
  total_ = total;
  done_ = 0;
}

RouteChains::Judge::Judge(const RoutingProblem& problem, std::shared_ptr<const SampleSlices> slices)
    : costing(problem, std::move(slices), for_judging), route(costing, 0) {}

std::unique_ptr<RouteChains::Judge> RouteChains::take_judge() {
  const std::scoped_lock lock(judges_mutex_);
  if (idle_judges_.empty()) return std::make_unique<Judge>(problem_, judging_slices_);
  std::unique_ptr<Judge> judge = std::move(idle_judges_.back());
  idle_judges_.pop_back();
  return judge;
}

void RouteChains::judge(Routes& plan, bool retimes) {
  std::unique_ptr<Judge> judge = take_judge();
  SampledRoute& route = judge->route;
  RouteTiming timing(problem_);
  plan.cost = plan.duration = 0;
  for (const int vehicle : problem_.all_vehicles()) {
    route.clear(vehicle);
    route.set_start(plan.starts[vehicle]);
    route.assign(plan.orders[vehicle], plan.stopovers);
    route.recount();
    if (retimes) timing.settle(route);
    plan.starts[vehicle] = route.start();
    for (int position = 0; position < route.size(); ++position)
      plan.stopovers[route.at(position).place] = route.at(position).stopover;
    plan.cost += route.cost();
    plan.duration += route.duration();
  }
  const std::scoped_lock lock(judges_mutex_);
  idle_judges_.push_back(std::move(judge));
}

void RouteChains::judge_each(std::vector<Chain>& chains, bool retimes) {
  parallel_ranges(chains.size(), 1, [&](std::size_t i, std::size_t /*end*/) { judge(chains[i].plan, retimes); });
}

void RouteChains::run(const RouteStage& stage, std::vector<Chain>& chains, const RouteCosting* fixed) {
  const double effort_each = effort_ * stage.share / static_cast<double>(chains.size() * groups_);
  const double epochs = std::ceil(effort_each / tuning.routing.effort_of_an_epoch);
  const auto climbs_at = [&](int epoch) {
    return stage.first_climbs * std::pow(stage.last_climbs / stage.first_climbs, epoch / epochs);
  };
  for (int epoch = 0; epoch < epochs; ++epoch) {
    run_epoch({stage.share / epochs, stage.days, climbs_at(epoch), climbs_at(epoch + 1)}, epoch == 0,
              epoch + 1 == epochs, chains, fixed);
    done_ += stage.share / epochs;
  }
}

void RouteChains::run_epoch(const RouteStage& epoch, bool is_first, bool is_last, std::vector<Chain>& chains,
                            const RouteCosting* fixed) {
  const std::uint64_t stream = subkey(for_epochs, ++epochs_);
  KeyedGenerator grouping(stream);
  std::vector<RouteGroup> parts;
  for (const Chain& chain : chains)
    std::ranges::move(route_groups(problem_, chain.plan, limits_, groups_, grouping), std::back_inserter(parts));
  const std::shared_ptr<const SampleSlices> slices = slices_for(epoch.days);
  const std::vector<Chain> before = chains;
  std::vector<double> temperatures(parts.size());
  std::vector<double> rises(parts.size());
  const auto report = [&](std::string_view task, double done) {
    progress_(task, (done_ + done * epoch.share) / total_);
  };
  SharedProgress progress(progress_ ? report : Progress(), task_, parts.size());

  parallel_ranges(parts.size(), 1, [&](std::size_t part, std::size_t /*end*/) {
    const Chain& from = before[part / groups_];
    KeyedGenerator random(subkey(stream, part));
    RouteCosting costing(problem_, slices, fixed != nullptr ? for_fixed_days : random());
    if (fixed != nullptr) costing.take_prices_of(*fixed);
    TrialRoutes routes(costing, from.plan, parts[part].vehicles, parts[part].limits);
    if (is_first && from.is_built_anew) build_anew(routes, random);
    if (is_first && from.mate != nullptr) cross_with(routes, *from.mate, random);
    const RouteAnnealing settings{.effort = effort_ * epoch.share / static_cast<double>(parts.size()),
                                  .first_climbs = epoch.first_climbs,
                                  .last_climbs = epoch.last_climbs,
                                  .stream = random(),
                                  .cost_band = from.cost_band / static_cast<double>(groups_),
                                  .ends_with_best = is_last,
                                  .on_progress = [&](double done) { progress.report(part, done); }};
    rises[part] = -routes.cost();
    // The groups of one chain write to different parts of its plan.
    anneal_routes(routes, settings, temperatures[part] = from.temperature, chains[part / groups_].plan);
    rises[part] += routes.cost();
  });

  for (std::size_t first = 0; Chain & chain : chains) {
    const std::span own = std::span(temperatures).subspan(first, groups_);
    std::ranges::sort(own);
    chain.temperature = std::sqrt(own[(groups_ - 1) / 2] * own[groups_ / 2]);
    for (const double rise : std::span(rises).subspan(first, groups_)) chain.cost_band -= rise;
    chain.cost_band = std::max(chain.cost_band, 0.0);
    first += groups_;
  }
}

}  // namespace tourloop
