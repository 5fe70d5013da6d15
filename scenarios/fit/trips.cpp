#include "scenarios/fit/trips.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/names.hpp"
#include "scenarios/text/clock_time.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// In step with `trip_columns`. Of those from `seconds` on, the first that the file has gives the duration.
enum class TripColumn : std::size_t { depart, from, to, date, seconds, minutes, hours, arrive, duration };

std::vector<CsvColumn> trip_columns(const TripFormat& format) {
  std::vector<CsvColumn> columns = {{{"depart", "departure", "departure_time"}},
                                    {{"from", "origin"}},
                                    {{"to", "destination"}},
                                    {{"date"}},
                                    {{"seconds"}},
                                    {{"minutes"}},
                                    {{"hours"}},
                                    {{"arrive", "arrival", "arrival_time"}},
                                    {{"duration"}}};
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const CsvColumn& column : columns) names.push_back(column.headings.front());
  const auto first_duration = names.begin() + static_cast<std::ptrdiff_t>(TripColumn::seconds);
  if (std::any_of(first_duration, names.end(),
                  [&](const std::string& name) { return format.columns.contains(name); })) {
    std::fill(columns.begin() + (first_duration - names.begin()), columns.end(), CsvColumn{});
  }
  for (const auto& [name, heading] : format.columns) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      throw InputError(
          fmt::format("--columns: {}; write NAME=HEADING, as in from=pickup_zone", unknown_name("name", name, names)));
    columns[found - names.begin()].headings = {heading};
  }
  return columns;
}

class TripReader {
 public:
  TripReader(const TextFile& file, const TripFormat& format)
      : file_(file),
        separator_(csv_separator(file)),
        style_(separator_, format.decimal),
        order_(format.dates),
        log_{file.place} {
    find_columns(format);
  }

