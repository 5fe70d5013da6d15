#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "scenarios/fit/trips.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// The trips of `later` that `earlier` has too, to the second.
std::size_t repeated_trips(const TripLog& earlier, const TripLog& later) {
  if (later.trips.empty()) return 0;
  const auto key = [](const Trip& trip) { return std::tuple(trip.day, trip.clock, trip.from, trip.to, trip.seconds); };
  const auto before = [&](const Trip& a, const Trip& b) { return key(a) < key(b); };
  const auto [first, last] = std::minmax_element(later.trips.begin(), later.trips.end(), before);
  constexpr std::size_t most_compared = 20'000;
  std::vector<Trip> overlap;
  for (const Trip& trip : earlier.trips) {
    if (overlap.size() == most_compared) break;
    if (trip.day != undated && !before(trip, *first) && !before(*last, trip)) overlap.push_back(trip);
  }
  std::sort(overlap.begin(), overlap.end(), before);
  return std::count_if(later.trips.begin(), later.trips.end(), [&](const Trip& trip) {
    return std::binary_search(overlap.begin(), overlap.end(), trip, before);
  });
}

}  // namespace

Place TripLog::place_of(int line) const {
  const auto file = std::find_if(files.rbegin(), files.rend(), [&](const Place& each) { return each.line < line; });
  return file == files.rend() ? place.at(line) : file->at(line - file->line);
}

void TripLog::drop(const std::string& reason, int line, std::string_view detail) {
  Dropped& kind = dropped[reason];
  if (kind.count++ == 0) kind = {1, line, detail.empty() ? "" : ": " + text::quote(detail)};
}

void TripLog::append(TripLog other, Report& report) {
  if (const std::size_t repeated = repeated_trips(*this, other); repeated > 0) {
    report.warn(other.place,
                fmt::format("at least {} here and in an earlier file too, and so counted twice; give each trip once",
                            text::counted(repeated, "trip")));
  }
  if (files.empty()) files.push_back(place);
  files.push_back(other.place.at(lines));
  for (Trip& trip : other.trips) trip.line += lines;
  trips.insert(trips.end(), other.trips.begin(), other.trips.end());
  for (auto& [reason, kind] : other.dropped) {
    kind.line += lines;
    if (const auto [entry, fresh] = dropped.emplace(reason, kind); !fresh) entry->second.count += kind.count;
  }
  rows += other.rows;
  lines += other.lines;
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const Place& file : files) names.push_back(*file.source);
  place = Place::in(text::some_of(names));
}

std::vector<std::string> TripLog::account() const {
  std::vector<std::string> result = {
      place.says(fmt::format("used {} of {}", trips.size(), text::counted(rows, "trip")))};
  for (const auto& [reason, kind] : dropped) {
    const Place first = place_of(kind.line);
    result.push_back(fmt::format("  dropped {} {} (the first on line {}{}{})", kind.count, reason, first.line,
                                 files.empty() ? "" : " of " + *first.source, kind.detail));
  }
  return result;
}

}  // namespace tourloop
