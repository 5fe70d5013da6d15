#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "policies/solvers/planning/label.hpp"

// A lower bound for pruning labels, from the row and column reduction of the travel matrix and from Smith's rule for
// one machine. It counts a flat price only where going straight there is late.
// Invariant: no tour costs less than its bound.

namespace tourloop {

/// Bit k stands for stop k of a Round.
using StopSet = std::uint32_t;
/// More than a Round has whose every order is tried.
inline constexpr std::size_t most_places = 24;

/// A lower bound on the cost of finishing a tour, in time linear in the open stops.
///
/// Road: every open stop is entered once and left once. Tardiness: the larger of going straight to each open stop, and
/// of serving those that will be late in the order of Smith's rule, each behind its shortest leg in. Stopovers:
/// lateness that only cutting avoids costs the lower of the two prices. The wage: lateness of the end, due at the
/// start.
class RestBound {
 public:
  explicit RestBound(const Round& round);

  /// No leg takes less time than this; `never` from a stop to itself.
  [[nodiscard]] double least_time(int from, int to) const { return least_times_[round_.leg(from, to)]; }
  /// No tour that begins as `label` does, stands at `at` and has `open` left costs less in all.
  /// It may stop at a lower figure once that is past `limit`.
  [[nodiscard]] double total_from(const Label& label, int at, StopSet open, double limit) const;

 private:
  struct OpenStop {
    int place = 0;
    double weight = 0;
    double late_cost = 0;
    double grace = 0;
    double due = 0;       ///< For the completion, if the stopover is the shortest.
    double ready = 0;     ///< The earliest completion.
    double busy = 0;      ///< The shortest leg in and the shortest stopover.
    double road = 0;      ///< Its share of any tour's time on the road.
    double cut = 0;       ///< How much of the stopover can be cut.
    double late_cut = 0;  ///< How much of that counts towards its own lateness.
  };

  void find_shortest_ways();

  const Round& round_;
  std::vector<double> least_times_;
  double cheapest_cut_;
  std::vector<double> ways_;  ///< By leg: the least time from leaving one stop to completing another.
  std::vector<double> leaving_shares_;
  std::vector<OpenStop> by_smith_;
  /// By byte of a StopSet and its value: the same stops as bits in the order of `by_smith_`.
  std::array<std::array<StopSet, 256>, 3> smith_bits_{};
  double shortest_return_ = never;
};

}  // namespace tourloop
