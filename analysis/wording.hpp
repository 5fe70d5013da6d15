#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/record.hpp"
#include "tourloop/results.hpp"

// The results in plain sentences, the same in the terminal, the JSON and the report.

namespace tourloop {

/// The policy with the least mean cost among those that decide on the road.
std::optional<std::size_t> leading_closed_loop(const CaseResult& result);

/// The fixed schedule that closed loop is held against: the baseline where that is one, else the cheapest.
std::optional<std::size_t> reference_schedule(const CaseResult& result);

/// "rush", or "rush, travel_cost=2" in a sweep.
std::string case_title(const CaseResult& result);

/// What the case shows. The first sentence can stand alone.
std::vector<std::string> answer_sentences(const CaseResult& result);

/// How a policy did against the baseline.
std::string comparison_sentence(const CaseResult& result, std::size_t policy);

/// What is approximate in the strategies, with no sentence twice.
std::vector<std::string> approximation_sentences(const RunRecord& record, const Results& results);

/// Why the results aren't those of the whole run; empty where they are.
std::string partial_sentence(const RunRecord& record);

/// "4 stops, 10,000 days, seed 1, direct engine".
std::string run_caption(const RunRecord& record);

/// The scenario's name, stops and unit, as in the first case. Empty if that was never solved.
const Scenario& round_of(const RunRecord& record);

}  // namespace tourloop
