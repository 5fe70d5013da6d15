#include "scenarios/fit/noise_shapes.hpp"

#include <algorithm>
#include <cmath>

#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr std::size_t trips_for_own_shape = 500;
/// A leg whose spread is this close to the general one needs no entry of its own.
constexpr double same_spread = 0.05;

/// In 400ths. The slowest trips get finer parts, since they carry much of the variance.
std::vector<double> part_weights(std::size_t residuals) {
  constexpr std::size_t whole = 400;
  constexpr std::size_t most_even_parts = 40;
  if (residuals < whole) {
    std::vector<double> even(std::min(residuals, most_even_parts), 1);
    return even;
  }
  std::vector<double> weights(most_even_parts - 2, 10);
  weights.insert(weights.end(), {5, 5, 4, 3, 2, 1});
  return weights;
}

/// Its values to the power `stretch`, scaled to `mean`.
Empirical stretched(Empirical shape, double stretch, double mean) {
  double sum = 0;
  double total = 0;
  for (std::size_t at = 0; at < shape.values.size(); ++at) {
    shape.values[at] = std::pow(shape.values[at], stretch);
    sum += shape.weights[at] * shape.values[at];
    total += shape.weights[at];
  }
  for (double& value : shape.values) value = text::rounded(value * mean * total / sum, 3);
  if (shape.weights.front() == shape.weights.back()) shape.weights.clear();
  return shape;
}

}  // namespace

Empirical observed_shape(std::vector<double> residuals) {
  std::sort(residuals.begin(), residuals.end());
  Empirical shape{{}, part_weights(residuals.size())};
  double total = 0;
  for (const double weight : shape.weights) total += weight;
  double so_far = 0;
  std::size_t begin = 0;
  for (const double weight : shape.weights) {
    so_far += weight;
    const auto end = static_cast<std::size_t>(std::round(so_far / total * static_cast<double>(residuals.size())));
    double sum = 0;
    for (std::size_t at = begin; at < end; ++at) sum += std::exp(residuals[at]);
    shape.values.push_back(sum / static_cast<double>(end - begin));
    begin = end;
  }
  return shape;
}

Lognormal written_lognormal(double mean, double cv) {
  const double written_mean = text::rounded(mean, 3);
  return {written_mean, std::round(cv * 100) / 100 * written_mean};
}

Empirical with_moments(const Empirical& shape, double mean, double cv) {
  const auto cv_at = [&](double stretch) {
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (std::size_t at = 0; at < shape.values.size(); ++at) {
      const double value = std::pow(shape.values[at], stretch);
      total += shape.weights[at];
      sum += shape.weights[at] * value;
      squares += shape.weights[at] * value * value;
    }
    return std::sqrt(std::max(squares * total / (sum * sum) - 1, 0.0));
  };
  // The cv grows with the power.
  Range powers{0, 8};
  for (int step = 0; step < 30; ++step) {
    const double middle = (powers.least + powers.most) / 2;
    (cv_at(middle) < cv ? powers.least : powers.most) = middle;
  }
  return stretched(shape, powers.most, mean);
}

NoiseShapes::NoiseShapes(const Effects& effects, const LegEstimates& estimates, NoiseShape shape)
    : estimates_(estimates), log_variance_(effects.residual_variance) {
  if (shape == NoiseShape::lognormal) return;
  // Each leg's residuals are brought to the usual width, so that the shared shape is no blend of widths.
  constexpr std::size_t most_shared = 200'000;
  const std::size_t stride = 1 + effects.residuals.size() / most_shared;
  std::vector<double> shared;
  for (std::size_t trip = 0, counted = 0; trip < effects.residuals.size(); ++trip) {
    const int leg = effects.legs.of_trip[trip];
    if (effects.legs.sizes[leg] > 1 && counted++ % stride == 0)
      shared.push_back(effects.residuals[trip] / estimates.legs[leg].width);
  }
  shared_ = observed_shape(std::move(shared));
  for (std::vector<double>& residuals : effects.legs.split([&](std::size_t trip) { return effects.residuals[trip]; }))
    own_.push_back(residuals.size() >= trips_for_own_shape ? observed_shape(std::move(residuals)) : Empirical());
}

double NoiseShapes::general_cv(double doubt) const {
  return std::sqrt((1 + estimates_.usual_cv * estimates_.usual_cv) * std::exp(doubt) - 1);
}

double NoiseShapes::general_stretch(double doubt) const { return std::min(std::sqrt(1 + doubt / log_variance_), 4.0); }

Distribution NoiseShapes::general_noise(double mean, double doubt) const {
  if (shared_.values.empty()) return written_lognormal(mean, general_cv(doubt));
  return stretched(shared_, general_stretch(doubt), mean);
}

Distribution NoiseShapes::leg_noise(double mean, std::size_t leg) const {
  if (shared_.values.empty()) return written_lognormal(mean, estimates_.legs[leg].cv);
  return own_[leg].values.empty() ? stretched(shared_, estimates_.legs[leg].width, mean)
                                  : stretched(own_[leg], 1, mean);
}

bool NoiseShapes::is_like_general(std::size_t leg, double doubt) const {
  const auto close = [](double own, double general) { return std::abs(own - general) <= same_spread * general; };
  if (shared_.values.empty()) return close(estimates_.legs[leg].cv, general_cv(doubt));
  return own_[leg].values.empty() && close(estimates_.legs[leg].width, general_stretch(doubt));
}

}  // namespace tourloop
