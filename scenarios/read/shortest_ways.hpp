#pragma once

#include "scenarios/places.hpp"

namespace tourloop {

/// The least time between each two stops, by Floyd and Warshall's algorithm; `never` where no way leads.
Matrix shortest_ways(Matrix ways);

}  // namespace tourloop
