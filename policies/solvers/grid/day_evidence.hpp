#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "base/fork_safe_mutex.hpp"
#include "policies/solvers/grid/discrete_traffic.hpp"
#include "policies/solvers/recursion/policy_table.hpp"

// The observation model for the day factor: the likelihood of a leg's work, and the Bayes filter that it gives.
// Invariant: the chances of a belief add up to 1.

namespace tourloop {

/// What the work of a leg says about the day factor, by Bayes' rule. For any thread.
///
/// The factor is cut into slices, one for each value if it has few, and a belief holds the chance of each. A leg's work
/// is cut into cells. An amount that has a chance of its own gets a narrow cell, so it outweighs any density there.
class DayEvidence {
 public:
  struct Cells {
    std::vector<double> edges;
    std::vector<DayBelief> chances;  ///< By cell, of which there is one more than edges: its chance in each slice.

    [[nodiscard]] std::size_t cell_of(double work) const;
  };

  DayEvidence(const Round& round, const DiscreteTraffic& traffic);

  /// The day factor within each slice.
  [[nodiscard]] const std::vector<DiscreteDistribution>& slices() const { return slices_; }
  [[nodiscard]] const DayBelief& prior() const { return prior_; }
  /// By the scenario's numbers. Made when first asked for.
  [[nodiscard]] const Cells& cells(int from, int to) const;

  /// Work that the belief rules out counts for the slices that come nearest to it.
  void learn(DayBelief& belief, int from, int to, double work) const;
  /// Returns false, and changes nothing, if `belief` rules out the cell with these chances.
  static bool learn_cell(DayBelief& belief, const DayBelief& chances);

 private:
  /// A distribution function: in steps for a few values, and straight across each point mass's share of a continuum.
  class Cumulative {
   public:
    Cumulative(const DiscreteDistribution& masses, bool is_continuum, std::size_t landmark_count);

    [[nodiscard]] double below(double value) const;

    bool smooth;
    double mean;
    double variance;
    DiscreteDistribution few;        ///< To sum over.
    DiscreteDistribution landmarks;  ///< To lay cells by.

   private:
    std::vector<double> values_;
    std::vector<double> shares_;
  };

  [[nodiscard]] std::vector<double> edges_for(const Roads::Leg& road) const;
  [[nodiscard]] Cells cells_for(const Roads::Leg& road) const;
  [[nodiscard]] double chance_below(double work, const Roads::Leg& road, std::size_t slice) const;
  [[nodiscard]] DayBelief chances_of_work(int from, int to, double work) const;

  std::shared_ptr<const Roads> roads_;
  std::size_t places_;
  std::vector<DiscreteDistribution> slices_;
  DayBelief prior_{};
  std::vector<std::vector<Cumulative>> factors_;  ///< Day factor × noise, by noise and slice.
  std::vector<Cumulative> delays_;
  mutable ForkSafeMutex mutex_;  ///< One thread may play a strategy while another forks for SimGrid.
  mutable std::map<std::tuple<double, int, int>, Cells> by_road_;
  mutable std::vector<std::atomic<const Cells*>> by_leg_;
  /// One question from the road reads each of its legs a few times, which is far less work than all their cells.
  mutable std::atomic<int> single_cells_left_ = 1000;
};

}  // namespace tourloop
