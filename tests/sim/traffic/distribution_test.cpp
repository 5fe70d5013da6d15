#include "sim/traffic/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/exponentiate.hpp"
#include "sim/traffic/sampler.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

std::vector<Distribution> one_of_each_kind() {
  return {Lognormal{2, 0.8},    Gamma{3, 1},           Gamma{1, 2},
          Normal{0.5, 1},       Exponential{30},       Uniform{-1, 3},
          Triangular{-2, 1, 3}, Triangular{-3, -1, 2}, Empirical{{4, -1, 2, 9}, {1, 2, 3, 0}}};
}

TEST_CASE("quantiles match published values") {
  CHECK(quantile_of(Normal{0, 1}, 0.975) == Approx(1.959964));
  CHECK(quantile_of(Exponential{2}, 0.5) == Approx(2 * std::log(2)));
  // A gamma of mean 4 and variance 8 is chi-squared with 4 degrees of freedom.
  CHECK(quantile_of(Gamma{4, std::sqrt(8)}, 0.95) == Approx(9.487729));
  CHECK(quantile_of(Gamma{1, 1e-5}, 0.975) == Approx(1 + 1.959964e-5).epsilon(1e-9));
  CHECK(quantile_of(Lognormal{1, 1}, 0.5) == Approx(1 / std::sqrt(2)));
  CHECK(quantile_of(Triangular{0, 1, 4}, 0.25) == Approx(1));
  CHECK(quantile_of(Empirical{{3, 1, 2, 4}}, 0.5) == 2);
}

TEST_CASE("draws have the mean, the positive mean and the quantiles that planners are told") {
  constexpr int draws = 100000;
  for (const Distribution& distribution : one_of_each_kind()) {
    INFO(describe(distribution));
    const Sampler sampler(distribution);
    const double upper = quantile_of(distribution, 0.9);
    double sum = 0;
    double squares = 0;
    double positive_sum = 0;
    double below = 0;
    double at_most = 0;
    for (int i = 0; i < draws; ++i) {
      const double value = sampler.draw(subkey(7, i));
      sum += value;
      squares += value * value;
      positive_sum += std::max(value, 0.0);
      below += value < upper ? 1 : 0;
      at_most += value <= upper ? 1 : 0;
    }
    const double error = 4 * std::sqrt(squares / draws / draws);
    CHECK(sum / draws == Approx(mean_of(distribution)).margin(error));
    CHECK(positive_sum / draws == Approx(positive_mean_of(distribution)).margin(error));
    CHECK(below / draws < 0.904);
    CHECK(at_most / draws > 0.896);
  }
}

TEST_CASE("drawing many at once gives the bits of drawing each") {
  std::vector<std::uint64_t> keys(37);
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = subkey(3, i);
  for (const Distribution& distribution : one_of_each_kind()) {
    const Sampler sampler(distribution);
    std::vector<double> values(keys.size());
    sampler.draw(keys, values);
    for (std::size_t i = 0; i < keys.size(); ++i) CHECK(values[i] == sampler.draw(keys[i]));
  }
}

TEST_CASE("a distribution with no spread is a constant") {
  for (const Distribution& distribution : std::vector<Distribution>{
           Lognormal{2, 0}, Gamma{2, 0}, Normal{2, 0}, Uniform{2, 2}, Triangular{2, 2, 2}, Empirical{{2, 5}, {1, 0}}}) {
    CHECK(is_constant(distribution));
    CHECK(Sampler(distribution).draw(1) == 2);
  }
}

TEST_CASE("the vector exponential agrees with the plain one") {
  std::vector<double> values;
  for (int i = -500; i <= 500; ++i) values.push_back(i * 0.0713);
  const std::vector<double> arguments = values;
  exponentiate(values);
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    worst = std::max(worst, std::abs(values[i] / std::exp(arguments[i]) - 1));
  CHECK(worst < 5e-16);
}

}  // namespace
}  // namespace tourloop
