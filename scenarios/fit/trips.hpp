#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/read/sections.hpp"
#include "scenarios/text/date_time.hpp"
#include "scenarios/text/number_style.hpp"
#include "scenarios/text/text_file.hpp"

namespace tourloop {

struct Trip {
  int from = 0;
  int to = 0;
  int day = 0;  ///< Of departure; the same for all trips without a date.
  int line = 0;
  double clock = 0;  ///< Of departure, in seconds after midnight.
  double seconds = 0;
};

/// The trips of a file that can be used, and an account of the others.
struct TripLog {
  struct Dropped {
    std::size_t count = 0;
    std::string example;  ///< The first: its line, and what is wrong there.
  };

  Place place;
  std::vector<Trip> trips = {};
  std::size_t rows = 0;
  std::map<std::string, Dropped> dropped = {};  ///< By reason.

  void drop(const std::string& reason, int line, std::string_view detail);
  /// "used 90 of 100 trips", and a line for each reason.
  [[nodiscard]] std::vector<std::string> account() const;
};

/// What a file of trips can't always say itself.
struct TripFormat {
  std::map<std::string, std::string> columns = {};  ///< From our name for a column to its heading.
  std::optional<text::DateOrder> dates = {};
  std::optional<Decimal> decimal = {};
};

/// Throws InputError where the file is ambiguous or lacks a column.
TripLog read_trips(const TextFile& file, const StopNames& names, const TripFormat& format, Report& report);

/// Drops trips outside `seconds`; without that, those that are out of all proportion to the others on their leg.
void drop_implausible(TripLog& log, std::optional<Range> seconds);

}  // namespace tourloop
