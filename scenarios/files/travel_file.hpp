#pragma once

#include <optional>

#include "scenarios/read/sections.hpp"
#include "scenarios/text/number_style.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/tree/node.hpp"

namespace tourloop {

struct TravelFile {
  Node rows;                      ///< In the order of the stops, and still to be checked. Null is no direct road.
  std::optional<Unit> unit = {};  ///< Where the file says.
};

/// Reads a CSV matrix, a from,to,time list, or a reply of OSRM or Valhalla, told apart by content.
/// Reports faults in single cells; throws InputError or LimitError for a file that makes no sense as a whole.
TravelFile read_travel_file(const TextFile& file, const StopNames& names, std::optional<Decimal> decimal,
                            Report& report);

/// The readers behind it.
TravelFile read_engine_reply(const TextFile& file);
Node read_csv_matrix(const TextFile& file, char separator, const StopNames& names, NumberStyle style, Report& report);

/// Whether a CSV cell says that there is no direct road.
bool means_no_road(std::string_view cell);
/// A CSV cell as a cell of the matrix.
Node travel_cell(std::string_view cell, const NumberStyle& style, const Place& place, Report& report);

}  // namespace tourloop
