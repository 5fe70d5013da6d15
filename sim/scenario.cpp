#include "tourloop/scenario.hpp"

#include <utility>

#include "sim/names.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

template <class Named>
const Named& find_named(const std::vector<Named>& all, std::string_view kind, std::string_view name,
                        std::vector<std::string> known = {}) {
  for (const Named& one : all) {
    if (one.name == name) return one;
    known.push_back(one.name);
  }
  throw InputError(unknown_name(kind, name, known));
}

}  // namespace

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
