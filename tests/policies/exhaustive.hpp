#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop::test {

/// Tries every order and every stopover that is a multiple of `stopover_step` from the shortest, and sums over every
/// draw. It shares no code with the solvers or the engines. Noise and delays must be constant or empirical.
class Exhaustive {
 public:
  Exhaustive(Scenario scenario, Traffic traffic, double stopover_step);

  /// Allows only orders within a corridor.
  void keep_to(std::vector<int> order, int width);

  /// The least expected cost of a closed loop with stopovers on arrival.
  double closed_loop(const Start& start);
  /// The least expected cost of a frozen order and stopovers, from the depot at time 0.
  double open_loop();

 private:
  struct Outcome {
    double work;
    double chance;
  };

  [[nodiscard]] std::vector<Outcome> outcomes(int from, int to) const;
  [[nodiscard]] double arrival(int from, int to, double time, double work) const;
  [[nodiscard]] std::vector<double> stopovers(int stop) const;
  [[nodiscard]] double stop_cost(int stop, double begin, double stopover) const;
  [[nodiscard]] double way_home(int at, double time) const;
  [[nodiscard]] bool may_visit(unsigned visited, int stop) const;
  double leaving(unsigned visited, int at, double time);
  double frozen_from(unsigned visited, int at, const std::map<double, double>& times);

  Scenario scenario_;
  Traffic traffic_;
  double stopover_step_;
  unsigned everything_;
  std::vector<int> order_;
  int width_ = 0;
  std::map<std::tuple<unsigned, int, double>, double> known_;
};

}  // namespace tourloop::test
