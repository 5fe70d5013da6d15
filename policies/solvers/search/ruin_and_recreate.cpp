#include "policies/solvers/search/ruin_and_recreate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "policies/solvers/planning/shuffled.hpp"
#include "policies/solvers/search/insertion.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

constexpr int neighbours_to_ruin = 16;

/// Draws orders that differ from a given one in one neighbourhood.
class RuinAndRecreate {
 public:
  RuinAndRecreate(const Round& round, const std::vector<Order>& neighbourhoods, KeyedGenerator& random)
      : round_(round), random_(random), insertion_(round), neighbourhoods_(neighbourhoods) {}

  Order draw_from(Order order) {
    take_out_runs(order);
    insertion_.begin_with(order);
    taken_ = shuffled(std::move(taken_), random_);
    if (draw(3) == 0) std::ranges::stable_sort(taken_, {}, [&](int stop) { return round_.stops[stop].due; });
    // One place is barred to each, or the same stops would always go back the same way.
    for (int places = static_cast<int>(order.size()) + 1; const int stop : taken_)
      insertion_.insert(stop, /*barred=*/draw(places++));
    return insertion_.order();
  }

  /// Of the last draw and its costing, in CurrentSolution's measure.
  [[nodiscard]] double effort() const { return 0.17 * static_cast<double>(taken_.size() + 2) * round_.size(); }

 private:
  int draw(int choices) { return static_cast<int>(random_() % choices); }

  void take_out_runs(Order& order) {
    constexpr int most_runs = 4;
    constexpr int longest_run = 6;
    is_taken_.assign(round_.stops.size(), 0);
    taken_.clear();
    int runs = 1 + draw(most_runs);
    for (const int stop : neighbourhoods_[1 + draw(round_.size())]) {
      if (is_taken_[stop] != 0) continue;
      const int position = static_cast<int>(std::ranges::find(order, stop) - order.begin());
      const int length = 1 + draw(longest_run);
      const int first = std::clamp(position - draw(length), 0, round_.size() - length);
      for (const int taken : std::span(order).subspan(first, length)) {
        if (std::exchange(is_taken_[taken], 1) == 0) taken_.push_back(taken);
      }
      if (--runs == 0) break;
    }
    std::erase_if(order, [&](int stop) { return is_taken_[stop] != 0; });
  }

  const Round& round_;
  KeyedGenerator& random_;
  Insertion insertion_;
  const std::vector<Order>& neighbourhoods_;
  Order taken_;
  std::vector<char> is_taken_;
};

/// Follows the lowest fifth of the rises in cost, which gives temperatures a scale.
class SmallRise {
 public:
  [[nodiscard]] double value() const { return value_; }
  /// All rises above this count the same.
  [[nodiscard]] double horizon() const { return seen_ == 0 ? never : 2 * value_; }
  void learn(double rise) {
    const double step = std::max(0.05, 2.0 / (++seen_ + 1));
    value_ = seen_ == 1 ? rise : value_ * std::exp((rise > value_ ? 0.2 : -0.8) * step);
  }

 private:
  double value_ = 0;
  int seen_ = 0;
};

}  // namespace

bool suits_ruin_and_recreate(const Round& round) {
  return round.size() >= neighbours_to_ruin && !round.rules->binds() && !round.has_windows() && !round.has_late_costs();
}

std::vector<Order> ruin_neighbourhoods(const Round& round) {
  std::vector<Order> neighbourhoods(round.stops.size(), Order(neighbours_to_ruin));
  const Order stops = round.file_order();
  for (const int stop : stops) {
    const auto distance = [&](int other) { return std::pair(other == stop ? -1 : round.work(stop, other), other); };
    std::ranges::partial_sort_copy(stops, neighbourhoods[stop], {}, distance, distance);
  }
  return neighbourhoods;
}

Order ruined_and_recreated(const Round& round, const std::vector<Order>& neighbourhoods, Order order,
                           const Annealing& settings) {
  constexpr double first_temperature = 0.5;
  constexpr double cooling = 0.1;
  KeyedGenerator random(settings.stream);
  RuinAndRecreate step(round, neighbourhoods, random);
  const LabelCosts costs(round);
  SmallRise small_rise;
  double cost = costs.cost_of(order);
  Order best = order;
  double best_cost = cost;
  for (double done = 0, reported = 0; done < 1 && best_cost > 0; done += step.effort() / settings.effort) {
    if (settings.on_progress && done > reported + 0.01) settings.on_progress(reported = done);
    const double temperature = settings.heat * first_temperature * small_rise.value() * std::pow(cooling, done);
    const double allowed = -temperature * std::log(1 - share_from(random()));
    Order trial = step.draw_from(order);
    if (trial == order) continue;
    const double trial_cost = costs.cost_of(trial, cost + allowed + small_rise.horizon());
    if (below(trial_cost) > cost) small_rise.learn(trial_cost - cost);
    if (trial_cost > cost + allowed) continue;
    order = std::move(trial);
    cost = trial_cost;
    if (cost < best_cost) {
      best = order;
      best_cost = cost;
    }
  }
  return best;
}

}  // namespace tourloop
