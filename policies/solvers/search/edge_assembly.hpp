#pragma once

#include <vector>

#include "policies/solvers/evaluation/order_costs.hpp"

// Recombination for the memetic algorithm.
// Invariant: an order is replaced only by an allowed one that costs less.

namespace tourloop {

/// Improves an order with legs of another, after the edge assembly crossover of Nagata and Kobayashi.
///
/// The legs in which two orders differ fall into rings, in each of which legs of the one and of the other take turns.
/// Taking the other's legs of one ring leaves a tour and some loops, which are spliced in where that adds least work.
class EdgeAssembly {
 public:
  /// `round` must outlive it.
  explicit EdgeAssembly(const Round& round) : round_(round), costs_(round) {}

  /// Takes the ring of `other` that gains most, if any gains and leaves the two different. Returns whether it did.
  bool improve(Order& order, const Order& other);

 private:
  /// By place: the one that follows it.
  using Nexts = std::vector<int>;

  [[nodiscard]] Nexts nexts_of(const Order& order) const;
  /// Puts in `child_` the tour that `nexts_` gives once its loops are spliced in.
  void join_loops();

  const Round& round_;
  LabelCosts costs_;
  Nexts nexts_;
  Order child_;
  Order loop_;
  std::vector<char> is_in_tour_;
};

}  // namespace tourloop
