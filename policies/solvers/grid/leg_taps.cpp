#include "policies/solvers/grid/leg_taps.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <numeric>

#include "policies/solvers/planning/moment_bins.hpp"

namespace tourloop {
namespace {

/// A chance that is shared between the two whole offsets round it.
struct SharedOffset {
  explicit SharedOffset(double offset) {
    constexpr double on_grid = 1e-7;
    const double below = std::floor(offset + on_grid);
    whole = static_cast<std::int64_t>(below);
    share = offset - below < on_grid ? 0 : offset - below;
  }

  std::int64_t whole;
  double share;  ///< Of the later one.
};

/// Gathers chances at fractional offsets into the taps of one belief state. It keeps its room from one use to the next.
class TapRow {
 public:
  void begin(double least_offset) {
    first_ = static_cast<std::int64_t>(std::floor(least_offset));
    if (used_.first < used_.end) std::fill(near_.data() + used_.first, near_.data() + used_.end, 0.0);
    used_ = {most_near, 0};
    far_.clear();
  }

  void add(SharedOffset offset, double chance) {
    add_whole(offset.whole, chance * (1 - offset.share));
    if (offset.share > 0) add_whole(offset.whole + 1, chance * offset.share);
  }

  /// Appends the taps, without those whose chance can go to their neighbours for less than `spare_variance`.
  void append_thinned(int belief_state, double mean_offset, double spare_variance, std::vector<Tap>& taps) {
    std::vector<std::pair<std::int64_t, double>>& row = listed_;
    row.clear();
    for (std::size_t i = used_.first; i < used_.end; ++i) {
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
  static constexpr std::size_t most_near = 4096;

  void add_whole(std::int64_t offset, double chance) {
    const auto index = static_cast<std::size_t>(std::max<std::int64_t>(offset - first_, 0));
    if (index >= near_.size()) return add_past_room(index, chance);
    near_[index] += chance;
    used_ = {std::min(used_.first, index), std::max(used_.end, index + 1)};
  }

  void add_past_room(std::size_t index, double chance) {
    if (index >= most_near) {
      far_[first_ + static_cast<std::int64_t>(index)] += chance;
      return;
    }
    near_.resize(index + 1);
    near_[index] = chance;
    used_ = {std::min(used_.first, index), index + 1};
  }

  std::int64_t first_ = 0;
  std::vector<double> near_;
  PointSpan used_;  ///< The rest of `near_` is 0.
  std::map<std::int64_t, double> far_;
  std::vector<std::pair<std::int64_t, double>> listed_;
};

/// Appends the work of a leg on days of so much `chance`, in no order, with the noise narrowed by `variance_to_come`.
void append_works(double travel, const DiscreteTraffic::Spread& factor, double chance, double probability,
                  const DiscreteDistribution& delays, double variance_to_come, DiscreteDistribution& works) {
  const double variance = travel * travel * factor.variance;
  const double narrowing =
      factor.is_smooth() && variance > 0 ? std::sqrt(std::max(1 - variance_to_come / variance, 0.0)) : 1;
  const auto clear_work = [&](const PointMass& mass) {
    return travel * (narrowing == 1 ? mass.value : factor.mean + (mass.value - factor.mean) * narrowing);
  };
  for (const PointMass& mass : factor.fine)
    works.push_back({clear_work(mass), mass.chance * (1 - probability) * chance});
  if (probability == 0) return;
  for (const PointMass& mass : delays.size() <= 4 ? factor.fine : factor.coarse) {
    for (const PointMass& delay : delays)
      works.push_back({clear_work(mass) + delay.value, mass.chance * delay.chance * probability * chance});
  }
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
  DiscreteDistribution stays;
  append_works(stay, factor, /*chance=*/1, /*probability=*/0, {}, step * step / 6, stays);
  TapRow row;
  row.begin((stays.front().value - full) / step);
  for (const PointMass& one : stays) row.add(SharedOffset((one.value - full) / step), one.chance);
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
      slowest_day_(traffic.day.fine.back().value),
      slots_((round.has_windows() ? 2 : 1) * round.works.size()) {
  for (const DiscreteTraffic::Spread& delay : traffic.delays) few_delays_.push_back(compressed(delay.coarse, 12));
}

void LayerTaps::prepare(int visited) {
  visited_ = visited;
  // What is known of the day changes with every leg, so its taps last for one layer only. Others last until the
  // corridor has passed their end.
  std::erase_if(legs_, [&](const Leg& leg) {
    if (day_ == nullptr && leg.to != 0 && graph_.position_of(leg.to) < visited + graph_.width()) return false;
    slots_[leg.slot].store(nullptr, std::memory_order_relaxed);
    return true;
  });
  if (day_ == nullptr) return;
  factors_.clear();
  days_.clear();
  slowest_day_ = 0;
  for (int belief_state = 0; belief_state < day_->belief_states(); ++belief_state) {
    days_.push_back(compressed(day_->posterior(belief_state, visited), 12));
    slowest_day_ = std::max(slowest_day_, days_.back().back().value);
  }
}

double LayerTaps::most_work(int from, int to) const {
  const Roads::Leg& road = round_.road(from, to);
  const bool has_incidents = round_.roads->incidents()[road.incidents].probability > 0;
  return road.travel * slowest_day_ * traffic_.noises[road.noise].fine.back().value +
         (has_incidents ? traffic_.delays[road.incidents].fine.back().value : 0) + grid_.step();
}

const LayerTaps::Leg& LayerTaps::make_leg(int from, int to, bool in_work) const {
  Leg leg{slot_of(from, to, in_work), to, {}, nullptr};
  const Factors& factors = factors_of(round_.road(from, to).noise);
  leg.by_belief_state.reserve(factors.size());
  thread_local DiscreteDistribution works;
  for (int belief_state = 0; belief_state < std::ssize(factors); ++belief_state) {
    find_works(from, to, factors[belief_state], in_work, works);
    leg.by_belief_state.push_back(make_taps(from, to, belief_state, in_work, works));
  }
  if (in_work && day_ == nullptr) {
    const double work = static_cast<double>(leg.by_belief_state.front().optimistic_offset) * grid_.step();
    leg.quickest_times = std::make_unique<QuickestTimes>(grid_, round_.speed(from, to), from, work);
  }
  // Another thread may have made the same meanwhile, and either will do.
  const std::lock_guard lock(mutex_);
  const Leg& kept = legs_.emplace_back(std::move(leg));
  slots_[kept.slot].store(&kept, std::memory_order_release);
  return kept;
}

const LayerTaps::Factors& LayerTaps::factors_of(int noise) const {
  std::unique_lock lock(mutex_);
  if (const auto known = factors_.find(noise); known != factors_.end()) return known->second;
  lock.unlock();
  Factors factors = make_factors(traffic_.noises[noise]);
  lock.lock();
  return factors_.try_emplace(noise, std::move(factors)).first->second;
}

LayerTaps::Factors LayerTaps::make_factors(const DiscreteTraffic::Spread& noise) const {
  if (day_ == nullptr)
    return {{{1, DiscreteTraffic::Spread(product_of(traffic_.day.fine, noise.fine), noise.coarse.size())}}};
  Factors by_belief_state;
  const bool keeps_tails = traffic_.tails == Tails::deep;
  for (const DiscreteDistribution& day : days_) {
    std::vector<Factor>& factors = by_belief_state.emplace_back();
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
  return by_belief_state;
}

void LayerTaps::find_works(int from, int to, const std::vector<Factor>& factors, bool in_work,
                           DiscreteDistribution& works) const {
  works.clear();
  if (!round_.is_driven(to)) return works.push_back({0, 1});
  const Roads::Leg& road = round_.road(from, to);
  const DiscreteTraffic::Spread& delay = traffic_.delays[road.incidents];
  const double probability = round_.roads->incidents()[road.incidents].probability;
  // A leg with windows is interpolated twice more: into work, and back into time.
  const int interpolations = (in_work ? 2 : 0) + (from == 0 && start_is_on_grid_ ? 0 : 1);
  const double variance_to_come = interpolations * grid_.step() * grid_.step() / 6;
  for (const auto& [chance, factor] : factors) {
    const DiscreteDistribution& delays =
        day_ != nullptr ? few_delays_[road.incidents] : (factor.fine.size() <= 4 ? delay.fine : delay.coarse);
    append_works(road.travel, factor, chance, probability, delays, variance_to_come, works);
  }
}

LegTaps LayerTaps::make_taps(int from, int to, int belief_state, bool in_work,
                             const DiscreteDistribution& works) const {
  const double step = grid_.step();
  const auto offset_of = [&](double work) { return in_work ? work / step : grid_.points_for(from, to, work); };
  const std::size_t belief_states = std::max<std::size_t>(days_.size(), 1);
  thread_local std::vector<TapRow> room;
  room.resize(std::max(room.size(), belief_states));
  const std::span rows(room.data(), belief_states);
  const double least_offset = offset_of(std::ranges::min(works, {}, &PointMass::value).value);
  for (TapRow& row : rows) row.begin(least_offset);
  const auto after =
      day_ != nullptr && to != 0
          ? day_->belief_states_after(belief_state, visited_, round_.origin_of(from), round_.numbers[to], works)
          : std::vector<BeliefStates::Between>(works.size());
  for (std::size_t i = 0; i < works.size(); ++i) {
    const auto [one, other, share] = after[i];
    const SharedOffset offset(offset_of(works[i].value));
    rows[one].add(offset, works[i].chance * (1 - share));
    if (share > 0) rows[other].add(offset, works[i].chance * share);
  }

  const double mean_work = mean_of_masses(works);
  // In steps squared.
  const double spare_variance = traffic_.tails == Tails::deep ? 0 : (day_ == nullptr ? 2e-3 : 1e-2);
  thread_local std::vector<Tap> taps;
  taps.clear();
  for (int i = 0; i < std::ssize(rows); ++i) rows[i].append_thinned(i, offset_of(mean_work), spare_variance, taps);
  LegTaps leg{.taps = taps, .mean_work = mean_work};
  find_extent(leg);
  if (day_ == nullptr) leg.optimistic_offset = optimistic_offset(leg);
  return leg;
}

}  // namespace tourloop