  TripLog read(const StopNames& names, Report& report) {
    for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
      if (!is_data_row(*row, header_)) continue;
      ++log_.rows;
      read_row(*row, names);
    }
    if (in_utc_)
      report.warn(file_.place,
                  "departures are in UTC, so the speed windows are too; give the scenario's clock times in UTC");
    if (undated_)
      report.warn(file_.place, "departures have no date, so what a day's legs share can't be told from noise");
    return std::move(log_);
  }

 private:
  [[nodiscard]] bool has(TripColumn column) const {
    return header_.positions[static_cast<std::size_t>(column)].has_value();
  }
  [[nodiscard]] std::string_view cell(const CsvRow& row, TripColumn column) const {
    return has(column) ? row.cell(*header_.positions[static_cast<std::size_t>(column)]) : std::string_view();
  }

  void find_columns(const TripFormat& format) {
    const std::vector<CsvColumn> columns = trip_columns(format);
    header_ = find_header(file_, separator_, columns).value_or(CsvHeader{});
    header_.positions.resize(columns.size());
    if (CsvReader reader(file_, separator_); header_.row.cells.empty()) {
      if (const CsvRow* const first = reader.next()) header_.row = *first;
    }
    std::vector<std::string> missing;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::vector<std::string>& headings = columns[column].headings;
      const auto asked_for = [&](const auto& entry) { return headings == std::vector{entry.second}; };
      const bool needed = column <= static_cast<std::size_t>(TripColumn::to) ||
                          std::any_of(format.columns.begin(), format.columns.end(), asked_for);
      if (needed && !header_.positions[column]) missing.push_back(text::quote(headings.front()));
    }
    constexpr std::array measures = {TripColumn::seconds, TripColumn::minutes, TripColumn::hours, TripColumn::arrive,
                                     TripColumn::duration};
    const auto* const measure =
        std::find_if(measures.begin(), measures.end(), [&](TripColumn each) { return has(each); });
    if (measure == measures.end()) missing.emplace_back(R"(one of "seconds", "minutes" and "arrive")");
    if (missing.empty()) {
      measure_ = *measure;
      return;
    }
    std::vector<std::string> present;
    present.reserve(header_.row.cells.size());
    for (const std::string& heading : header_.row.cells) present.push_back(text::plain_excerpt(heading));
    throw InputError(
        file_.place.at(header_.row.line)
            .says(fmt::format("no column is headed {}; the headings are {}. Name others as in --columns "
                              "depart=HEADING,from=HEADING,to=HEADING,arrive=HEADING",
                              text::some_of(missing), present.empty() ? "missing" : text::some_of(present))));
  }

  /// Looks through the whole file for what settles its numbers and dates.
  void survey() {
    if (std::exchange(surveyed_, true)) return;
    for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
      if (!is_data_row(*row, header_)) continue;
      style_.observe(cell(*row, measure_));
      for (const TripColumn column : {TripColumn::depart, TripColumn::date, TripColumn::arrive}) {
        const auto day_first = text::to_date_time(cell(*row, column), text::DateOrder::day_first);
        const auto month_first = text::to_date_time(cell(*row, column), text::DateOrder::month_first);
        if (day_first && !month_first && day_first->rests_on_order) saw_day_first_ = true;
        if (month_first && !day_first) saw_month_first_ = true;
      }
    }
  }

  std::optional<text::DateTime> moment(const CsvRow& row, TripColumn column) {
    const std::string_view written = cell(row, column);
    auto read = text::to_date_time(written, order_.value_or(text::DateOrder::day_first));
    if (!read && written.find(',') != std::string_view::npos)
      read = text::to_date_time(style_.plain(written), text::DateOrder::day_first);
    if (order_ || (read ? !read->rests_on_order : !text::to_date_time(written, text::DateOrder::month_first)))
      return read;
    survey();
    if (saw_day_first_ == saw_month_first_) {
      throw InputError(file_.place.at(row.line).says(fmt::format(
          "in {} the day or the month could come first, and {}; give --dates dmy or --dates mdy", text::quote(written),
          saw_day_first_ ? "the file has dates of both kinds" : "no date in the file settles it")));
    }
    order_ = saw_day_first_ ? text::DateOrder::day_first : text::DateOrder::month_first;
    return text::to_date_time(written, *order_);
  }

  std::optional<double> seconds_until_arrival(const CsvRow& row, const text::DateTime& departure) {
    const auto arrival = moment(row, TripColumn::arrive);
    if (!arrival || !arrival->clock) return std::nullopt;
    double seconds = *arrival->clock - *departure.clock;
    if (arrival->zone && departure.zone) seconds -= *arrival->zone - *departure.zone;
    if (arrival->day && departure.day) return seconds + (*arrival->day - *departure.day) * text::seconds_per_day;
    return seconds < -text::seconds_per_day / 2 ? seconds + text::seconds_per_day : seconds;
  }

  std::optional<double> seconds_taken(const CsvRow& row, const text::DateTime& departure) {
    if (measure_ == TripColumn::arrive) return seconds_until_arrival(row, departure);
    const std::string_view written = cell(row, measure_);
    if (std::count(written.begin(), written.end(), ':') == 2) return text::to_clock(written);
    if (written.find_first_of(".,") != std::string_view::npos) survey();
    const Place place = file_.place.at(row.line);
    if (style_.is_ambiguous(written)) throw InputError(place.says(NumberStyle::ambiguity(written, "--decimal ")));
    const auto number = text::to_number(style_.plain(written));
    if (!number) return std::nullopt;
    if (measure_ == TripColumn::duration) {
      throw InputError(place.says(
          fmt::format("the duration {} has no unit; give --columns seconds=duration or minutes=duration", *number)));
    }
    return *number * (measure_ == TripColumn::seconds   ? 1
                      : measure_ == TripColumn::minutes ? 60
                                                        : text::seconds_per_hour);
  }

  void read_row(const CsvRow& row, const StopNames& names) {
    if (row.width() > header_.row.cells.size()) return log_.drop("with more cells than the header", row.line, {});
    const auto from = names.match(cell(row, TripColumn::from));
    const auto to = names.match(cell(row, TripColumn::to));
    if (!from || !to)
      return log_.drop("from or to a place that is not a stop", row.line,
                       cell(row, from ? TripColumn::to : TripColumn::from));
    if (from == to) return log_.drop("that end where they begin", row.line, cell(row, TripColumn::from));

    auto departure = moment(row, TripColumn::depart);
    if (!departure || !departure->clock)
      return log_.drop("without a departure time that can be read", row.line, cell(row, TripColumn::depart));
    if (!departure->day && has(TripColumn::date)) {
      const auto date = moment(row, TripColumn::date);
      if (!date || !date->day)
        return log_.drop("without a date that can be read", row.line, cell(row, TripColumn::date));
      departure->day = date->day;
    }
    const auto seconds = seconds_taken(row, *departure);
    if (!seconds) return log_.drop("without a duration that can be read", row.line, cell(row, measure_));
    if (*seconds < 1e-3 || *seconds > 14 * text::seconds_per_day) {
      return log_.drop("that take no time, or less, or over two weeks", row.line, cell(row, measure_));
    }
    in_utc_ = in_utc_ || departure->zone == 0;
    undated_ = undated_ || !departure->day;
    const int day = departure->day ? *departure->day + static_cast<int>(*departure->clock / text::seconds_per_day) : 0;
    log_.trips.push_back({*from, *to, day, row.line, std::fmod(*departure->clock, text::seconds_per_day), *seconds});
  }

  const TextFile& file_;
  char separator_;
  NumberStyle style_;
  std::optional<text::DateOrder> order_;
  TripLog log_;
  CsvHeader header_;
  TripColumn measure_ = TripColumn::seconds;
  bool surveyed_ = false;
  bool saw_day_first_ = false;
  bool saw_month_first_ = false;
  bool in_utc_ = false;
  bool undated_ = false;
};

}  // namespace

void TripLog::drop(const std::string& reason, int line, std::string_view detail) {
  Dropped& kind = dropped[reason];
  if (kind.count++ == 0)
    kind.example = fmt::format("line {}{}", line, detail.empty() ? "" : ": " + text::quote(detail));
}

std::vector<std::string> TripLog::account() const {
  std::vector<std::string> lines = {
      place.says(fmt::format("used {} of {}", trips.size(), text::counted(rows, "trip")))};
  for (const auto& [reason, kind] : dropped)
    lines.push_back(fmt::format("  dropped {} {} (the first on {})", kind.count, reason, kind.example));
  return lines;
}

TripLog read_trips(const TextFile& file, const StopNames& names, const TripFormat& format, Report& report) {
  return TripReader(file, format).read(names, report);
}

}  // namespace tourloop
