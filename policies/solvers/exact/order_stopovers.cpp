#include "policies/solvers/exact/order_stopovers.hpp"

#include <utility>

#include "policies/solvers/exact/tour_ends.hpp"

namespace tourloop {

OrderStopovers::OrderStopovers(const Round& round, TimeRanges ranges)
    : round_(round),
      rounding_(round),
      wage_from_(wage_origin(round)),
      ranges_(std::move(ranges)),
      trimmed_(rounding_),
      legs_(round, rounding_),
      stops_(rounding_, wage_from_),
      positions_(round.size() + 1),
      first_solved_(round.size()) {
  positions_.back().arriving = home_curve(round, wage_from_);
}

double OrderStopovers::best_at(const Order& order, int position, double arrival) {
  const StopTerms& stop = round_.stops[order[position]];
  if (!stop.can_be_cut()) return stop.stopover;
  solve_back_to(order, position);
  return best_stopover(positions_[position].aim, 0, stop, arrival);
}

double OrderStopovers::start_for(const Order& order) {
  if (round_.useful_leeway() == 0) return 0;
  solve_back_to(order, 0);
  legs_.keep_to_range(ranges_.from(0), ranges_.until(0));
  const Onward first{positions_.front().stop, positions_.front().arriving};
  return best_start(round_, rounding_, legs_.best_of(0, {&first, 1}).curve());
}

void OrderStopovers::solve_back_to(const Order& order, int position) {
  int valid = round_.size();
  while (valid > std::max(position, first_solved_) && positions_[valid - 1].stop == order[valid - 1]) --valid;
  for (; valid > position; first_solved_ = --valid) {
    const Onward onward{positions_[valid].stop, positions_[valid].arriving};
    Solved& solved = positions_[valid - 1];
    solved.stop = order[valid - 1];
    solved.aim.clear();
    legs_.keep_to_range(ranges_.from(valid), ranges_.until(valid));
    const Curve leaving = legs_.best_of(solved.stop, {&onward, 1}).curve();
    const Curve arriving =
        ranges_.trimmed(stops_.on_arrival(leaving, round_.stops[solved.stop], solved.aim), valid, trimmed_);
    solved.arriving.assign(arriving.begin(), arriving.end());
  }
}

Plan plan_along(const Round& round, const Order& order) {
  OrderStopovers stopovers(round, TimeRanges::are_needed(round, 1) ? TimeRanges::along(round, order) : TimeRanges());
  PlannedDay day(round, stopovers.start_for(order));
  for (int i = 0; i < round.size(); ++i) day.visit(order[i], stopovers.best_at(order, i, day.arrival_at(order[i])));
  return day.finish();
}

}  // namespace tourloop
