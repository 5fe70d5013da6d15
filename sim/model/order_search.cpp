#include "sim/model/order_search.hpp"

#include <algorithm>
#include <unordered_set>
#include <vector>

namespace tourloop {
namespace {

class OrderSearch {
 public:
  OrderSearch(const OrderRules& rules, const Order& preferred, int steps)
      : rules_(rules), served_(rules), steps_left_(steps), is_served_(rules.size() + 1) {
    for (const int stop : preferred) {
      const std::span<const double> change = rules.change_at(stop);
      if (std::ranges::all_of(change, [](double added) { return added <= 0; })) {
        early_.push_back(stop);
      } else {
        const bool only_adds = std::ranges::all_of(change, [](double added) { return added >= 0; });
        (only_adds && !rules.has_successors(stop) ? last_ : choices_).push_back(stop);
      }
    }
  }

  FeasibleOrder run() {
    if (!can_fit()) return {};
    if (extend()) return {served_.stops()};
    return {std::nullopt, steps_left_ >= 0};
  }

 private:
  /// The load at the end of the tour is the same in every order. After a stop it is at least what the stop adds.
  [[nodiscard]] bool can_fit() const {
    for (std::size_t measure = 0; measure < rules_.first_load().size() && rules_.size() > 0; ++measure) {
      double load = rules_.first_load()[measure];
      for (int stop = 1; stop <= rules_.size(); ++stop) {
        load += rules_.change_at(stop)[measure];
        if (!rules_.is_within_capacity(measure, rules_.change_at(stop)[measure])) return false;
      }
      if (!rules_.is_within_capacity(measure, load)) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_open(int stop) const { return !served_.has(stop) && served_.allows(stop); }

  // NOLINTNEXTLINE(misc-no-recursion): as deep as the round has stops.
  bool extend_by(int stop) {
    served_.push(stop);
    is_served_[stop] = true;
    if (extend()) return true;
    is_served_[stop] = false;
    served_.keep_first(served_.size() - 1);
    return false;
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  bool extend() {
    if (served_.stops().size() == early_.size() + choices_.size()) {
      for (const int stop : last_) served_.push(stop);
      return true;
    }
    if (--steps_left_ < 0 || dead_ends_.contains(is_served_)) return false;
    for (const int stop : early_) {
      if (is_open(stop)) return extend_by(stop);
    }
    for (const int stop : choices_) {
      if (is_open(stop) && extend_by(stop)) return true;
      if (steps_left_ < 0) return false;
    }
    dead_ends_.insert(is_served_);
    return false;
  }

  const OrderRules& rules_;
  PartialOrder served_;
  int steps_left_;
  Order early_;
  Order choices_;
  Order last_;
  std::vector<bool> is_served_;
  std::unordered_set<std::vector<bool>> dead_ends_;
};

}  // namespace

std::optional<Order> greedy_order(const OrderRules& rules, Order preferred) {
  PartialOrder served(rules);
  for (auto open = preferred.begin(); open != preferred.end(); ++open) {
    const auto next = std::find_if(open, preferred.end(), [&](int stop) { return served.allows(stop); });
    if (next == preferred.end()) return std::nullopt;
    served.push(*next);
    std::rotate(open, next, next + 1);
  }
  return preferred;
}

FeasibleOrder searched_order(const OrderRules& rules, const Order& preferred, int steps) {
  return OrderSearch(rules, preferred, steps).run();
}

}  // namespace tourloop
