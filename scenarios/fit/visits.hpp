#pragma once

#include <vector>

#include "scenarios/fit/trips.hpp"
#include "scenarios/text/csv.hpp"

namespace tourloop {

/// In step with `visit_columns`.
enum class VisitColumn : std::size_t { stop, arrived, left, vehicle, date };

const std::vector<CsvColumn>& visit_columns();

/// Reads a log with a row for each visit, in any order. Each gives a stay, and a vehicle's next visit a trip.
/// `columns` are `visit_columns` with the user's headings. Throws InputError where the file is ambiguous or lacks one.
TripLog read_visits(const TextFile& file, const std::vector<CsvColumn>& columns, const StopNames& names,
                    const TripFormat& format, Report& report);

}  // namespace tourloop
