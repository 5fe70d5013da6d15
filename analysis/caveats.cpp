#include "analysis/caveats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/format.hpp"
#include "sim/clock.hpp"

namespace tourloop {
namespace {

void add_approximations(const PolicyResult& policy, std::vector<std::string>& sentences) {
  const auto add = [&](const std::string& sentence) {
    if (std::ranges::find(sentences, sentence) == sentences.end()) sentences.push_back(sentence);
  };
  const StrategyFacts& facts = policy.facts;
  if (!facts.exact.value_or(true)) {
    const std::string how = facts.window ? fmt::format("it only reorders stops within a window of {}", *facts.window)
                                         : "its order comes from a search";
    add(fmt::format("{} is approximate: {}, so a better strategy may exist.", policy.policy, how));
  }
  for (const std::string& note : facts.notes) add(policy.policy + ": " + note);
}

/// "sdp plans on a time grid with steps of 0.5 to 1 minutes."; empty for a policy with no grid.
std::string grid_sentence(const Results& results, std::size_t policy, Unit unit) {
  std::vector<double> steps;
  for (const CaseResult& result : results.cases) {
    if (const auto& step = result.policies[policy].facts.grid_step) steps.push_back(*step);
  }
  if (steps.empty()) return "";
  return fmt::format("{} plans on a time grid, in steps of {} {}.", results.cases.front().policies[policy].policy,
                     range_text(steps, [](double step) { return number_text(step, 2); }), unit_name(unit));
}

}  // namespace

std::vector<std::string> approximation_sentences(const RunRecord& record, const Results& results) {
  std::vector<std::string> sentences;
  for (std::size_t policy = 0; policy < record.plan.policies.size(); ++policy) {
    for (const CaseResult& result : results.cases) add_approximations(result.policies[policy], sentences);
    const std::string grid = grid_sentence(results, policy, record.round().unit);
    if (!grid.empty()) sentences.push_back(grid);
  }
  return sentences;
}

std::string partial_sentence(const RunRecord& record) {
  const RunPlan& plan = record.plan;
  if (!record.finished()) {
    const auto done = std::ranges::count_if(record.cases, [](const CaseRecord& one) { return one.finished; });
    const std::string whole = count_text(std::ssize(plan.cases), plan.cases.front().sweep.empty() ? "traffic" : "case");
    return fmt::format("This run was interrupted after {}{}.", count_text(record.days(), "day"),
                       plan.cases.size() > 1 ? fmt::format(", with {} of {} finished", done, whole) : "");
  }
  if (plan.shard.count == 1) return "";
  return fmt::format("This is shard {} of {}. `tourloop merge` joins the shards into the results of the whole run.",
                     plan.shard.index, plan.shard.count);
}

std::string run_caption(const RunRecord& record) {
  const RunPlan& plan = record.plan;
  const int stops = record.round().size() - 1;
  return fmt::format("{}{}{}, seed {}, {} engine", stops > 0 ? count_text(stops, "stop") + ", " : "",
                     plan.precision ? "up to " : "", count_text(plan.days, "day"), plan.seed, plan.engine);
}

}  // namespace tourloop
