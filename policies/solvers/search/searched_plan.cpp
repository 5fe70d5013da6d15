#include "policies/solvers/search/searched_plan.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "base/parallel.hpp"
#include "policies/solvers/exact/exact_recursion.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/arc_exchange.hpp"
#include "policies/solvers/search/local_search.hpp"
#include "policies/solvers/search/shared_progress.hpp"
#include "sim/sampler.hpp"

namespace tourloop {
namespace {

constexpr int descent_reach = 50;

Order descended(const Round& round, const Order& order) {
  NominalCosts costs(round);
  HeldOrder held(round, costs);
  held.hold(order);
  descend(held, 0, round.size(), descent_reach);
  return held.order();
}

Round with_stopovers_of(Round round, const Plan& plan) {
  for (const int place : plan.order)
    round.stops[place].min_stopover = round.stops[place].stopover = plan.stopovers[place];
  return round;
}

/// Where labels only bound the cost, rounds whose stopovers are settled in advance give second opinions.
std::vector<Round> rounds_to_search(const Round& round) {
  std::vector<Round> rounds{round};
  if (labels_are_exact(round)) return rounds;
  rounds.push_back(with_stopovers_of(round, plan_along(round, quick_order(round))));
  return rounds;
}

/// `round` with its start settled at that of `plan`.
Round leaving_as(Round round, const Plan& plan) {
  round.time += plan.start;
  round.leeway = 0;
  return round;
}

/// A run of `kept` stays where it is, and the other stops fill the rest in the order of `other`.
Order crossed(const Order& kept, const Order& other, KeyedGenerator& random) {
  const std::size_t stops = kept.size();
  const std::size_t length = stops / 4 + random() % (stops / 2 + 1);
  const std::size_t first = random() % (stops - length + 1);
  const auto run = std::span(kept).subspan(first, length);
  std::vector<bool> in_run(stops + 1);
  for (const int stop : run) in_run[stop] = true;
  Order child = other;
  std::erase_if(child, [&](int stop) { return in_run[stop]; });
  child.insert(child.begin() + static_cast<std::ptrdiff_t>(first), run.begin(), run.end());
  return child;
}

/// Swaps a late stop with any other. Which stops are left to be late is what annealing is worst at changing.
Order mutated(const Round& round, Order order, KeyedGenerator& random) {
  std::vector<int> late;
  double time = round.time;
  for (int position = 0, at = 0; position < round.size(); at = order[position++]) {
    const Stop& stop = round.stops[order[position]];
    time = std::max(round.arrival(at, order[position], time), stop.ready) + stop.min_stopover;
    if (time > stop.due) late.push_back(position);
  }
  if (late.empty()) return order;
  const int chosen = late[random() % late.size()];
  std::swap(order[chosen], order[random() % order.size()]);
  return order;
}

/// Gives the held order legs of some of `plans`, where that gains. Returns whether it did.
bool take_legs(HeldOrder& held, const Round& round, const std::vector<Plan>& plans, KeyedGenerator& random) {
  constexpr std::size_t most_mates = 16;
  ArcExchange exchange(round);
  Order order = held.order();
  bool gained = false;
  for (std::size_t mate = 0; mate < std::min(most_mates, plans.size()); ++mate)
    gained = exchange.improve(order, plans[random() % plans.size()].order) || gained;
  if (gained) held.hold(order);
  return gained;
}

/// Keeps the `most` cheapest plans, and of equally cheap ones the first.
void keep_cheapest(std::vector<Plan>& plans, std::size_t most) {
  std::ranges::stable_sort(plans, {}, &Plan::cost);
  plans.erase(std::unique(plans.begin(), plans.end(), [](const Plan& a, const Plan& b) { return a.cost == b.cost; }),
              plans.end());
  plans.resize(std::min(plans.size(), most));
}

/// Anneals `start` and random orders, then crosses the results and anneals those mildly, generation by generation.
/// A long round gets few annealings, as each needs many moves.
Plan annealed(const Round& round, const Order& start, double effort, const Progress& progress) {
  const double annealings = std::clamp(effort / (12.0 * round.size() * round.size() + 1), 4.0, 3000.0);
  const auto population = static_cast<std::size_t>(2 * std::max(std::round(std::sqrt(annealings) / 1.4), 1.0));
  const auto generations = static_cast<std::size_t>(annealings) / population;
  const std::vector<Round> rounds = rounds_to_search(round);
  SharedProgress shared(progress, "searching for a fixed order", population * generations);

  std::vector<Plan> plans{plan_along(round, start)};
  for (std::size_t generation = 0; generation < generations && plans.front().cost > 0; ++generation) {
    std::vector<Plan> children(population);
    parallel_ranges(population, 1, [&](std::size_t child, std::size_t /*end*/) {
      const std::size_t part = generation * population + child;
      KeyedGenerator random(subkey(1, part));
      const Round& base = rounds[child % rounds.size()];
      // Leeway makes the estimates of moves loose, so it stays open only where labels price it rightly.
      std::optional<Round> settled;
      if (base.useful_leeway() > 0 && (child % 2 == 0 || !labels_are_exact(base)))
        settled = leaving_as(base, plans[child % plans.size()]);
      const Round& searched = settled ? *settled : base;
      NominalCosts costs(searched);
      HeldOrder held(searched, costs);
      Order order = plans[child % plans.size()].order;
      // Annealings from one good order tend to end on it again, which would leave nothing to cross.
      if (generation == 0 && child >= 2) order = shuffled(order, random);
      if (generation > 0 && random() % 2 == 0) order = crossed(order, plans[random() % plans.size()].order, random);
      if (generation > 0 && random() % 2 == 0) order = mutated(searched, std::move(order), random);
      held.hold(round.keeping_after(std::move(order)));
      anneal(held, searched,
             {effort / static_cast<double>(population * generations), generation == 0 ? 1 : 0.35, random(),
              [&](double done) { shared.report(part, done); }});
      descend(held, 0, round.size(), /*reach=*/8);
      children[child] = plan_along(round, held.order());
      if (!take_legs(held, searched, plans, random)) return;
      descend(held, 0, round.size(), /*reach=*/8);
      children[child] = std::ranges::min(children[child], plan_along(round, held.order()), {}, &Plan::cost);
    });
    // For the first half a child can only replace its own parent, so that one lucky order doesn't take over.
    if (plans.size() == population && 2 * generation < generations) {
      for (std::size_t i = 0; i < population; ++i) plans[i] = std::ranges::min(plans[i], children[i], {}, &Plan::cost);
    } else {
      plans.insert(plans.end(), children.begin(), children.end());
    }
    keep_cheapest(plans, population);
  }
  return plans.front();
}

/// For a long round under `travel_by_time`, where a move is slow to cost: most of the search is done on each leg's mean
/// time, and mild annealings then fit the order to the hours.
Plan annealed_by_the_hour(const Round& round, double effort, const Progress& progress) {
  constexpr std::size_t chains = 2;
  constexpr std::array heats{0.3, 0.1};
  Round averaged = round;
  averaged.average_windows();
  const Plan first = plan_along(round, annealed(averaged, quick_order(averaged), effort / 2, progress).order);
  std::vector<Plan> plans(chains, first);
  SharedProgress shared(progress, "fitting the order to the hours", chains * heats.size());
  parallel_ranges(chains, 1, [&](std::size_t chain, std::size_t /*end*/) {
    for (std::size_t stage = 0; stage < heats.size(); ++stage) {
      const Round settled = leaving_as(with_stopovers_of(round, plans[chain]), plans[chain]);
      NominalCosts costs(settled);
      HeldOrder held(settled, costs);
      held.hold(plans[chain].order);
      const std::size_t part = chain * heats.size() + stage;
      anneal(held, settled, {effort / (2 * chains * heats.size()), heats.at(stage), subkey(3, part), [&](double done) {
                               shared.report(part, done);
                             }});
      plans[chain] = std::ranges::min(plans[chain], plan_along(round, held.order()), {}, &Plan::cost);
    }
  });
  return std::ranges::min(plans, {}, &Plan::cost);
}

/// The best plan in a corridor round `plan`, again until that gains nothing. It also brings in the tie rules.
Plan polished(const Round& round, Plan plan) {
  constexpr int most_passes = 4;
  // Under `travel_by_time` every leg bends the curves at every hour, which weighs as several times the stops.
  const int size = round.size() * (round.has_timed_travel() ? 4 : 1);
  const int width = size <= 150 ? 7 : (size <= 400 ? 5 : 3);
  for (int pass = 0; pass < most_passes; ++pass) {
    const double before = plan.cost;
    plan = solve_exactly(round, StateGraph(round, plan.order, width)).plan();
    if (plan.cost >= before * (1 - 1e-9)) break;
  }
  return plan;
}

/// Of plans that cost nothing, one that still does after the longest delay: the tie rule, as far as a search finds it.
Order with_most_slack(Round round, Order order, double effort, const Progress& progress) {
  constexpr int halvings = 6;
  double last_due = round.time;
  for (const Stop& stop : round.stops) last_due = std::max(last_due, stop.weight > 0 ? stop.due : last_due);
  double free = round.time;
  double too_late = last_due;
  for (const Stop& stop : round.stops) too_late = std::min(too_late, stop.due);
  for (int i = 0; i < halvings && free < too_late; ++i) {
    round.time = (free + too_late) / 2;
    const Plan later = annealed(round, order, effort / halvings, progress);
    if (later.cost == 0) order = later.order;
    (later.cost == 0 ? free : too_late) = round.time;
  }
  return order;
}

}  // namespace

Order quick_order(const Round& round) {
  Order by_due = round.file_order();
  std::ranges::stable_sort(by_due, {}, [&](int place) { return round.stops[place].due; });
  by_due = descended(round, round.keeping_after(by_due));
  const Order by_distance = descended(round, round.nearest_order());
  return plan_along(round, by_due).cost <= plan_along(round, by_distance).cost ? by_due : by_distance;
}

Plan searched_plan(const Round& round, double effort, const Progress& progress) {
  const double stops = round.size();
  // Where no stopover can be cut the order is all that there is to choose, and no time goes on stopovers later.
  const auto can_be_cut = [](const Stop& stop) { return stop.min_stopover < stop.stopover; };
  if (std::ranges::none_of(round.stops, can_be_cut)) effort *= 1.6;
  const double moves =
      effort * std::min(320 * stops * stops * std::max(stops, 60.0), 6.4e7 * std::pow(std::max(stops / 100, 1.0), 0.4));
  if (Frames::are_needed(round, 1)) return polished(round, annealed_by_the_hour(round, moves, progress));
  Plan plan = annealed(round, quick_order(round), moves, progress);
  if (plan.cost == 0) plan.order = with_most_slack(round, plan.order, moves / 2, progress);
  return polished(round, plan);
}

}  // namespace tourloop
