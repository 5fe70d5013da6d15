#include "policies/solvers/grid/leg_taps.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <numeric>

#include "base/parallel.hpp"
#include "policies/solvers/planning/moment_bins.hpp"
#include "policies/solvers/recursion/sweep.hpp"

namespace tourloop {
namespace {

/// Gathers chances at fractional offsets into the taps of one belief state.
class TapRow {
 public:
  explicit TapRow(double least_offset) : first_(static_cast<std::int64_t>(std::floor(least_offset))) {}

  void add(double offset, double chance) {
    constexpr double on_grid = 1e-7;
    const double whole = std::floor(offset + on_grid);
    const double share = offset - whole < on_grid ? 0 : offset - whole;
    add_whole(static_cast<std::int64_t>(whole), chance * (1 - share));
    if (share > 0) add_whole(static_cast<std::int64_t>(whole) + 1, chance * share);
  }

  /// Appends the taps, without those whose chance can go to their neighbours for less than `spare_variance`.
  void append_thinned(int belief_state, double mean_offset, double spare_variance, std::vector<Tap>& taps) const {
    std::vector<std::pair<std::int64_t, double>> row;
    for (std::size_t i = 0; i < near_.size(); ++i) {
      if (near_[i] > 0) row.emplace_back(first_ + static_cast<std::int64_t>(i), near_[i]);
    }
    row.insert(row.end(), far_.begin(), far_.end());
    std::size_t kept = 0;
    for (std::size_t i = 1; i + 1 < row.size(); ++i) {
      const auto before = static_cast<double>(row[i].first - row[kept].first);
      const auto after = static_cast<double>(row[i + 1].first - row[i].first);
      const double widest_gap = std::abs(static_cast<double>(row[i].first) - mean_offset) / 3;
      if (row[i].second * before * after > spare_variance || before + after > widest_gap) {
        kept = i;
        continue;
      }
      row[kept].second += row[i].second * after / (before + after);
      row[i + 1].second += row[i].second * before / (before + after);
      row[i].second = 0;
    }
    constexpr double negligible = 1e-12;  // Smaller weights would only breed denormal numbers, which are slow.
    for (const auto& [offset, chance] : row) {
      if (chance > negligible) taps.push_back({offset, belief_state, static_cast<float>(chance)});
    }
  }

 private:
  void add_whole(std::int64_t offset, double chance) {
    constexpr std::int64_t most_near = 4096;
    const std::int64_t index = std::max<std::int64_t>(offset - first_, 0);
    if (index >= most_near) {
      far_[offset] += chance;
      return;
    }
    if (static_cast<std::size_t>(index) >= near_.size()) near_.resize(index + 1);
    near_[index] += chance;
  }

