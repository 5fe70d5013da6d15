#pragma once

#include <bit>
#include <span>
#include <vector>

#include "policies/solvers/planning/round.hpp"
#include "policies/solvers/search/move.hpp"

// A shortcut for move evaluation: a lower bound from the greatest lateness of a run, found in a sparse table. It
// assumes that legs take their work.
// Invariant: it is no more than the cost that a Label gives.

namespace tourloop {

/// Bounds what cuts and lateness cost after a move, in constant time.
///
/// Take the stop that would be latest if no more were cut. Each unit of that lateness is either cut or suffered, and
/// so costs at least the cheapest price or weight. Waiting is left out, which only lowers the bound.
class CutBound {
 public:
  /// `round` must outlive it.
  explicit CutBound(const Round& round);

  /// False where nothing can be cut at a price, or legs take other times than their work.
  [[nodiscard]] bool applies() const { return price_ > 0; }
  /// Follows an order that has changed from position `first` on. `stops` has place 0 before and after it.
  void follow(std::span<const int> stops, int first);

  /// Of the positions from the move's first on, when the stop before is left at `unhurried`, or sooner at `price`.
  /// `tardiness_cost` is no more than those positions cost with every stopover at its shortest.
  [[nodiscard]] double after(const Move& move, double unhurried, double price, double tardiness_cost) const;

 private:
  /// The greatest of `lateness_[0]` from `first` until `end`.
  [[nodiscard]] double latest_of(int first, int end) const {
    const int level = std::bit_width(static_cast<unsigned>(end - first)) - 1;
    return std::max(lateness_[level][first], lateness_[level][end - (1 << level)]);
  }

  const Round& round_;
  double price_;
  double lightest_;             ///< Of the weights, and the wage.
  std::vector<double> latest_;  ///< By place: the last departure that is on time after a full stopover.
  std::span<const int> stops_;
  std::vector<double> departures_;  ///< By position + 1: from a start at 0, with full stopovers and no waiting.
  std::vector<std::vector<double>> lateness_;  ///< On that clock: the greatest over 2^level positions from each.
};

}  // namespace tourloop
