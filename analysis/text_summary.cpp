#include "analysis/text_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures.hpp"
#include "analysis/format.hpp"
#include "analysis/table.hpp"
#include "analysis/wording.hpp"

namespace tourloop {
namespace {

std::string row_label(const PolicyResult& policy) { return policy.policy + (policy.facts.bound ? " (bound)" : ""); }

/// Enough decimals for three digits of the least mean cost that counts, and the same throughout a table.
int decimals_of(const CaseResult& result) {
  double least = 0;
  for (const PolicyResult& policy : result.policies) {
    if (policy.cost.mean > 0 && (least == 0 || policy.cost.mean < least)) least = policy.cost.mean;
  }
  return std::min(decimals_for(least, 3) + (least >= 100 && least < 1000 ? 1 : 0), 6);
}

std::string margin_text(const Estimate& estimate, int decimals) {
  return estimate.margin ? "±" + fixed_text(*estimate.margin, decimals) : "?";
}

std::string distribution_tables(const CaseResult& result) {
  const int decimals = decimals_of(result);
  const auto number = [&](double value) { return fixed_text(value, decimals); };
  Table table({"", "mean", "95%", "sd", "min", "median", "p90", "p95", "p99", "max", "on time"});
  std::vector<std::string> absent;
  for (const Figure& figure : day_figures) {
    const bool total = figure.summary == &PolicyResult::cost;
    if (figure.summary == &PolicyResult::duration) continue;
    if (!total && std::ranges::all_of(result.policies, [&](const auto& of) { return (of.*figure.summary).max == 0; })) {
      if (figure.summary != &PolicyResult::travel_cost) absent.emplace_back(figure.title);
      continue;
    }
    table.add({std::string(figure.title)});
    for (const PolicyResult& policy : result.policies) {
      const Summary& of = policy.*figure.summary;
      table.add({"  " + row_label(policy), number(of.mean), margin_text(of, decimals), of.sd ? number(*of.sd) : "?",
                 number(of.min), number(of.p50), number(of.p90), number(of.p95), number(of.p99), number(of.max),
                 total ? percent_text(policy.on_time) : ""});
    }
  }
  std::string text = table.text(2);
  for (const std::string& title : absent) text += fmt::format("  {}: none on any day\n", title);
  return text;
}

std::string case_text(const CaseResult& result) {
  std::string text = fmt::format("\nTraffic {}, {}\n", printable(result.traffic), count_text(result.days, "day"));
  text += distribution_tables(result);
  if (result.policies.size() < 2) return text;
  text += fmt::format("\n  Against {}, on the same days\n", printable(row_label(result.policies[result.baseline])));
  for (std::size_t policy = 0; policy < result.policies.size(); ++policy) {
    if (policy != result.baseline) text += wrapped(comparison_sentence(result, policy), "    ");
  }
  return text;
}

/// A sweep has too many cases for a page each, so each policy in each gets a row.
std::string sweep_text(const Results& results) {
  const CaseResult& first = results.cases.front();
  std::vector<std::string> headings{"traffic"};
  for (const SweepSetting& setting : first.sweep) headings.push_back(setting.path);
  headings.emplace_back("policy");
  std::vector aligns(headings.size(), Table::Align::left);
  headings.insert(headings.end(), {"mean", "95%", "p95", "tardiness", "stopover",
                                   "minus " + first.policies[first.baseline].policy, "95%", ""});
  aligns.resize(headings.size() - 1, Table::Align::right);
  aligns.push_back(Table::Align::left);

  Table table(headings, aligns);
  for (const CaseResult& result : results.cases) {
    const int decimals = decimals_of(result);
    const auto number = [&](double value) { return fixed_text(value, decimals); };
    for (std::size_t index = 0; index < result.policies.size(); ++index) {
      const PolicyResult& policy = result.policies[index];
      std::vector<std::string> row{index == 0 ? result.traffic : ""};
      for (const SweepSetting& setting : result.sweep) row.push_back(index == 0 ? setting.value : "");
      row.insert(row.end(),
                 {row_label(policy), number(policy.cost.mean), margin_text(policy.cost, decimals),
                  number(policy.cost.p95), number(policy.tardiness_cost.mean), number(policy.stopover_cost.mean)});
      const Comparison& pair = result.pairs[index][result.baseline];
      if (index != result.baseline) {
        row.insert(row.end(), {number(pair.difference.mean), margin_text(pair.difference, decimals),
                               std::string(policy.facts.bound ? "" : finding_name(pair.finding))});
      }
      table.add(row);
    }
  }
  return "\nTotal cost, with the means of its parts\n" + table.text(2);
}

std::string by_traffic_text(const Results& results) {
  std::vector<std::string> headings{""};
  int decimals = 0;
  for (const CaseResult& result : results.cases) {
    headings.push_back(result.traffic);
    decimals = std::max(decimals, decimals_of(result));
  }
  headings.emplace_back("worst case");
  Table table(headings);
  for (std::size_t policy = 0; policy < results.cases.front().policies.size(); ++policy) {
    std::vector<std::string> row{row_label(results.cases.front().policies[policy])};
    double worst = 0;
    for (const CaseResult& result : results.cases) {
      row.push_back(fixed_text(result.policies[policy].cost.mean, decimals));
      worst = std::max(worst, result.policies[policy].cost.mean);
    }
    row.push_back(fixed_text(worst, decimals));
    table.add(row);
  }
  return "\nMean total cost by traffic\n" + table.text(2);
}

std::string answer_text(const Results& results) {
  std::string text = "\nAnswer\n";
  for (const CaseResult& result : results.cases) {
    std::vector<std::string> sentences = answer_sentences(result);
    if (!result.sweep.empty()) sentences.erase(sentences.begin() + 1, sentences.end() - (result.precision ? 1 : 0));
    if (results.cases.size() > 1) text += "  " + printable(case_title(result)) + "\n";
    for (const std::string& sentence : sentences) text += wrapped(sentence, results.cases.size() > 1 ? "    " : "  ");
  }
  return text;
}

}  // namespace

std::string summary_text(const RunRecord& record, const Results& results) {
  const std::string& name = round_of(record).name;
  std::string text = printable(name.empty() ? "" : name + ": ") + run_caption(record) + "\n";
  if (!results.cases.empty()) {
    if (results.cases.front().sweep.empty()) {
      for (const CaseResult& result : results.cases) text += case_text(result);
      if (results.cases.size() > 1) text += by_traffic_text(results);
    } else {
      text += sweep_text(results);
    }
    const std::vector<std::string> approximations = approximation_sentences(record, results);
    if (!approximations.empty()) text += "\nWhat is approximate\n";
    for (const std::string& sentence : approximations) text += wrapped(sentence, "  - ");
    text += answer_text(results);
  }
  const std::string partial = partial_sentence(record);
  return partial.empty() ? text : text + "\n" + wrapped(partial);
}

}  // namespace tourloop
