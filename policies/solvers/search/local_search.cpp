#include "policies/solvers/search/local_search.hpp"

#include <cmath>

#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/search/move_sampler.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

Order descended(const Round& round, const Order& order) {
  LabelCosts costs(round);
  CurrentSolution held(round, costs);
  held.hold(order);
  descend(held, 0, round.size(), tuning.search.descent_reach);
  return held.order();
}

/// What random moves add to the held order's cost, ascending, without those that add nothing or aren't allowed.
std::vector<double> sampled_rises(CurrentSolution& held, MoveSampler& picker) {
  constexpr std::size_t enough = 150;
  constexpr int most_hands = 130;
  std::vector<double> rises;
  for (int hand = 0; hand < most_hands && rises.size() < enough; ++hand) {
    for (const MoveSampler::Pick& pick : picker.deal(held, never)) {
      const double rise = held.cost_after(picker.move_of(pick), never) - held.cost();
      if (rise > 1e-9 * held.cost() && rise < never) rises.push_back(rise);
    }
  }
  std::ranges::sort(rises);
  return rises;
}

/// Steers the temperature so that ever fewer moves go uphill. What a rise means changes as the order improves, so no
/// temperature that was set beforehand would do.
class CoolingSchedule {
 public:
  CoolingSchedule(const std::vector<double>& rises, double heat)
      : temperature_(heat * 0.03 * rises[rises.size() / 10]),
        hottest_(rises[rises.size() / 2]),
        first_rate_(0.05 * heat),
        last_rate_(std::min(0.002, first_rate_ / 2)) {}

  [[nodiscard]] double temperature() const { return temperature_; }
  /// `done` is the share of the annealing that is over.
  void adjust(int hands, int climbs, double done) {
    const double wanted = hands * first_rate_ * std::pow(last_rate_ / first_rate_, done);
    temperature_ = std::min(temperature_ * std::exp(0.03 * (wanted - climbs)), hottest_);
  }

 private:
  double temperature_;
  double hottest_;
  double first_rate_;  ///< Climbs for each hand of moves.
  double last_rate_;
};

/// How much work a move may add and still be looked at. It is learnt from the moves that were made, and so is wide
/// where due dates or weights count for more than the road.
class WorkLimit {
 public:
  explicit WorkLimit(const CurrentSolution& held) {
    for (int position = 0; position <= held.size(); ++position)
      usual_ += held.legs().into[position] / (held.size() + 1);
    least_ = usual_ / 10;
  }

  /// `luck` is an exponential draw, so that no move is ruled out for good.
  [[nodiscard]] double with(double luck) const { return std::max(usual_, least_) * luck; }
  void learn(double added_work) { usual_ += (std::abs(added_work) - usual_) / 64; }

 private:
  double usual_ = 0;
  double least_ = 0;
};

}  // namespace

bool descend(CurrentSolution& held, int first, int end, int reach) {
  constexpr int longest_block = 3;
  const int stops = held.size();
  const auto improve_between = [&](int a, int b) {
    const auto improves = [&](const Move& move) { return held.try_move(move, below(held.cost())); };
    if (improves(Move::swap(a, b)) || (b > a + 2 && improves(Move::reversal(a, b + 1)))) return true;
    for (int length = 1; length <= longest_block; ++length) {
      if (a + length <= b && improves(Move::relocation(a, length, b + 1))) return true;
      if (b + length <= stops && improves(Move::relocation(b, length, a))) return true;
    }
    return false;
  };
  bool improved = false;
  for (bool again = true; again && held.cost() > 0;) {
    again = false;
    for (int a = first; a < std::min(end, stops); ++a) {
      for (int b = a + 1; b < std::min(stops, a + reach); ++b) again = improve_between(a, b) || again;
    }
    improved = improved || again;
  }
  return improved;
}

Order quick_order(const Round& round) {
  Order by_due = round.file_order();
  std::ranges::stable_sort(by_due, {}, [&](int place) { return round.stops[place].due; });
  by_due = descended(round, round.rules->repaired(by_due));
  const Order by_distance = descended(round, round.nearest_order());
  return plan_along(round, by_due).cost <= plan_along(round, by_distance).cost ? by_due : by_distance;
}

void anneal(CurrentSolution& held, const Round& round, const Annealing& settings) {
  if (held.size() < 2 || held.cost() == 0) return;
  MoveSampler picker(round, settings.stream);
  const std::vector<double> rises = sampled_rises(held, picker);
  if (rises.empty()) return;
  CoolingSchedule cooling(rises, settings.heat);
  WorkLimit work_limit(held);
  Order best = held.order();
  double best_cost = held.cost();

  // Makes one move at most, as the rest of the hand was dealt for the order before. Returns whether it went uphill.
  const auto play_hand = [&] {
    const double before = held.cost();
    for (const MoveSampler::Pick& pick : picker.deal(held, settings.breadth * work_limit.with(picker.luck()))) {
      if (!held.try_move(picker.move_of(pick), before + cooling.temperature() * picker.luck())) continue;
      if (held.cost() < below(before)) work_limit.learn(pick.added_work);
      if (held.cost() < below(best_cost)) {
        best = held.order();
        best_cost = held.cost();
      }
      break;
    }
    return before < below(held.cost());
  };

  constexpr int hands_at_one_temperature = 32;
  constexpr double effort_of_a_hand = 2;
  double spent = -held.effort();
  for (double done = 0, reported = 0; done < 1 && best_cost > 0; done = (spent + held.effort()) / settings.effort) {
    int climbs = 0;
    for (int hand = 0; hand < hands_at_one_temperature; ++hand) climbs += play_hand() ? 1 : 0;
    cooling.adjust(hands_at_one_temperature, climbs, done);
    spent += hands_at_one_temperature * effort_of_a_hand;
    if (settings.on_progress && done > reported + 0.01) settings.on_progress(reported = done);
  }
  held.hold(best);
}

}  // namespace tourloop
