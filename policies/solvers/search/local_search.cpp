#include "policies/solvers/search/local_search.hpp"

#include <cmath>

#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

Order descended(const Round& round, const Order& order) {
  LabelCosts costs(round);
  CurrentSolution solution(round, costs);
  solution.hold(order);
  descend(solution, 0, round.size(), tuning.search.descent_reach);
  return solution.order();
}

/// What random moves add to the current order's cost, ascending, without those that add nothing or aren't allowed.
std::vector<double> sampled_rises(CurrentSolution& solution, MoveSampler& sampler) {
  constexpr std::size_t enough = 150;
  constexpr int most_batches = 130;
  std::vector<double> rises;
  for (int batch = 0; batch < most_batches && rises.size() < enough; ++batch) {
    for (const MoveSampler::Candidate& candidate : sampler.next_batch(solution, never)) {
      const double rise = solution.cost_after(sampler.move_of(candidate), never) - solution.cost();
      if (rise > 1e-9 * solution.cost() && rise < never) rises.push_back(rise);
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
  void adjust(int batches, int climbs, double done) {
    const double wanted = batches * first_rate_ * std::pow(last_rate_ / first_rate_, done);
    temperature_ = std::min(temperature_ * std::exp(0.03 * (wanted - climbs)), hottest_);
  }

 private:
  double temperature_;
  double hottest_;
  double first_rate_;  ///< Climbs for each batch of moves.
  double last_rate_;
};

/// How much work a move may add and still be looked at. It is learnt from the moves that were made, and so is wide
/// where due dates or weights count for more than the road.
class WorkLimit {
 public:
  explicit WorkLimit(const CurrentSolution& solution) {
    for (int position = 0; position <= solution.size(); ++position)
      usual_ += solution.legs().into[position] / (solution.size() + 1);
    least_ = usual_ / 10;
  }

  /// `exponential` is an exponential draw, so that no move is ruled out for good.
  [[nodiscard]] double with(double exponential) const { return std::max(usual_, least_) * exponential; }
  void learn(double added_work) { usual_ += (std::abs(added_work) - usual_) / 64; }

 private:
  double usual_ = 0;
  double least_ = 0;
};

}  // namespace

bool descend(CurrentSolution& solution, int first, int end, int reach) {
  constexpr int longest_block = 3;
  const int stops = solution.size();
  const auto improve_between = [&](int a, int b) {
    const auto improves = [&](const Move& move) { return solution.try_move(move, below(solution.cost())); };
    if (improves(Move::swap(a, b)) || (b > a + 2 && improves(Move::reversal(a, b + 1)))) return true;
    for (int length = 1; length <= longest_block; ++length) {
      if (a + length <= b && improves(Move::relocation(a, length, b + 1))) return true;
      if (b + length <= stops && improves(Move::relocation(b, length, a))) return true;
    }
    return false;
  };
  bool improved = false;
  for (bool again = true; again && solution.cost() > 0;) {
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

void anneal(CurrentSolution& solution, const MoveTables& moves, const Annealing& settings) {
  if (solution.size() < 2 || solution.cost() == 0) return;
  MoveSampler sampler(moves, settings.stream);
  const std::vector<double> rises = sampled_rises(solution, sampler);
  if (rises.empty()) return;
  CoolingSchedule cooling(rises, settings.heat);
  WorkLimit work_limit(solution);
  Order best = solution.order();
  double best_cost = solution.cost();

  // Makes one move at most, as the rest of the batch was drawn for the order before. Returns whether it went uphill.
  const auto try_batch = [&] {
    const double before = solution.cost();
    for (const MoveSampler::Candidate& candidate :
         sampler.next_batch(solution, settings.breadth * work_limit.with(sampler.exponential()))) {
      if (!solution.try_move(sampler.move_of(candidate), before + cooling.temperature() * sampler.exponential()))
        continue;
      if (solution.cost() < below(before)) work_limit.learn(candidate.added_work);
      if (solution.cost() < below(best_cost)) {
        best = solution.order();
        best_cost = solution.cost();
      }
      break;
    }
    return before < below(solution.cost());
  };

  constexpr int batches_at_one_temperature = 32;
  constexpr double effort_of_a_batch = 2;
  double spent = -solution.effort();
  for (double done = 0, reported = 0; done < 1 && best_cost > 0; done = (spent + solution.effort()) / settings.effort) {
    int climbs = 0;
    for (int batch = 0; batch < batches_at_one_temperature; ++batch) climbs += try_batch() ? 1 : 0;
    cooling.adjust(batches_at_one_temperature, climbs, done);
    spent += batches_at_one_temperature * effort_of_a_batch;
    if (settings.on_progress && done > reported + 0.01) settings.on_progress(reported = done);
  }
  solution.hold(best);
}

}  // namespace tourloop
