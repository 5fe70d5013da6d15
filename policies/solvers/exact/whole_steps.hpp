#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "policies/solvers/exact/whole_round.hpp"
#include "policies/solvers/recursion/sweep.hpp"

// The two steps of the backward induction on an integer clock: a minimum over shifted rows for a leg, and a sliding
// minimum for a stopover.
// Invariant: a row holds the true costs at its points, to the rounding of floats, and never falls.

namespace tourloop {

/// A cost at the points of a WholeRound from `first` to `last`. It is level before them, and a straight line after.
struct PointCosts {
  StoredArray<float> costs;
  int first = 0;
  int last = 0;
  float slope = 0;

  void prefetch() const { prefetch_array(costs, last + 1 - first); }
};

/// One thread's way back over the legs and stops of a WholeRound.
class WholeSteps {
 public:
  /// Both must outlive it.
  WholeSteps(const Round& round, const WholeRound& whole) : round_(round), whole_(whole) {}

  /// `onward` follows `node.nexts`. `node` must last until the next.
  void begin_node(const NodeStops& node, std::span<const PointCosts> onward);
  /// Finds the cost on leaving the node's last stop number `state`. Returns a bit for the skip of each next stop that
  /// may be best at some time, whole or not.
  std::uint32_t leave(std::size_t state);
  /// The cost on arriving at the stop that was left last. Valid until the next call.
  PointCosts arrive(int at);

 private:
  /// The cost on leaving is level up to the first point, and that of every next stop is straight from the last.
  struct Bends {
    int first = 0;
    int last = 0;
  };

  [[nodiscard]] Bends bends_from(int from, std::span<const PointCosts> onward) const;
  [[nodiscard]] int leg(int from, std::size_t next) const {
    return whole_.legs[round_.leg(from, node_->nexts[next].stop)];
  }

  const Round& round_;
  const WholeRound& whole_;
  const NodeStops* node_ = nullptr;
  std::vector<Bends> bends_;  ///< By state.
  int first_written_ = 0;     ///< The point with which each of `rows_` begins.
  std::size_t stride_ = 0;
  std::vector<float> rows_;  ///< By next stop: the cost on arriving there.
  std::vector<float> least_;
  PointCosts leaving_;
  std::vector<float> served_;
  std::vector<float> spare_;
};

}  // namespace tourloop
