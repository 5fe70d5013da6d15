#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "tourloop/scenario.hpp"

namespace tourloop {

/// Stops in the order of visiting, without the depot.
using Order = std::vector<int>;

/// Which stops of a round may come next. That depends only on the set of stops served, not on their order or times,
/// so a dynamic programme over sets can keep to it.
class OrderRules {
 public:
  /// `round` has no circle of links.
  explicit OrderRules(const Scenario& round);
  /// For the stops that are left, under new numbers: `left[k]` becomes stop k, for k from 1. All others are served.
  OrderRules(const Scenario& round, std::span<const int> left);

  /// Without the depot.
  [[nodiscard]] int size() const { return static_cast<int>(predecessors_.size()) - 1; }
  /// Whether any order may be ruled out.
  [[nodiscard]] bool binds() const { return has_precedence_; }
  /// The stops that must be served before `stop`.
  [[nodiscard]] std::span<const int> predecessors(int stop) const { return predecessors_[stop]; }
  /// Whether serving `stop` can change which other stops are allowed.
  [[nodiscard]] bool affects_others(int stop) const { return has_successors_[stop] != 0; }

  [[nodiscard]] bool allows(const Order& order) const;
  /// `order` if it is allowed. Else one that is, and that keeps as close to it as a short search can.
  [[nodiscard]] Order repaired(Order order) const;

 private:
  [[nodiscard]] Order with_predecessors_first(Order order) const;

  std::vector<std::vector<int>> predecessors_;
  std::vector<char> has_successors_;
  bool has_precedence_ = false;
};

/// The beginning of an order, which grows and shrinks at its end, and what the rules allow after it.
class PartialOrder {
 public:
  /// With no stop served. `rules` must outlive it.
  explicit PartialOrder(const OrderRules& rules);

  [[nodiscard]] const Order& stops() const { return stops_; }
  [[nodiscard]] int size() const { return static_cast<int>(stops_.size()); }
  [[nodiscard]] bool has(int stop) const { return positions_[stop] != unserved; }
  /// The first of the stops that `stop` must come after which is not served, or 0.
  [[nodiscard]] int awaited_by(int stop) const;
  /// Whether `stop`, which is not served, may come next.
  [[nodiscard]] bool allows(int stop) const { return awaited_by(stop) == 0; }
  /// Whether the served stops from position `first` on could be served as `rearranged`, which permutes as many.
  bool allows_rearranged(int first, std::span<const int> rearranged);

  /// `stop` need not be allowed.
  void push(int stop);
  void keep_first(int count);

 private:
  static constexpr int unserved = std::numeric_limits<int>::max();

  const OrderRules* rules_;
  Order stops_;
  std::vector<int> positions_;      ///< By stop.
  std::vector<int> new_positions_;  ///< Scratch space.
};

}  // namespace tourloop
