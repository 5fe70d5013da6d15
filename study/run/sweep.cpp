#include "study/run/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scenarios/option_text.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The results of every point are held at once.
constexpr std::size_t most_sweep_points = 10'000;

void check_sweepable(const std::string& path, const SweepPoint& earlier) {
  const std::string key = split_names(path, "--sweep", '.').at(0);
  if (key == "seed" || key == "replications" || key == "policies") {
    throw InputError(fmt::format(
        "--sweep: \"{}\" can't be swept, as every point has the same days and policies; use --seed, -n or --policy",
        key));
  }
  if (std::ranges::find(earlier, path, &SweepSetting::path) != earlier.end()) {
    throw InputError(fmt::format("--sweep: \"{}\" is swept twice; give all its values in one list", path));
  }
}

std::vector<SweepSetting> sweep_axis(const Assignment& sweep) {
  std::vector<SweepSetting> axis;
  for (const std::string& value : split_values(sweep.value, "--sweep")) {
    const SweepSetting setting{sweep.path, value, value_json(value, "--sweep")};
    if (std::ranges::find(axis, setting.json, &SweepSetting::json) != axis.end()) {
      throw InputError(fmt::format("--sweep {}: the value {} is there twice", sweep.path, value));
    }
    axis.push_back(setting);
  }
  if (axis.empty()) throw InputError(fmt::format("--sweep {0}: give it values, as in {0}=1,2,3", sweep.path));
  return axis;
}

}  // namespace

std::vector<SweepPoint> sweep_grid(const std::vector<std::string>& sweeps) {
  std::vector<SweepPoint> grid(1);
  for (const std::string& written : sweeps) {
    const Assignment sweep = split_assignment(written, "--sweep");
    check_sweepable(sweep.path, grid.front());
    const std::vector<SweepSetting> axis = sweep_axis(sweep);
    if (grid.size() * axis.size() > most_sweep_points) {
      throw LimitError(
          fmt::format("--sweep: the grid has over {} points; split it into several runs", most_sweep_points));
    }
    std::vector<SweepPoint> finer;
    for (const SweepPoint& point : grid) {
      for (const SweepSetting& setting : axis) finer.emplace_back(point).push_back(setting);
    }
    grid = std::move(finer);
  }
  return grid;
}

LoadedScenario scenario_at(const ScenarioSource& source, const SweepPoint& point) {
  std::vector<std::string> overrides;
  overrides.reserve(point.size());
  for (const SweepSetting& setting : point) overrides.push_back(setting.path + "=" + setting.value);
  return source.with(overrides, "--sweep").build();
}

}  // namespace tourloop
