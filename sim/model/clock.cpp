#include "sim/model/clock.hpp"

#include <fmt/core.h>

#include <cmath>

namespace tourloop {
namespace {

constexpr double seconds_a_day = 86400;

}  // namespace

double seconds_per(Unit unit) {
  if (unit == Unit::seconds) return 1;
  return unit == Unit::minutes ? 60 : 3600;
}

std::string_view unit_name(Unit unit) {
  if (unit == Unit::seconds) return "seconds";
  return unit == Unit::minutes ? "minutes" : "hours";
}

double day_length(Unit unit) { return seconds_a_day / seconds_per(unit); }

std::string clock_text(const Scenario& scenario, double time) {
  const double seconds = std::round(scenario.start.value_or(0) + time * seconds_per(scenario.unit));
  const double days = std::floor(seconds / seconds_a_day);
  const double remainder = std::fmod(seconds, seconds_a_day);
  const auto of_day = static_cast<int>(remainder < 0 ? remainder + seconds_a_day : remainder);
  std::string text = fmt::format("{:02}:{:02}", of_day / 3600, of_day / 60 % 60);
  if (of_day % 60 != 0) text += fmt::format(":{:02}", of_day % 60);
  if (days != 0) text += fmt::format(" {:+.0f}d", days);
  return text;
}

}  // namespace tourloop