  std::int64_t first_;
  std::vector<double> near_;
  std::map<std::int64_t, double> far_;
};

/// The work of a leg, in no order, with the noise narrowed by `variance_to_come`.
DiscreteDistribution work_masses(double travel, const DiscreteTraffic::Spread& factor, double probability,
                                 const DiscreteDistribution& delays, double variance_to_come) {
  const double variance = travel * travel * factor.variance;
  const double narrowing =
      factor.is_smooth() && variance > 0 ? std::sqrt(std::max(1 - variance_to_come / variance, 0.0)) : 1;
  const auto clear_work = [&](const PointMass& mass) {
    return travel * (narrowing == 1 ? mass.value : factor.mean + (mass.value - factor.mean) * narrowing);
  };
  DiscreteDistribution works;
  for (const PointMass& mass : factor.fine) works.push_back({clear_work(mass), mass.chance * (1 - probability)});
  if (probability == 0) return works;
  for (const PointMass& mass : delays.size() <= 4 ? factor.fine : factor.coarse) {
    for (const PointMass& delay : delays)
      works.push_back({clear_work(mass) + delay.value, mass.chance * delay.chance * probability});
  }
  return works;
}

std::vector<std::pair<int, int>> legs_of_thinned_layer(const StateGraph& graph, int visited) {
  const std::size_t places = graph.stops() + 1;
  std::vector<bool> is_listed(places * places);
  std::vector<std::pair<int, int>> legs;
  NodeStops stops;
  for (const StateNode node : graph.layer(visited)) {
    stops.look_at(graph, node, visited);
    for (const int from : stops.entered) {
      for (const NodeStops::Next& next : stops.nexts) {
        if (!is_listed[from * places + next.stop]) legs.emplace_back(from, next.stop);
        is_listed[from * places + next.stop] = true;
      }
    }
  }
  std::ranges::sort(legs);
  return legs;
}

void find_extent(LegTaps& leg) {
  assert(std::abs(std::transform_reduce(leg.taps.begin(), leg.taps.end(), 0.0, std::plus(), std::mem_fn(&Tap::weight)) -
                  1) < 1e-4);
  const auto [first, last] = std::ranges::minmax(leg.taps, {}, &Tap::offset);
  leg.first_offset = first.offset;
  leg.last_offset = last.offset;
}

std::int64_t optimistic_offset(const LegTaps& leg) {
  double mean = 0;
  double variance = 0;
  for (const Tap& tap : leg.taps) mean += tap.weight * static_cast<double>(tap.offset);
  for (const Tap& tap : leg.taps) variance += tap.weight * std::pow(static_cast<double>(tap.offset) - mean, 2);
  return std::max(static_cast<std::int64_t>(std::floor(mean - 0.1 * std::sqrt(variance))), leg.first_offset);
}

}  // namespace

LegTaps stay_taps(double stay, const DiscreteTraffic::Spread& factor, double full, double step, Tails tails) {
  const DiscreteDistribution stays = work_masses(stay, factor, /*probability=*/0, {}, step * step / 6);
  TapRow row((stays.front().value - full) / step);
  for (const PointMass& one : stays) row.add((one.value - full) / step, one.chance);
  LegTaps leg{.taps = {}, .mean_work = stay};
  row.append_thinned(/*belief_state=*/0, (stay - full) / step, tails == Tails::deep ? 0 : 2e-3, leg.taps);
  find_extent(leg);
  return leg;
}

LayerTaps::LayerTaps(const Round& round, const StateGraph& graph, const TimeGrid& grid, const DiscreteTraffic& traffic,
                     const BeliefStates* day, bool start_is_on_grid)
    : round_(round),
      graph_(graph),
      grid_(grid),
      traffic_(traffic),
      day_(day),
      start_is_on_grid_(start_is_on_grid),
      legs_(round.works.size()),
      optimistic_legs_(round.works.size()) {}

std::vector<std::pair<int, int>> LayerTaps::legs_of_layer() const {
  if (graph_.is_thinned()) return legs_of_thinned_layer(graph_, visited_);
  // The stop visited as number v stands less than the corridor's width from position v − 1.
  const auto visited_as = [&](int number) {
    if (number == 0 || number > graph_.stops()) return Order{0};
    const auto order = graph_.order().begin();
    return Order(order + std::max(number - graph_.width(), 0),
                 order + std::min(number - 1 + graph_.width(), graph_.stops()));
  };
  std::vector<std::pair<int, int>> legs;
  for (const int from : visited_as(visited_)) {
    for (const int to : visited_as(visited_ + 1)) {
      if (from != to || graph_.stops() == 0) legs.emplace_back(from, to);
    }
  }
  std::ranges::sort(legs);
  return legs;
}

void LayerTaps::prepare(int visited) {
  visited_ = visited;
  const std::vector<std::pair<int, int>> legs = legs_of_layer();
  // What is known of the day changes with every leg, so its taps last for one layer only.
  for (const auto& leg : prepared_) {
    if (day_ != nullptr || !std::ranges::binary_search(legs, leg)) legs_[round_.leg(leg.first, leg.second)].reset();
  }
  prepared_ = legs;
  std::vector<std::pair<int, int>> missing = legs;
  std::erase_if(missing, [&](const auto& leg) { return legs_[round_.leg(leg.first, leg.second)] != nullptr; });
  find_factors(missing);
  parallel_ranges(missing.size(), 8, [&](std::size_t begin, std::size_t end) {
    for (const auto& [from, to] : std::span(missing).subspan(begin, end - begin)) {
      auto leg = std::make_unique<Leg>();
      for (int belief_state = 0; belief_state < (day_ == nullptr ? 1 : day_->belief_states()); ++belief_state) {
        leg->in_time.push_back(make_taps(from, to, belief_state, /*in_work=*/false));
        if (!round_.has_windows()) continue;
        leg->in_work.push_back(make_taps(from, to, belief_state, /*in_work=*/true));
        leg->most_work = std::max(leg->most_work, leg->in_work.back().last_offset);
      }
      const LegTaps& first = leg->in_time.front();
      optimistic_legs_[round_.leg(from, to)] = {optimistic_offset(first),
                                                static_cast<float>(round_.travel_cost * first.mean_work)};
      legs_[round_.leg(from, to)] = std::move(leg);
    }
  });
}

void LayerTaps::find_factors(const std::vector<std::pair<int, int>>& legs) {
  std::vector<DiscreteDistribution> days;
  for (int belief_state = 0; day_ != nullptr && belief_state < day_->belief_states(); ++belief_state) {
    days.push_back(compressed(day_->posterior(belief_state, visited_), 12));
  }
  factors_.clear();
  for (const auto& [from, to] : legs) {
    const int index = round_.road(from, to).noise;
    std::vector<std::vector<Factor>>& by_belief_state = factors_[index];
    if (!by_belief_state.empty()) continue;
    const DiscreteTraffic::Spread& noise = traffic_.noises[index];
    if (day_ == nullptr) {
      by_belief_state.push_back(
          {{1, DiscreteTraffic::Spread(product_of(traffic_.day.fine, noise.fine), noise.coarse.size())}});
    }
    for (const DiscreteDistribution& day : days) {
      std::vector<Factor>& factors = by_belief_state.emplace_back();
      const bool keeps_tails = traffic_.tails == Tails::deep;
      if (traffic_.day.is_smooth()) {
        const DiscreteDistribution product = product_of(day, keeps_tails ? noise.fine : noise.coarse);
        factors.push_back({1, DiscreteTraffic::Spread(keeps_tails ? binned(product, 60) : compressed(product, 40), 8)});
        continue;
      }
      // A few factors stay apart, so that none is blended with another.
      const DiscreteDistribution own_noise = keeps_tails ? noise.fine : compressed(noise.fine, 40);
      for (const PointMass& factor : day) {
        factors.push_back({factor.chance, DiscreteTraffic::Spread(product_of({{factor.value, 1}}, own_noise), 12)});
      }
    }
  }
}

DiscreteDistribution LayerTaps::works_of(int from, int to, int belief_state, bool in_work) const {
  if (!round_.is_driven(to)) return {{0, 1}};
  const Roads::Leg& road = round_.road(from, to);
  const DiscreteTraffic::Spread& delay = traffic_.delays[road.incidents];
  const double probability = round_.roads->incidents()[road.incidents].probability;
  // A leg with windows is interpolated twice more: into work, and back into time.
  const int interpolations = (in_work ? 2 : 0) + (from == 0 && start_is_on_grid_ ? 0 : 1);
  const double variance_to_come = interpolations * grid_.step() * grid_.step() / 6;
  DiscreteDistribution works;
  for (const auto& [chance, factor] : factors_.at(road.noise)[belief_state]) {
    const DiscreteDistribution delays =
        day_ != nullptr ? compressed(delay.coarse, 12) : (factor.fine.size() <= 4 ? delay.fine : delay.coarse);
    for (const PointMass& work : work_masses(road.travel, factor, probability, delays, variance_to_come)) {
      works.push_back({work.value, work.chance * chance});
    }
  }
  return works;
}

LegTaps LayerTaps::make_taps(int from, int to, int belief_state, bool in_work) const {
  const double step = grid_.step();
  const DiscreteDistribution works = works_of(from, to, belief_state, in_work);
  const auto offset_of = [&](double work) { return in_work ? work / step : grid_.points_for(from, to, work); };
  const int belief_states = day_ == nullptr ? 1 : day_->belief_states();
  std::vector<TapRow> rows(belief_states, TapRow(offset_of(std::ranges::min(works, {}, &PointMass::value).value)));
  const auto after =
      day_ != nullptr && to != 0
          ? day_->belief_states_after(belief_state, visited_, round_.origin_of(from), round_.numbers[to], works)
          : std::vector<BeliefStates::Between>(works.size());
  for (std::size_t i = 0; i < works.size(); ++i) {
    const auto [one, other, share] = after[i];
    rows[one].add(offset_of(works[i].value), works[i].chance * (1 - share));
    if (share > 0) rows[other].add(offset_of(works[i].value), works[i].chance * share);
  }

  LegTaps leg{.taps = {}, .mean_work = mean_of_masses(works)};
  // In steps squared.
  const double spare_variance = traffic_.tails == Tails::deep ? 0 : (day_ == nullptr ? 2e-3 : 1e-2);
  for (int i = 0; i < belief_states; ++i) rows[i].append_thinned(i, offset_of(leg.mean_work), spare_variance, leg.taps);
  find_extent(leg);
  return leg;
}

}  // namespace tourloop
