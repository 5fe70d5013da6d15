#include "scenarios/fit/stays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "scenarios/fit/log_factor.hpp"
#include "scenarios/fit/noise_shapes.hpp"
#include "scenarios/fit/pooled.hpp"
#include "scenarios/places.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"

namespace tourloop {
namespace {

/// The mean and the cv of a factor on a stopover.
struct StayFactor {
  double mean = 1;
  double cv = 0;
};

/// Kolmogorov's distance of factors with a mean of 1 from the lognormal with their cv.
double distance_from_lognormal(std::vector<double> logs, double cv) {
  std::sort(logs.begin(), logs.end());
  const LogFactor lognormal(Lognormal{1, cv}, Constant{1});
  const auto count = static_cast<double>(logs.size());
  double distance = 0;
  for (std::size_t at = 0; at < logs.size(); ++at)
    distance = std::max(distance, std::abs(lognormal.share_below(logs[at]) - (static_cast<double>(at) + 0.5) / count));
  return distance;
}

class StayFitter {
 public:
  StayFitter(std::span<const Trip> stays, Scenario& scenario, Report& report)
      : stays_(stays.begin(), stays.end()), scenario_(scenario), report_(report), unit_(seconds_per(scenario.unit)) {}

  std::vector<std::string> fit(std::optional<NoiseShape> shape, Traffic& traffic) {
    drop_terminals();
    take_out_waits();
    drop_passed_stops();
    stops_ = Groups::by_leg(stays_);
    if (stays_.size() < stops_.count() + fewest_repeats) {
      report_.warn({}, fmt::format("the stays are too few to show a spread, so stopovers stay certain; give at least "
                                   "{} more stays than stops",
                                   fewest_repeats));
      return {};
    }
    fill_stopovers();
    estimate();
    choose_shape(shape);
    traffic.stopover_noise = noise(general_);
    std::map<int, StayFactor> differing;
    for (std::size_t group = 0; group < own_.size(); ++group) {
      const StayFactor& own = own_[group];
      if (std::abs(own.mean - general_.mean) > 0.01 * general_.mean ||
          std::abs(own.cv - general_.cv) > 0.05 * general_.cv + 0.005)
        differing[stop_of(group)] = own;
    }
    for (const auto& [stop, factor] : differing) traffic.stops.push_back({{stop}, noise(factor)});
    summary_.insert(
        summary_.begin(),
        fmt::format("stays: {:.3g} times the stopover, with a cv of {:.2f}, {}; {} with a factor of their own",
                    general_.mean, general_.cv, shape_.values.empty() ? "lognormal" : "in their observed shape",
                    text::counted(differing.size(), "stop")));
    note_doubts();
    return std::move(summary_);
  }

 private:
  [[nodiscard]] int stop_of(std::size_t group) const { return stays_[stops_.first_trip[group]].from; }
  [[nodiscard]] std::string name_of(int stop) const { return text::quote(scenario_.stops[stop].name); }

  void note(const std::vector<std::string>& stops, std::string_view what) {
    if (!stops.empty()) summary_.push_back(fmt::format("  {}: {}", what, text::some_of(stops)));
  }

  /// Seconds from the arrival to the stop's ready time on that day; 0 or less where it was open.
  [[nodiscard]] double wait_of(const Trip& stay) const {
    const double ready = scenario_.stops[stay.from].ready;
    if (ready <= 0 || !scenario_.start) return 0;
    return std::remainder(*scenario_.start + ready * unit_ - stay.clock, text::seconds_per_day);
  }

  /// A fleet's depots and ends have no stopover.
  void drop_terminals() {
    const std::vector<bool> terminals = terminals_of(scenario_);
    if (const std::size_t count = std::erase_if(stays_, [&](const Trip& stay) { return terminals[stay.from]; }))
      summary_.push_back("  left out at the vehicles' depots and ends: " + text::counted(count, "stay"));
  }

  /// The model adds the wait itself. Where vehicles often leave before `ready`, they evidently don't wait for it.
  void take_out_waits() {
    std::vector<int> early(scenario_.stops.size());
    std::vector<int> gone(scenario_.stops.size());
    for (const Trip& stay : stays_) {
      early[stay.from] += wait_of(stay) > 0 ? 1 : 0;
      gone[stay.from] += wait_of(stay) > stay.seconds ? 1 : 0;
    }
    const auto waits_at = [&](int stop) { return 10 * gone[stop] <= early[stop]; };
    for (Trip& stay : stays_) {
      if (const double wait = wait_of(stay); waits_at(stay.from) && wait > 0 && wait <= stay.seconds)
        stay.seconds -= wait;
    }
    std::vector<std::string> waited;
    std::vector<std::string> unheeded;
    for (int stop = 1; stop < scenario_.size(); ++stop) {
      if (early[stop] > 0) (waits_at(stop) ? waited : unheeded).push_back(name_of(stop));
    }
    note(waited, "the wait for ready is taken out of the stays at");
    note(unheeded, "vehicles often left before ready, so no wait is taken out at");
    if (!scenario_.start && std::any_of(stays_.begin(), stays_.end(),
                                        [&](const Trip& stay) { return scenario_.stops[stay.from].ready > 0; })) {
      report_.warn({},
                   "the scenario has no start, so waits for ready can't be told from stays, and count as part of them; "
                   "give --set start=HH:MM");
    }
  }

  /// A stop without a stopover, where no vehicle ever stayed, says nothing about a factor.
  void drop_passed_stops() {
    std::vector<bool> has_time(scenario_.stops.size());
    for (const Trip& stay : stays_)
      has_time[stay.from] = has_time[stay.from] || stay.seconds >= 1 || scenario_.stops[stay.from].stopover > 0;
    std::erase_if(stays_, [&](const Trip& stay) { return !has_time[stay.from]; });
  }

