#include "scenarios/read/travel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "scenarios/files/named_file.hpp"
#include "scenarios/files/travel/travel_file.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/matrix.hpp"
#include "scenarios/read/place_doubts.hpp"
#include "scenarios/read/travel_doubts.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::optional<Matrix> times_from_coordinates(const Field& field, const Scenario& scenario) {
  if (!field.is_map_of({"speed_kmh", "detour", "end"})) return std::nullopt;
  const auto speed = field.required("speed_kmh", "30").number({1, 10'000});
  const double detour = field["detour"].number({1, 10}).value_or(1);
  Stop end = scenario.stops.front();
  if (field["end"].is_map_of({"lat", "lon"})) {
    end.lat = field["end"].required("lat", "45.07").number({-90, 90});
    end.lon = field["end"].required("lon", "7.69").number({-180, 180});
  }
  std::vector<std::string> unplaced;
  for (const Stop& stop : scenario.stops) {
    if (!stop.lat || !stop.lon) unplaced.push_back(text::quote(stop.name));
  }
  if (!unplaced.empty())
    field.fault(fmt::format("times from coordinates need lat and lon on {}", text::some_of(unplaced)));
  if (!speed || !unplaced.empty()) return std::nullopt;

  const double time_per_kilometre = detour / *speed * text::seconds_per_hour / seconds_per(scenario.unit);
  const auto time_between = [&](const Stop& from, const Stop& to) {
    // More digits would only clutter a written scenario, and tie it to one maths library.
    return text::rounded(kilometres_between(from, to) * time_per_kilometre, 5);
  };
  const std::vector<Stop>& stops = scenario.stops;
  Matrix travel(stops.size(), std::vector<double>(stops.size()));
  parallel_ranges(stops.size(), 64, [&](std::size_t begin, std::size_t past) {
    for (std::size_t from = begin; from < past; ++from) {
      for (std::size_t to = 0; to < from; ++to)
        travel[from][to] = travel[to][from] = time_between(stops[from], stops[to]);
      if (from > 0) travel[from][0] = time_between(stops[from], end);
    }
  });
  return travel;
}

/// What `unit` beside the file says, or else the file itself.
std::optional<text::DurationForm> form_of_file(const Field& field, const TravelFile& file) {
  const auto name = [](text::DurationForm form) { return text::duration_form_names()[static_cast<std::size_t>(form)]; };
  if (const auto index = field["unit"].choice(text::duration_form_names())) {
    const auto stated = static_cast<text::DurationForm>(*index);
    if (file.unit && file.unit != stated) {
      field["unit"].fault(fmt::format("the file says that its times are in {}; remove this key", name(*file.unit)));
    } else if (file.caption.unit && file.caption.unit != stated) {
      field["unit"].warn(fmt::format("this is followed, though the file speaks of {}", name(*file.caption.unit)));
    }
    return stated;
  }
  const Field rows(file.rows, "travel", field.report());
  const auto form = file.unit ? file.unit : file.caption.unit;
  if (!form && file.caption.names_length) {
    rows.fault(
        "its heading says that these are distances, and travel times are needed; give those, or --set "
        "travel.unit=minutes to read each number as minutes");
  } else if (!form && !file.caption.other_quantity.empty()) {
    rows.warn(fmt::format(
        "its heading speaks of {}, but the numbers are read as times; confirm that with --set travel.unit=minutes",
        file.caption.other_quantity));
  } else if (!file.unit && form && file.caption.names_length) {
    rows.warn(fmt::format(
        "its heading names a length too, but the numbers are read as {0}; confirm that with --set travel.unit={0}",
        name(*form)));
  }
  return form;
}

/// A matrix without names follows the rows of the file of stops, wherever the depot stood there.
void move_depot_first(Matrix& travel, const StopsOrigin* origin) {
  if (origin == nullptr || origin->depot_row >= travel.size()) return;
  const auto rotate = [&](auto& items) {
    const auto depot = items.begin() + static_cast<std::ptrdiff_t>(origin->depot_row);
    std::rotate(items.begin(), depot, depot + 1);
  };
  rotate(travel);
  for (std::vector<double>& row : travel) rotate(row);
}

void mirror_missing_legs(Matrix& travel) {
  const bool zeros_are_missing = is_half_zeros(travel);
  const auto is_missing = [&](double time) { return time == never || (zeros_are_missing && time == 0); };
  for (std::size_t from = 0; from < travel.size(); ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      const double back = travel[to][from];
      if (is_missing(back)) travel[to][from] = travel[from][to];
      if (is_missing(travel[from][to])) travel[from][to] = back;
    }
  }
}

