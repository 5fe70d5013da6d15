#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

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

  /// Empty for a cell that is none.
  std::optional<text::DateTime> moment(const CsvRow& row, std::size_t column) { return read(row, column, false); }
  /// The day since 1970.
  std::optional<int> date(const CsvRow& row, std::size_t column);

  /// Looks through the whole file, once, for what settles its numbers and dates.
  void survey();
  [[nodiscard]] const NumberStyle& style() const { return style_; }

 private:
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
  bool surveyed_ = false;
  bool saw_day_first_ = false;
  bool saw_month_first_ = false;
};

}  // namespace tourloop
