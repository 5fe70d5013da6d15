#pragma once

#include "policies/solvers/planning/plan.hpp"
#include "tourloop/listener.hpp"

// A cheap order for a long round, by a memetic algorithm: order crossover, mutation and edge assembly, with annealing
// as the local search.
// Invariant: the best plan so far is never lost, and each child has its own random stream, so threads change nothing.

namespace tourloop {

/// `round` with its stopovers settled at those of `plan`.
Round with_stopovers_of(Round round, const Plan& plan);
/// `round` with its start settled at that of `plan`.
Round leaving_as(Round round, const Plan& plan);

/// Anneals `start` and random orders, then crosses the results and anneals those, generation by generation. `effort` is
/// in CurrentSolution's measure. A long round gets few annealings, as each needs many moves.
Plan memetic_search(const Round& round, const Order& start, double effort, const Progress& progress);

}  // namespace tourloop
