#include "scenarios/fit/log_times.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/format.hpp"
#include "scenarios/fit/log_header.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::string without_unit(double duration, std::string_view heading) {
  const auto option = [&](const std::string& unit) { return shell_word(unit + "=" + text::plain_excerpt(heading)); };
  const std::string remedy = duration > 0 && duration < 1
                                 ? fmt::format("{} for a spreadsheet's fractions of a day, or else {} or {}",
                                               option("days"), option("hours"), option("minutes"))
                                 : fmt::format("{} or {}", option("seconds"), option("minutes"));
  return fmt::format("the duration {} has no unit; give --columns {}", duration, remedy);
}

}  // namespace

LogTimes::LogTimes(const TextFile& file, char separator, const CsvHeader& header, const TripFormat& format,
                   Columns columns)
    : file_(file),
      separator_(separator),
      header_(header),
      format_(format),
      columns_(std::move(columns)),
      style_(separator, format.decimal),
      order_(format.dates) {
  for (const std::size_t column : columns_.moments) {
    headings_[column] = read_heading(header.row.cell(column));
    if (const auto dates = date_column_of(header.row, column)) date_columns_[column] = *dates;
  }
  for (const auto& [times, dates] : date_columns_) columns_.moments.push_back(dates);
}

std::optional<text::DateTime> LogTimes::moment(const CsvRow& row, std::size_t column) {
  auto found = read(row, column, false);
  if (found && !found->day && has_date_column(column)) found->day = date(row, date_columns_.at(column));
  return found;
}

std::optional<double> LogTimes::duration(const CsvRow& row, const std::vector<DurationColumn>& parts) {
  std::optional<double> seconds;
  for (const DurationColumn& column : parts) {
    if (text::means_no_value(row.cell(column.position))) continue;
    const auto part = seconds_in_cell(row, column);
    if (!part) return std::nullopt;
    seconds = seconds.value_or(0) + *part;
  }
  return seconds;
}

std::optional<double> LogTimes::seconds_in_cell(const CsvRow& row, const DurationColumn& column) {
  const std::string_view written = row.cell(column.position);
  // Only three decimals could be thousands, so any other number reads the same whatever the other cells show.
  if (const std::size_t mark = written.find_last_of(".,"); mark != std::string_view::npos && mark + 4 == written.size())
    survey();
  const auto refuse = [&](const std::string& problem) { throw InputError(file_.place.at(row.line).says(problem)); };
  if (style_.is_ambiguous(written)) refuse(NumberStyle::ambiguity(written, "--decimal "));
  if (const auto number = text::to_number(style_.plain(written))) {
    if (const auto unit = text::seconds_in(column.form)) return *number * *unit;
    if (*number == 0) return 0;
    refuse(without_unit(*number, header_.row.cell(column.position)));
  }
  if (text::has_open_parts(written) && !text::to_duration(written, column.form)) {
    refuse(
        fmt::format("the duration {} could be hours and minutes, or minutes and seconds; give --columns hours=HEADING "
                    "for the first, or minutes=HEADING for the second",
                    text::quote(written)));
  }
  return text::to_duration(written, column.form);
}

std::optional<int> LogTimes::date(const CsvRow& row, std::size_t column) {
  const auto found = read(row, column, true);
  return found ? found->day : std::nullopt;
}

void LogTimes::survey() {
  if (std::exchange(surveyed_, true)) return;
  for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
    if (!is_data_row(*row, header_)) continue;
    for (const std::size_t column : columns_.numbers) style_.observe(row->cell(column));
    for (const std::size_t column : columns_.moments) {
      const auto day_first = text::to_date_time(row->cell(column), text::DateOrder::day_first);
      const auto month_first = text::to_date_time(row->cell(column), text::DateOrder::month_first);
      if (day_first && !month_first && day_first->rests_on_order) saw_day_first_ = true;
      if (month_first && !day_first) saw_month_first_ = true;
    }
  }
}

/// The form of a column of bare numbers: timestamps and serial dates with a time of day speak for themselves.
text::TimeForm LogTimes::form_of_numbers(std::size_t column, const CsvRow& first) {
  constexpr std::size_t most_rows = 1000;
  std::vector<double> numbers;
  for (CsvReader reader(file_, separator_); const CsvRow* const row = reader.next();) {
    const auto number = is_data_row(*row, header_) ? text::to_number(style_.plain(row->cell(column))) : std::nullopt;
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
  if (forms.front() == text::TimeForm::spreadsheet && usual.front() > 2 && usual.back() - usual.front() < twenty_years)
    return forms.front();
  std::vector<std::string> options;
  options.reserve(forms.size());
  for (const text::TimeForm form : forms) {
    options.push_back(fmt::format("--times {} for {}", text::time_form_names()[static_cast<std::size_t>(form)],
                                  text::form_words(form, usual.front())));
  }
  throw InputError(file_.place.at(first.line)
                       .says(fmt::format("{} holds bare numbers, whose meaning the file leaves open; give {}",
                                         text::quote(header_.row.cell(column)), fmt::join(options, ", or "))));
}

std::optional<text::DateTime> LogTimes::moment_of_number(double number, const CsvRow& row, std::size_t column) {
  std::optional<text::TimeForm>& form = headings_[column].times;
  if (format_.times) form = format_.times;
  if (!form) form = form_of_numbers(column, row);
  const auto read = text::in_form(number, *form);
  if (read || format_.times || (form != text::TimeForm::unix_time && form != text::TimeForm::spreadsheet)) return read;
  // The two can't be taken for each other, so a column may mix them.
  return form == text::TimeForm::unix_time ? text::of_serial_day(number) : text::of_unix_time(number);
}

std::optional<text::DateTime> LogTimes::read(const CsvRow& row, std::size_t column, bool is_date) {
  const std::string_view written = row.cell(column);
  const bool has_comma = written.find(',') != std::string_view::npos;
  const auto number = has_comma ? text::to_number(style_.plain(written)) : text::to_number(written);
  // A date, or a date and a time, may be packed into digits: 20260304, 20260304080500.
  const bool packed = is_date || (number > 1.9e11 && number < 2.2e11) || (number > 1.9e13 && number < 2.2e13);
  auto found = !number  ? written_moment(row, written)
               : packed ? text::to_date_time(style_.plain(written), text::DateOrder::day_first)
                        : moment_of_number(*number, row, column);
  if (found && found->day && text::is_placeholder_day(*found->day)) found->day.reset();
  if (found && !found->zone && headings_[column].utc) found->zone = text::Zone::utc();
  return found;
}

std::optional<text::DateTime> LogTimes::written_moment(const CsvRow& row, std::string_view written) {
  auto read = text::to_date_time(written, order_.value_or(text::DateOrder::day_first));
  if (const auto hour = read ? std::nullopt : text::to_hour_alone(written)) return text::DateTime{.clock = hour};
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

}  // namespace tourloop
