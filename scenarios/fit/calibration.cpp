#include <algorithm>
#include <cmath>
#include <numbers>

#include "scenarios/fit.hpp"
#include "scenarios/text/clock_time.hpp"
#include "sim/clock.hpp"
#include "sim/roads.hpp"

namespace tourloop {
namespace {

/// The logarithm of a fitted factor: an even mixture of normal distributions with one variance.
struct LogFactor {
  std::vector<double> centres;
  double variance = 0;

  [[nodiscard]] double mean() const {
    double sum = 0;
    for (const double centre : centres) sum += centre;
    return sum / static_cast<double>(centres.size());
  }

  [[nodiscard]] double share_below(double value) const {
    const double scale = std::numbers::sqrt2 * std::max(std::sqrt(variance), 1e-9);
    double sum = 0;
    for (const double centre : centres) sum += std::erfc((centre - value) / scale) / 2;
    return sum / static_cast<double>(centres.size());
  }
};

LogFactor log_factor(const Distribution& distribution) {
  if (const auto* const lognormal = std::get_if<Lognormal>(&distribution)) {
    const double variance = std::log1p(std::pow(lognormal->sd / lognormal->mean, 2));
    return {{std::log(lognormal->mean) - variance / 2}, variance};
  }
  const auto* const empirical = std::get_if<Empirical>(&distribution);
  LogFactor result{empirical != nullptr ? empirical->values : std::vector{std::get<Constant>(distribution).value}};
  for (double& centre : result.centres) centre = std::log(centre);
  return result;
}

}  // namespace

Calibration calibrate(const Scenario& scenario, const Traffic& fitted, std::span<const Trip> trips) {
  const Roads roads(scenario, fitted);
  const LogFactor day = log_factor(roads.day());
  std::vector<LogFactor> factors;
  for (const Distribution& noise : roads.noises()) {
    LogFactor& factor = factors.emplace_back(log_factor(noise));
    for (double& centre : factor.centres) centre += day.mean();
    factor.variance += day.variance;
  }

  Calibration result;
  const double unit = seconds_per(scenario.unit);
  for (const Trip& trip : trips) {
    const Roads::Leg& leg = roads.leg(trip.from, trip.to);
    if (leg.travel == 0) continue;
    const SpeedProfile& speed = roads.speed(trip.from, trip.to);
    const double departure = (trip.clock + text::seconds_per_day - scenario.start.value_or(0)) / unit;
    const double duration = trip.seconds / unit;
    const double share =
        factors[leg.noise].share_below(std::log(speed.work_between(departure, departure + duration) / leg.travel));
    const double predicted = speed.arrival(departure, leg.travel * std::exp(factors[leg.noise].mean())) - departure;
    const double error = std::log(duration / std::max(predicted, 1e-12));
    ++result.trips;
    result.within_50 += std::abs(share - 0.5) <= 0.25 ? 1 : 0;
    result.within_90 += std::abs(share - 0.5) <= 0.45 ? 1 : 0;
    result.log_bias += error;
    result.log_error += error * error;
  }
  const double count = std::max(1.0, static_cast<double>(result.trips));
  for (double* sum : {&result.within_50, &result.within_90, &result.log_bias, &result.log_error}) *sum /= count;
  result.log_error = std::sqrt(result.log_error);
  return result;
}

}  // namespace tourloop
