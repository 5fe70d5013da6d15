#include "policies/solvers/search/memetic_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/parallel.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/edge_assembly.hpp"
#include "policies/solvers/search/ruin_and_recreate.hpp"
#include "policies/solvers/search/shared_progress.hpp"
#include "policies/solvers/shortcuts.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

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
  PlannedDay day(round);
  for (int position = 0; position < round.size(); ++position) {
    const StopTerms& stop = round.stops[order[position]];
    day.visit(order[position], stop.min_stopover);
    if (day.time() > stop.due) late.push_back(position);
  }
  if (late.empty()) return order;
  const int chosen = late[random() % late.size()];
  std::swap(order[chosen], order[random() % order.size()]);
  return order;
}

/// Gives the current order legs of some of `plans`, where that gains. Returns whether it did.
bool assemble_edges(CurrentSolution& solution, const Round& round, const std::vector<Plan>& plans,
                    KeyedGenerator& random) {
  if (!takes(Shortcut::edge_assembly)) return false;
  EdgeAssembly assembly(round);
  Order order = solution.order();
  bool gained = false;
  for (std::size_t mate = 0; mate < std::min(tuning.search.most_mates, plans.size()); ++mate)
    gained = assembly.improve(order, plans[random() % plans.size()].order) || gained;
  if (gained) solution.hold(order);
  return gained;
}

/// Keeps the `most` cheapest plans, and of equally cheap ones the first.
void keep_cheapest(std::vector<Plan>& plans, std::size_t most) {
  std::ranges::stable_sort(plans, {}, &Plan::cost);
  plans.erase(std::unique(plans.begin(), plans.end(), [](const Plan& a, const Plan& b) { return a.cost == b.cost; }),
              plans.end());
  plans.resize(std::min(plans.size(), most));
}

/// Makes and improves the children of a generation.
class OffspringMaker {
 public:
  OffspringMaker(const Round& round, double effort)
      : round_(round),
        moves_(round),
        ruins_and_recreates_(takes(Shortcut::ruin_and_recreate) && round.has_cuts() && suits_ruin_and_recreate(round)),
        has_exact_labels_(labels_are_exact(round)) {
    const double pairs = static_cast<double>(round.size()) * round.size();
    const double children = std::clamp(effort / (tuning.search.moves_a_pair * pairs + 1), tuning.search.least_children,
                                       tuning.search.most_children);
    population_ = static_cast<std::size_t>(2 * std::max(std::round(std::sqrt(children) / 1.4), 1.0));
    generations_ = static_cast<std::size_t>(children) / population_;
    effort_ = effort / static_cast<double>(population_ * generations_);
    if (ruins_and_recreates_) neighbourhoods_ = ruin_neighbourhoods(round);
    if (!has_exact_labels_ && !ruins_and_recreates_) quick_plan_ = plan_along(round, quick_order(round));
  }

  [[nodiscard]] std::size_t population() const { return population_; }
  [[nodiscard]] std::size_t generations() const { return generations_; }

  Plan child_of(const std::vector<Plan>& plans, std::size_t generation, std::size_t child,
                SharedProgress& progress) const {
    const std::size_t part = generation * population_ + child;
    KeyedGenerator random(subkey(1, part));
    const Plan& parent = plans[child % plans.size()];
    const std::optional<Round> settled = settled_for(parent, generation, child);
    const Round& searched = settled ? *settled : round_;
    Order order = parent.order;
    // Annealings from one good order tend to end on it again, which would leave nothing to cross.
    if (generation == 0 && child >= 2) order = shuffled(order, random);
    if (generation > 0 && random() % 2 == 0) order = crossed(order, plans[random() % plans.size()].order, random);
    if (generation > 0 && random() % 2 == 0) order = mutated(searched, std::move(order), random);

    LabelCosts costs(searched);
    CurrentSolution solution(searched, costs);
    const auto report = [&](double done) { progress.report(part, done); };
    if (ruins_and_recreates_) {
      constexpr double share = 0.5;
      constexpr double widest = 6;
      solution.hold(
          ruined_and_recreated(searched, neighbourhoods_, std::move(order), {share * effort_, 1, random(), report}));
      anneal(solution, moves_, {(1 - share) * effort_, 1, random(), {}, std::pow(widest, share_from(random()))});
    } else {
      solution.hold(round_.rules->repaired(std::move(order)));
      anneal(solution, moves_, {effort_, generation == 0 ? 1 : tuning.search.offspring_heat, random(), report});
      descend(solution, 0, round_.size(), tuning.search.final_reach);
    }
    Plan plan = plan_along(round_, solution.order());
    if (!assemble_edges(solution, searched, plans, random)) return plan;
    descend(solution, 0, round_.size(), tuning.search.final_reach);
    return std::ranges::min(plan, plan_along(round_, solution.order()), {}, &Plan::cost);
  }

 private:
  /// The round that a child is improved on, where that isn't the true one.
  [[nodiscard]] std::optional<Round> settled_for(const Plan& parent, std::size_t generation, std::size_t child) const {
    std::optional<Round> settled;
    // Where labels only bound the cost, stopovers that are settled in advance give a second opinion.
    if (!has_exact_labels_ && (child + (ruins_and_recreates_ ? generation : 0)) % 2 == 1)
      settled = with_stopovers_of(round_, ruins_and_recreates_ ? parent : quick_plan_);
    // Leeway makes the estimates of moves loose, so it stays open only where labels price it rightly.
    const Round& base = settled ? *settled : round_;
    if (base.useful_leeway() > 0 && (child % 2 == 0 || !labels_are_exact(base))) return leaving_as(base, parent);
    return settled;
  }

  const Round& round_;
  MoveTables moves_;
  /// Where stopovers can be cut, the latest stop sets most of the cost, and few single moves change it.
  bool ruins_and_recreates_;
  bool has_exact_labels_;
  std::vector<Order> neighbourhoods_;
  Plan quick_plan_;
  std::size_t population_ = 0;
  std::size_t generations_ = 0;
  double effort_ = 0;  ///< For one child.
};

}  // namespace

Round with_stopovers_of(Round round, const Plan& plan) {
  for (const int place : plan.order)
    round.stops[place].min_stopover = round.stops[place].stopover = plan.stopovers[place];
  return round;
}

Round leaving_as(Round round, const Plan& plan) {
  round.time += plan.start;
  round.leeway = 0;
  return round;
}

Plan memetic_search(const Round& round, const Order& start, double effort, const Progress& progress) {
  const OffspringMaker offspring(round, effort);
  const std::size_t population = offspring.population();
  SharedProgress shared(progress, "searching for a fixed order", population * offspring.generations());
  std::vector<Plan> plans{plan_along(round, start)};
  for (std::size_t generation = 0; generation < offspring.generations() && plans.front().cost > 0; ++generation) {
    std::vector<Plan> children(population);
    parallel_ranges(population, 1, [&](std::size_t child, std::size_t /*end*/) {
      children[child] = offspring.child_of(plans, generation, child, shared);
    });
    // For the first half a child can only replace its own parent, so that one lucky order doesn't take over.
    if (plans.size() == population && 2 * generation < offspring.generations()) {
      for (std::size_t i = 0; i < population; ++i) plans[i] = std::ranges::min(plans[i], children[i], {}, &Plan::cost);
    } else {
      plans.insert(plans.end(), children.begin(), children.end());
    }
    keep_cheapest(plans, population);
  }
  return plans.front();
}

}  // namespace tourloop
