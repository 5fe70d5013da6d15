#include "policies/solvers/planning/day_posterior.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "policies/solvers/planning/moment_bins.hpp"
#include "sim/distribution.hpp"
#include "sim/roads.hpp"

namespace tourloop {
namespace {

/// Some legs, and the work that they took together.
struct Sighting {
  std::vector<Roads::Leg> legs;
  double work = 0;
  double stay_variance = 0;  ///< Of the stays that `work` takes at their means.

  [[nodiscard]] double travel() const {
    double sum = 0;
    for (const Roads::Leg& leg : legs) sum += leg.travel;
    return sum;
  }
};

std::vector<Sighting> timed_legs(const Scenario& scenario, const Roads& roads, const Start& start) {
  std::vector<Sighting> sightings;
  double time = 0;
  int at = 0;
  for (std::size_t i = 0; i < start.visited.size(); ++i) {
    const int next = start.visited[i];
    const double arrival = time + start.travelled.at(i);
    sightings.push_back({{roads.leg(at, next)}, roads.speed(at, next).work_between(time, arrival)});
    time = std::max(arrival, scenario.stops[next].ready) + scenario.stops[next].stopover * roads.mean_stay_factor(next);
    at = next;
  }
  return sightings;
}

/// The legs since the last wait, at the one pace that ends them at `start.time`.
Sighting legs_by_the_clock(const Scenario& scenario, const Roads& roads, const Start& start) {
  std::vector<double> variances;
  for (const Distribution& noise : roads.stay_noises())
    variances.push_back(variance_of_atoms(positive_atoms_of(noise)));
  Sighting since_wait;
  const auto leaves_at = [&](double pace) {
    since_wait = {};
    double time = 0;
    int at = 0;
    for (const int next : start.visited) {
      const Stop& stop = scenario.stops[next];
      const double arrival = roads.speed(at, next).arrival(time, pace * roads.leg(at, next).travel);
      since_wait.legs.push_back(roads.leg(at, next));
      if (arrival <= stop.ready) since_wait = {};
      since_wait.stay_variance += stop.stopover * stop.stopover * variances[roads.stay_noise(next)];
      time = std::max(arrival, stop.ready) + stop.stopover * roads.mean_stay_factor(next);
      at = next;
    }
    return time;
  };
  const double time = start.time.value_or(0);
  double faster = 0;
  double slower = 1e6;
  if (leaves_at(faster) >= time) return {};
  for (int halvings = 0; halvings < 70; ++halvings) {
    const double pace = (faster + slower) / 2;
    (leaves_at(pace) < time ? faster : slower) = pace;
  }
  leaves_at(slower);
  since_wait.work = slower * since_wait.travel();
  return since_wait;
}

/// The distribution of the work of some legs, on a day with a given factor.
class WorkOfLegs {
 public:
  explicit WorkOfLegs(const Roads& roads) : roads_(roads) {
    for (const Distribution& noise : roads.noises()) noises_.push_back(binned(positive_atoms_of(noise), bins));
    for (const Incidents& kind : roads.incidents()) delays_.push_back(binned(positive_atoms_of(kind.delay), bins));
  }

  [[nodiscard]] Atoms given(double day, const std::vector<Roads::Leg>& legs) const {
    Atoms total{{0, 1}};
    for (const Roads::Leg& leg : legs) {
      const Atoms work = binned_work(leg.travel * day, noises_[leg.noise],
                                     roads_.incidents()[leg.incidents].probability, delays_[leg.incidents], bins);
      total = binned_work(1, total, 1, work, bins);
    }
    return total;
  }

  [[nodiscard]] bool has_many_values(const Roads::Leg& leg) const {
    const bool has_incidents = roads_.incidents()[leg.incidents].probability > 0;
    return is_smooth(noises_[leg.noise]) || (has_incidents && is_smooth(delays_[leg.incidents]));
  }

 private:
  static constexpr std::size_t bins = 40;

  const Roads& roads_;
  std::vector<Atoms> noises_;
  std::vector<Atoms> delays_;
};

/// Half the distance between the neighbours of atom `i`, of at least two.
double room_of(const Atoms& atoms, std::size_t i) {
  return (atoms[std::min(i + 1, atoms.size() - 1)].value - atoms[i == 0 ? 0 : i - 1].value) / 2;
}

/// Up to a constant. Each atom is a bell as wide as `blur`, or, if they stand for a continuum, as its share of that.
double density_at(double value, const Atoms& atoms, bool is_continuum, double blur) {
  double density = 0;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const double width = std::max(is_continuum ? 0.7 * room_of(atoms, i) : 0, blur);
    density += atoms[i].chance / width * std::exp(-std::pow((value - atoms[i].value) / width, 2) / 2);
  }
  return density;
}

/// The logarithm of the likelihood of `seen` on day number `day` of `days`.
double log_likelihood(const Sighting& seen, const WorkOfLegs& work_of, const Atoms& days, std::size_t day) {
  constexpr double timing_error = 0.005;
  constexpr double log_chance_of_a_misfit = -25;
  constexpr double spread_of_a_misfit = 0.1;
  const double travel = seen.travel();
  const Atoms works = work_of.given(days[day].value, seen.legs);
  const double blur = std::max(travel * std::max(timing_error, is_smooth(days) ? 0.7 * room_of(days, day) : 0),
                               std::sqrt(seen.stay_variance));
  const bool is_continuum =
      std::ranges::any_of(seen.legs, [&](const Roads::Leg& leg) { return work_of.has_many_values(leg); });
  const double density = travel * density_at(seen.work, works, is_continuum, blur);
  const double misfit = std::log((seen.work + blur) / (mean_of_atoms(works) + blur)) / spread_of_a_misfit;
  return std::max(std::log(density), log_chance_of_a_misfit - misfit * misfit / 2);
}

}  // namespace

Traffic belief_after(const Scenario& scenario, Traffic belief, const Start& start) {
  if (start.visited.empty() || is_constant(belief.day)) return belief;
  const Roads roads(scenario, belief);
  std::vector<Sighting> sightings = start.travelled.empty() ? std::vector{legs_by_the_clock(scenario, roads, start)}
                                                            : timed_legs(scenario, roads, start);
  std::erase_if(sightings, [](const Sighting& seen) { return seen.travel() == 0; });
  if (sightings.empty()) return belief;

  const Atoms days = positive_atoms_of(belief.day);
  const WorkOfLegs work_of(roads);
  std::vector<double> log_chances;
  for (std::size_t day = 0; day < days.size(); ++day) {
    log_chances.push_back(std::log(days[day].chance));
    for (const Sighting& seen : sightings) log_chances.back() += log_likelihood(seen, work_of, days, day);
  }
  constexpr double negligible = 1e-8;
  const double likeliest = std::ranges::max(log_chances);
  Empirical posterior;
  for (std::size_t day = 0; day < days.size(); ++day) {
    const double weight = std::exp(log_chances[day] - likeliest);
    if (weight < negligible) continue;
    posterior.values.push_back(days[day].value);
    posterior.weights.push_back(weight);
  }
  belief.day = std::move(posterior);
  return belief;
}

}  // namespace tourloop
