#include "analysis/answer/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/answer/findings.hpp"
#include "base/format.hpp"

namespace tourloop {
namespace {

bool is_kind(const PolicyResult& policy, std::string_view name) {
  return std::string_view(policy.policy).substr(0, policy.policy.find(':')) == name;
}
bool is_schedule(const PolicyResult& policy) { return is_kind(policy, "fixed") || is_kind(policy, "robust"); }
bool is_bound(const PolicyResult& policy) { return policy.facts.bound; }

template <class Test>
std::optional<std::size_t> cheapest(const CaseResult& result, Test passes) {
  std::optional<std::size_t> found;
  for (std::size_t index = 0; index < result.policies.size(); ++index) {
    const PolicyResult& policy = result.policies[index];
    if (passes(policy) && (!found || policy.cost.mean < result.policies[*found].cost.mean)) found = index;
  }
  return found;
}

/// An estimate with as many decimals as its interval calls for.
struct ShownEstimate {
  explicit ShownEstimate(const Estimate& estimate) {
    const double margin = estimate.margin.value_or(0);
    const int decimals = std::clamp(decimals_for(estimate.mean, 3), decimals_for(margin, 1), decimals_for(margin, 2));
    mean = margin > 0 ? fixed_text(estimate.mean, decimals) : number_text(estimate.mean);
    with_margin = margin > 0 ? mean + " ± " + fixed_text(margin, decimals) : mean;
    if (margin == 0) return;
    interval = fmt::format("95% interval {} to {}", fixed_text(estimate.mean - margin, decimals),
                           fixed_text(estimate.mean + margin, decimals));
  }

  [[nodiscard]] std::string bracket() const { return interval.empty() ? "" : " (" + interval + ")"; }

