#include "policies/solvers/search/current_solution.hpp"

#include <cassert>
#include <cmath>

#include "policies/solvers/evaluation/positive_part.hpp"

namespace tourloop {

CurrentSolution::CurrentSolution(const Round& round, OrderCosts& costs, double step_effort)
    : round_(round),
      costs_(costs),
      step_effort_(step_effort),
      stops_(round.size() + 2),
      positions_(round.size() + 1),
      works_into_(round.size() + 1),
      sums_(round.size() + 2),
      served_(*round.rules) {
  has_due_dates_ = round.duration_cost > 0;
  if (round.useful_leeway() > 0 && round.duration_cost > 0) {
    dearest_cut_ = round.duration_cost;
    longest_cut_ = round.leeway;
  }
  for (const StopTerms& stop : round.stops) {
    has_due_dates_ = has_due_dates_ || stop.charges_lateness();
    if (!stop.can_be_cut()) continue;
    dearest_cut_ = std::max(dearest_cut_, stop.stopover_cost);
    longest_cut_ = std::max(longest_cut_, stop.longest_cut());
  }
}

void CurrentSolution::hold(const Order& order, int first, double time) {
  std::ranges::copy(order, stops_.begin() + 1);
  for (int position = 0; position < first; ++position) positions_[order[position]] = position;
  assert(first > 0 || round_.rules->allows(order));
  served_.keep_first(0);
  sums_[first] = {.departure = time, .cost = Label::at_start(round_).cost};
  cost_from(first);
}

void CurrentSolution::cost_from(int first) {
  costs_.rewind(first);
  for (int position = first; position <= size(); ++position) {
    const int from = stop_at(position - 1);
    const int to = stop_at(position);
    const StopTerms& stop = round_.stops[to];
    const Reached reached = costs_.step(from, to);
    costs_.hold(position + 1);
    const double begin = reached.departure - stop.min_stopover;
    const double wage = to == 0 ? round_.duration_cost : 0;
    const double time_cost = reached.tardiness_cost + reached.duration_cost;
    const Sums& before = sums_[position];
    sums_[position + 1] = {
        .arrival = reached.arrival,
        .departure = reached.departure,
        .cost = reached.cost,
        .tardiness_cost = before.tardiness_cost + time_cost,
        .flat_cost = before.flat_cost + stop.late_cost * reached.late_share,
        .cut_cost = before.cut_cost + (reached.cost - before.cost - time_cost - reached.road_cost),
        .late_weight = before.late_weight + stop.weight * reached.late_share + wage,
        .weight = before.weight + stop.weight + wage,
        .signed_tardiness_cost = before.signed_tardiness_cost +
                                 (stop.weight > 0 ? stop.weight * stop.overrun(begin, reached.departure) : 0) +
                                 reached.duration_cost,
        .wait = before.wait + std::max(begin - reached.arrival, 0.0),
        .work = before.work + round_.work(from, to),
        .work_backwards = before.work_backwards + round_.work(to, from)};
    positions_[to] = position;
    works_into_[position] = round_.work(from, to);
  }
  if (round_.rules->binds()) {
    served_.keep_first(first);
    while (served_.size() < size()) served_.push(stop_at(served_.size()));
  }
  steps_ += size() + 1 - first;
}

bool CurrentSolution::try_move(const Move& move, double limit) {
  const double predicted = cost_after(move, limit);
  if (predicted >= limit) return false;
  std::ranges::copy(changed_, stops_.begin() + 1 + move.first);
  cost_from(move.first);
  assert(std::abs(cost() - predicted) <= 1e-9 * std::abs(predicted));
  return true;
}

template <class Walk>
double CurrentSolution::cost_along(Walk& walk, const Move& move, double limit) {
  constexpr int steps_between_estimates = 4;
  Reached reached{.cost = sums_[move.first].cost};
  double cut_cost = sums_[move.first].cut_cost;
  for (int at = stop_at(move.first - 1), position = move.first; position <= size(); ++position) {
    const int next = position < move.end ? changed_[position - move.first] : stop_at(position);
    cut_cost -= reached.cost;
    reached = walk.step(at, next);
    cut_cost += reached.cost - reached.tardiness_cost - reached.road_cost;
    ++steps_;
    if (reached.cost >= limit) return limit;
    at = next;
    if (position < move.end || (position - move.end) % steps_between_estimates != 0 || position == size()) continue;
    // Back on the current order: estimate the rest again, from the true cost so far.
    Estimate rest{at, reached.departure};
    const double shift = pass_run(rest, position + 1, size() + 1);
    const Sums& here = sums_[position + 1];
    const double other_costs = cost() - here.cost - (sums_.back().tardiness_cost - here.tardiness_cost);
    // What was cut sooner than before needn't be cut later.
    const double saved = cuts_saved(position + 1, shift) + std::max(cut_cost - here.cut_cost, 0.0);
    if (reached.cost + rest.tardiness_cost + other_costs - saved >= limit) return limit;
  }
  return reached.cost;
}

[[gnu::flatten]] double CurrentSolution::cost_after(const Move& move, double limit) {
  ++moves_;
  if (!may_cost_less(move, limit)) return limit;
  changed_.clear();
  for (const Move::Run& run : move.runs()) {
    for (int i = run.first; i < run.end; ++i)
      changed_.push_back(stop_at(run.reversed ? run.first + run.end - 1 - i : i));
  }
  if (round_.rules->binds()) {
    moves_ += changed_.size() / 8;
    if (!served_.allows_rearranged(move.first, changed_)) return limit;
  }

  if (labels_ != nullptr) {
    LabelWalk walk = labels_->walk_from(move.first);
    return cost_along(walk, move, limit);
  }
  costs_.rewind(move.first);
  return cost_along(costs_, move, limit);
}

double CurrentSolution::added_work(const Move& move) const {
  double work = sums_[move.first].work - sums_[move.end + 1].work;
  int at = stop_at(move.first - 1);
  for (const Move::Run& run : move.runs()) {
    const Sums& first = sums_[run.first + 1];
    const Sums& last = sums_[run.end];
    work += round_.work(at, stop_at(run.reversed ? run.end - 1 : run.first));
    work += run.reversed ? last.work_backwards - first.work_backwards : last.work - first.work;
    at = stop_at(run.reversed ? run.first : run.end - 1);
  }
  return work + round_.work(at, stop_at(move.end));
}

bool CurrentSolution::may_cost_less(const Move& move, double limit) const {
  double room = limit - cost();
  if (round_.travel_cost > 0) room -= round_.travel_cost * added_work(move);
  if (!has_due_dates_) return room > 0;

  room += sums_.back().tardiness_cost - sums_[move.first].tardiness_cost;
  const double most_room = room + (sums_.back().cut_cost - sums_[move.first].cut_cost);
  Estimate estimate{stop_at(move.first - 1), sums_[move.first].departure};
  double shift = 0;  // The furthest that a run moves forward.
  for (const Move::Run& run : move.runs()) {
    if (run.reversed || run.end - run.first == 1) {
      for (int i = run.end - 1; i >= run.first; --i) {
        pass_stop(estimate, stop_at(i));
        if (estimate.tardiness_cost >= most_room) return false;
      }
    } else {
      shift = std::min(shift, pass_run(estimate, run.first, run.end));
    }
  }
  shift = std::min(shift, pass_run(estimate, move.end, size() + 1));
  return estimate.tardiness_cost < room + cuts_saved(move.first, shift);
}

void CurrentSolution::pass_stop(Estimate& estimate, int stop) const {
  const StopTerms& next = round_.stops[stop];
  const double begin = next.begin(round_.arrival(estimate.at, stop, estimate.time));
  estimate.at = stop;
  estimate.time = begin + next.min_stopover;
  const double overrun = next.overrun(begin, estimate.time);
  estimate.tardiness_cost += next.late_cost > 0 ? next.cost_of_lateness(overrun) : next.weight * positive_part(overrun);
}

double CurrentSolution::pass_run(Estimate& estimate, int first, int end) const {
  const Sums& before = sums_[first];
  const Sums& after = sums_[end];
  const double shift = round_.arrival(estimate.at, stop_at(first), estimate.time) - sums_[first + 1].arrival;
  // Waiting takes up a delay. That it also ends a gain is left out, which errs on the side of trying the move.
  const double felt = std::max(shift - (after.wait - before.wait), -positive_part(-shift));
  const double flat = after.flat_cost - before.flat_cost;
  const double tangent =
      after.tardiness_cost - before.tardiness_cost - flat + felt * (after.late_weight - before.late_weight);
  const double all_late =
      after.signed_tardiness_cost - before.signed_tardiness_cost + felt * (after.weight - before.weight);
  estimate.tardiness_cost += positive_part(std::max(tangent, all_late)) + (flat != 0 && shift >= 0 ? flat : 0);
  estimate.at = stop_at(end - 1);
  estimate.time = after.departure + felt;
  return shift;
}

double CurrentSolution::cuts_saved(int first, double shift) const {
  if (dearest_cut_ == 0) return 0;
  return std::min(sums_.back().cut_cost - sums_[first].cut_cost, dearest_cut_ * (positive_part(-shift) + longest_cut_));
}

}  // namespace tourloop
