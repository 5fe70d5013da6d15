#include "analysis/runs/earlier_facts.hpp"

#include <map>

#include "base/policy_text.hpp"

namespace tourloop {

void complete_earlier_facts(const std::string& policy, StrategyFacts& facts) {
  static const std::map<std::string, std::string> descriptions{
      {"dp", "decides at each stop, as if no more delays will come"},
      {"edd", "always drives to the stop that is due first"},
      {"nearest", "always drives to the nearest stop"},
      {"atcs", "picks each stop by a rule that weighs urgency against distance"},
      {"reopt", "improves the rest of the order at each stop, as dispatch software does"}};
  auto [name, options] = parse_policy(policy);
  if (descriptions.contains(name)) facts.description = descriptions.at(name);
  if (name == "fixed" || name == "robust") {
    facts.frozen = options["stopover"] == "arrival" ? Frozen::order : Frozen::order_and_stopovers;
    facts.schedule = options["schedule"];
  }
  if (name == "sdp" || name == "robust") {
    facts.allows_for_delays = true;
    facts.belief = options["assume"];
  } else if (name == "dp" || name == "fixed") {
    facts.belief = options.contains("assume") ? options["assume"] : "nominal";
  }
}

}  // namespace tourloop
