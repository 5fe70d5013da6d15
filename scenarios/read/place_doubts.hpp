#pragma once

#include "scenarios/read/matrix.hpp"

// Signs that the coordinates of stops are wrong, as after a failed geocode. No stop has a `place`.

namespace tourloop {

/// Of stops at 0, 0 in a round that is elsewhere, and with `far_ones` also of a few that lie far from all others.
void warn_of_stray_stops(const std::vector<Stop>& stops, bool far_ones, const Place& place, Report& report);

/// Of single legs that take next to no time, though their ends lie far apart.
void warn_of_instant_legs(const Matrix& travel, const Field& field, const Scenario& scenario);

}  // namespace tourloop
