#include "sim/model/order_rules.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tourloop {
namespace {

std::vector<int> all_stops_of(const Scenario& round) {
  std::vector<int> stops(round.stops.size());
  std::iota(stops.begin(), stops.end(), 0);
  return stops;
}

}  // namespace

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
  }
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

Order OrderRules::repaired(Order order) const { return with_predecessors_first(std::move(order)); }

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

PartialOrder::PartialOrder(const OrderRules& rules) : rules_(&rules), positions_(rules.size() + 1, unserved) {}

int PartialOrder::awaited_by(int stop) const {
  const std::span<const int> earlier = rules_->predecessors(stop);
  const auto found = std::ranges::find_if_not(earlier, [&](int one) { return has(one); });
  return found == earlier.end() ? 0 : *found;
}

bool PartialOrder::allows_rearranged(int first, std::span<const int> rearranged) {
  new_positions_.resize(positions_.size());
  for (int position = first; const int stop : rearranged) new_positions_[stop] = position++;
  return std::ranges::all_of(rearranged, [&](int stop) {
    return std::ranges::all_of(rules_->predecessors(stop), [&](int earlier) {
      return positions_[earlier] < first || new_positions_[earlier] < new_positions_[stop];
    });
  });
}

void PartialOrder::push(int stop) {
  positions_[stop] = size();
  stops_.push_back(stop);
}

void PartialOrder::keep_first(int count) {
  for (; size() > count; stops_.pop_back()) positions_[stops_.back()] = unserved;
}

}  // namespace tourloop
