#include "scenarios/option_text.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "scenarios/time/date_time.hpp"
#include "scenarios/time/duration.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/print.hpp"
#include "sim/model/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

[[noreturn]] void refuse_option(std::string_view flag, std::string_view written, std::string_view problem) {
  throw InputError(fmt::format("{} {}: {}", flag, text::quote(written), problem));
}

}  // namespace

std::vector<std::string> split_as_written(std::string_view list, std::string_view flag, char separator) {
  std::vector<std::string> parts(1);
  bool in_quotes = false;
  for (const char letter : list) {
    if (letter == '"') in_quotes = !in_quotes;
    if (letter == separator && !in_quotes) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  if (in_quotes) refuse_option(flag, list, "a double quote is not closed");
  for (std::string& part : parts) {
    part = std::string(text::trim(part));
    if (part.empty()) refuse_option(flag, list, fmt::format("a name is missing; look for a stray \"{}\"", separator));
  }
  return parts;
}

std::string without_quotes(std::string_view part) {
  if (part.size() < 2 || !part.starts_with('"') || !part.ends_with('"')) return std::string(part);
  std::string name;
  for (std::size_t i = 1; i + 1 < part.size(); ++i) {
    name += part[i];
    if (part[i] == '"' && part[i + 1] == '"') ++i;
  }
  return name;
}

std::vector<std::string> split_names(std::string_view list, std::string_view flag, char separator) {
  if (text::trim(list).empty()) return {};
  std::vector<std::string> names = split_as_written(list, flag, separator);
  for (std::string& name : names) name = without_quotes(name);
  return names;
}

Assignment split_assignment(std::string_view text, std::string_view flag) {
  bool in_quotes = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') in_quotes = !in_quotes;
    if (text[i] == '=' && !in_quotes && i > 0) return {std::string(text.substr(0, i)), std::string(text.substr(i + 1))};
  }
  refuse_option(flag, text,
                in_quotes ? "a double quote is not closed" : "expected a name or a path, \"=\" and a value");
}

std::vector<std::string> split_values(std::string_view list, std::string_view flag) {
  std::vector<std::string> values(1);
  char open_quote = 0;
  int depth = 0;
  for (const char letter : list) {
    if (open_quote != 0) {
      if (letter == open_quote) open_quote = 0;
    } else if (letter == '"' || (letter == '\'' && text::trim(values.back()).empty())) {
      open_quote = letter;
    } else if (letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ']' || letter == '}') {
      --depth;
    } else if (letter == ',' && depth == 0) {
      values.emplace_back();
      continue;
    }
    values.back() += letter;
  }
  if (open_quote != 0 || depth != 0) refuse_option(flag, list, "a quote or a bracket is not closed");
  for (std::string& value : values) {
    value = std::string(text::trim(value));
    if (value.empty()) refuse_option(flag, list, "a value is missing; look for a stray comma");
  }
  return values;
}

std::string value_json(std::string_view yaml, std::string_view flag) {
  return print_json(parse_yaml(yaml, Place::in(fmt::format("{} {}", flag, text::quote(yaml))), /*numbered=*/false));
}

std::map<std::string, std::string> split_columns(const std::vector<std::string>& lists) {
  std::map<std::string, std::string> columns;
  for (const std::string& list : lists) {
    for (const std::string& item : split_as_written(list, "--columns", ',')) {
      const auto [name, heading] = split_assignment(item, "--columns");
      columns[text::lower(text::trim(name))] = without_quotes(text::trim(heading));
    }
  }
  return columns;
}

double parse_time(const Scenario& scenario, std::string_view text, std::string_view flag) {
  const auto clock = text::to_clock(text);
  auto number = text::to_number(text::trim(text));
  if (const auto seconds = text::to_time_after_start(text); seconds && !clock && !text::to_written_time(text))
    number = *seconds / seconds_per(scenario.unit);
  if (number) {
    if (std::abs(*number) > limits::time)
      refuse_option(flag, text, fmt::format("a time can be at most {:g} from 0", limits::time));
    return *number;
  }
  if (!clock && text::to_written_time(text))
    refuse_option(flag, text, "a loaded scenario has no date or zone; give the time on its clock, such as 09:30");
  if (!clock) refuse_option(flag, text, "expected a number, a clock time such as 09:30, or a duration such as 90min");
  if (!scenario.start) refuse_option(flag, text, "a clock time needs the scenario's start; add --set start=08:00");
  return text::time_of_clock(*clock, *scenario.start, scenario.unit);
}

}  // namespace tourloop
