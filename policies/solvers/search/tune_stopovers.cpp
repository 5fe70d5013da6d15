#include "policies/solvers/search/tune_stopovers.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

class StopoverTuner {
 public:
  StopoverTuner(FrozenCosts& costs, Plan& plan)
      : costs_(costs), round_(costs.round()), plan_(plan), leeway_(round_.useful_leeway()) {
    for (int position = 0; position < round_.size(); ++position) {
      const StopTerms& stop = stop_at(position);
      if (stop.can_be_cut()) cuttable_.push_back(position);
      longest_cut_ = std::max(longest_cut_, stop.longest_cut());
    }
  }

  void tune(int halvings) {
    plan_.cost = costs_.mean_cost(plan_);
    if (leeway_ > 0) find_start(halvings);
    if (cuttable_.empty()) return;
    try_cutting_the_first();
    descend(halvings);
    if (halvings > 1 && round_.has_jumps()) descend_from_lattice(halvings);
    if (leeway_ > 0 && halvings > 0) descend_from_other_starts(halvings);
  }

 private:
  void find_start(int halvings) {
    const int spans = halvings > 1 ? 64 : (round_.has_windows() ? 16 : 4);
    for (int point = 0; point <= spans; ++point) try_start(leeway_ * point / spans);
    settle_start(leeway_ / spans, halvings);
  }

  /// Moves the start by ever smaller steps.
  void settle_start(double step, int halvings) {
    for (int halved = 1; halved <= 4 + 3 * halvings; ++halved) {
      const double change = std::ldexp(step, -halved);
      if (!try_start(plan_.start - change)) try_start(plan_.start + change);
    }
  }

  /// An earlier start need only be as cheap. Leaves the sums of the plan unheld.
  bool try_start(double start) {
    start = std::clamp(start, 0.0, leeway_);
    if (start == plan_.start) return false;
    Plan trial = plan_;
    trial.start = start;
    trial.cost = costs_.mean_cost(trial);
    if (trial.cost >= (start < plan_.start ? plan_.cost * (1 + 1e-12) : gain_limit())) return false;
    plan_ = std::move(trial);
    return true;
  }

  /// Other stopovers can suit quite another start: descends from the best starts for the shortest and for the full.
  void descend_from_other_starts(int halvings) {
    find_start(halvings);
    Plan best = plan_;
    for (const auto stopover : {&StopTerms::min_stopover, &StopTerms::stopover}) {
      for (const int place : plan_.order) plan_.stopovers[place] = round_.stops[place].*stopover;
      plan_.cost = costs_.mean_cost(plan_);
      find_start(halvings);
      descend(halvings);
      settle_start(longest_cut_, halvings);
      if (plan_.cost < best.cost * (1 - 1e-9)) best = plan_;
      if (halvings == 1) break;
    }
    plan_ = best;
  }

  void descend(int halvings) {
    constexpr int most_sweeps = 6;
    costs_.freeze(plan_);
    hold_from(0);
    for (int halved = 0; halved <= halvings; ++halved) {
      for (int sweeps = 0; sweeps < most_sweeps && sweep(std::ldexp(longest_cut_, -halved));) ++sweeps;
    }
  }

  /// Descends again from the best few of evenly spaced stopovers, if the stops are few enough for that.
  void descend_from_lattice(int halvings) {
    constexpr double most_points = 256;
    constexpr std::size_t descents = 4;
    const auto stops = static_cast<double>(cuttable_.size());
    const int values = std::min(static_cast<int>(std::pow(most_points + 1, 1 / stops)), 16);
    if (values < 2) return;
    std::vector<Plan> lattice(static_cast<std::size_t>(std::lround(std::pow(values, stops))), plan_);
    for (std::size_t point = 0; point < lattice.size(); ++point) {
      std::size_t digits = point;
      for (const int position : cuttable_) {
        const StopTerms& stop = stop_at(position);
        const double share = static_cast<double>(digits % values) / (values - 1);
        lattice[point].stopovers[plan_.order[position]] = std::lerp(stop.min_stopover, stop.stopover, share);
        digits /= values;
      }
      lattice[point].cost = costs_.mean_cost(lattice[point]);
    }
    std::ranges::stable_sort(lattice, {}, &Plan::cost);
    Plan best = plan_;
    for (std::size_t i = 0; i < descents; ++i) {
      plan_ = lattice[i];
      descend(halvings);
      if (plan_.cost < best.cost * (1 - 1e-9)) best = plan_;
    }
    plan_ = best;
  }

  [[nodiscard]] const StopTerms& stop_at(int position) const { return round_.stops[plan_.order[position]]; }
  double& stopover_at(int position) { return plan_.stopovers[plan_.order[position]]; }
  [[nodiscard]] double gain_limit() const { return plan_.cost * (1 - 1e-9); }