  std::string mean;
  std::string with_margin;
  std::string interval;
};

/// "4.2 a day (95% interval 3.5 to 4.9), or 1.8%": what `dearer` costs above `cheaper`. The share is of `base`'s mean.
std::string gap_text(const CaseResult& result, std::size_t dearer, std::size_t cheaper, std::size_t base) {
  const Estimate& gap = result.pairs[dearer][cheaper].difference;
  const double whole = result.policies[base].cost.mean;
  const ShownEstimate shown(gap);
  return fmt::format("{} a day{}{}", shown.mean, shown.bracket(),
                     whole > 0 ? ", or " + percent_text(gap.mean / whole) : "");
}

std::string at_days(const CaseResult& result) { return "at " + count_text(result.days, "day"); }

/// The figures behind a comparison that shows nothing, and the reason where its own interval seems to.
std::string unclear_text(const CaseResult& result, std::size_t policy, std::size_t other) {
  const Comparison& pair = result.pairs[policy][other];
  const ShownEstimate shown(pair.difference);
  const std::string text = fmt::format("{} minus {} is {} a day{}", result.policies[policy].policy,
                                       result.policies[other].policy, shown.mean, shown.bracket());
  const std::int64_t differing = std::llround((pair.wins + pair.losses) * static_cast<double>(result.days));
  if (differing < fewest_differing_days) return text + ", but they differ on only " + count_text(differing, "day");
  return pair.finding == Finding::unclear ? text : text + ", too near 0 to stand out among this many comparisons";
}

/// " by 21%: dp costs 5.6 a day less than fixed (95% interval 5.4 to 5.9)."
std::string lead_text(const CaseResult& result, std::size_t loop, std::size_t schedule) {
  const bool less = result.pairs[loop][schedule].difference.mean < 0;
  const Estimate& gap = (less ? result.pairs[schedule][loop] : result.pairs[loop][schedule]).difference;
  const double whole = result.policies[schedule].cost.mean;
  const ShownEstimate shown(gap);
  return fmt::format("{}: {} costs {} a day {} than {}{}.", whole > 0 ? " by " + percent_text(gap.mean / whole) : "",
                     result.policies[loop].policy, shown.mean, less ? "less" : "more", result.policies[schedule].policy,
                     shown.bracket());
}

/// Beating one schedule says little where another in the run does as well.
std::string better_schedule_text(const CaseResult& result, std::size_t loop) {
  const std::size_t schedule = cheapest(result, is_schedule).value_or(0);
  const Finding finding = result.pairs[loop][schedule].joint_finding;
  if (finding == Finding::better) return "";
  const auto* how = finding == Finding::worse ? "does better still" : "does as well";
  return fmt::format(" But {}, a fixed schedule too, {}{}.", result.policies[schedule].policy, how,
                     finding == Finding::unclear ? " as far as these days can tell" : "");
}

std::string closed_loop_sentence(const CaseResult& result, std::size_t loop, std::size_t schedule) {
  const std::string& loop_name = result.policies[loop].policy;
  const std::string& schedule_name = result.policies[schedule].policy;
  switch (result.pairs[loop][schedule].joint_finding) {
    case Finding::better:
      return "Closed loop beats the fixed schedule" + lead_text(result, loop, schedule) +
             better_schedule_text(result, loop);
    case Finding::worse:
      return "Closed loop loses to the fixed schedule" + lead_text(result, loop, schedule);
    case Finding::same:
      return fmt::format("Closed loop gains nothing: {} costs the same as {} on every day simulated.", loop_name,
                         schedule_name);
    case Finding::unclear:
      break;
  }
  return fmt::format("Closed loop and the fixed schedule are not distinguishable {}: {}.", at_days(result),
                     unclear_text(result, loop, schedule));
}

/// What going from one policy to another gains: "saves 3.1 ± 0.2".
std::string step_text(const CaseResult& result, std::size_t from, std::size_t to, std::string_view suffix) {
  const std::string saving = ShownEstimate(result.pairs[from][to].difference).with_margin;
  switch (result.pairs[to][from].finding) {
    case Finding::better:
      return fmt::format("saves {}{}", saving, suffix);
    case Finding::worse:
      return fmt::format("loses {}", ShownEstimate(result.pairs[to][from].difference).with_margin);
    case Finding::same:
      return fmt::format("saves nothing{}", suffix);
    case Finding::unclear:
      break;
  }
  return fmt::format("saves nothing{} that can be told from chance ({})", suffix, saving);
}

std::optional<std::string> split_sentence(const CaseResult& result, std::size_t loop, std::size_t schedule) {
  const auto robust = cheapest(result, [](const PolicyResult& policy) { return is_kind(policy, "robust"); });
  if (!robust || !is_kind(result.policies[schedule], "fixed")) return std::nullopt;
  return fmt::format("Against {}, planning for noise ({}) {}; reacting on the road ({}) {}.",
                     result.policies[schedule].policy, result.policies[*robust].policy,
                     step_text(result, schedule, *robust, ""), result.policies[loop].policy,
                     step_text(result, *robust, loop, " more"));
}

std::string bound_sentence(const CaseResult& result, std::size_t leader, std::size_t bound) {
  const std::string& leader_name = result.policies[leader].policy;
  const std::string bound_name = "the bound (" + result.policies[bound].policy + ", which knows each day in advance)";
  if (result.pairs[leader][bound].finding == Finding::same) {
    return fmt::format("No policy could do better: {} meets {}.", leader_name, bound_name);
  }
  return fmt::format("No policy could save more than a further {}: that is how far {} is above {}.",
                     ShownEstimate(result.pairs[leader][bound].difference).with_margin, leader_name, bound_name);
}

std::string verdict_sentence(const CaseResult& result) {
  const auto rivals = std::ssize(result.policies) - std::ranges::count_if(result.policies, is_bound);
  const std::size_t leader = result.contenders.empty() ? 0 : result.contenders.front();
  const PolicyResult& first = result.policies[leader];
  if (rivals < 2) {
    const ShownEstimate cost(first.cost);
    return fmt::format("{} costs {} a day on average{}.", first.policy + (is_bound(first) ? ", a bound," : ""),
                       cost.mean, cost.bracket());
  }
  if (result.contenders.size() == 1) {
    return fmt::format("{} is the best of the {} policies{}.", first.policy, rivals,
                       result.random ? ", with 95% confidence in all comparisons at once" : "");
  }
  std::vector<std::string> names;
  bool all_same = true;
  for (const std::size_t policy : result.contenders) {
    names.push_back(result.policies[policy].policy);
    all_same = all_same && result.pairs[policy][leader].finding == Finding::same;
  }
  return fmt::format("No single policy is best: {} {}{}.", list_text(names),
                     all_same ? "cost the same on every day simulated" : "can't be told apart " + at_days(result),
                     std::ssize(names) < rivals ? "; the rest are worse" : "");
}

std::string precision_sentence(const CaseResult& result, const PrecisionResult& precision) {
  const std::string known = precision.margin ? "known to ±" + number_text(*precision.margin, 2) : "not known";
  return fmt::format("The precision asked for (±{}{}) {} {}: {} {}.", number_text(precision.target, 2),
                     precision.floored ? ", taken as a share of 1 since the baseline costs nothing" : "",
                     precision.reached ? "was reached" : "was NOT reached", at_days(result),
                     result.policies.size() > 1 ? "every difference from the baseline is" : "the mean is", known);
}

/// "beats the fixed schedule in 2 of the 3 traffics, by 4% to 9%, and loses in 1": how closed loop does, case by case.
std::string record_text(const Results& results, std::string_view opponent,
                        std::optional<std::size_t> (*schedule_of)(const CaseResult&)) {
  std::vector<double> savings;
  int losses = 0;
  for (const CaseResult& result : results.cases) {
    const std::size_t schedule = schedule_of(result).value_or(0);
    const Comparison& pair = result.pairs[schedule][leading_closed_loop(result).value_or(0)];
    if (pair.joint_finding == Finding::worse)
      savings.push_back(pair.difference.mean / result.policies[schedule].cost.mean);
    losses += pair.joint_finding == Finding::better ? 1 : 0;
  }
  const std::string all = count_text(std::ssize(results.cases), results.cases[0].sweep.empty() ? "traffic" : "case");
  const std::string lost = losses > 0 ? fmt::format(", and loses in {}", losses) : "";
  if (savings.empty()) return fmt::format("isn't shown to beat {} in any of the {}{}", opponent, all, lost);
  return fmt::format("beats {} in {} of the {}, by {}{}", opponent,
                     savings.size() == results.cases.size() ? "each" : std::to_string(savings.size()), all,
                     range_text(savings, percent_text), lost);
}

}  // namespace

std::optional<std::size_t> leading_closed_loop(const CaseResult& result) {
  const auto any =
      cheapest(result, [](const PolicyResult& policy) { return !is_schedule(policy) && !is_bound(policy); });
  const auto sdp = cheapest(result, [](const PolicyResult& policy) { return is_kind(policy, "sdp"); });
  return any && sdp && result.pairs[*sdp][*any].finding == Finding::same ? sdp : any;
}

std::optional<std::size_t> reference_schedule(const CaseResult& result) {
  return is_schedule(result.policies[result.baseline]) ? result.baseline : cheapest(result, is_schedule);
}

std::string case_title(const CaseResult& result) {
  std::string title = result.traffic;
  for (const SweepSetting& setting : result.sweep) title += fmt::format(", {}={}", setting.path, setting.value);
  return title;
}

std::vector<std::string> answer_sentences(const CaseResult& result) {
  std::vector<std::string> sentences;
  const auto loop = leading_closed_loop(result);
  const auto schedule = reference_schedule(result);
  if (loop && schedule) {
    sentences.push_back(closed_loop_sentence(result, *loop, *schedule));
    if (const auto split = split_sentence(result, *loop, *schedule)) sentences.push_back(*split);
  }
  sentences.push_back(verdict_sentence(result));
  const auto bound = cheapest(result, is_bound);
  if (bound && !result.contenders.empty()) sentences.push_back(bound_sentence(result, result.contenders[0], *bound));
  if (result.precision) sentences.push_back(precision_sentence(result, *result.precision));
  return sentences;
}

std::string overall_sentence(const Results& results) {
  if (results.cases.size() < 2 || !leading_closed_loop(results.cases[0]) || !reference_schedule(results.cases[0])) {
    return "";
  }
  const std::string sentence = "Closed loop " + record_text(results, "the fixed schedule", reference_schedule) + ".";
  const auto best_schedule = [](const CaseResult& result) { return cheapest(result, is_schedule); };
  const bool outdone = std::ranges::any_of(results.cases, [&](const CaseResult& result) {
    return result.pairs[best_schedule(result).value_or(0)][reference_schedule(result).value_or(0)].joint_finding ==
           Finding::better;
  });
  return outdone ? sentence + " It " + record_text(results, "the best schedule", best_schedule) + "." : sentence;
}

std::string comparison_sentence(const CaseResult& result, std::size_t policy) {
  const std::size_t baseline = result.baseline;
  const Comparison& pair = result.pairs[policy][baseline];
  const std::string& name = result.policies[policy].policy;
  const bool bound = is_bound(result.policies[policy]);
  if (pair.finding == Finding::same) {
    return fmt::format("{}{} costs the same on every day simulated.", name, bound ? ", a bound," : "");
  }
  if (pair.finding == Finding::unclear) {
    return fmt::format("{}{} is not distinguishable {}: {}.", name, bound ? ", a bound," : "", at_days(result),
                       unclear_text(result, policy, baseline));
  }
  if (pair.finding == Finding::worse) {
    return fmt::format("{} is worse by {}.", name, gap_text(result, policy, baseline, baseline));
  }
  return fmt::format("{} is {} by {}.", name, bound ? "only a bound: it is lower" : "better",
                     gap_text(result, baseline, policy, baseline));
}

}  // namespace tourloop
