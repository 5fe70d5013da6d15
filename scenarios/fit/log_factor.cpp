#include "scenarios/fit/log_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace tourloop {

LogFactor::LogFactor(const Distribution& noise, const Distribution& day) : centres_{0}, weights_{1} {
  if (const auto* const empirical = std::get_if<Empirical>(&noise)) {
    centres_ = empirical->values;
    for (double& centre : centres_) centre = std::log(centre);
    weights_ = empirical->weights;
    weights_.resize(centres_.size(), 1);
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (double& weight : weights_) weight /= total;
  }
  for (const Distribution* factor : {&noise, &day}) {
    double shift = 0;
    if (const auto* const constant = std::get_if<Constant>(factor)) shift = std::log(constant->value);
    if (const auto* const lognormal = std::get_if<Lognormal>(factor)) {
      const double variance = std::log1p(std::pow(lognormal->sd / lognormal->mean, 2));
      shift = std::log(lognormal->mean) - variance / 2;
      variance_ += variance;
    }
    for (double& centre : centres_) centre += shift;
  }
}

double LogFactor::mean() const { return std::inner_product(centres_.begin(), centres_.end(), weights_.begin(), 0.0); }

double LogFactor::share_below(double value) const {
  const double scale = std::numbers::sqrt2 * std::max(std::sqrt(variance_), 1e-9);
  double sum = 0;
  for (std::size_t at = 0; at < centres_.size(); ++at)
    sum += weights_[at] * std::erfc((centres_[at] - value) / scale) / 2;
  return sum;
}

}  // namespace tourloop
