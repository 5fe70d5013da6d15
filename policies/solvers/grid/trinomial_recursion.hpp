#pragma once

#include <array>
#include <boost/align/aligned_delete.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "policies/solvers/grid/time_spans.hpp"
#include "policies/solvers/recursion/sweep.hpp"

// A rough recursion on a grid, which only finds out what next stops each state takes. Each leg is a trinomial, three
// values with its mean and variance and about its skew, and a stopover has a few lengths. All states of a layer share
// their points, and no rule is kept, so a state takes a few dozen vector instructions.
// Invariant: each state that can be entered takes at least one next stop, and only those that its graph allows.

namespace tourloop {

/// Three whole numbers, ascending, and their chances.
struct Trinomial {
  std::array<std::int64_t, 3> values{};
  std::array<double, 3> chances{};
};

/// One with this mean, and with this variance unless whole numbers need more.
Trinomial trinomial_with(double mean, double variance, double third_moment);

/// A row of costs for each state of a layer, each a whole number of lines of the cache.
class LayerRows {
 public:
  /// The costs are then any.
  void reserve(std::size_t costs);
  [[nodiscard]] float* row(std::size_t state, int points) const { return costs_.get() + state * points; }

 private:
  std::unique_ptr<float, boost::alignment::aligned_delete> costs_;
  std::size_t room_ = 0;
};

/// For two layers. Fresh memory takes about as long as a solve, so one solve leaves its room to the next.
using TrinomialRoom = std::array<LayerRows, 2>;

/// The nodes that the recursion's decisions lead to from the start, at any times, some of them twice. `round` has no
/// windows, and `traffic` one day factor. Empty where the spans of a layer lie too far apart to share their points.
std::optional<std::vector<StateNode>> trinomial_nodes(const Round& round, const StateGraph& graph,
                                                      const DiscreteTraffic& traffic, const TimeSpans& spans,
                                                      double step, TrinomialRoom& room, SweepWatch& watch);

}  // namespace tourloop
