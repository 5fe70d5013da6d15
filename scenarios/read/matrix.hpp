#pragma once

#include <optional>
#include <vector>

#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

using Matrix = std::vector<std::vector<double>>;

/// A list of rows as a matrix with 0 on its diagonal and `never` where there is no direct road.
std::optional<Matrix> read_matrix(const Field& rows, const std::vector<Stop>& stops);

/// The least time between each two stops, by Floyd and Warshall's algorithm; `never` where no way leads.
Matrix shortest_ways(Matrix ways);

/// Gives each leg without a direct road the shortest way past other stops. Reports a stop that is cut off.
void fill_missing_roads(Matrix& travel, const Field& field, const Scenario& scenario);

/// Warns of times that are allowed, but look like a mistake.
void warn_of_odd_times(const Matrix& travel, const Field& field, const Scenario& scenario);

}  // namespace tourloop
