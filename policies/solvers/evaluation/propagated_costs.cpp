#include "policies/solvers/evaluation/propagated_costs.hpp"

#include <utility>

#include "policies/solvers/evaluation/sampled_costs.hpp"
#include "policies/solvers/evaluation/step_masses.hpp"
#include "policies/solvers/tuning.hpp"
#include "sim/traffic/distribution.hpp"

namespace tourloop {
namespace {

Tails propagated_tails(const Round& round) { return round.has_late_costs() ? Tails::dense : Tails::deep; }

}  // namespace

PropagatedCosts::PropagatedCosts(const Round& round, std::optional<double> time, std::size_t bins)
    : FrozenCosts(round), bins_(bins), prefixes_(round.size() + 2), now_(prefixes_.data()) {
  const Roads& roads = *round.roads;
  const Tails tails = propagated_tails(round);
  days_ = discretised_positive(roads.day(), tails);
  constexpr std::size_t few_days = 4;
  if (days_.size() > few_days) {
    // Noise makes the cost smooth in the day factor. Without it that takes more values, and the clock has fewer.
    const bool is_noisy = !std::ranges::all_of(roads.noises(), is_constant);
    days_ = binned(days_, is_noisy ? std::max(bins / 8, few_days) : bins / 2);
    bins_ = bins / 2;
  }
  noises_.resize(roads.noises().size());
  for (const Incidents& kind : roads.incidents()) {
    delays_.push_back(binned(discretised_positive(kind.delay, tails), bins_));
  }
  for (const Distribution& noise : roads.stay_noises())
    stays_.push_back(binned(discretised_relative(noise, tails), bins_));
  starts_ = time ? DiscreteDistribution{{*time, 1}} : binned(discretised(roads.start_delay(), tails), bins_);
  PropagatedCosts::begin_after(0);
}

void PropagatedCosts::begin_after(double start) {
  DiscreteDistribution times = starts_;
  for (PointMass& time : times) time.value += start;
  prefixes_.front() = {std::vector<DiscreteDistribution>(days_.size(), times)};
}

const std::vector<DiscreteDistribution>& PropagatedCosts::works_by_day(int from, int to) {
  constexpr std::size_t most_masses_kept = 2'000'000;
  if (works_.size() * days_.size() * 2 * bins_ > most_masses_kept) works_.clear();
  const Roads::Leg& road = round().road(from, to);
  const bool is_driven = round().is_driven(to);
  std::vector<DiscreteDistribution>& works = works_[{is_driven ? road.travel : -1, road.noise, road.incidents}];
  if (!works.empty()) return works;
  const double probability = round().roads->incidents()[road.incidents].probability;
  DiscreteDistribution& noise = noises_[road.noise];
  if (noise.empty())
    noise = binned(discretised_positive(round().roads->noises()[road.noise], propagated_tails(round())), bins_);
  for (const PointMass& day : days_) {
    works.push_back(is_driven ? binned_work(road.travel * day.value, noise, probability, delays_[road.incidents], bins_)
                              : DiscreteDistribution{{0, 1}});
  }
  return works;
}

void PropagatedCosts::step_day(int from, int to, std::size_t day, const DiscreteDistribution& works, Reached& reached) {
  const DiscreteDistribution& times = now_->by_day[day];
  const StopTerms& stop = frozen().stops[to];
  const bool stay_varies = stop.stopover > 0 && round().has_random_stay(to);
  const double certain_stay = stay_varies ? 0 : stop.stopover;
  const SpeedProfile* speed =
      round().has_windows() && !round().speed(from, to).constant() ? &round().speed(from, to) : nullptr;
  const auto arrival_of = [&](double time, double work) {
    return speed == nullptr ? time + work : speed->arrival(time, work);
  };
  const auto departure_of = [&](double time, double work) {
    return stop.serve(arrival_of(time, work), certain_stay).completion;
  };
  gathered_.begin({.least = departure_of(times.front().value, works.front().value),
                   .most = departure_of(times.back().value, works.back().value),
                   .centre = departure_of(mean_of_masses(times), mean_of_masses(works)),
                   .spread = std::sqrt(variance_of_masses(times) + variance_of_masses(works))},
                  bins_);
  auto [road_time, tardiness, late_share] = step_masses({times, works, speed, stop, certain_stay}, gathered_);
  operations_ += static_cast<double>(times.size() * works.size());
  gathered_.write(next_.by_day[day]);
  if (stay_varies) add_stay(to, next_.by_day[day], tardiness, late_share);

  const double share = days_[day].chance;
  reached.arrival += share * (mean_of_masses(times) + road_time);
  reached.departure += share * mean_of_masses(next_.by_day[day]);
  reached.road_cost += share * round().travel_cost * road_time;
  reached.tardiness_cost += share * stop.mean_cost_of_lateness(tardiness, late_share);
  reached.late_share += share * late_share;
}

void PropagatedCosts::add_stay(int to, DiscreteDistribution& times, double& tardiness, double& late_share) {
  const StopTerms& stop = frozen().stops[to];
  const DiscreteDistribution& factors = stays_[round().roads->stay_noise(round().numbers[to])];
  gathered_.begin(
      {.least = times.front().value + stop.stopover * factors.front().value,
       .most = times.back().value + stop.stopover * factors.back().value,
       .centre = mean_of_masses(times) + stop.stopover,
       .spread = std::sqrt(variance_of_masses(times) + stop.stopover * stop.stopover * variance_of_masses(factors))},
      bins_);
  DiscreteDistribution stays = factors;
  for (PointMass& stay : stays) stay.value *= stop.stopover;
  const MassMeans means = step_masses({times, stays, nullptr, stop, 0}, gathered_);
  if (stop.stay_counts()) {
    tardiness = means.tardiness;
    late_share = means.late_share;
  }
  operations_ += static_cast<double>(times.size() * factors.size());
  gathered_.write(times);
}

Reached PropagatedCosts::step(int from, int to) {
  const std::vector<DiscreteDistribution>& works = works_by_day(from, to);
  next_.by_day.resize(days_.size());
  Reached reached;
  for (std::size_t day = 0; day < days_.size(); ++day) step_day(from, to, day, works[day], reached);
  if (to == 0)
    reached.duration_cost =
        round().duration_cost * (reached.departure - mean_of_masses(prefixes_.front().by_day.front()));
  reached.cost = next_.cost = now_->cost + reached.road_cost + reached.tardiness_cost + reached.duration_cost;
  std::swap(stepped_, next_);
  now_ = &stepped_;
  return reached;
}

void PropagatedCosts::hold(int position) {
  std::swap(prefixes_[position], stepped_);
  rewind(position);
}

double PropagatedCosts::step_effort() const {
  const std::size_t stages = round().roads->has_random_stays() ? 2 : 1;
  return static_cast<double>(stages * days_.size() * bins_ * bins_) / (round().has_windows() ? 1 : 2);
}

double least_margin_of(const Round& round) {
  return round.has_late_costs() ? tuning.evaluation.least_margin_with_late_costs : tuning.evaluation.least_margin;
}

std::unique_ptr<FrozenCosts> fine_costs(const Round& round, std::optional<double> time, std::size_t bins) {
  if (!round.roads->has_dependent_stays()) return std::make_unique<PropagatedCosts>(round, time, bins);
  return std::make_unique<SampledCosts>(round, time, tuning.evaluation.days(round.size()), /*stream=*/60);
}

Plan priced(const Round& round, std::optional<double> time, Plan plan) {
  const std::size_t first_bins = tuning.evaluation.first_bins(round.size());
  plan.cost = fine_costs(round, time, first_bins)->mean_cost(plan);
  if (round.roads->has_dependent_stays()) return plan;
  double last_change = plan.cost;
  for (std::size_t bins = 2 * first_bins; bins <= tuning.evaluation.most_bins; bins *= 2) {
    PropagatedCosts costs(round, time, bins);
    const double coarser = std::exchange(plan.cost, costs.mean_cost(plan));
    const double own_change = 2 * std::abs(plan.cost - coarser);
    // The chance of being late settles unevenly, so there one agreement proves little.
    const double earlier_change = std::exchange(last_change, own_change);
    const double change = round.has_late_costs() ? std::max(own_change, earlier_change) : own_change;
    plan.margin = change + least_margin_of(round) * plan.cost;
    const bool can_stop = !round.has_late_costs() || bins > 2 * first_bins;
    if (can_stop && (change <= tuning.evaluation.close_enough * plan.cost ||
                     costs.operations() > tuning.evaluation.quick_operations))
      break;
  }
  return plan;
}

}  // namespace tourloop
