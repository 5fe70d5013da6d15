#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace tourloop {

/// As much of a cell's format as bears on what its number means.
class NumberFormat {
 public:
  NumberFormat() = default;
  /// `code` is empty for one of the formats that are built in.
  NumberFormat(unsigned id, std::string_view code);

  /// The number as a CSV file would have it. With `from_1904`, days count from that year.
  [[nodiscard]] std::string spell(double number, bool from_1904) const;
  [[nodiscard]] bool shows_date() const { return date_; }
  /// Whether it shows a time of day with the year or without a date, so that whole days don't add to its hours.
  [[nodiscard]] bool shows_clock() const { return time_ && !elapsed_; }

 private:
  bool date_ = false;
  bool time_ = false;
  bool elapsed_ = false;  ///< As in `[h]:mm` and `d h:mm`.
  std::size_t padded_digits_ = 0;
  std::string unit_;  ///< Of a duration, as in the format `0 "min"`.
};

}  // namespace tourloop
