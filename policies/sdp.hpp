#pragma once

#include <string>

#include "policies/solvers/recursion/rule_book.hpp"
#include "tourloop/registry.hpp"

namespace tourloop {

/// The decisions of least expected cost over `graph` under the request's belief, with stopovers on arrival.
/// Sets the predicted cost, the grid's step and the notes of `facts`.
RuleBook expected_cost_book(const PolicyRequest& request, StateGraph graph, double refine, const std::string& task,
                            StrategyFacts& facts);

}  // namespace tourloop
