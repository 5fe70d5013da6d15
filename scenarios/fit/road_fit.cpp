#include "scenarios/fit/road_fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "scenarios/fit/effects.hpp"
#include "scenarios/fit/leg_estimates.hpp"
#include "scenarios/fit/noise_shapes.hpp"
#include "scenarios/fit/shape_choice.hpp"
#include "scenarios/fit/tour_factors.hpp"
#include "scenarios/fit/tour_hours.hpp"
#include "scenarios/fit/weekdays.hpp"
#include "scenarios/read/shortest_ways.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/time/clock_time.hpp"
#include "sim/model/clock.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// A leg whose mean is this close to the general one needs no entry of its own.
constexpr double same_mean = 0.005;

/// As "a day factor of cv 0.1".
std::string shared_factor_words(std::string_view name, const Distribution& factor) {
  const auto* const lognormal = std::get_if<Lognormal>(&factor);
  return lognormal == nullptr ? fmt::format("no {}", name) : fmt::format("a {} of cv {}", name, lognormal->sd);
}

class TrafficFitter {
 public:
  TrafficFitter(Scenario scenario, const RoadLog& log, Report& report)
      : scenario_(std::move(scenario)),
        given_(log),
        log_(log.log),
        report_(report),
        keeps_travel_(!scenario_.travel.empty()) {}

  RoadFit fit(const FitRequest& options) {
    Groups legs = legs_with_repeats();
    Matrix planned_seconds = scenario_.travel;
    for (auto& row : planned_seconds) {
      for (double& time : row) time *= seconds_per(scenario_.unit);
    }
    KnownEffects known;
    if (given_.tours.links_trips())
      known = {speeds_along_tours(given_.tours, given_.trips, legs, given_.stays, planned_seconds),
               given_.tours.groups()};
    const ShapeChoice choice = options.shape ? ShapeChoice{*options.shape, {}}
                                             : choose_shape(given_.trips, legs, planned_seconds, known.log_speeds);
    const Effects effects = estimate_effects(given_.trips, std::move(legs), choice.shape, std::move(known));
    const LegEstimates estimates = estimate_legs(given_.trips, effects, planned_seconds);
    Deviations deviations = deviations_from(effects, estimates);

    Traffic traffic{.name = options.name, .speed = DaySpeeds(effects.log_speeds).windows(scenario_)};
    if (given_.tours.links_trips()) {
      summary_ = fit_road_factors(given_.tours, deviations, effects.day_variance > 0, traffic);
    } else if (const double cv = text::rounded(std::sqrt(std::expm1(effects.day_variance)), 2); cv > 0) {
      traffic.day = Lognormal{1, cv};
    }
    const bool vehicles_differ = traffic.vehicle_day != Traffic().vehicle_day;
    summary_.insert(
        summary_.begin(),
        fmt::format(
            "traffic {}: noise of cv {:.2f}, {}, {}{}", text::quote(options.name), estimates.usual_cv,
            shared_factor_words("day factor", traffic.day),
            vehicles_differ ? shared_factor_words("factor for each vehicle's day", traffic.vehicle_day) + ", " : "",
            text::counted(traffic.speed.size(), "speed window")));
    if (!options.shape) summary_.push_back(choice.reason);
    if (const auto difference = weekday_difference(given_.trips, effects)) summary_.push_back(*difference);
    const Matrix observed = observed_means(estimates);
    const bool replaces_guess = keeps_travel_ && options.travel_guessed && !has_others();
    const double doubt =
        keeps_travel_ && (!replaces_guess || estimates.legs.size() < driven_legs()) ? estimates.unseen_doubt : 0;
    if (replaces_guess) {
      replace_guessed_travel(observed, estimates);
    } else if (keeps_travel_) {
      note_guessed_legs(observed, estimates);
    } else {
      fill_travel(observed);
    }
    const NoiseShapes shapes(effects, estimates, choice.shape);
    set_noise(estimates, shapes, doubt, traffic);
    if (has_others()) set_noise_by_length(estimates, shapes, traffic);
    summary_.insert(summary_.end(), given_.others.notes.begin(), given_.others.notes.end());
    return {std::move(scenario_.travel), std::move(traffic), std::move(summary_), std::move(deviations)};
  }

