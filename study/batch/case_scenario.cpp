#include "study/batch/case_scenario.hpp"

#include <utility>

#include "scenarios/days/stored_days.hpp"
#include "scenarios/write.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::int64_t most_visits_a_day(const Scenario& scenario) {
  if (scenario.vehicles.empty()) return scenario.size() - (scenario.returns ? 0 : 1);
  std::int64_t visits = 0;
  for (const Vehicle& vehicle : scenario.vehicles) visits += std::ssize(vehicle.route) + 1;
  return visits;
}

}  // namespace

CaseScenario::CaseScenario(Shared scenario)
    : has_docks_(!scenario->docks.empty()),
      has_duration_cost_(scenario->duration_cost > 0),
      visits_a_day_(most_visits_a_day(*scenario)),
      get_([scenario = std::move(scenario)] { return scenario; }) {}

CaseScenario::CaseScenario(const Shared& scenario, std::function<Shared()> load, std::shared_ptr<Shared> latest)
    : CaseScenario(scenario) {
  get_ = [in_use = std::make_shared<std::weak_ptr<const Scenario>>(scenario), digest = scenario_digest(*scenario),
          load = std::move(load), latest = std::move(latest)] {
    if (Shared held = in_use->lock()) return held;
    latest->reset();
    Shared loaded = load();
    if (scenario_digest(*loaded) != digest) {
      throw InputError(
          "a file that the scenario names has changed since the sweep began; restore it, and run again or with "
          "--resume");
    }
    *in_use = *latest = loaded;
    return loaded;
  };
}

double bytes_held_by(const Scenario& scenario) {
  const double matrix = static_cast<double>(scenario.size()) * scenario.size();
  double numbers = matrix;
  for (const Traffic& traffic : scenario.traffics) {
    numbers += matrix * static_cast<double>(traffic.travel_by_time.size() + (traffic.travel.empty() ? 0 : 1));
    if (const StoredDays* const days = StoredDays::of(traffic)) numbers += static_cast<double>(days->numbers());
  }
  return sizeof(double) * numbers + static_cast<double>(sizeof(Stop) * scenario.stops.size());
}

}  // namespace tourloop
