#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tourloop/scenario.hpp"

// The values of flags that speak of a scenario. Each function throws InputError, naming `flag`.

namespace tourloop {

/// `"Müller, Sohn",Bakery` gives two names. Double quotes hold a name with the separator; `""` inside them is a quote.
std::vector<std::string> split_names(std::string_view list, std::string_view flag, char separator = ',');

/// The two steps of `split_names`, for a caller to whom it matters whether a name was in quotes.
std::vector<std::string> split_as_written(std::string_view list, std::string_view flag, char separator);
std::string without_quotes(std::string_view part);

struct Assignment {
  std::string path;
  std::string value;
};

/// Splits `PATH=VALUE` at the first `=` outside double quotes. Both parts stay as written.
Assignment split_assignment(std::string_view text, std::string_view flag);

/// Splits `A,B,C` at the commas outside quotes and brackets. Each part stays YAML, so `PATH=` + part is an override.
std::vector<std::string> split_values(std::string_view list, std::string_view flag);

/// One YAML value as JSON text: `0.3`, `"08:00"`, `{"min":0,"max":5}`.
std::string value_json(std::string_view yaml, std::string_view flag);

/// The headings that `--columns NAME=HEADING,...` gives, by name.
std::map<std::string, std::string> split_columns(const std::vector<std::string>& lists);

/// A plain number in the scenario's unit, a duration from the start, or a clock time, placed on a day as a stop's is.
double parse_time(const Scenario& scenario, std::string_view text, std::string_view flag);

}  // namespace tourloop
