#include "policies/solvers/grid/time_spans.hpp"

#include <algorithm>
#include <cmath>

#include "policies/solvers/evaluation/sampled_costs.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {

TimeSpans::TimeSpans(const Round& round, const DiscreteTraffic& traffic, const Order& reference,
                     std::optional<double> time)
    : round_(round),
      duration_(round.rough_duration() > 0 ? round.rough_duration() : 1),
      shares_(round.stops.size()),
      has_high_stakes_(traffic.tails == Tails::deep) {
  const double hop = duration_ / (round.size() + 1);
  find_shares(traffic);
  find_starts(time, hop);
  follow(reference, time, hop);
  const double longest_hop = std::ranges::max(shares_, {}, &Share::most_time).most_time + longest_tail_;
  last_bend_met_ = last_bend_before(std::max(layers_.back().to, latest_start_) + longest_hop);
  for (int place = 0; place <= round.size(); ++place)
    shares_[place].weight = can_be_late(place) ? round.stops[place].weight : 0;
  const int stride = std::max(round.size() / 30, 1);
  for (int visited = 0; visited <= round.size(); visited += stride) {
    const Span span = of(reference, {visited, 0});
    widest_ = std::max(widest_, span.to - span.from);
    // The fastest of all legs' own speeds is far above that of most, so there the next leg stands for them.
    const auto speeds = round.has_timed_travel() && visited < round.size()
                            ? std::span(&round.speed(visited == 0 ? 0 : reference[visited - 1], reference[visited]), 1)
                            : round.speed_bounds().first(round.has_timed_travel() ? 1 : round.speed_bounds().size());
    for (const SpeedProfile& speed : speeds) widest_ = std::max(widest_, speed.work_between(span.from, span.to));
  }
}

void TimeSpans::find_shares(const DiscreteTraffic& traffic) {
  const double rare = has_high_stakes_ || !traffic.day.is_smooth() ? 1e-9 : 1e-4;
  const double slowest_day = quantile_of_masses(traffic.day.fine, 1 - rare);
  fastest_day_ = quantile_of_masses(traffic.day.fine, rare) / round_.top_speed();
  for (int to = 1; to <= round_.size(); ++to) {
    Share& share = shares_[to];
    share = {.least_stopover = round_.stops[to].min_stopover, .least_work = never};
    double long_stay = round_.stops[to].stopover;
    double stay_tail = 0;
    if (round_.has_random_stay(to)) {
      const DiscreteTraffic::Spread& stay = traffic.stay_at(round_, to);
      share.least_stopover *= quantile_of_masses(stay.fine, stay.is_smooth() ? rare : 0);
      stay_tail = long_stay * (stay.fine.back().value - 1);
      long_stay *= 1 + std::sqrt(stay.variance);
    }
    for (int from = 0; from <= round_.size(); ++from) {
      if (from == to) continue;
      const Roads::Leg& road = round_.road(from, to);
      const DiscreteTraffic::Spread& noise = traffic.noises[road.noise];
      const DiscreteTraffic::Spread& delay = traffic.delays[road.incidents];
      const double probability = round_.roads->incidents()[road.incidents].probability;
      if (road.travel * noise.mean < share.least_work) {
        share.least_work = road.travel * noise.mean;
        share.work_variance = road.travel * road.travel * noise.variance;
      }
      const double slow = road.travel * slowest_day;
      share.most_time = std::max(share.most_time, slow * (noise.mean + std::sqrt(noise.variance)) +
                                                      std::sqrt(probability) * delay.mean + long_stay);
      const double longest_delay = probability > 0 ? delay.fine.back().value : 0;
      longest_tail_ =
          std::max(longest_tail_, slow * (noise.fine.back().value - noise.mean) + longest_delay + stay_tail);
    }
  }
  if (has_high_stakes_) longest_tail_ *= 2;
  // The best tour can be longer than the shortest, which the duration is of.
  rare_delay_ = longest_tail_ + (traffic.day.mean > 0 ? 2 * duration_ * (slowest_day / traffic.day.mean - 1) : 0);
}

/// Sample days miss the rare ones. Those are solved as far as they can meet a due time: until then the slope after a
/// span would overstate their cost.
double TimeSpans::with_rare_days(double latest) const {
  double extended = latest;
  for (const StopTerms& stop : round_.stops) {
    if (stop.due != never && stop.due <= latest + rare_delay_) extended = std::max(extended, stop.due + stop.stopover);
  }
  return extended;
}

/// The last time at which a stop, or a window that begins before `horizon`, bends any cost.
double TimeSpans::last_bend_before(double horizon) const {
  double last = -never;
  for (const StopTerms& stop : round_.stops)
    last = std::max({last, stop.ready + stop.stopover, stop.due == never ? last : stop.due + stop.stopover});
  for (const SpeedProfile& speed : round_.speed_bounds()) {
    const std::size_t passed = horizon == never ? speed.changes().size() : speed.next_change(horizon);
    if (passed > 0) last = std::max(last, speed.speed_before(passed) == 1 ? speed.changes()[passed - 1].time : horizon);
  }
  return last;
}

