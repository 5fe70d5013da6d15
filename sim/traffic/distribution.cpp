#include "sim/traffic/distribution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/overloaded.hpp"

namespace tourloop {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double standard_normal_quantile(double share) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * share, InDoubles());
}

double gamma_quantile(const Gamma& gamma, double share) {
  const double shape = std::pow(gamma.mean / gamma.sd, 2);
  // Boost's series stop converging for huge shapes, where Wilson and Hilferty's cube is right to ten digits.
  if (shape > 1e6) {
    return gamma.mean * std::pow(1 - 1 / (9 * shape) + standard_normal_quantile(share) / (3 * std::sqrt(shape)), 3);
  }
  return gamma.mean / shape * boost::math::gamma_p_inv(shape, share, InDoubles());
}

double triangular_quantile(const Triangular& d, double share) {
  const double width = d.max - d.min;
  if (share * width <= d.mode - d.min) return d.min + std::sqrt(share * width * (d.mode - d.min));
  return d.max - std::sqrt((1 - share) * width * (d.max - d.mode));
}

double empirical_quantile(const Empirical& d, double share) {
  const std::vector<double> chances = chances_of(d);
  std::vector<std::size_t> ascending(d.values.size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::ranges::sort(ascending, {}, [&](std::size_t i) { return d.values[i]; });
  double below = 0;
  double value = 0;
  for (const std::size_t i : ascending) {
    if (chances[i] == 0) continue;
    value = d.values[i];
    below += chances[i];
    if (below >= share * (1 - 1e-12)) break;
  }
  return value;
}

double triangular_positive_mean(const Triangular& d) {
  if (d.max <= 0) return 0;
  if (d.mode <= 0) return std::pow(d.max, 3) / (3 * (d.max - d.min) * (d.max - d.mode));
  return mean_of(d) + (d.min < 0 ? std::pow(-d.min, 3) / (3 * (d.max - d.min) * (d.mode - d.min)) : 0);
}

double empirical_mean_above(const Empirical& d, double floor) {
  const std::vector<double> chances = chances_of(d);
  double mean = 0;
  for (std::size_t i = 0; i < chances.size(); ++i) mean += chances[i] * std::max(d.values[i], floor);
  return mean;
}

bool has_one_value(const Empirical& d) {
  std::optional<double> seen;
  for (std::size_t i = 0; i < d.values.size(); ++i) {
    if (!d.weights.empty() && d.weights[i] == 0) continue;
    if (seen && *seen != d.values[i]) return false;
    seen = d.values[i];
  }
  return true;
}

}  // namespace

std::vector<double> chances_of(const Empirical& distribution) {
  std::vector<double> chances = distribution.weights;
  if (chances.empty()) chances.assign(distribution.values.size(), 1);
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance /= total;
  return chances;
}

Normal logarithm_of(const Lognormal& distribution) {
  const double variance = std::log1p(std::pow(distribution.sd / distribution.mean, 2));
  return {.mean = std::log(distribution.mean) - variance / 2, .sd = std::sqrt(variance)};
}

double mean_of(const Distribution& distribution) {
  return std::visit(
      Overloaded{[](const Constant& d) { return d.value; }, [](const Uniform& d) { return (d.min + d.max) / 2; },
                 [](const Triangular& d) { return d.min == d.max ? d.min : (d.min + d.mode + d.max) / 3; },
                 [](const Empirical& d) { return empirical_mean_above(d, std::numeric_limits<double>::lowest()); },
                 [](const auto& d) { return d.mean; }},
      distribution);
}

double positive_mean_of(const Distribution& distribution) {
  const double mean = mean_of(distribution);
  if (is_constant(distribution)) return std::max(mean, 0.0);
  return std::visit(
      Overloaded{[](const Normal& d) {
                   const double z = d.mean / d.sd / std::numbers::sqrt2;
                   return d.mean * std::erfc(-z) / 2 + d.sd * std::exp(-z * z) / std::sqrt(2 * std::numbers::pi);
                 },
                 [&](const Uniform& d) {
                   return d.min >= 0 ? mean : std::pow(std::max(d.max, 0.0), 2) / (2 * (d.max - d.min));
                 },
                 [](const Triangular& d) { return triangular_positive_mean(d); },
                 [](const Empirical& d) { return empirical_mean_above(d, 0); }, [&](const auto&) { return mean; }},
      distribution);
}

bool is_constant(const Distribution& distribution) {
  // A spread that a double can hardly show beside the mean is none.
  const auto no_spread = [](const auto& d) { return d.mean <= 0 || d.sd <= 1e-9 * d.mean; };
  return std::visit(
      Overloaded{[](const Constant&) { return true; }, [&](const Lognormal& d) { return no_spread(d); },
                 [&](const Gamma& d) { return no_spread(d); }, [](const Normal& d) { return d.sd == 0; },
                 [](const Exponential& d) { return d.mean == 0; }, [](const Empirical& d) { return has_one_value(d); },
                 [](const auto& d) { return d.min == d.max; }},
      distribution);
}

double quantile_of(const Distribution& distribution, double share) {
  if (is_constant(distribution)) return mean_of(distribution);
  return std::visit(Overloaded{[](const Constant& d) { return d.value; },
                               [&](const Lognormal& d) {
                                 const Normal log = logarithm_of(d);
                                 return std::exp(log.mean + log.sd * standard_normal_quantile(share));
                               },
                               [&](const Gamma& d) { return gamma_quantile(d, share); },
                               [&](const Normal& d) { return d.mean + d.sd * standard_normal_quantile(share); },
                               [&](const Exponential& d) { return -d.mean * std::log1p(-share); },
                               [&](const Uniform& d) { return d.min + share * (d.max - d.min); },
                               [&](const Triangular& d) { return triangular_quantile(d, share); },
                               [&](const Empirical& d) { return empirical_quantile(d, share); }},
                    distribution);
}

std::string describe(const Distribution& distribution) {
  const auto spread = [](const char* name, const auto& d) {
    return fmt::format("{}, mean {:g}, sd {:g}", name, d.mean, d.sd);
  };
  return std::visit(
      Overloaded{
          [](const Constant& d) { return fmt::format("always {:g}", d.value); },
          [&](const Lognormal& d) { return spread("lognormal", d); },
          [&](const Gamma& d) { return spread("gamma", d); }, [&](const Normal& d) { return spread("normal", d); },
          [](const Exponential& d) { return fmt::format("exponential, mean {:g}", d.mean); },
          [](const Uniform& d) { return fmt::format("uniform, {:g} to {:g}", d.min, d.max); },
          [](const Triangular& d) { return fmt::format("triangular, {:g} to {:g}, mode {:g}", d.min, d.max, d.mode); },
          [](const Empirical& d) {
            return fmt::format("empirical, {} values, mean {:g}", d.values.size(), mean_of(d));
          }},
      distribution);
}

}  // namespace tourloop
