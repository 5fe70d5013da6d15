#pragma once

#include <optional>
#include <vector>

#include "scenarios/files/named_file.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/heading.hpp"
#include "scenarios/tree/node.hpp"

namespace tourloop {

struct TravelFile {
  Node rows;                                    ///< Still to be checked. Null is no direct road.
  std::optional<text::DurationForm> unit = {};  ///< Where the format or a column's heading says.
  Caption caption = {};                         ///< What the words round a matrix say.
  bool matched = false;  ///< Whether the rows were put in the order of the stops, and not just taken as they came.
};

/// The stops that a file of travel times is read for.
struct TravelStops {
  const std::vector<Stop>& stops;
  const StopNames& names;
};

/// Reads a matrix or a from,to,time list in a CSV file or a sheet, or a routing service's reply, told apart by content.
/// Reports faults in single cells; throws InputError or LimitError for a file that makes no sense as a whole.
TravelFile read_travel_file(const DataFile& data, const TravelStops& round, const TableFormat& format, Report& report);

/// How much a sheet looks like travel times between these stops; 0 for not at all.
int travel_sheet_rating(const TextFile& sheet, const StopNames& names);

/// The readers behind it. A file that is no list gives nothing.
TravelFile read_engine_reply(const TextFile& file, const std::vector<Stop>& stops, Report& report);
std::optional<TravelFile> read_leg_list(const TextFile& file, char separator, const StopNames& names,
                                        const TableFormat& format, Report& report);
TravelFile read_csv_matrix(const TextFile& file, char separator, const StopNames& names, NumberStyle style,
                           Report& report);

bool is_leg_list(const TextFile& file, char separator);
/// Whether a CSV cell says that there is no direct road.
bool means_no_road(std::string_view cell);
/// A CSV cell on `line` of `file`, as the text of a cell of the matrix; empty for no direct road.
std::string travel_cell(std::string_view cell, const NumberStyle& style, const Place& file, int line, Report& report);
/// Adds such a text to a row of the matrix.
void push_cell(Node& row, std::string_view text, int line);
/// `size` rows of `size` nulls.
Node empty_matrix(std::size_t size, const Place& place);

}  // namespace tourloop
