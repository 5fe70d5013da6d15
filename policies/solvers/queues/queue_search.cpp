#include "policies/solvers/queues/queue_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "policies/solvers/queues/perturbation.hpp"
#include "policies/solvers/queues/queue_descent.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

enum class QueueStream : std::uint8_t { search, judging, choosing, perturbations };

constexpr std::uint64_t number_of(QueueStream stream) { return static_cast<std::uint64_t>(stream); }

double budget_for(const DockedFleet& fleet) {
  const auto chooses_its_turn = [](const DockedRound& own) {
    return own.round.leeway > 0 || own.chooses_before_docks(own.round.any_order());
  };
  return (tuning.queues.least_work + tuning.queues.work_a_stop * fleet.stops) *
         (std::ranges::any_of(fleet.rounds, chooses_its_turn) ? tuning.queues.more_with_turns_to_choose : 1);
}

QueuedCosts judging_costs(const DockedFleet& fleet) {
  return {fleet, tuning.queues.judging_days(fleet.stops), number_of(QueueStream::judging)};
}

bool has_queues(const DockedFleet& fleet, const QueuedCosts& costs) {
  return costs.mean_queue() > 1e-9 * fleet.usual_stay;
}

class QueueSearch {
 public:
  QueueSearch(const DockedFleet& fleet, const QueueSearchOptions& options)
      : fleet_(fleet),
        options_(options),
        budget_(options.effort * budget_for(fleet)),
        small_(fleet, tuning.queues.search_days(fleet.stops), number_of(QueueStream::search)),
        large_(judging_costs(fleet)),
        descent_(fleet, small_, QueueDescent::Steps::coarse, options.keeps_orders, [this] { return may_go_on(1); }) {}

  FleetPlans solve(std::vector<FleetPlans> known) {
    large_.set(known.front());
    if (!has_queues(fleet_, large_)) return known.front();
    take_best_of(large_, known);
    take_best_of(large_, staggerings(large_.plans()));
    solve_again(known);
    iterate();
    known.push_back(large_.plans());
    solve_again(known);
    const double time_price = polish();
    known.push_back(large_.plans());
    QueuedCosts fresh(fleet_, tuning.queues.choosing_days(fleet_.stops), number_of(QueueStream::choosing));
    fresh.set(known.front(), time_price);
    take_best_of(fresh, known);
    return fresh.plans();
  }

 private:
  /// Polishing may take this many budgets on top of the search's one.
  static constexpr double polishing = 0.5;

  struct Found {
    FleetPlans plans;
    double cost = 0;
  };

  static bool is_clear_gain(double cost, double before) { return cost < before * (1 - 1e-3); }
  [[nodiscard]] double work() const { return small_.work() + large_.work(); }

  bool may_go_on(double budgets) {
    const double spent = (work() - work_before_) / budget_;
    constexpr double work_between_reports = 1e6;
    if (options_.report && work() >= next_report_) {
      next_report_ = work() + work_between_reports;
      options_.report(std::min((done_before_ + spent) / (1 + polishing), 1.0));
    }
    return spent < budgets;
  }

  /// Takes the cheapest of `rivals` into `costs`, and then any one vehicle's plan from another that does better still.
  /// The second part grows with the square of the vehicles, so it has a limit.
  void take_best_of(QueuedCosts& costs, const std::vector<FleetPlans>& rivals) const {
    for (const FleetPlans& rival : rivals) costs.improve(rival);
    const double limit = costs.work() + budget_;
    for (const FleetPlans& rival : rivals) {
      for (std::size_t vehicle = 0; vehicle < rival.size() && costs.work() < limit; ++vehicle) {
        if (options_.report) options_.report(done_before_ / (1 + polishing));
        costs.improve(vehicle, rival[vehicle]);
      }
    }
  }

  /// For the longer rounds that haven't yet been solved for the queues that they meet. Adds the result to `known`.
  void solve_again(std::vector<FleetPlans>& known) {
    std::vector<std::size_t> vehicles;
    for (std::size_t vehicle = 0; vehicle < fleet_.size(); ++vehicle) {
      const double docking = large_.last_docking(vehicle);
      if (fleet_.rounds[vehicle].round.size() < tuning.queues.least_stops_solved_again ||
          std::abs(docking - solved_for_[vehicle]) <= tuning.queues.shift_solved_again * fleet_.usual_stay)
        continue;
      solved_for_[vehicle] = docking;
      vehicles.push_back(vehicle);
    }
    if (options_.keeps_orders || !options_.solve_again || vehicles.empty()) return;
    known.push_back(options_.solve_again(large_.plans(), vehicles));
    take_best_of(large_, {known.back()});
  }

  /// The vehicles by what a delay costs them for each unit of time that they hold a dock, as in Smith's rule.
  std::vector<std::size_t> by_urgency(const FleetPlans& plans) {
    std::vector<double> urgencies;
    for (const Plan& plan : plans) {
      const std::size_t vehicle = urgencies.size();
      Plan late = plan;
      late.start += fleet_.usual_stay * static_cast<double>(fleet_.size()) / 2;
      const double stay = plan.stopovers[plan.order[fleet_.rounds[vehicle].first_dock(plan.order)]];
      urgencies.push_back((small_.cost_alone(vehicle, late) - small_.cost_alone(vehicle, plan)) /
                          std::max(stay, 0.01 * fleet_.usual_stay));
    }
    std::vector<std::size_t> turns = fleet_.turns(plans);
    std::ranges::stable_sort(turns, std::greater(), [&](std::size_t vehicle) { return urgencies[vehicle]; });
    return turns;
  }

