#pragma once

#include <vector>

#include "scenarios/fit/trips.hpp"
#include "scenarios/text/csv.hpp"

namespace tourloop {

/// Reads a log with a row for each visit, or for each entry and exit, in any order. Each visit gives a stay, and a
/// vehicle's next visit a trip. `columns` are `visit_columns` with the user's headings. Throws InputError where the
/// file is ambiguous or lacks one.
TripLog read_visits(const TextFile& file, const std::vector<CsvColumn>& columns, const StopNames& names,
                    const TripFormat& format, Report& report);

}  // namespace tourloop
