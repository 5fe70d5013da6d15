#pragma once

#include <cstdint>
#include <functional>

#include "policies/solvers/search/move_sampler.hpp"

// Improving one order, by first-improvement descent or by simulated annealing, over Or-opt, swap and 2-opt moves.
// Invariant: the order returned is allowed, and costs no more than the one given.

namespace tourloop {

/// Makes improving moves until there is none: relocations of up to three stops, swaps and reversals. A move has one
/// end among the positions from `first` until `end`, spans at most `reach` positions, and changes none before `first`.
/// Returns whether it made any.
bool descend(CurrentSolution& solution, int first, int end, int reach);

/// A fair order at once: the better of due-date and nearest-neighbour order, after a descent.
Order quick_order(const Round& round);

struct Annealing {
  double effort = 0;  ///< In CurrentSolution's measure. It bounds the search, so that a run repeats on any machine.
  double heat = 1;    ///< Scales how often it first goes uphill: 1 forgets the current order, 0.1 stays near it.
  std::uint64_t stream = 0;
  std::function<void(double)> on_progress = {};
  double breadth = 1;  ///< Scales how much work a move may add and still be looked at.
};

/// Simulated annealing from the current order, which ends as the best one met. Temperatures come from the moves' own
/// costs, so no unit or scale matters.
void anneal(CurrentSolution& solution, const MoveTables& moves, const Annealing& settings);

}  // namespace tourloop
