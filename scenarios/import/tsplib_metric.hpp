#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "scenarios/import/numbers.hpp"
#include "scenarios/tree/field.hpp"

// The distances of G. Reinelt's TSPLIB 95, each with its own rounding, and those that LKH-3 adds.

namespace tourloop {

using TsplibPoint = std::array<double, 3>;

struct TsplibMetric {
  std::function<double(const TsplibPoint&, const TsplibPoint&)> distance;
  std::size_t dimensions = 2;
};

/// For an EDGE_WEIGHT_TYPE other than EXPLICIT. Distances are rounded to steps of 1 / `scale`.
std::optional<TsplibMetric> tsplib_metric(const Field& type, double scale);

double euclidean(const TsplibPoint& a, const TsplibPoint& b);

/// Degrees, from a GEO coordinate, which is degrees.minutes.
double geo_degrees(double coordinate);

/// The `size` × `size` weights, row by row, from an EDGE_WEIGHT_SECTION laid out as `format` says.
std::vector<double> read_edge_weights(const Field& format, std::size_t size, NumberReader& numbers);

}  // namespace tourloop
