// Each random quantity of a day is a function of a standard normal score: the start delay, the day factor, and the
// noise, the incident and the stay of the first, second, ... leg driven, and the vehicle's own factors. The sample is
// drawn from a mixture that shifts some scores upwards, with a share of plain days (defensive importance sampling).

#include "study/batch/importance_sampling.hpp"

#include <algorithm>
#include <array>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "base/parallel.hpp"
#include "sim/engines/driver.hpp"
#include "sim/traffic/distribution.hpp"
#include "sim/traffic/leg_work.hpp"

namespace tourloop {
namespace {

double chance_above(double score) { return std::erfc(score / std::numbers::sqrt2) / 2; }

/// A quantity as a function of its score, tabulated when first asked for.
class ByScore {
 public:
  /// It is 0 but for the highest `probability` of scores, which `distribution` shares out.
  double at(double score, const Distribution& distribution, double probability = 1) {
    if (probability == 0 || (probability < 1 && chance_above(score) >= probability)) return 0;
    if (values_.empty()) tabulate(distribution, probability);
    const double place = std::clamp((score - lowest) / step, 0.0, points - 1.0);
    const auto below = std::min(static_cast<std::size_t>(place), points - 2);
    return std::lerp(values_[below], values_[below + 1], place - static_cast<double>(below));
  }

 private:
  static constexpr double lowest = -4;
  static constexpr double step = 0.125;
  static constexpr std::size_t points = 89;  // Up to a score of 7.

  void tabulate(const Distribution& distribution, double probability) {
    for (std::size_t point = 0; point < points; ++point) {
      const double above = chance_above(lowest + step * static_cast<double>(point)) / probability;
      values_.push_back(quantile_of(distribution, std::clamp(1 - above, 1e-5, 1 - 1e-12)));
    }
  }

  std::vector<double> values_;
};

/// The scores of the sampled days, and their weights.
class ImportanceSample {
 public:
  static constexpr std::size_t start_score = 0;
  static constexpr std::size_t day_score = 1;
  static std::size_t noise_score(std::size_t leg) { return 2 + leg; }
  [[nodiscard]] std::size_t incident_score(std::size_t leg) const { return 2 + legs_ + leg; }
  /// Only where stays vary.
  [[nodiscard]] std::size_t stay_score(std::size_t leg) const { return 2 + 2 * legs_ + leg; }
  /// These two only where the vehicle has factors of its own.
  [[nodiscard]] std::size_t vehicle_score() const { return 2 + 3 * legs_; }
  [[nodiscard]] std::size_t shared_stay_score() const { return 3 + 3 * legs_; }

  explicit ImportanceSample(const World& world) : legs_(world.scenario().stops.size()) {
    list_shifts(world.roads());
    const std::size_t days = legs_ <= most_legs_for_all_days ? all_days : days_when_long;
    const Roads& roads = world.roads();
    const std::size_t count = !is_constant(roads.vehicle_day()) || roads.has_shared_stays()
                                  ? shared_stay_score() + 1
                                  : 2 + (roads.has_random_stays() ? 3 : 2) * legs_;
    KeyedGenerator random(0x737472657373);
    boost::random::normal_distribution<double> normal;
    for (std::size_t day = 0; day < days; ++day) {
      std::vector<double>& scores = scores_.emplace_back(count);
      for (double& score : scores) score = normal(random);
      if (day % plain_one_in != 0) shifts_[random() % shifts_.size()].apply(scores);
      weights_.push_back(1 / (likelihood_ratio(scores) * static_cast<double>(days)));
    }
  }

  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  [[nodiscard]] const std::vector<double>& scores(std::size_t day) const { return scores_[day]; }
  [[nodiscard]] double weight(std::size_t day) const { return weights_[day]; }

 private:
  /// A long round is slow to play, so it gets fewer days, and the sample stays a small part of a run.
  static constexpr std::size_t most_legs_for_all_days = 64;
  static constexpr std::size_t all_days = 2048;
  static constexpr std::size_t days_when_long = 512;
  /// Days without a shift keep every weight below this many times a plain day's.
  static constexpr std::size_t plain_one_in = 8;

