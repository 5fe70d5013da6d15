#pragma once

#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "scenarios/load.hpp"

namespace tourloop::cli {

inline Flag cv_flag() {
  return {"--cv", "X", "Run under lognormal noise with this coefficient of variation, as the traffic cv."};
}

/// `source` with the traffic `cv`, where `--cv` is given.
inline ScenarioSource with_cv(const ScenarioSource& source, const Arguments& arguments) {
  const auto cv = number_argument(arguments, "--cv", 0);
  if (!cv) return source;
  return source.with({fmt::format("traffic.cv={{noise: {{distribution: lognormal, cv: {}}}}}", *cv)}, "--cv");
}

}  // namespace tourloop::cli
