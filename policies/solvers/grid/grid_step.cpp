#include "policies/solvers/grid/grid_step.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "policies/solvers/planning/common_unit.hpp"
#include "policies/solvers/tuning.hpp"

namespace tourloop {
namespace {

/// Of the short legs, which good tours are made of.
struct UsualLeg {
  double hop = 0;     ///< The leg and its stop.
  double spread = 0;  ///< The standard deviation that smooth noise gives it; 0 where there is none.
};

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  return values[values.size() / 2];
}

UsualLeg usual_leg(const Round& round, const DiscreteTraffic& traffic) {
  constexpr std::size_t short_legs = 3;
  std::vector<double> hops;
  std::vector<double> spreads;
  for (int to = round.size() == 0 ? 0 : 1; to <= round.size(); ++to) {
    Order origins = round.file_order();
    std::erase(origins, to);
    origins.push_back(0);
    std::ranges::stable_sort(origins, {}, [&](int from) { return round.work(from, to); });
    origins.resize(std::min(origins.size(), short_legs));
    for (const int from : origins) {
      const Roads::Leg& road = round.road(from, to);
      const DiscreteTraffic::Spread& noise = traffic.noises[road.noise];
      if (round.work(from, to) + round.stops[to].stopover > 0)
        hops.push_back(round.work(from, to) + round.stops[to].stopover);
      if (road.travel > 0)
        spreads.push_back(noise.is_smooth() ? road.travel * traffic.day.mean * std::sqrt(noise.variance) : 0);
    }
  }
  return {median_of(hops), median_of(spreads)};
}

/// Of the stays that are random.
struct UsualStay {
  double spread = 0;        ///< The standard deviation.
  double least_spread = 0;  ///< That of the shortest stay of all; 0 unless all are smooth.
  double taps = 0;          ///< The most values, where they are few.
};

UsualStay usual_stay(const Round& round, const DiscreteTraffic& traffic) {
  std::vector<double> spreads;
  UsualStay usual{.least_spread = never};
  for (int place = 1; place <= round.size(); ++place) {
    if (!round.has_random_stay(place)) continue;
    const DiscreteTraffic::Spread& stay = traffic.stay_at(round, place);
    const double cv = stay.is_smooth() ? std::sqrt(stay.variance) : 0;
    spreads.push_back(round.stops[place].stopover * cv);
    usual.least_spread = std::min(usual.least_spread, round.stops[place].min_stopover * cv);
    usual.taps = std::max(usual.taps, stay.is_smooth() ? 0 : 2 * static_cast<double>(stay.fine.size()));
  }
  usual.spread = median_of(spreads);
  return usual;
}

double shortest_window(const Round& round) {
  double shortest = never;
  for (const SpeedProfile& speed : round.speed_bounds()) {
    const auto changes = speed.changes();
    for (std::size_t i = 1; i < changes.size(); ++i)
      shortest = std::min(shortest, changes[i].time - changes[i - 1].time);
  }
  return shortest;
}

/// The unit of every time that can occur when legs take one of a few amounts of work.
/// It divides the windows' times too if it can, as the cost jumps where a road closes.
double common_unit(const Round& round, const DiscreteTraffic& traffic, double least) {
  CommonUnit common(least);
  common.add(round.useful_leeway());
  for (const StopTerms& stop : round.stops) {
    for (const double number : {stop.stopover, stop.min_stopover, stop.due - round.time, stop.ready - round.time}) {
      common.add(number);
    }
  }
  for (const DiscreteTraffic::Spread& delay : traffic.delays) {
    if (delay.is_smooth()) continue;
    for (const PointMass& mass : delay.fine) common.add(mass.value);
  }
  for (int from = 0; from <= round.size() && common.exists(); ++from) {
    for (int to = 0; to <= round.size(); ++to) {
      if (round.work(from, to) == 0) continue;
      const Roads::Leg& road = round.road(from, to);
      for (const PointMass& mass : product_of(traffic.day.fine, traffic.noises[road.noise].fine))
        common.add(road.travel * mass.value);
    }
  }
  CommonUnit with_windows = common;
  for (const SpeedProfile& speed : round.speed_bounds()) {
    for (const SpeedProfile::Change& change : speed.changes()) with_windows.add(change.time - round.time);
  }
  return with_windows.exists() ? with_windows.unit() : common.unit();
}

/// The amount by which most stopovers can be cut, or 0.
double usual_cut(const Round& round) {
  std::map<double, int> counts{{0, 0}};
  for (const StopTerms& stop : round.stops) {
    if (stop.can_be_cut()) ++counts[stop.longest_cut()];
  }
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
}

}  // namespace

