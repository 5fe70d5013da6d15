#include "analysis/answer/roles.hpp"

#include <fmt/core.h>

#include <map>

#include "base/policy_text.hpp"

namespace tourloop {
namespace {

std::optional<std::string> option_of(const PolicyResult& policy, const std::string& key) {
  const PolicySpec spec = parse_policy(policy.policy);
  const auto found = spec.options.find(key);
  return found == spec.options.end() ? std::nullopt : std::optional(found->second);
}

bool keeps_its_order(const PolicyResult& policy) { return is_kind(policy, "fixed") || is_kind(policy, "robust"); }

template <class Test>
std::optional<std::size_t> cheapest(const CaseResult& result, Test passes) {
  std::optional<std::size_t> found;
  for (std::size_t index = 0; index < result.policies.size(); ++index) {
    const PolicyResult& policy = result.policies[index];
    if (passes(policy) && (!found || policy.cost.mean < result.policies[*found].cost.mean)) found = index;
  }
  return found;
}

std::string belief_phrase(const PolicyResult& policy, const char* by_default) {
  const auto assumed = option_of(policy, "assume");
  if (!assumed) return by_default;
  return *assumed == "nominal" ? "empty roads" : fmt::format("the traffic \"{}\"", *assumed);
}

std::string order_keeper_phrase(const PolicyResult& policy) {
  const std::string belief = belief_phrase(policy, is_kind(policy, "fixed") ? "empty roads" : "this traffic");
  const auto own = option_of(policy, "schedule");
  if (!is_schedule(policy)) {
    return fmt::format("keeps {}, but decides on arrival how long to stay",
                       own ? fmt::format("the order \"{}\"", *own) : "an order planned for " + belief);
  }
  if (own) return fmt::format("keeps the order \"{}\", with stopovers planned for {}", *own, belief);
  return "keeps the order and stopovers that were planned for " + belief;
}

}  // namespace

bool is_kind(const PolicyResult& policy, std::string_view name) { return parse_policy(policy.policy).name == name; }

bool is_schedule(const PolicyResult& policy) {
  return keeps_its_order(policy) && option_of(policy, "stopover") != "arrival";
}

bool is_own_plan(const PolicyResult& policy) { return is_schedule(policy) && option_of(policy, "schedule"); }

bool plans_for(const PolicyResult& policy, const std::string& traffic) {
  return (is_kind(policy, "sdp") || is_kind(policy, "robust")) &&
         option_of(policy, "assume").value_or(traffic) == traffic;
}

void choose_leaders(CaseResult& result) {
  result.schedule = cheapest(result, is_schedule);
  const auto any = cheapest(result, [](const PolicyResult& one) { return !is_schedule(one) && !one.facts.bound; });
  const auto sdp = cheapest(result, [](const PolicyResult& one) { return is_kind(one, "sdp"); });
  result.closed_loop = any && sdp && result.pairs[*sdp][*any].finding == Finding::same ? sdp : any;
}

std::string policy_phrase(const PolicyResult& policy) {
  static const std::map<std::string, std::string> rules{
      {"edd", "always drives to the stop that is due first"},
      {"nearest", "always drives to the nearest stop"},
      {"atcs", "picks each stop by a rule that weighs urgency against distance"},
      {"reopt", "improves the rest of the order at each stop, as dispatch software does"}};
  if (policy.facts.bound) return "knows each day in advance, so no driver can match it";
  if (keeps_its_order(policy)) return order_keeper_phrase(policy);
  if (is_kind(policy, "sdp"))
    return "decides at each stop, allowing for the delays of " + belief_phrase(policy, "this traffic");
  if (is_kind(policy, "dp")) return "decides at each stop, as if no more delays will come";
  const auto rule = rules.find(parse_policy(policy.policy).name);
  return rule != rules.end() ? rule->second : "is a policy of your own";
}

}  // namespace tourloop
