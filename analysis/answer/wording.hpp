#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tourloop/results.hpp"

// The results in plain sentences, the same in the terminal, the JSON and the report.

namespace tourloop {

/// The policy with the least mean cost among those that decide on the road; `sdp` where that does the same.
std::optional<std::size_t> leading_closed_loop(const CaseResult& result);

/// The fixed schedule that closed loop is held against: the baseline where that is one, else the cheapest.
std::optional<std::size_t> reference_schedule(const CaseResult& result);

/// "rush", or "rush, travel_cost=2" in a sweep.
std::string case_title(const CaseResult& result);

/// What the case shows. The first sentence can stand alone.
std::vector<std::string> answer_sentences(const CaseResult& result);

/// Closed loop against the fixed schedule over all cases; empty for one case, or without both kinds of policy.
std::string overall_sentence(const Results& results);

/// How a policy did against the baseline.
std::string comparison_sentence(const CaseResult& result, std::size_t policy);

}  // namespace tourloop