 private:
  [[nodiscard]] bool has_others() const { return !given_.others.trips.empty(); }
  [[nodiscard]] std::string leg_name(int from, int to) const {
    return fmt::format("{} to {}", text::quote(scenario_.stops[from].name), text::quote(scenario_.stops[to].name));
  }
  [[nodiscard]] bool is_driven(int from, int to) const { return from != to && (to != 0 || scenario_.returns); }
  [[nodiscard]] std::size_t driven_legs() const {
    return (scenario_.stops.size() - 1) * (scenario_.stops.size() - (scenario_.returns ? 0 : 1));
  }

  [[nodiscard]] Groups legs_with_repeats() const {
    Groups legs = Groups::by_leg(given_.trips);
    if (given_.trips.size() >= legs.count() + fewest_repeats) return legs;
    throw InputError(
        fmt::format("{}\nthat is too few to show a spread; give at least {} more trips than legs, between places named "
                    "as the stops are, or between others with a column planned_seconds or their coordinates",
                    fmt::join(log_.account(), "\n"), fewest_repeats));
  }

  [[nodiscard]] Deviations deviations_from(const Effects& effects, const LegEstimates& estimates) const {
    Deviations found;
    const DaySpeeds speeds(effects.log_speeds);
    for (std::size_t index = 0; index < given_.trips.size() && !given_.tours.all().empty(); ++index) {
      const Trip& trip = given_.trips[index];
      const int leg = effects.legs.of_trip[index];
      const double usual = effects.legs.sizes[leg] > 1 ? estimates.legs[leg].mean * scale_of(trip) : 0;
      found.usual.push_back(usual);
      found.shares.push_back(usual > 0 ? speeds.work(trip.clock, trip.seconds) / usual - 1 : 0);
    }
    return found;
  }

  /// In the scenario's unit; `never` for a leg without trips.
  [[nodiscard]] Matrix observed_means(const LegEstimates& estimates) const {
    Matrix means(scenario_.size(), std::vector<double>(scenario_.size(), never));
    for (int stop = 0; stop < scenario_.size(); ++stop) means[stop][stop] = 0;
    for (const LegEstimate& leg : estimates.legs) {
      if (leg.from != elsewhere) means[leg.from][leg.to] = leg.mean / seconds_per(scenario_.unit);
    }
    return means;
  }

  void note_guess(const std::vector<std::string>& legs, std::string_view how) {
    if (legs.empty()) return;
    summary_.push_back(fmt::format("  guessed {} of {} legs, which have no trips, {}: {}", legs.size(), driven_legs(),
                                   how, text::some_of(legs)));
  }

  void note_guessed_legs(const Matrix& observed, const LegEstimates& estimates) {
    std::vector<std::string> guessed;
    std::vector<std::string> stuck;
    for (int from = 0; from < scenario_.size(); ++from) {
      for (int to = 0; to < scenario_.size(); ++to) {
        if (!is_driven(from, to)) continue;
        if (observed[from][to] == never) guessed.push_back(leg_name(from, to));
        if (observed[from][to] != never && scenario_.travel[from][to] == 0) stuck.push_back(leg_name(from, to));
      }
    }
    if (!has_others()) note_guess(guessed, fmt::format("as {:.3g} times their travel time", estimates.unseen_ratio));
    if (!stuck.empty())
      report_.warn({}, fmt::format("a travel time of 0 stays 0, whatever the trips took: {}", text::some_of(stuck)));
    if (estimates.unseen_ratio > 10 || estimates.unseen_ratio < 0.1) {
      report_.warn(log_.place, fmt::format("trips take {:.3g} times their travel time; check the units of both",
                                           estimates.unseen_ratio));
    }
  }

  void replace_guessed_travel(const Matrix& observed, const LegEstimates& estimates) {
    std::vector<std::string> guessed;
    for (int from = 0; from < scenario_.size(); ++from) {
      for (int to = 0; to < scenario_.size(); ++to) {
        double& time = scenario_.travel[from][to];
        time = text::rounded(observed[from][to] != never ? observed[from][to] : time * estimates.unseen_ratio, 4);
        if (is_driven(from, to) && observed[from][to] == never) guessed.push_back(leg_name(from, to));
      }
    }
    keeps_travel_ = false;
    summary_.push_back(
        fmt::format("  replaced the travel times that were guessed from coordinates; trips take {:.3g} times the guess",
                    estimates.unseen_ratio));
    note_guess(guessed, "by scaling the old guess likewise");
  }