  /// At one price a cut helps most when it comes early, so the best plan is often to cut just the first few in full.
  void try_cutting_the_first() {
    constexpr std::size_t most_tries = 12;
    const std::size_t tries = std::min(cuttable_.size(), most_tries);
    Plan trial = plan_;
    for (std::size_t i = 0; i <= tries; ++i) {
      for (std::size_t k = 0; k < cuttable_.size(); ++k) {
        const StopTerms& stop = stop_at(cuttable_[k]);
        trial.stopovers[plan_.order[cuttable_[k]]] =
            k < cuttable_.size() * i / tries ? stop.min_stopover : stop.stopover;
      }
      trial.cost = costs_.mean_cost(trial);
      if (trial.cost < gain_limit()) plan_ = trial;
    }
  }

  bool sweep(double step) {
    const std::size_t partners = round_.size() <= tuning.robust.most_stops_for_all_pairs ? cuttable_.size() : 2;
    bool improved = leeway_ > 0 && (try_shift(-step) || try_shift(step));
    for (std::size_t k = 0; k < cuttable_.size(); ++k) {
      const int first = cuttable_[k];
      for (const double change : {-step, step}) {
        if (room_for(first, change) == 0) continue;
        improved = try_change(first, room_for(first, change), first) || improved;
        if (leeway_ > 0 && k < partners) improved = try_against_start(first, room_for(first, change)) || improved;
        for (std::size_t other = k + 1, tried = 0; other < cuttable_.size() && tried < partners; ++other) {
          const double moved = -room_for(cuttable_[other], -room_for(first, change));
          if (moved == 0) continue;
          ++tried;
          improved = try_change(first, moved, cuttable_[other]) || improved;
        }
      }
    }
    return improved;
  }

  /// As much of `change` as the stopover at `position` allows.
  double room_for(int position, double change) {
    const StopTerms& stop = stop_at(position);
    return std::clamp(change, stop.min_stopover - stopover_at(position), stop.stopover - stopover_at(position));
  }

  void set(int position, double stopover) {
    stopover_at(position) = std::clamp(stopover, stop_at(position).min_stopover, stop_at(position).stopover);
    costs_.freeze(plan_.order[position], stopover_at(position));
  }

  /// Changes the stopover at `first`, and that at `second` by the opposite unless it is the same, if that pays.
  bool try_change(int first, double change, int second) {
    if (!tried_.emplace(first, change, second).second) return false;
    const double first_was = stopover_at(first);
    const double second_was = stopover_at(second);
    set(second, second_was - change);
    set(first, first_was + change);
    if (cost_from(first, gain_limit(), /*hold=*/false) < gain_limit()) {
      hold_from(first);
      return true;
    }
    set(first, first_was);
    set(second, second_was);
    return false;
  }

  /// Moves the start, if that pays.
  bool try_shift(double change) {
    const double was = plan_.start;
    costs_.freeze_start(plan_.start = std::clamp(was + change, 0.0, leeway_));
    if (plan_.start != was && cost_from(0, gain_limit(), /*hold=*/false) < gain_limit()) {
      hold_from(0);
      return true;
    }
    costs_.freeze_start(plan_.start = was);
    return false;
  }

  /// Changes the stopover at `position`, and the start by the opposite, if that pays.
  bool try_against_start(int position, double change) {
    const double was = stopover_at(position);
    set(position, was + change);
    if (change != 0 && try_shift(-change)) return true;
    set(position, was);
    return false;
  }

  void hold_from(int first) {
    plan_.cost = cost_from(first, never, /*hold=*/true);
    tried_.clear();
  }

  /// Stops early once the cost reaches `limit`.
  double cost_from(int first, double limit, bool hold) {
    const double price = price_of_cuts(round_, plan_);
    costs_.rewind(first);
    double cost = 0;
    for (int position = first; position <= round_.size() && cost < limit; ++position) {
      const int to = position < round_.size() ? plan_.order[position] : 0;
      cost = price + costs_.step(position == 0 ? 0 : plan_.order[position - 1], to).cost;
      if (hold) costs_.hold(position + 1);
    }
    return cost;
  }

  FrozenCosts& costs_;
  const Round& round_;
  Plan& plan_;
  double leeway_;
  std::vector<int> cuttable_;
  double longest_cut_ = 0;
  std::set<std::tuple<int, double, int>> tried_;  ///< The changes that have failed on the plan as it stands.
};

}  // namespace

void tune_stopovers(FrozenCosts& costs, Plan& plan, int halvings) {
  // The best stopover often ends just at a jump, and all that a step falls short of it is lost.
  StopoverTuner(costs, plan).tune(costs.round().has_late_costs() ? 2 * halvings + 2 : halvings);
}

}  // namespace tourloop
