#pragma once

#include <cstdint>
#include <vector>

#include "sim/traffic/sampler.hpp"
#include "tourloop/policy.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop::test {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(scramble(seed)) {}

  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  bool one_in(int count) { return between(1, count) == 1; }
  double one_of(const std::vector<double>& values) { return values[between(0, static_cast<int>(values.size()) - 1)]; }

 private:
  KeyedGenerator random_;
};

/// The seeds of a family: its usual few, or as many as TOURLOOP_SEEDS says. The sanitizers, which are some thirty times
/// slower and look for other faults, get a third.
int seeds(int usual);

/// Whole-number times, even legs, and the paper's assumptions.
Scenario paper_round(Dice& dice, int stops);

/// Whole-number times and even legs, with anything else that the model allows: ready times, any prices, weights of 0
/// and of a million, legs of no length, no due date, no return, lateness at arrival, a cost for the road.
Scenario wild_round(Dice& dice, int stops);

/// Stops on a map, with due dates that a good tour about meets.
Scenario delivery_round(Dice& dice, int stops);

/// Slow, fast and closed windows at whole times, some on a few legs only.
Traffic windows_for(Dice& dice, const Scenario& scenario);

/// Some stops already visited, at a time that is a multiple of a quarter and may be negative.
Start random_start(Dice& dice, const Scenario& scenario);

/// One traffic of each kind, in minutes: noise, incidents, windows, a closure, start delay, a day factor, and all.
std::vector<Traffic> every_kind_of_traffic();

Scenario without_cuts(Scenario scenario);

/// Every time multiplied by `factor`, with prices divided by it, and then the whole day `later`.
Scenario rescaled(Scenario scenario, double factor, double later);

}  // namespace tourloop::test