  void fill_travel(const Matrix& observed) {
    Matrix known = observed;
    for (int from = 0; from < scenario_.size(); ++from) {
      for (int to = 0; to < scenario_.size(); ++to)
        known[from][to] = observed[from][to] != never ? observed[from][to] : observed[to][from];
    }
    scenario_.travel = shortest_ways(known);
    std::vector<std::string> cut_off;
    std::vector<std::string> mirrored;
    std::vector<std::string> chained;
    for (int from = 0; from < scenario_.size(); ++from) {
      if (scenario_.travel[0][from] == never) cut_off.push_back(text::quote(scenario_.stops[from].name));
      for (int to = 0; to < scenario_.size(); ++to) {
        double& time = scenario_.travel[from][to];
        time = text::rounded(known[from][to] != never ? known[from][to] : time, 4);
        if (is_driven(from, to) && observed[from][to] == never)
          (known[from][to] != never ? mirrored : chained).push_back(leg_name(from, to));
      }
    }
    if (!cut_off.empty()) {
      throw InputError(
          log_.place.says(fmt::format("no chain of trips joins the depot {} to {}; check their names, remove them, or "
                                      "give the scenario travel times",
                                      text::quote(scenario_.stops[0].name), text::some_of(cut_off))));
    }
    if (const double seconds = typical_leg(scenario_.travel) * seconds_per(scenario_.unit);
        seconds < 15 || seconds > text::seconds_per_day / 2) {
      report_.warn(log_.place,
                   fmt::format("a typical leg takes {:.3g} {}; check the unit of the durations, and name it as "
                               "in --columns seconds=HEADING",
                               typical_leg(scenario_.travel), unit_name(scenario_.unit)));
    }
    note_guess(mirrored, "from the opposite direction");
    note_guess(chained, "as the shortest way past other stops, which is likely too long");
  }

  void set_noise(const LegEstimates& estimates, const NoiseShapes& shapes, double doubt, Traffic& traffic) const {
    const double general_mean = keeps_travel_ ? estimates.unseen_ratio : 1;
    traffic.noise = shapes.general_noise(general_mean, doubt);
    std::map<std::pair<int, int>, Distribution> own;
    for (std::size_t index = 0; index < estimates.legs.size(); ++index) {
      const LegEstimate& leg = estimates.legs[index];
      if (leg.from == elsewhere) continue;
      const double planned = scenario_.travel[leg.from][leg.to] * seconds_per(scenario_.unit);
      if (planned == 0) continue;
      const double mean = keeps_travel_ ? leg.mean / planned : 1;
      if (has_others() || std::abs(mean / general_mean - 1) >= same_mean || !shapes.is_like_general(index, doubt))
        own[{leg.from, leg.to}] = shapes.leg_noise(mean, index);
    }
    for (auto& [ends, noise] : own)
      traffic.legs.push_back({.from = {ends.first}, .to = {ends.second}, .noise = std::move(noise)});
  }

  /// For the legs without trips, in place of the general noise.
  void set_noise_by_length(const LegEstimates& estimates, const NoiseShapes& shapes, Traffic& traffic) {
    std::map<int, std::size_t> classes;
    for (std::size_t index = 0; index < estimates.legs.size(); ++index) {
      if (estimates.legs[index].from == elsewhere) classes[estimates.legs[index].to] = index;
    }
    const auto mean_of_class = [&](std::size_t index) { return keeps_travel_ ? estimates.legs[index].mean : 1; };
    for (const auto& [number, index] : classes) {
      traffic.noise = shapes.leg_noise(mean_of_class(index), index);
      std::vector<LengthTraffic>& entries = traffic.noise_by_length;
      if (!entries.empty() && entries.back().noise == traffic.noise) entries.pop_back();
      if (number != classes.rbegin()->first) entries.push_back({given_.others.bounds[number], traffic.noise});
    }
    const auto words = [&](std::size_t index) {
      return fmt::format("{:.3g} times their travel time, with a cv of {:.2f}", mean_of_class(index),
                         estimates.legs[index].cv);
    };
    const std::string shortest = words(classes.begin()->second);
    summary_.push_back("  legs without trips are like those at other places: " +
                       (classes.size() == 1
                            ? "they take " + shortest
                            : fmt::format("of {} classes by length, the shortest take {}, and the longest {}",
                                          classes.size(), shortest, words(classes.rbegin()->second))));
  }

  Scenario scenario_;
  const RoadLog& given_;
  const TripLog& log_;
  Report& report_;
  bool keeps_travel_;
  std::vector<std::string> summary_;
};

}  // namespace

RoadFit fit_roads(Scenario places, const RoadLog& log, const FitRequest& options, Report& report) {
  return TrafficFitter(std::move(places), log, report).fit(options);
}

}  // namespace tourloop
