#include "tourloop/scenario.hpp"

#include "base/names.hpp"

namespace tourloop {

int Scenario::stop_index(std::string_view stop_name) const {
  return static_cast<int>(&find_named(stops, "stop", stop_name) - stops.data());
}

const Traffic& Scenario::traffic(std::string_view traffic_name) const {
  static const Traffic nominal;
  return traffic_name == nominal.name ? nominal : find_named(traffics, "traffic", traffic_name, {nominal.name});
}

const Schedule& Scenario::schedule(std::string_view schedule_name) const {
  return find_named(schedules, "schedule", schedule_name);
}

}  // namespace tourloop