  /// Raises the scores from `first` up to `end` alike, by `size` standard deviations in all.
  struct Shift {
    std::size_t first;
    std::size_t end;
    double size;

    [[nodiscard]] double each() const { return size / std::sqrt(static_cast<double>(end - first)); }
    void apply(std::vector<double>& scores) const {
      for (std::size_t index = first; index < end; ++index) scores[index] += each();
    }
  };

  /// A stop is late after one mishap, or after a slow run of all the legs before it.
  void list_shifts(const Roads& roads) {
    const bool noisy = !std::ranges::all_of(roads.noises(), is_constant);
    const bool day_varies = !is_constant(roads.fleet_day());
    for (const double size : {2.5, 4.0}) {
      const auto add_single = [&](std::size_t score) { shifts_.push_back({score, score + 1, size}); };
      for (std::size_t leg = 0; leg < legs_; ++leg) {
        if (noisy) add_single(noise_score(leg));
        if (noisy) shifts_.push_back({day_varies ? day_score : noise_score(0), noise_score(leg) + 1, size + 0.5});
        if (roads.has_incidents()) add_single(incident_score(leg));
        if (roads.has_random_stays()) {
          add_single(stay_score(leg));
          shifts_.push_back({stay_score(0), stay_score(leg) + 1, size + 0.5});
        }
        // These act on every leg, so they are drawn about as often as all single legs together.
        if (leg % 2 == 0 && day_varies) add_single(day_score);
        if (leg % 2 == 0 && !is_constant(roads.start_delay())) add_single(start_score);
        if (leg % 2 == 0 && !is_constant(roads.vehicle_day())) add_single(vehicle_score());
        if (leg % 2 == 0 && roads.has_shared_stays()) add_single(shared_stay_score());
      }
    }
    if (shifts_.empty()) shifts_.push_back({start_score, start_score + 1, 0});
  }

  /// How much likelier these scores are in the mixture than on a real one.
  [[nodiscard]] double likelihood_ratio(const std::vector<double>& scores) const {
    std::vector<double> sums(scores.size() + 1);
    std::partial_sum(scores.begin(), scores.end(), sums.begin() + 1);
    double shifted = 0;
    for (const Shift& shift : shifts_) {
      shifted += std::exp(shift.each() * (sums[shift.end] - sums[shift.first]) - shift.size * shift.size / 2);
    }
    constexpr double plain = 1.0 / plain_one_in;
    return plain + (1 - plain) * shifted / static_cast<double>(shifts_.size());
  }

  std::size_t legs_;
  std::vector<Shift> shifts_;
  std::vector<std::vector<double>> scores_;
  std::vector<double> weights_;
};

/// Turns scores into the quantities of one traffic. As a DaySource it is the day last begun.
class ScoredDay {
 public:
  ScoredDay(const Roads& roads, const ImportanceSample& sample)
      : roads_(roads),
        sample_(sample),
        noises_(roads.noises().size()),
        delays_(roads.incidents().size()),
        stays_(roads.stay_noises().size()) {}

  /// Returns the start delay.
  double begin(std::size_t day) {
    scores_ = sample_.scores(day);
    const auto factor_at = [&](ByScore& by_score, std::size_t score, const Distribution& factor) {
      return score < scores_.size() ? std::max(by_score.at(scores_[score], factor), 0.0) : positive_mean_of(factor);
    };
    const double of_fleet = factor_at(day_factor_, ImportanceSample::day_score, roads_.fleet_day());
    const double of_vehicle = factor_at(vehicle_factor_, sample_.vehicle_score(), roads_.vehicle_day());
    const SharedStays& shared = roads_.shared_stays();
    factor_ = of_fleet * of_vehicle;
    stay_factor_ = shared.at(of_fleet, of_vehicle, factor_at(shared_stays_, sample_.shared_stay_score(), shared.own()));
    return start_delay_.at(scores_[ImportanceSample::start_score], roads_.start_delay());
  }

