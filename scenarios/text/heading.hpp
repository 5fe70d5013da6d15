#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/time/duration.hpp"
#include "scenarios/time/time_form.hpp"

namespace tourloop {

/// A heading without its letter case and punctuation: "Due  date" and "due_date" give "duedate".
std::string heading_key(std::string_view heading);

/// In lower case: "serviceTime (s)" gives service, time and s.
std::vector<std::string> heading_words(std::string_view heading);

/// A heading, and what its end says of the cells below: "Service time (s)", "due_hhmm", "duration in minutes".
struct Heading {
  std::string stem;  ///< The `heading_key` of the rest.
  std::optional<text::DurationForm> durations = {};
  std::optional<text::TimeForm> times = {};
  bool utc = false;
};

Heading read_heading(std::string_view heading);

/// What a title, a note or the corner of a matrix says of its numbers.
struct Caption {
  std::optional<text::DurationForm> unit = {};
  bool names_length = false;             ///< Such as km.
  std::string_view other_quantity = {};  ///< Such as distance, which people also say of times.
  bool to_first = false;                 ///< As in the corner "to \ from", where the rows may be the destinations.
};

Caption read_caption(std::string_view text);
/// In a corner, a lone letter is a unit too.
Caption read_corner(std::string_view text);

}  // namespace tourloop
