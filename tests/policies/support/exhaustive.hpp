#pragma once

#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop::test {

/// Tries every order and every stopover that is a multiple of `stopover_step` from the shortest, likewise every
/// planned start, and sums over every draw. It shares no code with the solvers. Every distribution must be constant or
/// empirical.
class Exhaustive {
 public:
  Exhaustive(Scenario scenario, Traffic traffic, double stopover_step);

  /// Allows only orders within a corridor.
  void keep_to(std::vector<int> order, int width);

  /// The least expected cost of a closed loop with stopovers on arrival, which learns the day by Bayes' rule.
  /// Legs in `start.travelled` must have met no windows.
  double closed_loop(const Start& start);
  /// The least expected cost of a frozen order and stopovers, from the depot.
  double open_loop();
  /// The expected cost of `strategy` from the depot, by playing every day that there can be.
  [[nodiscard]] double mean_cost_of(const Strategy& strategy) const;

 private:
  /// The chance of each value.
  using Chances = std::map<double, double>;
  /// The chance of each day factor and time.
  using Clocks = std::map<std::pair<double, double>, double>;

  [[nodiscard]] Chances works(int from, int to, double day) const;
  /// For each amount of work, the chance of it together with each day factor.
  [[nodiscard]] std::map<double, Chances> outcomes(int from, int to, const Chances& days) const;
  [[nodiscard]] double arrival(int from, int to, double time, double work) const;
  [[nodiscard]] std::vector<double> stopovers(int stop) const;
  [[nodiscard]] std::vector<double> planned_starts() const;
  [[nodiscard]] Chances stay_factors(int stop) const;
  /// From leaving at `time` to having served `stop`.
  [[nodiscard]] double visit_cost(int stop, double time, double there, double stopover, double factor) const;
  [[nodiscard]] double way_home(int at, double time, const Chances& days) const;
  /// Whether these stops can be the ones served, by their links and the capacity.
  [[nodiscard]] bool can_carry(unsigned visited) const;
  [[nodiscard]] bool may_visit(unsigned visited, int stop) const;
  double leaving(unsigned visited, int at, double time, const Chances& days);
  double frozen_from(unsigned visited, int at, const Clocks& clocks);

  Scenario scenario_;
  Traffic traffic_;
  double stopover_step_;
  unsigned everything_;
  std::vector<int> order_;
  int width_ = 0;
  std::map<std::tuple<unsigned, int, double, Chances>, double> known_;
};

}  // namespace tourloop::test
