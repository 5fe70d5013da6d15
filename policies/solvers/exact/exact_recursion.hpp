#pragma once

#include <string>

#include "policies/solvers/recursion/policy_table.hpp"
#include "tourloop/listener.hpp"

// The optimal closed loop when no more delays are expected, by backward induction over sets of stops.
// Invariant: a state's curve is the least cost from there at every time, within the graph and the time ranges.

namespace tourloop {

/// The dynamic programme of Aicardi, Giglio and Minciardi, "Determination of optimal control strategies for TSP by
/// dynamic programming" (Theorems 1 and 2), on exact piecewise-linear functions of time:
///
///     leaving(S, h, t)  = min over k not in S of  travel_cost × leg + arriving(S + k, k, t + leg)
///     arriving(S, k, t) = min over the stopover of  its price + k's tardiness + leaving(S, k, completion)
///
/// Time grows with the graph's choices × the pieces of a curve (about three for each open stop, and more under
/// windows); memory with its states. Every order of 20 stops is practical; beyond that, a corridor.
PolicyTable solve_exactly(Round round, StateGraph graph, const std::string& task = {}, const Progress& progress = {});

/// About the most bytes that `solve_exactly` holds.
double exact_memory(const Round& round, int width);

}  // namespace tourloop
