#include "study/hosted/scenario_text.hpp"

#include "scenarios/write.hpp"

namespace tourloop {

std::string scenario_as_file(const Scenario& scenario) { return scenario_yaml(scenario); }

std::string scenario_as_resolved(const Scenario& scenario) { return scenario_json(scenario); }

}  // namespace tourloop
