#include "scenarios/fit/noise_shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr std::size_t most_shape_values = 50;
constexpr std::size_t trips_for_own_shape = 500;

/// The mean factor of each of some equal parts of the sorted residuals.
std::vector<double> shape_of(std::vector<double> residuals) {
  std::sort(residuals.begin(), residuals.end());
  const std::size_t count = std::min(residuals.size(), most_shape_values);
  std::vector<double> values(count);
  for (std::size_t part = 0; part < count; ++part) {
    const std::size_t begin = part * residuals.size() / count;
    const std::size_t end = (part + 1) * residuals.size() / count;
    for (std::size_t i = begin; i < end; ++i) values[part] += std::exp(residuals[i]) / static_cast<double>(end - begin);
  }
  return values;
}

/// `values` to the power `power`, scaled to a mean of 1.
std::vector<double> stretched(std::vector<double> values, double power) {
  for (double& value : values) value = std::pow(value, power);
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value /= mean;
  return values;
}

/// The shape stretched to this cv, as far as it will go.
std::vector<double> with_cv(const std::vector<double>& shape, double cv) {
  double low = 0;
  double high = 4;
  for (int step = 0; step < 16; ++step) {
    const double power = (low + high) / 2;
    double squares = 0;
    for (const double value : stretched(shape, power)) squares += (value - 1) * (value - 1);
    (squares < cv * cv * static_cast<double>(shape.size()) ? low : high) = power;
  }
  return stretched(shape, low);
}

}  // namespace

NoiseShapes::NoiseShapes(const Effects& effects, bool empirical) {
  if (!empirical) return;
  for (std::vector<double>& residuals : effects.legs.split([&](std::size_t trip) { return effects.residuals[trip]; })) {
    if (residuals.size() > 1) shared_.insert(shared_.end(), residuals.begin(), residuals.end());
    own_.push_back(residuals.size() >= trips_for_own_shape ? shape_of(std::move(residuals)) : std::vector<double>());
  }
  shared_ = shape_of(std::move(shared_));
}

Distribution NoiseShapes::noise(double mean, double cv, std::optional<std::size_t> leg) const {
  if (shared_.empty()) {
    const double written_mean = text::rounded(mean, 3);
    return Lognormal{written_mean, std::round(cv * 100) / 100 * written_mean};
  }
  Empirical result{with_cv(leg && has_own_shape(*leg) ? own_[*leg] : shared_, cv)};
  for (double& value : result.values) value = text::rounded(value * mean, 3);
  return result;
}

}  // namespace tourloop
