#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "scenarios/files/duration_columns.hpp"
#include "scenarios/fit/trips.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/heading.hpp"

namespace tourloop {

/// Reads the dates and times of a log. What one cell leaves open is settled from the whole file, or else refused with
/// an InputError. The file, the header and the format must outlive it.
class LogTimes {
 public:
  /// The positions of the columns that hold dates or times, and of those that hold plain numbers.
  struct Columns {
    std::vector<std::size_t> moments;
    std::vector<std::size_t> numbers = {};
  };

  LogTimes(const TextFile& file, char separator, const CsvHeader& header, const TripFormat& format, Columns columns);

  /// Empty for a cell that is none. A time without a date takes that of its column of dates, where it has one.
  std::optional<text::DateTime> moment(const CsvRow& row, std::size_t column);
  [[nodiscard]] bool has_date_column(std::size_t column) const { return date_columns_.contains(column); }
  /// The day since 1970.
  std::optional<int> date(const CsvRow& row, std::size_t column);
  /// The seconds that the `parts` of a duration add up to; empty where they have no value, or one that is none.
  std::optional<double> duration(const CsvRow& row, const std::vector<DurationColumn>& parts);

 private:
  /// Looks through the whole file, once, for what settles its numbers and dates.
  void survey();
  std::optional<double> seconds_in_cell(const CsvRow& row, const DurationColumn& column);
  std::optional<text::DateTime> read(const CsvRow& row, std::size_t column, bool is_date);
  text::TimeForm form_of_numbers(std::size_t column, const CsvRow& first);
  std::optional<text::DateTime> moment_of_number(double number, const CsvRow& row, std::size_t column);
  std::optional<text::DateTime> written_moment(const CsvRow& row, std::string_view written);

  const TextFile& file_;
  char separator_;
  const CsvHeader& header_;
  const TripFormat& format_;
  Columns columns_;
  NumberStyle style_;
  std::optional<text::DateOrder> order_;
  std::map<std::size_t, Heading> headings_;
  std::map<std::size_t, std::size_t> date_columns_;  ///< For columns of times.
  bool surveyed_ = false;
  bool saw_day_first_ = false;
  bool saw_month_first_ = false;
};

}  // namespace tourloop
