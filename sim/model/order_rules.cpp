#include "sim/model/order_rules.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>
#include <utility>

#include "sim/model/order_search.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::vector<int> all_stops_of(const Scenario& round) {
  std::vector<int> stops(round.stops.size());
  std::iota(stops.begin(), stops.end(), 0);
  return stops;
}

}  // namespace

std::vector<int> predecessors_of(const Scenario& scenario, int stop) {
  std::vector<int> earlier = scenario.stops[stop].after;
  for (int other = 0; other < scenario.size(); ++other) {
    const bool is_linked = scenario.stops[stop].loaded_at == other || scenario.stops[other].unloaded_at == stop;
    if (is_linked && std::ranges::count(earlier, other) == 0) earlier.push_back(other);
  }
  return earlier;
}

OrderRules::OrderRules(const Scenario& round) : OrderRules(round, all_stops_of(round)) {}

OrderRules::OrderRules(const Scenario& round, std::span<const int> left)
    : predecessors_(left.size()), has_successors_(left.size()) {
  std::vector<int> renumbered(round.stops.size());
  for (int stop = 1; stop <= size(); ++stop) renumbered[left[stop]] = stop;
  const auto link = [&](int earlier, int later) {
    if (renumbered[earlier] == 0 || renumbered[later] == 0) return;
    predecessors_[renumbered[later]].push_back(renumbered[earlier]);
    has_successors_[renumbered[earlier]] = 1;
    has_precedence_ = true;
  };
  for (int stop = 1; stop < round.size(); ++stop) {
    for (const int earlier : round.stops[stop].after) link(earlier, stop);
    link(round.stops[stop].loaded_at.value_or(0), stop);
    link(stop, round.stops[stop].unloaded_at.value_or(0));
  }
  take_loads(round, renumbered);
  if (!can_overload_) return;
  for (const Schedule& schedule : round.schedules) {
    Order& order = schedules_.emplace_back();
    for (const int stop : schedule.order) order.push_back(renumbered[stop]);
    std::erase(order, 0);
  }
}

void OrderRules::take_loads(const Scenario& round, std::span<const int> renumbered) {
  std::size_t measures = round.capacity.size();
  for (const Stop& stop : round.stops) measures = std::max({measures, stop.deliver.size(), stop.collect.size()});
  first_load_.resize(measures);
  changes_.resize(predecessors_.size() * measures);
  Amount handled(measures);
  // What is loaded at the depot, or at a stop that is served, is in the first load.
  const auto ship = [&](int from, std::optional<int> to, const Amount& amount) {
    std::ranges::transform(amount, handled, handled.begin(), std::plus());
    if (amount.empty() || (to && renumbered[*to] == 0)) return;
    shipments_.push_back({renumbered[from], renumbered[to.value_or(0)], amount});
  };
  for (int number = 1; number < round.size() && measures > 0; ++number) {
    const Stop& stop = round.stops[number];
    ship(stop.loaded_at.value_or(0), number, stop.deliver);
    ship(number, stop.unloaded_at, stop.collect);
  }
  for (const auto& [from, to, amount] : shipments_) {
    for (std::size_t measure = 0; measure < amount.size(); ++measure) {
      (from == 0 ? first_load_[measure] : changes_[from * measures + measure]) += amount[measure];
      if (to != 0) changes_[to * measures + measure] -= amount[measure];
    }
  }
  constexpr double rounding = 2e-13;
  capacity_ = round.capacity;
  limits_.assign(measures, never);
  for (std::size_t measure = 0; measure < round.capacity.size(); ++measure) {
    limits_[measure] = round.capacity[measure] + rounding * handled[measure];
    double most = first_load_[measure];
    for (int stop = 1; stop <= size(); ++stop) most += std::max(change_at(stop)[measure], 0.0);
    can_overload_ = can_overload_ || !is_within_capacity(measure, most);
  }
}

Amount OrderRules::load_after(std::span<const int> served) const {
  Amount load = first_load_;
  for (const int stop : served) std::ranges::transform(load, change_at(stop), load.begin(), std::plus());
  return load;
}

std::optional<std::size_t> OrderRules::first_overload(std::span<const int> order) const {
  PartialOrder served(*this);
  if (!served.fits(0)) return 0;
  for (const int stop : order) {
    served.push(stop);
    if (!served.fits(0)) return served.size();
  }
  return std::nullopt;
}

