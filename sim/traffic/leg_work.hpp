#pragma once

#include <algorithm>

namespace tourloop {

/// The time that a leg takes at full speed. A negative noise counts as 0; the other three are never negative.
/// Where the day factor and the noise are known only as a product, that is `factor`, and the noise is 1.
inline double leg_work(double travel, double factor, double noise, double incident_delay) {
  return travel * factor * std::max(noise, 0.0) + incident_delay;
}

}  // namespace tourloop
