#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "policies/solvers/exact/stepped_round.hpp"
#include "policies/solvers/recursion/sweep.hpp"

// The two steps of the backward induction on bounds: from below and from above, at evenly spaced times. Each state's
// points begin where its cost stops being level. Along the tour that stays cheap for longest they then fall on one
// another, and little is lost between them.
// Invariant: to the rounding of floats, the true cost lies between its bounds at all times.

namespace tourloop {

/// Bounds on a cost that never falls with time, and never rises faster than it does in the end.
struct CostBounds {
  StoredArray<float> rows;  ///< The lower bounds and then the upper ones. The first is a lower bound at all times.
  double from = 0;          ///< The time of the first point.
  double last_line = 0;     ///< At `from`: the line on which the cost ends. It is never below that.
  double slope = 0;         ///< Of that line.
  float level = 0;          ///< The cost is no higher until `from`.
  int points = 0;
  int size = 0;  ///< Of `rows`. A whole round has no upper bounds.

  void prefetch() const { prefetch_array(rows, size); }
};

/// One thread's way back over the legs and stops of a SteppedRound.
class BoundedSteps {
 public:
  /// `round` must outlive it.
  explicit BoundedSteps(const SteppedRound& round) : round_(round) {}

  static CostBounds home(const SteppedRound& round);

  /// `onward` follows `node.nexts`. Both must last until the next node.
  void begin_node(const NodeStops& node, std::span<const CostBounds> onward);
  /// Bounds the cost on leaving the node's last stop number `state`. Returns a bit for the skip of each next stop that
  /// may be best at some time.
  std::uint32_t leave(std::size_t state);
  /// Bounds on arriving at the stop that was left last, which are kept in `store`.
  void arrive(std::size_t state, ValueStore<float>& store, CostBounds& arriving);

 private:
  /// What is known of the cost on leaving before any row is looked at.
  struct Leaving {
    float least = 0;
    float level = 0;
    double from = 0;       ///< The time of the first point.
    int level_points = 0;  ///< The cost is no higher than `level` at so many after the first.
    int points = 0;        ///< From the last on, the bounds of every next stop are straight.
    double last_line = 0;  ///< At time 0.
  };

  [[nodiscard]] const double* legs_from(int from) const { return &round_.legs[from * round_.stops.size()]; }
  [[nodiscard]] Leaving outline_of(int from) const;
  /// The points that it takes to bound the cost on arriving at `stop`, until that is straight.
  static int points_on_arrival(const Leaving& leaving, const StopTerms& stop);

  const SteppedRound& round_;
  const NodeStops* node_ = nullptr;
  std::span<const CostBounds> onward_;
  std::vector<Leaving> leavings_;     ///< By state.
  std::vector<double> written_from_;  ///< By next stop: the time at which its rows begin.
  std::size_t stride_ = 0;            ///< Between rows.
  std::size_t next_stride_ = 0;       ///< Between the first rows of two next stops.
  std::vector<float> next_rows_;      ///< By next stop: its bounds on arriving, with their bends.
  std::vector<float> scratch_;
  std::vector<float> own_rows_;  ///< Holds the two below.
  BoundRows leaving_;
  BoundRows arriving_;
};

}  // namespace tourloop
