#include <algorithm>
#include <cmath>

#include "scenarios/fit.hpp"
#include "scenarios/fit/log_factor.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"
#include "sim/traffic/roads.hpp"

namespace tourloop {

Calibration calibrate(const Scenario& scenario, const Traffic& fitted, std::span<const Trip> trips) {
  const Roads roads(scenario, fitted);
  std::vector<LogFactor> factors;
  for (const Distribution& noise : roads.noises()) factors.emplace_back(noise, roads.day());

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