bool OrderRules::allows(const Order& order) const {
  if (!binds()) return true;
  PartialOrder served(*this);
  for (const int stop : order) {
    if (!served.allows(stop)) return false;
    served.push(stop);
  }
  return true;
}

Order OrderRules::repaired(Order order) const {
  order = with_predecessors_first(std::move(order));
  if (!can_overload_) return order;
  if (auto near = greedy_order(*this, order)) return std::move(*near);
  constexpr int steps_a_stop = 20;
  FeasibleOrder found = searched_order(*this, order, steps_a_stop * size());
  if (!found.order) found = feasible_order();
  if (found.order) return std::move(*found.order);
  throw InputError(found.is_decided ? "no order of the stops that are left keeps to the capacity"
                                    : "no order of the stops that are left was found that keeps to the capacity");
}

FeasibleOrder OrderRules::feasible_order() const {
  for (const Order& schedule : schedules_) {
    if (std::ssize(schedule) == size() && allows(schedule)) return {schedule};
  }
  Order order(size());
  std::iota(order.begin(), order.end(), 1);
  constexpr int most_stops_looked_at = 50'000'000;  // About a second.
  return searched_order(*this, order, most_stops_looked_at / (size() + 50));
}

Order OrderRules::with_predecessors_first(Order order) const {
  if (!has_precedence_) return order;
  PartialOrder served(*this);
  std::ranges::reverse(order);
  while (!order.empty()) {
    const int stop = order.back();
    if (const int awaited = served.awaited_by(stop); awaited != 0) {
      order.push_back(awaited);
      continue;
    }
    order.pop_back();
    if (!served.has(stop)) served.push(stop);
  }
  return served.stops();
}

PartialOrder::PartialOrder(const OrderRules& rules) : rules_(&rules), positions_(rules.size() + 1, unserved) {
  if (!rules.can_overload()) return;
  loads_ = rules.first_load();
  loads_.resize(loads_.size() * positions_.size());
}

int PartialOrder::awaited_by(int stop) const {
  const std::span<const int> earlier = rules_->predecessors(stop);
  const auto found = std::ranges::find_if_not(earlier, [&](int one) { return has(one); });
  return found == earlier.end() ? 0 : *found;
}

bool PartialOrder::fits(int stop) const { return keeps_capacity(size(), {&stop, 1}); }

bool PartialOrder::keeps_capacity(int first, std::span<const int> next) const {
  const std::size_t measures = rules_->can_overload() ? rules_->first_load().size() : 0;
  for (std::size_t measure = 0; measure < measures; ++measure) {
    double load = loads_[first * measures + measure];
    for (const int stop : next) {
      load += rules_->change_at(stop)[measure];
      if (!rules_->is_within_capacity(measure, load)) return false;
    }
  }
  return true;
}

void PartialOrder::keep_choices(std::vector<int>& open) const {
  std::erase_if(open, [&](int stop) { return awaited_by(stop) != 0; });
  if (!rules_->can_overload() || std::ranges::none_of(open, [&](int stop) { return fits(stop); })) return;
  std::erase_if(open, [&](int stop) { return !fits(stop); });
}

bool PartialOrder::allows_rearranged(int first, std::span<const int> rearranged) {
  if (!keeps_capacity(first, rearranged)) return false;
  new_positions_.resize(positions_.size());
  for (int position = first; const int stop : rearranged) new_positions_[stop] = position++;
  return std::ranges::all_of(rearranged, [&](int stop) {
    return std::ranges::all_of(rules_->predecessors(stop), [&](int earlier) {
      return positions_[earlier] < first || new_positions_[earlier] < new_positions_[stop];
    });
  });
}

void PartialOrder::push(int stop) {
  assert(stop != 0);  // There is no row of loads for after the return.
  if (rules_->can_overload()) {
    const std::span<const double> change = rules_->change_at(stop);
    const std::span<double> loads = std::span(loads_).subspan(stops_.size() * change.size());
    std::ranges::transform(change, loads, loads.subspan(change.size()).begin(), std::plus());
  }
  positions_[stop] = size();
  stops_.push_back(stop);
}

void PartialOrder::keep_first(int count) {
  for (; size() > count; stops_.pop_back()) positions_[stops_.back()] = unserved;
}

}  // namespace tourloop
