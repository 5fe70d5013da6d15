#pragma once

#include "scenarios/files/stops/stops_file.hpp"
#include "scenarios/read/matrix.hpp"

// Signs that a file of travel times means something other than it is read as. `travel` is what `rows` gave.

namespace tourloop {

/// For a file that names no unit.
void warn_of_other_unit(const Matrix& travel, const Field& rows, const Scenario& scenario);

/// For a matrix that was taken in the order of the stops. `origin` may be null.
void warn_of_other_order(const Matrix& travel, const Field& rows, const Scenario& scenario, const StopsOrigin* origin);

/// Of a stop whose legs all take no time, as where a program wrote 0 for a place that it couldn't find.
void warn_of_free_stop(const Matrix& travel, const Field& rows, const Scenario& scenario);

}  // namespace tourloop
