#pragma once

#include <string>
#include <vector>

#include "scenarios/load.hpp"
#include "tourloop/results.hpp"

namespace tourloop {

using SweepPoint = std::vector<SweepSetting>;

/// The grid of the values of `--sweep PATH=A,B,C`, the last flag's changing fastest. With no flag, one empty point.
std::vector<SweepPoint> sweep_grid(const std::vector<std::string>& sweeps);

LoadedScenario scenario_at(const ScenarioSource& source, const SweepPoint& point);

}  // namespace tourloop
