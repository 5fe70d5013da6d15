#pragma once

#include <optional>
#include <vector>

#include "scenarios/places.hpp"
#include "scenarios/time/duration.hpp"
#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// A list of rows as a matrix in the scenario's unit, with 0 on its diagonal and `never` where there is no direct road.
/// `form` is that of its cells, where it is known.
std::optional<Matrix> read_matrix(const Field& rows, const Scenario& scenario,
                                  std::optional<text::DurationForm> form = {});

/// The great circle on a sphere of the Earth's mean radius, by the haversine formula.
double kilometres_between(const Stop& a, const Stop& b);

/// The median of the times above 0, or in a large matrix of an even sample of them; 0 where there are none.
double typical_leg(const Matrix& travel);

/// Whether all times on one side of the diagonal are 0, but not those on the other.
bool is_half_zeros(const Matrix& travel);

/// Gives each leg without a direct road the shortest way past other stops. Reports a stop that is cut off.
void fill_missing_roads(Matrix& travel, const Field& field, const Scenario& scenario);

/// Warns of times that are allowed, but look like a mistake.
void warn_of_odd_times(const Matrix& travel, const Field& field);

/// Warns where the due dates are far too early for the travel times, as if in another unit. So many `vehicles` share
/// the driving.
void warn_of_early_dues(const Matrix& travel, const Field& field, const Scenario& scenario, int vehicles,
                        bool from_coordinates);

}  // namespace tourloop
