#include "scenarios/import/tsplib_metric.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

namespace tourloop {
namespace {

double squared_distance(const TsplibPoint& a, const TsplibPoint& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}
double pseudo_euclidean(const TsplibPoint& a, const TsplibPoint& b) { return std::sqrt(squared_distance(a, b) / 10); }
double manhattan(const TsplibPoint& a, const TsplibPoint& b) {
  return std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]);
}
double maximum(const TsplibPoint& a, const TsplibPoint& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

/// The published optima rest on these very constants.
double geographic(const TsplibPoint& a, const TsplibPoint& b) {
  constexpr double short_pi = 3.141592;
  constexpr double radius = 6378.388;
  const auto radians = [](double coordinate) { return short_pi * geo_degrees(coordinate) / 180; };
  const double across = std::cos(radians(a[1]) - radians(b[1]));
  const double cosine = ((1 + across) * std::cos(radians(a[0]) - radians(b[0])) -
                         (1 - across) * std::cos(radians(a[0]) + radians(b[0]))) /
                        2;
  return radius * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1;
}

double to_nearest(double value) { return std::floor(value + 0.5); }
double upwards(double value) { return std::ceil(value); }
double downwards(double value) { return std::floor(value); }
double unrounded(double value) { return value; }

struct MetricRule {
  const char* name;
  double (*distance)(const TsplibPoint&, const TsplibPoint&);
  double (*round)(double);
  std::size_t dimensions;
};

constexpr std::array<MetricRule, 11> metric_rules = {{{"euc_2d", euclidean, to_nearest, 2},
                                                      {"euc_3d", euclidean, to_nearest, 3},
                                                      {"ceil_2d", euclidean, upwards, 2},
                                                      {"floor_2d", euclidean, downwards, 2},
                                                      {"exact_2d", euclidean, unrounded, 2},
                                                      {"man_2d", manhattan, to_nearest, 2},
                                                      {"man_3d", manhattan, to_nearest, 3},
                                                      {"max_2d", maximum, to_nearest, 2},
                                                      {"max_3d", maximum, to_nearest, 3},
                                                      {"att", pseudo_euclidean, upwards, 2},
                                                      {"geo", geographic, downwards, 2}}};

}  // namespace

double euclidean(const TsplibPoint& a, const TsplibPoint& b) { return std::sqrt(squared_distance(a, b)); }

double geo_degrees(double coordinate) {
  const double degrees = std::trunc(coordinate);
  return degrees + 5 * (coordinate - degrees) / 3;
}

std::optional<TsplibMetric> tsplib_metric(const Field& type, double scale) {
  std::vector<std::string> names;
  names.reserve(metric_rules.size());
  for (const MetricRule& rule : metric_rules) names.emplace_back(rule.name);
  const auto index = type.choice(names);
  if (!index) return std::nullopt;
  const MetricRule rule = metric_rules.at(*index);
  return TsplibMetric{[rule, scale](const TsplibPoint& a, const TsplibPoint& b) {
                        return rule.round(scale * rule.distance(a, b)) / scale;
                      },
                      rule.dimensions};
}

std::vector<double> read_edge_weights(const Field& format, std::size_t size, NumberReader& numbers) {
  constexpr double any = std::numeric_limits<double>::max();
  const std::vector<std::string> layouts = {"full_matrix",    "upper_row",      "lower_row",
                                            "upper_diag_row", "lower_diag_row", "upper_col",
                                            "lower_col",      "upper_diag_col", "lower_diag_col"};
  const auto index = format.choice(layouts);
  if (!index) format.report().throw_faults();
  const std::string& layout = layouts[index.value_or(0)];
  const bool full = layout == "full_matrix";
  // The columns of one triangle are the rows of the other.
  const bool upper = layout.starts_with("upper") == layout.ends_with("row");
  const bool diagonal = layout.find("diag") != std::string::npos;

  std::vector<double> weights(size * size);
  for (std::size_t from = 0; from < size; ++from) {
    for (std::size_t to = 0; to < size; ++to) {
      if (!full && !(from == to ? diagonal : (to > from) == upper)) continue;
      weights[from * size + to] = numbers.next("an edge weight", {from == to ? -any : 0, any});
      if (!full) weights[to * size + from] = weights[from * size + to];
    }
  }
  numbers.expect_end("the last edge weight");
  return weights;
}

}  // namespace tourloop
