#pragma once

#include <optional>

#include "scenarios/text/number_style.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/tree/node.hpp"

namespace tourloop {

/// Whether the file has a header with a column for the stops' names.
bool is_stops_file(const TextFile& file);

/// The rows of a CSV file as the list under `stops`, still to be checked. Throws InputError or LimitError.
Node read_stops_file(const TextFile& file, std::optional<Decimal> decimal, Report& report);

}  // namespace tourloop