  [[nodiscard]] const Roads& roads() const { return roads_; }
  double work(const Tour& now) {
    const Roads::Leg& leg = roads_.leg(now.at(), now.heading());
    const Incidents& incidents = roads_.incidents()[leg.incidents];
    const std::size_t driven = now.visits().size();
    const double noise =
        noises_[leg.noise].at(scores_[ImportanceSample::noise_score(driven)], roads_.noises()[leg.noise]);
    const double delay =
        delays_[leg.incidents].at(scores_[sample_.incident_score(driven)], incidents.delay, incidents.probability);
    return leg_work(leg.travel, factor_, noise, std::max(delay, 0.0));
  }
  double stay_factor(const Tour& now) {
    const double pace = roads_.stay_pace(now.at(), now.time());
    if (!roads_.has_random_stays()) return pace * roads_.mean_stay_factor(now.at());
    const int noise = roads_.stay_noise(now.at());
    const double score = scores_[sample_.stay_score(now.visits().size())];
    return pace * stay_factor_ * std::max(stays_[noise].at(score, roads_.stay_noises()[noise]), 0.0);
  }

 private:
  const Roads& roads_;
  const ImportanceSample& sample_;
  ByScore start_delay_;
  ByScore day_factor_;
  ByScore vehicle_factor_;
  ByScore shared_stays_;
  std::vector<ByScore> noises_;
  std::vector<ByScore> delays_;
  std::vector<ByScore> stays_;
  std::span<const double> scores_;
  double factor_ = 1;
  double stay_factor_ = 1;
};

std::vector<double> importance_costs(const World& world, const ImportanceSample& days, Driver& driver) {
  ScoredDay source(world.roads(), days);
  Tour tour(world.scenario());
  std::vector<double> costs(days.size());
  for (std::size_t day = 0; day < days.size(); ++day) {
    driver.begin_day(tour, with_time(world.scenario(), {}, source.begin(day)));
    drive_on(source, tour, driver);
    costs[day] = tour.outcome().cost();
  }
  return costs;
}

std::vector<TailBin> binned(const std::vector<double>& costs, const ImportanceSample& days) {
  constexpr std::size_t bin_count = 64;
  std::vector<std::size_t> by_cost(costs.size());
  std::iota(by_cost.begin(), by_cost.end(), 0);
  std::ranges::stable_sort(by_cost, {}, [&](std::size_t day) { return costs[day]; });
  std::vector<TailBin> bins(bin_count);
  for (std::size_t rank = 0; rank < by_cost.size(); ++rank) {
    TailBin& bin = bins[rank * bin_count / by_cost.size()];
    const double weight = days.weight(by_cost[rank]);
    bin.chance += weight;
    bin.squared_weights += weight * weight;
    bin.cost += (costs[by_cost[rank]] - bin.cost) * weight / bin.chance;
  }
  return bins;
}

}  // namespace

std::vector<std::vector<TailBin>> sampled_tails(const SolvedCase& solved, std::size_t vehicle) {
  const Experiment& experiment = solved.experiment();
  std::vector<std::vector<TailBin>> tails(solved.policies());
  std::map<const World*, std::vector<std::size_t>> by_world;
  for (std::size_t index = 0; index < tails.size(); ++index) {
    const World* const world = solved.world(index, vehicle);
    if (world != nullptr && !world->has_given_days() && world->roads().is_random() &&
        experiment.origin(index).built_in && !solved.is_bound(index))
      by_world[world].push_back(index);
  }
  for (const auto& sampled : by_world) {
    const World& world = *sampled.first;
    const ImportanceSample days(world);
    parallel_ranges(sampled.second.size(), 1, [&](std::size_t item, std::size_t /*end*/) {
      const std::size_t index = sampled.second[item];
      Driver driver(*solved.strategy(index, vehicle), experiment.policies[index]);
      tails[index] = binned(importance_costs(world, days, driver), days);
    });
  }
  return tails;
}

}  // namespace tourloop