/// Whether two rows of one of `places` are as far from and to each other place, but for `slack`.
bool has_times_of(const Matrix& travel, std::size_t row, std::size_t first, const std::vector<int>& places,
                  double slack) {
  const auto differ = [&](double a, double b) { return a != b && std::abs(a - b) > slack; };
  for (std::size_t other = 0; other < travel.size(); ++other) {
    if (places[other] == places[row]) continue;
    if (differ(travel[row][other], travel[first][other]) || differ(travel[other][row], travel[other][first]))
      return false;
  }
  return true;
}

/// `origin` without the stops that have no row.
std::optional<StopsOrigin> origin_of_places(const StopsOrigin* origin, const std::vector<Stop>& stops) {
  if (origin == nullptr) return std::nullopt;
  StopsOrigin places = *origin;
  places.ids.clear();
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    if (!stops[stop].place && origin->ids.size() == stops.size()) places.ids.push_back(origin->ids[stop]);
    if (stops[stop].place && stop <= origin->depot_row) --places.depot_row;
  }
  return places;
}

}  // namespace

TravelReader::TravelReader(const Scenario& scenario, const Document& document, const StopsOrigin* origin)
    : document_(document),
      places_(places_alone(scenario)),
      rows_(rows_of_stops(scenario.stops)),
      vehicles_(std::max(static_cast<int>(scenario.vehicles.size()), 1)),
      origin_(origin_of_places(origin, scenario.stops)),
      names_(places_.stops, origin_ ? origin_->ids : std::vector<std::string>()) {
  for (const Stop& stop : scenario.stops) {
    if (stop.place) without_row_.push_back(text::quote(stop.name));
    if (stop.place == 0) calls_at_depot_ = true;
  }
  if (origin != nullptr && (origin->closed_by_depot || !origin->further_visits.empty()) && scenario.size() >= 2)
    expect_repeated_rows(scenario, *origin);
}

void TravelReader::expect_repeated_rows(const Scenario& scenario, const StopsOrigin& origin) {
  Scenario as_written = scenario;
  StopsOrigin written_origin = origin;
  written_origin.further_visits.clear();
  written_origin.closed_by_depot = false;
  for (int index = 0; index < scenario.size(); ++index) {
    Stop& stop = as_written.stops[index];
    if (std::count(origin.further_visits.begin(), origin.further_visits.end(), stop.name) > 0) stop.place.reset();
    if (!stop.place) places_of_repeats_.push_back(rows_[index]);
  }
  if (origin.closed_by_depot) {
    const StopNames names(scenario.stops);
    std::size_t count = 2;
    while (names.repeat_of(0, count)) ++count;
    as_written.stops.emplace_back(scenario.stops.front()).name = numbered_name(scenario.stops.front().name, count);
    if (!written_origin.ids.empty()) written_origin.ids.emplace_back();
    places_of_repeats_.push_back(0);
  }
  with_repeats_ = std::make_unique<TravelReader>(as_written, document_, &written_origin);
}

std::optional<Matrix> TravelReader::times_despite_repeats(const Field& field, std::shared_ptr<const DataFile> given) {
  const bool names_file = field.node().is_scalar() || field["file"];
  if (!names_file && !field.node().is_list()) return given_times(field, given);
  if (names_file && !given) given = named_file(field);
  if (names_file && !given) return std::nullopt;
  Report trial;
  const auto travel = with_repeats_->given_times(Field(field.node(), "travel", trial), given);
  if (!travel || trial.fault_count() > 0) return given_times(field, given);

  std::vector<int> firsts(places_.stops.size());
  for (auto row = std::ssize(places_of_repeats_) - 1; row >= 0; --row)
    firsts[places_of_repeats_[row]] = static_cast<int>(row);
  const std::vector<Stop>& rows = with_repeats_->places_.stops;
  const double slack = typical_leg(*travel) / 20;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t first = firsts[places_of_repeats_[row]];
    if (row == first) continue;
    // A list of legs leaves out what it doesn't name.
    if (std::count((*travel)[row].begin(), (*travel)[row].end(), never) + 1 == std::ssize(rows))
      return given_times(field, given);
    if (has_times_of(*travel, row, first, places_of_repeats_, slack)) continue;
    field.fault(fmt::format("{} has other times than {}, whose name its row repeats; if it is another place, rename it",
                            text::quote(rows[row].name), text::quote(rows[first].name)));
    return std::nullopt;
  }
  for (const std::string& warning : trial.warnings()) field.report().warn({}, warning);
  return picked_rows(*travel, firsts);
}

