#pragma once

#include <optional>

#include "cli/flags/command.hpp"
#include "tourloop/source.hpp"

namespace tourloop::cli {

/// The positional argument SCENARIO.
Flag scenario_flag();
/// `--set PATH=YAML`.
Flag set_flag();
/// `--cv X`.
Flag cv_flag();

/// SCENARIO, with every `--set`.
Source source_from(const Arguments& arguments);
std::optional<double> cv_argument(const Arguments& arguments);

}  // namespace tourloop::cli
