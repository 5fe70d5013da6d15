#pragma once

#include "policies/solvers/search/local_search.hpp"

// Improving one order by ruin and recreate, a large neighbourhood search. It assumes convex costs, legs that take their
// work, and no rules on the order.
// Invariant: the order returned costs no more than the one given.

namespace tourloop {

/// Whether `ruined_and_recreated` can work on `round`.
bool suits_ruin_and_recreate(const Round& round);

/// By stop of such a round: itself, and those nearest to it.
std::vector<Order> ruin_neighbourhoods(const Round& round);

/// The best order met by an annealing whose step takes short runs out near one stop, and puts their stops back one by
/// one: the string removals of Christiaens and Vanden Berghe. It finds changes that pay only when several stops move at
/// once. The settings' `breadth` is not used.
Order ruined_and_recreated(const Round& round, const std::vector<Order>& neighbourhoods, Order order,
                           const Annealing& settings);

}  // namespace tourloop
