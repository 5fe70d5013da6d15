#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/csv.hpp"
#include "scenarios/time/duration.hpp"

namespace tourloop {

/// A column that holds a duration, or a part of one.
struct DurationColumn {
  std::size_t position = 0;
  std::optional<text::DurationForm> form = {};
};

/// `columns`, and those with the same heading in another unit, as duration_h is beside duration_min; the smallest unit
/// first. Where none is given, those of the first heading that names a duration and its unit, as trip_seconds does.
std::vector<DurationColumn> in_all_units(std::vector<DurationColumn> columns, const CsvRow& headings);

/// Of columns in seconds, minutes and hours, in that order, those that add up to a row's duration: several where the
/// opening rows show them to be parts, as 1 and 20 are, else the first. Warns where they are neither parts nor alike.
std::vector<DurationColumn> duration_parts(std::vector<DurationColumn> columns, const TextFile& file, char separator,
                                           const CsvHeader& header, Report& report);

}  // namespace tourloop