GridStep choose_grid_step(const Round& round, const DiscreteTraffic& traffic, double widest_span, const GraphSize& size,
                          int belief_states, double refine) {
  const UsualLeg leg = usual_leg(round, traffic);
  const UsualStay stay = usual_stay(round, traffic);
  const bool has_random_stays = round.roads->has_random_stays();
  const double hop = leg.hop > 0 ? leg.hop : std::max(widest_span, 1.0) / 8;
  const bool is_smooth = leg.spread > 0;
  // Sharing a time between two points adds step² / 6 of variance, which LayerTaps takes off the noise beforehand. These
  // steps keep that to 6% of a leg's variance: once a leg at 1 / 1.7, three times under windows at 1 / 3. An eighth of
  // a hop resolves the bends that due times make. Where no noise rounds them off, it takes a 32nd.
  double step = is_smooth ? std::min(leg.spread / (round.has_windows() ? 3 : 1.7), hop / 8) : hop / 32;
  // The far tails bend more sharply than the middle.
  if (is_smooth && traffic.tails == Tails::deep) step = std::min(step, leg.spread / 4);
  step = std::min(step, shortest_window(round) / 4);  // So that no window falls between two points.

  constexpr double least_stay_choices = 4;
  const auto stay_work = [&](double at_step) {
    return has_random_stays ? size.states * belief_states * (10 * stay.spread / at_step + stay.taps + 15) : 0;
  };
  const auto work_a_point = [&](double at_step) {
    // Noise spans some ten standard deviations, and an incident's thinned tail some 40 taps. The rest of a point's work
    // (choosing, the stopover, resampling under windows) is counted as the taps that would take as long.
    const double taps = 10 * leg.spread / at_step + (round.roads->has_incidents() ? 40 : 5);
    const double rest = round.has_timed_travel() ? 300 : (round.has_windows() ? 100 : 40);
    return size.choices * belief_states * (taps + rest) +
           (usual_cut(round) > 0 ? least_stay_choices + 1 : 1) * stay_work(at_step);
  };
  // However large the graph, a span keeps enough points for about ten to a hop.
  const double affordable = std::clamp(tuning.grid.most_work / work_a_point(step), belief_states > 1 ? 250.0 : 400.0,
                                       tuning.grid.most_points);
  const double least_step = widest_span / affordable;
  for (int halvings = 0; halvings < 4 && widest_span / step * 2 * work_a_point(step / 2) <= tuning.grid.cheap_work;
       ++halvings)
    step /= 2;
  step = std::max(step, least_step);

  // The step divides the unit if there is one, and else the usual cut, so that a full cut ends on a point. For a cut it
  // may grow by a fifth of a step in all, rather than add a point.
  const double unit =
      is_smooth || traffic.day.is_smooth() ? 0 : common_unit(round, traffic, std::max(least_step, step / 16));
  const double divided = unit > 0 ? unit : usual_cut(round);
  if (unit > 0 || divided >= 0.75 * step) step = divided / std::ceil(divided / step - 0.2 * (unit > 0 ? 0 : 1) - 1e-9);
  step /= refine;
  // Noise that is much narrower on some legs than on most is as little resolved as none.
  const double widest_noise = std::ranges::max(traffic.noises, {}, &DiscreteTraffic::Spread::variance).variance;
  const bool is_even = std::ranges::all_of(traffic.noises, [&](const DiscreteTraffic::Spread& noise) {
    return noise.is_smooth() && 4 * noise.variance >= widest_noise;
  });
  const bool resolves_stays = !has_random_stays || (is_smooth && step <= 2 * stay.least_spread);
  const bool is_fine = resolves_stays && (is_smooth ? step <= leg.spread && is_even && !round.has_late_costs()
                                                    : unit > 0 && !round.has_windows());
  // Both shares are from measurements, which bench/quality.py repeats.
  const double error_share =
      0.004 + (is_smooth ? (round.has_windows() ? 0.06 : 0.02) * std::pow(step / leg.spread, 2) : 0);
  // Smooth noise makes the cost smooth in the stay, so a few choices lose next to nothing. A few values don't.
  const double most_choices = stay.taps > 0 ? 256 : 24;
  const double affordable_choices = 5 * tuning.grid.cheap_work / (widest_span / step * stay_work(step) + 1);
  return {step, is_fine, error_share, std::max(leg.spread, stay.spread),
          static_cast<int>(std::clamp(affordable_choices, least_stay_choices, most_choices))};
}

}  // namespace tourloop
