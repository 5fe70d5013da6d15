#include "scenarios/fit/trips.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "base/format.hpp"
#include "scenarios/files/duration_columns.hpp"
#include "scenarios/fit/trip_clock.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/heading.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// In step with `trip_columns`. Of those from `seconds` on, the first that the file has gives the duration.
enum class TripColumn : std::size_t { depart, from, to, date, seconds, minutes, hours, arrive, duration };

bool is_chosen_column(const CsvColumn& column) { return column.chosen; }

/// Whether the user named the column that gives the duration.
bool names_duration(std::span<const CsvColumn> columns) {
  return std::any_of(columns.begin() + static_cast<std::ptrdiff_t>(TripColumn::seconds), columns.end(),
                     is_chosen_column);
}

std::vector<CsvColumn> trip_columns(const TripFormat& format) {
  std::vector<CsvColumn> columns =
      with_headings({{{"depart", "departure", "departure_time", "departed", "departed_at", "depart_time"}, true},
                     {{"from", "origin", "from_id", "origin_id", "from_stop"}},
                     {{"to", "destination", "to_id", "destination_id", "to_stop"}},
                     {{"date"}},
                     {{"seconds"}},
                     {{"minutes"}},
                     {{"hours"}},
                     {{"arrive", "arrival", "arrival_time", "arrived", "arrived_at"}, true},
                     {{"duration", "travel_time", "trip_duration"}, true}},
                    format.columns, Place::in("--columns"));
  const auto measures = columns.begin() + static_cast<std::ptrdiff_t>(TripColumn::seconds);
  if (names_duration(columns)) std::replace_if(measures, columns.end(), std::not_fn(is_chosen_column), CsvColumn{});
  return columns;
}

class TripReader {
 public:
  TripReader(const TextFile& file, const TripFormat& format, Report& report)
      : file_(file),
        format_(format),
        report_(report),
        separator_(csv_separator(file)),
        style_(separator_, format.decimal),
        order_(format.dates),
        clock_(format.zone),
        log_{file.place} {
    find_columns();
  }

