#pragma once

#include <array>
#include <vector>

#include "policies/solvers/planning/round.hpp"

// The recreate step of ruin and recreate: cheapest insertion, on estimated costs. It assumes that costs are convex.
// Invariant: `gaps_` holds the times of the present order.

namespace tourloop {

/// Puts stops into a part of an order, each where it seems to add least. All places are estimated in a few passes
/// over the order. Legs take their work, and the round's rules are not heeded.
class Insertion {
 public:
  /// `round` must outlive it.
  explicit Insertion(const Round& round);

  /// Begins with `part`, which may leave out any stops.
  void begin_with(const Order& part);
  /// Never puts it before what is now position `barred`, unless that is the only place.
  void insert(int stop, int barred);
  [[nodiscard]] Order order() const { return {stops_.begin() + 1, stops_.end() - 1}; }

 private:
  /// By gap: a leg, and the stop at its end, on two clocks. `hurried` cuts every stopover, and `full` neither cuts nor
  /// waits.
  struct Gaps {
    std::vector<double> hurried_start;
    std::vector<double> full_start;
    std::vector<double> full_lateness_before;  ///< The greatest of the stops before.
    std::vector<double> work;
    std::vector<double> wait;
    std::vector<double> hurried_lateness;
    std::vector<double> full_lateness;
  };
  /// Some gaps side by side, with the legs to and from a new stop. A delay costs the weight of the later stops that are
  /// late, and past the least slack that of one more.
  struct alignas(64) Offers {
    static constexpr int lanes = 8;
    using Row = std::array<double, lanes>;

    Row work_in;
    Row work_out;
    Row full_lateness_after;
    Row late_weight;
    Row free;  ///< The waiting before the first late stop.
    Row slack;
    Row tightest_weight;
  };

  void gather_offers(int stop);
  void bar(std::size_t gap);
  /// The last of the cheapest gaps; -1 where none has a price.
  [[nodiscard]] int cheapest_gap(const StopTerms& own) const;
  void time_gaps_from(int first);

  const Round& round_;
  double cut_price_ = 0;
  double work_price_ = 0;
  Order stops_;                     ///< With place 0 before and after.
  std::vector<double> works_into_;  ///< The round's, transposed.
  Gaps gaps_;
  std::vector<Offers> offers_;
};

}  // namespace tourloop
