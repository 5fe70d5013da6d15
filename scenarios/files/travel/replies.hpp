#pragma once

#include <cstddef>
#include <vector>

#include "scenarios/files/travel/travel_file.hpp"

// The parts of `read_engine_reply`. A matrix is in seconds, with null for no route. They report faults or throw.

namespace tourloop {

/// Google's Routes service: a list of elements, in any order.
Node google_routes_matrix(const Field& elements);
/// Google's Distance Matrix service: rows of elements.
Node google_distance_matrix(const Field& reply);

/// Throws InputError unless there are as many sources as destinations, or LimitError.
void require_square(const Place& place, std::size_t sources, std::size_t destinations);

/// Holds the coordinates that a reply gives for its rows and columns against each other, and against the stops'.
/// Where they show the rows to be in another order, or to be of more places, keeps those of the stops, in their order.
void check_reply_places(const Field& reply, const std::vector<Stop>& stops, TravelFile& file);

}  // namespace tourloop
