#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scenarios/text/csv.hpp"

// What the headings of a log say beyond naming its columns.

namespace tourloop {

/// Like `find_header`, but a heading such as "Actual arrival" stands for "arrival", and beats it: exports put the plan
/// beside what happened. The user's own headings stay.
std::optional<CsvHeader> find_log_header(const TextFile& file, char separator, const std::vector<CsvColumn>& columns);

/// Whether a heading says that its column holds what happened.
bool tells_actual(std::string_view heading);

/// Warns where a log speaks of actual times, but one of the columns `timed` that are in use may hold the plan.
void warn_of_planned_times(const CsvRow& headings, const std::vector<std::size_t>& timed, const Place& place,
                           Report& report);

/// The column with the dates of the times at `position`, as "Arrival date" is for "Arrival time".
std::optional<std::size_t> date_column_of(const CsvRow& headings, std::size_t position);

}  // namespace tourloop
