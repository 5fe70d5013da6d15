#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tourloop/scenario.hpp"

// The one grammar of durations, for every cell, key and flag.

namespace tourloop::text {

/// What a duration leaves open: the unit of a bare number, or the parts of "12:30". The first three are those of Unit.
enum class DurationForm { seconds, minutes, hours, days, milliseconds, h_mm, mm_ss };

/// In step with DurationForm.
const std::vector<std::string>& duration_form_names();

inline DurationForm form_of(Unit unit) { return static_cast<DurationForm>(unit); }

/// The seconds in a bare 1; empty for the forms with a colon.
std::optional<double> seconds_in(std::optional<DurationForm> form);

/// For "s", "mins", "hours" and the like, in lower case.
std::optional<DurationForm> unit_word(std::string_view word);

/// Seconds for 90s, 1h 15m, 1.5 hours, PT1H15M, 1:15:00, "0 days 00:20:00" and 0:15. Never for a bare number, and for
/// 12:30 only where `form` says what its parts are.
std::optional<double> to_duration(std::string_view text, std::optional<DurationForm> form = {});

/// A duration where a time is expected. "9h" is none, since it is also a clock time; "+9h" is.
std::optional<double> to_time_after_start(std::string_view text);

/// Whether the text could be hours and minutes, or minutes and seconds.
bool has_open_parts(std::string_view text);

/// Gathers what a column of durations shows about its cells of two parts.
class ColonEvidence {
 public:
  void observe(std::string_view cell);
  /// Whether cells such as 1:05 stand among others such as 0:20, with none too long to be hours.
  [[nodiscard]] bool suggests_hours() const { return open_ && under_an_hour_ && !too_long_; }

 private:
  bool open_ = false;
  bool under_an_hour_ = false;
  bool too_long_ = false;
};

}  // namespace tourloop::text