  TripLog read(const StopNames& names) {
    for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
      if (!is_data_row(*row, header_)) continue;
      ++log_.rows;
      log_.lines = row->line;
      read_row(*row, names);
    }
    clock_.warn(file_.place, report_);
    if (undated_)
      report_.warn(file_.place, "departures have no date, so what a day's legs share can't be told from noise");
    return std::move(log_);
  }

 private:
  static std::size_t index(TripColumn column) { return static_cast<std::size_t>(column); }
  [[nodiscard]] bool has(TripColumn column) const { return header_.positions[index(column)].has_value(); }
  [[nodiscard]] std::string_view cell(const CsvRow& row, TripColumn column) const {
    return has(column) ? row.cell(*header_.positions[index(column)]) : std::string_view();
  }

  void find_columns() {
    const std::vector<CsvColumn> columns = trip_columns(format_);
    header_ = find_header(file_, separator_, columns).value_or(CsvHeader{});
    header_.positions.resize(columns.size());
    if (CsvReader reader(file_, separator_); header_.row.cells.empty()) {
      if (const CsvRow* const first = reader.next()) header_.row = *first;
    }
    std::vector<std::string> missing;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      headings_.push_back(read_heading(cell(header_.row, static_cast<TripColumn>(column))));
      if ((column > index(TripColumn::to) && !columns[column].chosen) || header_.positions[column]) continue;
      missing.push_back(text::quote(columns[column].headings.empty() ? "" : columns[column].headings.front()));
    }
    for (const TripColumn column : {TripColumn::seconds, TripColumn::minutes, TripColumn::hours}) {
      const auto unit = static_cast<text::DurationForm>(index(column) - index(TripColumn::seconds));
      if (has(column)) durations_.push_back({*header_.positions[index(column)], unit});
    }
    if (!durations_.empty() || !has(TripColumn::arrive)) {
      if (const auto position = header_.positions[index(TripColumn::duration)]; position && durations_.empty())
        durations_.push_back({*position, headings_[index(TripColumn::duration)].durations});
      if (!names_duration(columns)) durations_ = in_all_units(durations_, header_.row);
      durations_ = duration_parts(durations_, file_, separator_, header_, report_);
      if (durations_.empty()) missing.emplace_back(R"(one of "seconds", "minutes" and "arrive")");
    }
    if (missing.empty()) return;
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
      for (const DurationColumn& column : durations_) style_.observe(row->cell(column.position));
      for (const TripColumn column : {TripColumn::depart, TripColumn::date, TripColumn::arrive}) {
        const auto day_first = text::to_date_time(cell(*row, column), text::DateOrder::day_first);
        const auto month_first = text::to_date_time(cell(*row, column), text::DateOrder::month_first);
        if (day_first && !month_first && day_first->rests_on_order) saw_day_first_ = true;
        if (month_first && !day_first) saw_month_first_ = true;
      }
    }
  }

  /// The form of a column of bare numbers: timestamps and serial dates with a time of day speak for themselves.
  text::TimeForm form_of_numbers(TripColumn column, const CsvRow& first) {
    constexpr std::size_t most_rows = 1000;
    std::vector<double> numbers;
    for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
      const auto number = is_data_row(*row, header_) ? text::to_number(style_.plain(cell(*row, column))) : std::nullopt;
      if (number) numbers.push_back(*number);
      if (numbers.size() == most_rows) break;
    }
    // Without the few at either end, which may be slips.
    std::sort(numbers.begin(), numbers.end());
    const std::span<const double> usual =
        std::span(numbers).subspan(numbers.size() / 10, numbers.size() - numbers.size() / 10 * 2);
    std::vector<text::TimeForm> forms = text::possible_forms(usual, 0);
    if (forms.empty()) return text::TimeForm::unix_time;  // Each row that is none is then dropped, and counted.
    constexpr double twenty_years = 7300;
    if (forms.front() == text::TimeForm::unix_time) return forms.front();
    if (forms.front() == text::TimeForm::spreadsheet && usual.front() > 2 &&
        usual.back() - usual.front() < twenty_years)
      return forms.front();
    std::vector<std::string> options;
    options.reserve(forms.size());
    for (const text::TimeForm form : forms) {
      options.push_back(fmt::format("--times {} for {}", text::time_form_names()[static_cast<std::size_t>(form)],
                                    text::form_words(form, usual.front())));
    }
    throw InputError(file_.place.at(first.line)
                         .says(fmt::format("{} holds bare numbers, whose meaning the file leaves open; give {}",
                                           text::quote(cell(header_.row, column)), fmt::join(options, ", or "))));
  }

  std::optional<text::DateTime> moment_of_number(double number, const CsvRow& row, TripColumn column) {
    std::optional<text::TimeForm>& form = headings_[index(column)].times;
    if (format_.times) form = format_.times;
    if (!form) form = form_of_numbers(column, row);
    const auto read = text::in_form(number, *form);
    if (read || format_.times || (form != text::TimeForm::unix_time && form != text::TimeForm::spreadsheet))
      return read;
    // The two can't be taken for each other, so a column may mix them.
    return form == text::TimeForm::unix_time ? text::of_serial_day(number) : text::of_unix_time(number);
  }

  std::optional<text::DateTime> moment(const CsvRow& row, TripColumn column) {
    const std::string_view written = cell(row, column);
    const bool has_comma = written.find(',') != std::string_view::npos;
    const auto number = has_comma ? text::to_number(style_.plain(written)) : text::to_number(written);
    // A date, or a date and a time, may be packed into digits: 20260304, 20260304080500.
    const bool packed =
        column == TripColumn::date || (number > 1.9e11 && number < 2.2e11) || (number > 1.9e13 && number < 2.2e13);
    auto read = !number  ? written_moment(row, written)
                : packed ? text::to_date_time(style_.plain(written), text::DateOrder::day_first)
                         : moment_of_number(*number, row, column);
    if (read && read->day && text::is_placeholder_day(*read->day)) read->day.reset();
    if (read && !read->zone && headings_[index(column)].utc) read->zone = text::Zone::utc();
    return read;
  }

  std::optional<text::DateTime> written_moment(const CsvRow& row, std::string_view written) {
    auto read = text::to_date_time(written, order_.value_or(text::DateOrder::day_first));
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

  std::optional<double> seconds_in_cell(const CsvRow& row, const DurationColumn& column) {
    const std::string_view written = row.cell(column.position);
    if (written.find_first_of(".,") != std::string_view::npos && !is_settled(written)) survey();
    const auto refuse = [&](const std::string& problem) { throw InputError(file_.place.at(row.line).says(problem)); };
    if (style_.is_ambiguous(written)) refuse(NumberStyle::ambiguity(written, "--decimal "));
    const auto unit = text::seconds_in(column.form);
    if (const auto number = text::to_number(style_.plain(written))) {
      if (unit) return *number * *unit;
      refuse(fmt::format("the duration {0} has no unit; give --columns {1} or {2}", *number,
                         shell_word("seconds=" + text::plain_excerpt(header_.row.cell(column.position))),
                         shell_word("minutes=" + text::plain_excerpt(header_.row.cell(column.position)))));
    }
    if (text::has_open_parts(written) && !text::to_duration(written, column.form)) {
      refuse(fmt::format(
          "the duration {} could be hours and minutes, or minutes and seconds; give --columns hours=HEADING "
          "for the first, or minutes=HEADING for the second",
          text::quote(written)));
    }
    return text::to_duration(written, column.form);
  }

  /// Whether a number reads the same whatever the other cells show: only three decimals could be thousands.
  static bool is_settled(std::string_view written) { return written.size() - written.find_last_of(".,") != 4; }

  /// Drops the row where it has none.
  std::optional<double> seconds_taken(const CsvRow& row, const text::DateTime& departure) {
    const std::string_view written =
        durations_.empty() ? cell(row, TripColumn::arrive) : row.cell(durations_[0].position);
    std::optional<double> seconds;
    if (!durations_.empty()) {
      for (const DurationColumn& column : durations_) {
        if (text::means_no_value(row.cell(column.position))) continue;
        const auto part = seconds_in_cell(row, column);
        seconds = part ? std::optional(seconds.value_or(0) + *part) : std::nullopt;
        if (!part) break;
      }
    } else if (const auto arrival = moment(row, TripColumn::arrive); arrival && arrival->clock) {
      seconds = clock_.seconds_between(departure, *arrival);
      if (clock_.may_span_skipped_hour(departure, *arrival, *seconds)) {
        log_.drop("that may span a change of the clocks, which --timezone would settle", row.line, written);
        return std::nullopt;
      }
    }
    if (seconds && *seconds >= 1e-3 && *seconds <= 14 * text::seconds_per_day) return seconds;
    log_.drop(seconds ? "that take no time, or less, or over two weeks" : "without a duration that can be read",
              row.line, written);
    return std::nullopt;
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
    if (!seconds) return;
    undated_ = undated_ || !departure->day;
    const double local = clock_.local_departure(*departure);
    const double days = std::floor(local / text::seconds_per_day);
    log_.trips.push_back({*from, *to, departure->day ? static_cast<int>(days) : undated, row.line,
                          local - days * text::seconds_per_day, *seconds});
  }

  const TextFile& file_;
  const TripFormat& format_;
  Report& report_;
  char separator_;
  NumberStyle style_;
  std::optional<text::DateOrder> order_;
  TripClock clock_;
  TripLog log_;
  CsvHeader header_;
  std::vector<Heading> headings_;
  std::vector<DurationColumn> durations_;  ///< Empty where the arrival gives the duration.
  bool surveyed_ = false;
  bool saw_day_first_ = false;
  bool saw_month_first_ = false;
  bool undated_ = false;
};

}  // namespace

TripLog read_trips(const DataFile& data, const StopNames& names, const TripFormat& format, Report& report) {
  const std::vector<CsvColumn> columns = trip_columns(format);
  const auto rating = [&](const TextFile& sheet) {
    const auto header = find_header(sheet, ',', columns);
    return header && header->positions[0] && header->positions[1] && header->positions[2] ? 1 : 0;
  };
  return TripReader(data.choose(format.sheet, rating, "--sheet ", report), format, report).read(names);
}

}  // namespace tourloop
