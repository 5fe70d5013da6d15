#pragma once

#include <string>

#include "base/format.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {

/// A length of time or a cost: at most two decimals, or three digits where it is below 1.
inline std::string amount_text(double value) {
  const double size = value < 0 ? -value : value;
  int digits = 3;
  for (double bound = 10; size >= bound && digits < 15; bound *= 10) ++digits;
  return number_text(size < 1e-9 ? 0 : value, digits);
}

/// The clock where the scenario has one, else the plain number.
inline std::string time_text(const Scenario& scenario, double time) {
  return scenario.start ? clock_text(scenario, time) : amount_text(time);
}

}  // namespace tourloop
