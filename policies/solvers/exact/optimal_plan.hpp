#pragma once

#include <cstddef>

#include "policies/solvers/planning/plan.hpp"
#include "tourloop/listener.hpp"

// The optimal open loop for known travel times, by dynamic programming with bounds: an upper bound from a beam search,
// and lower bounds that prune the states.
// Invariant: pruning drops no state of a tour that costs no more than the first plan.

namespace tourloop {

/// The cheapest plan over every order, for the start of the round, or the best within its leeway. Of equally cheap ones
/// it takes the one that `dp` would follow. Uses all threads. The round has at most
/// `ExactTuning::most_stops_for_optimal_plan` stops.
///
/// A beam search gives a first plan. Labels, extended forwards, then leave the states that a plan as cheap could pass
/// through, and the exact recursion runs backwards over those alone. The plain version is `solve_exactly`.
Plan optimal_plan(const Round& round, const Progress& progress = {});

/// As cheap as `optimal_plan`, with ties broken anyhow, on the calling thread alone.
/// Adds the number of labels that it kept, a measure of its work, to `labels`.
Plan any_optimal_plan(const Round& round, std::size_t& labels);

}  // namespace tourloop