Matrix TravelReader::read(const Field& field) {
  Matrix travel = complete_times(field, document_.travel_file);
  if (travel.empty()) return travel;
  // A scenario's own coordinates beside its own times only draw a map.
  const bool from_coordinates = static_cast<bool>(field["speed_kmh"]);
  warn_of_stray_stops(places_.stops, origin_ || from_coordinates, origin_ ? origin_->place : field.place(),
                      field.report());
  if (!from_coordinates) warn_of_instant_legs(travel, field, places_);
  warn_of_odd_times(travel, field);
  const bool guessed = Field(document_.root, "", field.report())["travel_guessed"].node().text() == "true";
  warn_of_early_dues(travel, field, places_, vehicles_, from_coordinates || guessed);
  if (calls_at_depot_ && typical_leg(travel) > 0 &&
      std::all_of(travel.begin(), travel.end(), [](const auto& row) { return row[0] == 0; })) {
    field.warn(
        "every time to the depot is 0, so the legs to a stop at its place take no time; give the real times, and "
        "return: false for a tour that doesn't come back");
  }
  return for_all_stops(std::move(travel));
}

Matrix TravelReader::read_timed(const Field& field, const std::string& path) {
  field.report().set_travel_path(path);
  Matrix travel = complete_times(field, nullptr);
  field.report().set_travel_path({});
  return for_all_stops(std::move(travel));
}

Matrix TravelReader::for_all_stops(Matrix travel) const {
  if (travel.empty() || without_row_.empty()) return travel;
  return picked_rows(travel, rows_);
}

Matrix TravelReader::complete_times(const Field& field, const std::shared_ptr<const DataFile>& given) {
  auto travel = with_repeats_ ? times_despite_repeats(field, given) : given_times(field, given);
  if (!travel) return {};
  const std::size_t faults_before = field.report().fault_count();
  fill_missing_roads(*travel, field, places_);
  return field.report().fault_count() == faults_before ? std::move(*travel) : Matrix();
}

std::optional<Matrix> TravelReader::given_times(const Field& field, const std::shared_ptr<const DataFile>& given) {
  const Node& node = field.node();
  if (node.is_list()) {
    auto travel = refuses_spare_rows(field) ? std::nullopt : read_matrix(field, places_);
    if (travel) move_depot_first(*travel, origin());
    if (travel && origin_ && origin_->renumbered_by) warn_of_other_order(*travel, field, places_, origin());
    return travel;
  }
  if (node.is_null()) {
    field.expected("a matrix, the path of a file, or {speed_kmh: 30}");
    return std::nullopt;
  }
  if (!field["file"] && (field["speed_kmh"] || field["speed"] || field["detour"])) {
    if (field["end"] && calls_at_depot_) {
      field["end"].fault(
          "legs to a stop at the depot's place would lead here too; give that stop the depot's lat and lon, and no "
          "place");
    }
    return times_from_coordinates(field, places_);
  }
  try {
    return times_from_file(field, given);
  } catch (const InputError& error) {
    field.report().fault(error.what());
    return std::nullopt;
  }
}

bool TravelReader::refuses_spare_rows(const Field& rows) const {
  const std::size_t count = rows.node().size();
  if (without_row_.empty() || count == places_.stops.size()) return false;
  rows.fault(
      fmt::format("the matrix has {}, but the depot and the stops without place need {}; a stop with place has no row "
                  "or column: {}",
                  text::counted(count, "row"), places_.stops.size(), text::some_of(without_row_)));
  return true;
}

std::shared_ptr<const DataFile> TravelReader::named_file(const Field& field) {
  const std::string& path = (field.node().is_map() ? field["file"] : field).node().text();
  if (!last_file_ || path != last_path_)
    last_file_ = read_named_file(field, document_.folder, limits::travel_file_bytes);
  last_path_ = path;
  return last_file_;
}

std::optional<Matrix> TravelReader::times_from_file(const Field& field, std::shared_ptr<const DataFile> data) {
  if (field.node().is_map() && !field.is_map_of({"file", "sheet", "columns", "unit", "decimal", "symmetric"}))
    return std::nullopt;
  const std::size_t faults_before = field.report().fault_count();
  const bool symmetric = field["symmetric"].truth().value_or(false);
  const TableFormat format = read_table_format(field);
  if (!data) data = named_file(field);
  if (!data) return std::nullopt;
  const TravelFile file = read_travel_file(*data, {places_.stops, names_}, format, field.report());
  const auto form = form_of_file(field, file);
  if (field.report().fault_count() > faults_before) return std::nullopt;
  const Field rows(file.rows, "travel", field.report());
  auto travel = refuses_spare_rows(rows) ? std::nullopt : read_matrix(rows, places_, form);
  if (!travel) return std::nullopt;
  if (symmetric) mirror_missing_legs(*travel);
  if (!file.matched) move_depot_first(*travel, origin());
  if (!form) warn_of_other_unit(*travel, rows, places_);
  if (!file.matched) warn_of_other_order(*travel, rows, places_, origin());
  warn_of_free_stop(*travel, rows, places_);
  if (file.caption.to_first) {
    rows.warn(
        "its corner puts \"to\" first, but rows are read as the origins; transpose it if they are the "
        "destinations, or else write from/to there");
  }
  return travel;
}

}  // namespace tourloop
