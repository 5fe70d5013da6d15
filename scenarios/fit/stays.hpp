#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "scenarios/fit/effects.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// Fits `stopover_noise` and `stops` of `traffic` to the stays, less any wait for `ready`. A stop without a stopover
/// gets its mean stay as one. Gives lines for the summary. Without `shape`, the stays choose it.
std::vector<std::string> fit_stays(std::span<const Trip> stays, std::optional<NoiseShape> shape, Scenario& scenario,
                                   Traffic& traffic, Report& report);

}  // namespace tourloop
