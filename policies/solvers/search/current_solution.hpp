#pragma once

#include <vector>

#include "policies/solvers/evaluation/order_costs.hpp"
#include "policies/solvers/search/move.hpp"

// Move evaluation for local search, by sums over prefixes of the order (Kindervater and Savelsbergh, 1997).
// Invariant: the order is allowed, and after a move it costs what `cost_after` predicted.

namespace tourloop {

/// The order that a local search holds, with running sums from which most moves are turned down in constant time.
///
/// A move shifts runs of stops in time. Flat prices count where it moves later. The rest of its tardiness is convex in
/// that shift, so it lies above its tangent and above the line on which every stop is late. Only a move that passes
/// that estimate is costed stop by stop. Under windows, noise and cuts the estimate is no strict bound, which can lose
/// a move but never miscost one. The wage counts as the tardiness of a stop at the end that is always late. A move that
/// the round's rules forbid is turned down.
class CurrentSolution {
 public:
  /// `round` and `costs` must outlive it. Their `step_effort` is the time of a step, in moves that are only estimated.
  template <class Costs>
  CurrentSolution(const Round& round, Costs& costs) : CurrentSolution(round, costs, costs.step_effort()) {}

  /// Holds `order`. The stops before position `first` are past, and the last of them was left at `time`.
  void hold(const Order& order, int first, double time);
  void hold(const Order& order) { hold(order, 0, round_.time); }
  /// Makes `move` if the order then costs less than `limit`.
  bool try_move(const Move& move, double limit);
  /// What the order would cost after `move`; or, if that is `limit` or more, anything that is too.
  double cost_after(const Move& move, double limit);

  [[nodiscard]] int size() const { return round_.size(); }
  [[nodiscard]] int stop_at(int position) const { return stops_[position + 1]; }
  [[nodiscard]] int position_of(int stop) const { return positions_[stop]; }
  [[nodiscard]] Order order() const { return {stops_.begin() + 1, stops_.end() - 1}; }
  [[nodiscard]] double cost() const { return sums_.back().cost; }
  /// The work of legs by positions from -1 to `size`, of which those two are the depot's. A copy lives in registers.
  struct Legs {
    const int* stops;
    const double* works;
    std::size_t places;
    const double* into;

    [[nodiscard]] double between(int from, int to) const { return works[stops[from] * places + stops[to]]; }
  };
  /// Follows the current order as it changes.
  [[nodiscard]] Legs legs() const { return {&stops_[1], round_.works.data(), round_.stops.size(), works_into_.data()}; }
  /// What driving the run from `first` until `end` backwards adds to the work within it.
  [[nodiscard]] double work_of_turning(int first, int end) const {
    return (sums_[end].work_backwards - sums_[end].work) - (sums_[first + 1].work_backwards - sums_[first + 1].work);
  }
  /// The work so far, counted in moves that were only estimated.
  [[nodiscard]] double effort() const {
    return static_cast<double>(moves_) + step_effort_ * static_cast<double>(steps_);
  }

 private:
  /// Over the stops before a position; the times are those of the last of them.
  struct Sums {
    double arrival = 0;
    double departure = 0;
    double cost = 0;
    double tardiness_cost = 0;
    double flat_cost = 0;  ///< The part of that which is flat prices.
    double cut_cost = 0;
    double late_weight = 0;
    double weight = 0;
    double signed_tardiness_cost = 0;  ///< As if being early paid what being late costs.
    double wait = 0;
    double work = 0;
    double work_backwards = 0;  ///< Of the same legs driven the other way.
  };
  /// A vehicle part of the way through a changed order.
  struct Estimate {
    int at = 0;
    double time = 0;
    double tardiness_cost = 0;
  };

  CurrentSolution(const Round& round, OrderCosts& costs, double step_effort);

  void cost_from(int first);
  /// `cost_after`, once the move is in `changed_` and `walk` stands before it.
  template <class Walk>
  double cost_along(Walk& walk, const Move& move, double limit);
  [[nodiscard]] double added_work(const Move& move) const;
  [[nodiscard]] bool may_cost_less(const Move& move, double limit) const;
  void pass_stop(Estimate& estimate, int stop) const;
  /// Returns how much later than now the run begins.
  double pass_run(Estimate& estimate, int first, int end) const;
  [[nodiscard]] double cuts_saved(int first, double shift) const;

  const Round& round_;
  OrderCosts& costs_;
  const LabelCosts* labels_ = dynamic_cast<const LabelCosts*>(&costs_);  ///< Their steps are too short for a call.
  double step_effort_;
  bool has_due_dates_ = false;
  double dearest_cut_ = 0;
  double longest_cut_ = 0;
  Order stops_;  ///< With place 0 before and after.
  std::vector<int> positions_;
  std::vector<double> works_into_;
  std::vector<Sums> sums_;
  Order changed_;
  PartialOrder served_;  ///< The whole order, where the round's rules bind.
  std::size_t moves_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace tourloop
