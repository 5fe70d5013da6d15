#include "study/batch/repeated_cases.hpp"

#include <algorithm>

#include "base/policy_text.hpp"
#include "scenarios/write.hpp"
#include "study/batch/describe.hpp"

namespace tourloop {
namespace {

bool is_named_by(const std::vector<std::string>& policies, const std::string& traffic) {
  return std::ranges::any_of(policies, [&](const std::string& policy) {
    return std::ranges::any_of(parse_policy(policy).options, [&](const auto& option) {
      // An option of a user's policy may be a policy in its turn.
      return option.second == traffic || option.second.find("=" + traffic) != std::string::npos;
    });
  });
}

}  // namespace

std::optional<std::size_t> RepeatFinder::origin_of(const Case& one, const Scenario& scenario,
                                                   const Experiment& experiment) {
  std::vector<std::string> kind;
  for (const SweepSetting& setting : one.sweep) {
    if (!setting.path.starts_with("traffic")) kind.push_back(setting.json);
  }
  if (kind.size() == one.sweep.size()) return std::nullopt;
  const auto counts = [&](const Traffic& traffic) {
    return traffic.name == one.traffic || is_named_by(experiment.policies, traffic.name);
  };
  kind.insert(kind.end(),
              {one.traffic, std::to_string(one.days.value_or(0)), std::to_string(scenario_digest(scenario, counts))});
  const auto [first, is_new] = firsts_.emplace(std::move(kind), experiment.cases.size());
  return is_new ? std::nullopt : std::optional(first->second);
}

CaseRecord repeated_record(const RunRecord& record, std::size_t origin, std::size_t index) {
  CaseRecord copy = record.cases[origin];
  copy.repeats = origin;
  std::ranges::fill(copy.times, TimeTaken{});
  if (has_exhibits(index, rounds_in(copy).size())) return copy;
  for (CaseRecord& round : rounds_in(copy)) round.exhibits.reset();
  return copy;
}

}  // namespace tourloop
