#pragma once

#include <array>
#include <string_view>

#include "tourloop/results.hpp"

namespace tourloop {

/// One of the figures of a day.
struct Figure {
  std::string_view key;  ///< In JSON and CSV.
  std::string_view title;
  Summary PolicyResult::*summary;
};

inline constexpr std::array<Figure, 6> day_figures{{
    {"cost", "Total cost", &PolicyResult::cost},
    {"tardiness_cost", "Tardiness cost", &PolicyResult::tardiness_cost},
    {"stopover_cost", "Stopover-reduction cost", &PolicyResult::stopover_cost},
    {"travel_cost", "Travel cost", &PolicyResult::travel_cost},
    {"duration_cost", "Duration cost", &PolicyResult::duration_cost},
    {"duration", "Duration", &PolicyResult::duration},
}};

/// A finding's name in JSON and CSV.
constexpr std::string_view finding_name(Finding finding) {
  constexpr std::array<std::string_view, 4> names{"better", "worse", "same", "unclear"};
  return names.at(static_cast<std::size_t>(finding));
}

}  // namespace tourloop