  /// The best spacing for each of a few orders of the vehicles.
  std::vector<FleetPlans> staggerings(const FleetPlans& plans) {
    FleetPlans earliest = plans;
    for (Plan& plan : earliest) plan.start = 0;
    std::vector<std::size_t> as_listed(fleet_.size());
    std::iota(as_listed.begin(), as_listed.end(), 0);
    std::vector<FleetPlans> found;
    for (const auto& turns : {as_listed, fleet_.turns(plans), by_urgency(plans)}) {
      small_.set(plans);
      for (const double share : {0.3, 0.6, 0.9, 1.2}) {
        for (FleetPlans staggered : {plans, earliest}) {
          stagger(fleet_, staggered, turns, share);
          small_.improve(staggered);
        }
      }
      found.push_back(small_.plans());
    }
    return found;
  }

  /// Walks from the large sample's plans, and then from others that are far from the best, and leaves the best there.
  void iterate() {
    work_before_ = work();
    Found best{large_.plans(), large_.cost()};
    KeyedGenerator random(number_of(QueueStream::perturbations));
    FleetPlans from = best.plans;
    const double patience = tuning.queues.idle_walks * options_.effort;
    for (int idle = 0; idle < patience && best.cost > 0 && may_go_on(1); ++idle) {
      Found found = walk(from, random);
      if (is_clear_gain(found.cost, best.cost)) idle = -1;
      if (found.cost < best.cost) best = std::move(found);
      from = best.plans;
      for (std::size_t turn = 0; turn < tuning.queues.perturbations_between_walks; ++turn)
        perturb(fleet_, from, options_.keeps_orders, random);
    }
    large_.set(best.plans);
  }

  /// Descends on the small sample from perturbations of the current plans, until they cease to gain on the large one.
  Found walk(const FleetPlans& from, KeyedGenerator& random) {
    const auto vehicles = static_cast<double>(fleet_.size());
    Found best{from, never};
    Found current{from, small_.set(from)};
    const auto descend_and_judge = [&] {
      descent_.descend();
      const double cost = large_.set(small_.plans());
      if (cost > best.cost * (1 + tuning.queues.drift / vehicles)) return false;
      current = {small_.plans(), small_.cost()};
      const bool gains = is_clear_gain(cost, best.cost);
      if (cost < best.cost) best = {current.plans, cost};
      return gains;
    };
    descend_and_judge();
    for (int idle = 0; idle < tuning.queues.idle_perturbations * vehicles && best.cost > 0 && may_go_on(1); ++idle) {
      FleetPlans plans = current.plans;
      perturb(fleet_, plans, options_.keeps_orders, random);
      if (std::ranges::equal(plans, current.plans, decide_alike)) continue;
      std::vector<std::size_t> moved;
      for (std::size_t vehicle = 0; vehicle < plans.size(); ++vehicle) {
        if (plans[vehicle].order != current.plans[vehicle].order) moved.push_back(vehicle);
      }
      small_.set(current.plans);
      descent_.take_as_settled();
      small_.set(plans);
      descent_.repair(moved);
      const bool is_hopeless = small_.cost() > current.cost * (1 + tuning.queues.hopeless / vehicles);
      if (!is_hopeless && !leads_back_to(current.plans) && descend_and_judge()) idle = -1;
    }
    return best;
  }

  /// Whether the small sample's plans have the orders of `plans`, and its turns at about the same times.
  [[nodiscard]] bool leads_back_to(const FleetPlans& plans) const {
    for (std::size_t vehicle = 0; vehicle < plans.size(); ++vehicle) {
      const DockedRound& own = fleet_.rounds[vehicle];
      const Plan& plan = small_.plan(vehicle);
      const double shift = own.first_arrival(plan) - own.first_arrival(plans[vehicle]);
      if (plan.order != plans[vehicle].order || std::abs(shift) > fleet_.usual_stay / 8) return false;
    }
    return fleet_.turns(small_.plans()) == fleet_.turns(plans);
  }

  /// Returns the price of duration that it adds, so that of plans that cost all but the same, it takes the shortest.
  double polish() {
    const FleetPlans plans = large_.plans();
    const double cost = large_.cost();
    const double duration = large_.set(plans, 1) - cost;
    const double time_price = std::max(duration > 0 ? 1e-3 * cost / duration : 0, 1e-9);
    large_.set(plans, time_price);
    work_before_ = work();
    done_before_ = 1;
    QueueDescent(fleet_, large_, QueueDescent::Steps::fine, options_.keeps_orders, [this] {
      return may_go_on(polishing);
    }).descend();
    return time_price;
  }

  const DockedFleet& fleet_;
  const QueueSearchOptions& options_;
  double budget_;
  QueuedCosts small_;
  QueuedCosts large_;
  QueueDescent descent_;
  /// By vehicle: its mean time of getting its last dock when it was last solved again.
  std::vector<double> solved_for_ = std::vector<double>(fleet_.size(), never);
  double next_report_ = 0;
  double work_before_ = 0;  ///< When the present stage began.
  double done_before_ = 0;  ///< The budgets of the stages before it.
};

}  // namespace

bool meets_queues(const DockedFleet& fleet, const FleetPlans& plans) {
  QueuedCosts costs = judging_costs(fleet);
  costs.set(plans);
  return has_queues(fleet, costs);
}

FleetPlans search_for_queues(const DockedFleet& fleet, const std::vector<FleetPlans>& known,
                             const QueueSearchOptions& options) {
  return QueueSearch(fleet, options).solve(known);
}

}  // namespace tourloop
