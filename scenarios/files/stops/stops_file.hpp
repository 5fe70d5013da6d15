#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/files/named_file.hpp"
#include "scenarios/time/duration.hpp"
#include "scenarios/time/time_form.hpp"
#include "scenarios/tree/node.hpp"

namespace tourloop {

/// What a file of stops can't always say itself: the keys beside `file`.
struct StopsFormat {
  TableFormat table = {};
  std::optional<text::TimeForm> times = {};
  std::optional<text::DurationForm> durations = {};
  std::optional<text::DateOrder> dates = {};
  std::optional<std::string> first = {};  ///< The name of the depot, where that is not the first row.
};

const std::vector<std::string>& stops_format_keys();
StopsFormat read_stops_format(const Field& field);

/// What is known of stops that came from a file, beyond their keys.
struct StopsOrigin {
  Place place;
  std::vector<std::string> ids = {};      ///< In step with the stops; empty without a column of ids.
  std::vector<std::string> columns = {};  ///< Those in use, for a person to read.
  std::size_t depot_row = 0;              ///< Where the depot stood among the file's stops.
  std::optional<text::DateOrder> dates = {};
  bool times_stated = false;  ///< Whether an option or a heading says what bare times are.
  bool durations_stated = false;
  /// The heading of a column that numbers the stops from 0 or 1, but not in the order of their rows.
  std::optional<std::string> renumbered_by = {};
  /// The stops that got their `place` from an earlier row of their name, and whether a last row only repeated the
  /// depot. A matrix may have rows for these.
  std::vector<std::string> further_visits = {};
  bool closed_by_depot = false;
  bool imported = false;  ///< Whether `import` reads the file, and not a scenario that names it.
};

struct StopsFile {
  Node stops;  ///< The list under `stops`, still to be checked.
  StopsOrigin origin;
  Node vehicles = {};  ///< The same for `vehicles`; null without a column for them.
};

/// Whether the file is GeoJSON or GPX, or has a header with a column for the stops' names.
bool is_stops_file(const TextFile& file, const StopsFormat& format);

/// Reads a CSV file, a sheet, GeoJSON or GPX. Throws InputError or LimitError.
StopsFile read_stops_file(const DataFile& data, const StopsFormat& format, Report& report);

/// Where the scenario's `stops` names a file, puts that file's rows in its place, and its routes under `vehicles`.
/// May throw InputError.
std::optional<StopsOrigin> inline_stops_file(Node& root, const std::string& folder, Report& report);

}  // namespace tourloop