void TimeSpans::find_starts(std::optional<double> time, double hop) {
  const DiscreteDistribution starts =
      time ? DiscreteDistribution{{*time, 1}} : discretised(round_.roads->start_delay());
  double first_due = never;
  for (const StopTerms& stop : round_.stops) first_due = std::min(first_due, stop.due);
  straight_from_ = std::max(starts.front().value, last_bend_before(never));

  // Other times of leaving are solved too, for the table of decisions: all that matter, where the round is small.
  const bool is_small = round_.size() <= tuning.grid.most_stops_for_all_times;
  const double margin = is_small ? duration_ / 2 : 2 * hop;
  earliest_start_ = quantile_of_masses(starts, 1e-5) - margin / 2;
  latest_start_ = quantile_of_masses(starts, 1 - 1e-5) + round_.useful_leeway() + margin;
  if (!is_small) return;
  const double all_on_time = std::min(first_due, earliest_start_ + 2 * duration_) - 2 * duration_;
  covers_all_earlier_ =
      !round_.has_windows() && round_.duration_cost == 0 && all_on_time > earliest_start_ - 3 * duration_;
  if (covers_all_earlier_) earliest_start_ = all_on_time;
  if (straight_from_ < latest_start_ + 2 * duration_) latest_start_ = std::max(latest_start_, straight_from_);
}

void TimeSpans::follow(const Order& reference, std::optional<double> time, double hop) {
  constexpr std::size_t days = 1024;
  constexpr double hops_of_margin = 8;
  layers_.assign(round_.size() + 1, {-never, never});
  SampledCosts costs(round_, time, days, /*stream=*/0);
  for (const bool hurried : {true, false}) {
    costs.freeze_start(hurried ? 0 : round_.useful_leeway());
    costs.rewind(0);
    for (int visited = 1; visited <= round_.size(); ++visited) {
      const StopTerms& stop = round_.stops[reference[visited - 1]];
      costs.freeze(reference[visited - 1], hurried ? stop.min_stopover : stop.stopover);
      const double mean = costs.step(visited == 1 ? 0 : reference[visited - 2], reference[visited - 1]).departure;
      const auto [first, last] = std::ranges::minmax(costs.times());
      if (hurried) {
        layers_[visited].from = first - (mean - first) / 4 - hops_of_margin * hop;
      } else {
        layers_[visited].to = last + (last - mean) / 2 + hops_of_margin * hop;
        if (has_high_stakes_) layers_[visited].to = with_rare_days(layers_[visited].to);
      }
    }
  }
  if (round_.size() > tuning.grid.most_stops_for_any_order) return;
  const double end = with_rare_days(std::max(layers_.back().to, latest_start_ + duration_));
  layers_.assign(layers_.size(), {-never, round_.size() == 0 ? latest_start_ : end});
}

TimeSpans::Span TimeSpans::of(const Order& order, StateNode node) const {
  Share sum{.weight = shares_[0].weight + round_.duration_cost};
  double ready = -never;
  int visited = 0;
  for (int position = 0; position < round_.size(); ++position) {
    const Share& share = shares_[order[position]];
    if (!node.has_visited(position)) {
      sum.weight += share.weight;
      continue;
    }
    ++visited;
    sum.least_stopover += share.least_stopover;
    sum.least_work += share.least_work;
    sum.work_variance += share.work_variance;
    sum.most_time += share.most_time;
    ready = std::max(ready, round_.stops[order[position]].ready + share.least_stopover);
  }
  constexpr double rare_deviations = 4;
  const double least_work = std::max(sum.least_work - rare_deviations * std::sqrt(sum.work_variance), 0.0);
  const double from =
      std::max({earliest_start_ + sum.least_stopover + least_work * fastest_day_, ready, layers_[visited].from});

  const double set_out = std::max(latest_start_, ready);
  const double most_work = visited == 0 ? 0 : sum.most_time + longest_tail_;
  double reached = set_out + most_work;
  for (const SpeedProfile& speed : round_.speed_bounds())
    reached = std::max(reached, speed.arrival(set_out, most_work));
  // A node that only an odd order reaches, long after the reference does, still gets some room.
  const double expected =
      std::max(layers_[visited].to, from + std::min(duration_, 20 * duration_ / (round_.size() + 1)) / 2);
  const double to = std::min({reached, expected, std::max(straight_from_, visited == 0 ? round_.time : from)});
  // The start's span is that of the table of decisions, and one past the horizon may meet later windows.
  const double bends_until = visited == 0 || to > layers_.back().to ? to : std::min(to, last_bend_met_);
  return {from, std::max(to, from), std::max(bends_until, from), sum.weight};
}

PointRange TimeSpans::points_of(const Span& span, const TimeGrid& grid) const {
  const double first = std::floor(grid.leaving_point(0, span.from)) - 1;
  const double most = 3 * widest_ / grid.step() + 64;
  const double points = std::ceil(grid.leaving_point(0, span.bends_until)) - first + (has_late_costs_ ? 3 : 1);
  return {static_cast<std::int64_t>(first), static_cast<int>(std::min(points, most))};
}

}  // namespace tourloop