  void fill_stopovers() {
    const std::vector<double> means = stops_.means([&](std::size_t stay) { return stays_[stay].seconds / unit_; });
    std::vector<std::string> names;
    for (std::size_t group = 0; group < stops_.count(); ++group) {
      Stop& stop = scenario_.stops[stop_of(group)];
      filled_.push_back(stop.stopover == 0);
      if (!filled_.back()) continue;
      stop.stopover = stop.min_stopover = text::rounded(means[group], 4);
      names.push_back(fmt::format("{} ({:g})", text::quote(stop.name), stop.stopover));
    }
    note(names, "stops without a stopover get their mean stay as one, under every traffic");
  }

  [[nodiscard]] double ratio(std::size_t stay) const {
    return stays_[stay].seconds / unit_ / scenario_.stops[stays_[stay].from].stopover;
  }

  /// Moments of the factor itself, so that a tour's mean and sd are right whatever the shape.
  void estimate() {
    const auto ratio_of = [&](std::size_t stay) { return ratio(stay); };
    observed_ = stops_.means(ratio_of);
    Pooled mean = pool_over_groups(stops_, ratio_of);
    double planned_stops = 0;
    for (std::size_t group = 0; group < stops_.count(); ++group) {
      if (filled_[group]) mean.by_group[group] = 1;
      if (!filled_[group]) general_.mean += (mean.by_group[group] - general_.mean) / ++planned_stops;
    }
    const Pooled variance = pool_over_groups(stops_, [&](std::size_t stay) {
      const int group = stops_.of_trip[stay];
      const double size = stops_.sizes[group];
      if (size < 2 || mean.by_group[group] <= 0) return 0.0;
      return std::pow((ratio(stay) - observed_[group]) / mean.by_group[group], 2) * size / (size - 1);
    });
    general_.cv = std::sqrt(variance.overall);
    for (std::size_t group = 0; group < stops_.count(); ++group)
      own_.push_back({mean.by_group[group], std::sqrt(variance.by_group[group])});
  }

  /// The observed shape, where the lognormal misses it by more than chance (at 1%) and by enough to matter.
  void choose_shape(std::optional<NoiseShape> shape) {
    constexpr std::size_t fewest_for_a_shape = 100;
    constexpr double least_distance = 0.05;
    std::vector<double> logs;
    for (std::size_t stay = 0; stay < stays_.size(); ++stay) {
      const int group = stops_.of_trip[stay];
      if (stops_.sizes[group] < 2 || observed_[group] <= 0 || own_[group].cv <= 0) continue;
      // Brought to the usual width, so that the shape is no blend of widths.
      const double variance = std::log1p(std::pow(own_[group].cv, 2));
      const double usual = std::log1p(std::pow(general_.cv, 2));
      logs.push_back((std::log(std::max(ratio(stay) / observed_[group], 1e-3)) + variance / 2) *
                         std::sqrt(usual / variance) -
                     usual / 2);
    }
    if (logs.empty() || shape == NoiseShape::lognormal || general_.cv < 0.005) return;
    const double chance = 1.63 / std::sqrt(static_cast<double>(logs.size()));
    if (shape || (logs.size() >= fewest_for_a_shape &&
                  distance_from_lognormal(logs, general_.cv) > std::max(least_distance, chance)))
      shape_ = observed_shape(std::move(logs));
  }

  [[nodiscard]] Distribution noise(StayFactor factor) const {
    if (factor.mean < 1e-6) return Constant{0};
    if (factor.cv < 0.005) return Constant{text::rounded(factor.mean, 3)};
    if (shape_.values.empty()) return written_lognormal(factor.mean, factor.cv);
    return with_moments(shape_, factor.mean, factor.cv);
  }

  void note_doubts() {
    std::vector<bool> seen(scenario_.stops.size());
    for (const Trip& stay : stays_) seen[stay.from] = true;
    std::vector<std::string> unseen;
    std::vector<std::string> cuttable;
    for (int stop = 1; stop < scenario_.size(); ++stop) {
      const Stop& each = scenario_.stops[stop];
      if (!seen[stop] && each.stopover > 0) unseen.push_back(name_of(stop));
      if (seen[stop] && each.min_stopover < each.stopover) cuttable.push_back(name_of(stop));
    }
    note(unseen, "stops without stays get the general factor");
    note(cuttable, "the log doesn't say where a stopover was cut, so each stay counts as a full one at");
    if (general_.mean > 10 || general_.mean < 0.1)
      report_.warn(
          {}, fmt::format("stays take {:.3g} times their stopover; check the unit of the stopovers", general_.mean));
  }

  std::vector<Trip> stays_;
  Scenario& scenario_;
  Report& report_;
  double unit_;  ///< In seconds.
  Groups stops_;
  std::vector<bool> filled_;      ///< This and the next two are in step with `stops_`.
  std::vector<double> observed_;  ///< The mean ratio of stay to stopover.
  std::vector<StayFactor> own_;
  StayFactor general_;
  Empirical shape_;  ///< Empty for a lognormal.
  std::vector<std::string> summary_;
};

}  // namespace

std::vector<std::string> fit_stays(std::span<const Trip> stays, std::optional<NoiseShape> shape, Scenario& scenario,
                                   Traffic& traffic, Report& report) {
  return StayFitter(stays, scenario, report).fit(shape, traffic);
}

}  // namespace tourloop
