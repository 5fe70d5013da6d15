#include "analysis/runs/fingerprint.hpp"

#include <algorithm>
#include <cmath>

namespace tourloop {
namespace {

/// Solvers work in floats, whose last bits depend on the processor's vector instructions.
bool within_rounding(double a, double b, double scale) { return std::abs(a - b) <= 1e-5 * scale; }

bool facts_agree(const StrategyFacts& a, const StrategyFacts& b) {
  const double predicted = a.predicted_cost.value_or(0);
  return a.window == b.window && within_rounding(a.planned_start, b.planned_start, a.planned_start) &&
         within_rounding(predicted, b.predicted_cost.value_or(0), std::abs(predicted));
}

bool own_fingerprints_agree(const CaseRecord& a, const CaseRecord& b, std::size_t policy) {
  if (a.fingerprints.empty() || b.fingerprints.empty()) return true;
  const Fingerprint& first = a.fingerprints.at(policy);
  const Fingerprint& second = b.fingerprints.at(policy);
  return first.revision == second.revision && marks_agree(first, second);
}

bool strategies_agree(const CaseRecord& a, const CaseRecord& b, std::size_t policy) {
  const auto agree = [&](const CaseRecord& first, const CaseRecord& second) {
    return facts_agree(first.facts.at(policy), second.facts.at(policy)) &&
           own_fingerprints_agree(first, second, policy);
  };
  return agree(a, b) && std::ranges::equal(a.vehicles, b.vehicles, agree);
}

}  // namespace

Fingerprint fingerprint_of(int revision, const std::vector<SampleDay>& days, std::size_t policy) {
  Fingerprint fingerprint{revision};
  for (const SampleDay& day : days) {
    if (policy >= day.timelines.size() || day.timelines[policy].visits.empty()) continue;
    const Timeline& timeline = day.timelines[policy];
    fingerprint.marks.push_back({day.day, timeline.cost, timeline.visits.back().departure});
  }
  return fingerprint;
}

bool marks_agree(const Fingerprint& a, const Fingerprint& b) {
  double dearest = 0;
  for (const Fingerprint::Mark& mark : a.marks) dearest = std::max(dearest, mark.cost);
  for (const Fingerprint::Mark& mark : b.marks) dearest = std::max(dearest, mark.cost);
  return std::ranges::all_of(a.marks, [&](const Fingerprint::Mark& mark) {
    const auto other = std::ranges::find(b.marks, mark.day, &Fingerprint::Mark::day);
    return other == b.marks.end() || (within_rounding(mark.cost, other->cost, dearest) &&
                                      within_rounding(mark.end, other->end, std::abs(mark.end)));
  });
}

std::vector<std::string> changed_policies(const RunPlan& plan, const CaseRecord& a, const CaseRecord& b) {
  std::vector<std::string> changed;
  for (std::size_t policy = 0; policy < plan.policies.size(); ++policy) {
    if (!strategies_agree(a, b, policy)) {
      changed.push_back('"' + plan.policies[policy] + '"');
    }
  }
  return changed;
}

}  // namespace tourloop
