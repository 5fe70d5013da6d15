#pragma once

#include "policies/solvers/recursion/state_graph.hpp"
#include "tourloop/registry.hpp"

// Coarse-to-fine pruning (Raphael, 2001). A day factor multiplies the work of every state, and few states are ever
// worth being in. So the whole graph is first solved for single factors on a coarse grid, with trinomial legs where it
// can be, and `sdp` then solves only the nodes that those solutions use. What is left always holds a corridor round the
// base order.

namespace tourloop {

/// Whether `sdp` prunes a graph of this width. It doesn't where a `window` is asked for.
bool prunes_coarse_to_fine(const PolicyRequest& request, int width);

/// About the most bytes that a coarse solve holds, which is more than the solve that follows.
double coarse_solve_memory(const PolicyRequest& request, int width);

/// `graph` with the nodes that the coarse solutions use at any time, and those of a narrow corridor round its order.
StateGraph pruned_coarse_to_fine(const PolicyRequest& request, const StateGraph& graph);

}  // namespace tourloop
