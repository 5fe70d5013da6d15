#include "policies/solvers/grid/day_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace tourloop {
namespace {

/// Slices are even in normal scores, so they hold less chance towards the tails. Two values far apart never share one
/// while there is a slice to spare, as a rare storm must not pass for the slowest of the usual days.
std::vector<DiscreteDistribution> slices_of_day(const DiscreteDistribution& day) {
  constexpr std::size_t most_slices = std::tuple_size_v<DayBelief>;
  constexpr std::size_t even_slices = most_slices - 2;
  constexpr double reach = 3.2;
  const double wide_gap = (day.back().value - day.front().value) / 5;
  std::vector<DiscreteDistribution> slices;
  std::size_t gaps = 0;
  std::size_t passed = 0;
  double slice_end = 0;
  double below = 0;
  for (const PointMass& mass : day) {
    const double middle = below + mass.chance / 2;
    below += mass.chance;
    bool begins_slice = day.size() <= most_slices || slices.empty() || middle > slice_end;
    if (!begins_slice && gaps < most_slices - even_slices && mass.value - slices.back().back().value > wide_gap) {
      begins_slice = true;
      ++gaps;
    }
    while (middle > slice_end) {
      const double score = reach * (2 * static_cast<double>(++passed) / even_slices - 1);
      slice_end = passed < even_slices ? std::erfc(-score / std::numbers::sqrt2) / 2 : 2;
    }
    if (begins_slice) slices.emplace_back();
    slices.back().push_back(mass);
  }
  return slices;
}

double chance_between(double below_first, double below_second) {
  constexpr double rounding = 1e-13;
  return below_second - below_first > rounding ? below_second - below_first : 0;
}

}  // namespace

DayEvidence::Cumulative::Cumulative(const DiscreteDistribution& masses, bool is_continuum, std::size_t landmark_count)
    : smooth(is_continuum && masses.size() > 1),
      mean(mean_of_masses(masses)),
      variance(variance_of_masses(masses)),
      few(smooth ? compressed(masses, 8) : masses),
      landmarks(smooth ? compressed(masses, landmark_count) : masses),
      shares_{0} {
  // Cells of a continuum end between its point masses, never on one.
  if (smooth) {
    for (std::size_t i = 0; i + 1 < landmarks.size(); ++i) {
      landmarks[i].value = std::midpoint(landmarks[i].value, landmarks[i + 1].value);
    }
    landmarks.back().value = masses.back().value + (masses.back().value - masses[masses.size() - 2].value) / 2;
    values_.push_back(masses[0].value - (masses[1].value - masses[0].value) / 2);
  }
  for (std::size_t i = 0; i < masses.size(); ++i) {
    const double value = masses[i].value;
    if (smooth) {
      values_.push_back(value +
                        (i + 1 < masses.size() ? masses[i + 1].value - value : value - masses[i - 1].value) / 2);
    } else {
      values_.push_back(value);
    }
    shares_.push_back(shares_.back() + masses[i].chance);
  }
}

double DayEvidence::Cumulative::below(double value) const {
  const std::size_t passed = std::ranges::upper_bound(values_, value) - values_.begin();
  if (!smooth || passed == 0) return shares_[passed];
  if (passed == values_.size()) return shares_.back();
  const double along = (value - values_[passed - 1]) / (values_[passed] - values_[passed - 1]);
  return shares_[passed - 1] + along * (shares_[passed] - shares_[passed - 1]);
}

std::size_t DayEvidence::Cells::cell_of(double work) const {
  // A binary search without a branch on the work, which would be guessed wrong half the time.
  std::size_t passed = 0;
  for (std::size_t left = edges.size(); left > 0; left /= 2)
    passed += static_cast<std::size_t>(edges[passed + (left - 1) / 2] <= work) * ((left + 1) / 2);
  return passed;
}

DayEvidence::DayEvidence(const Round& round, const DiscreteTraffic& traffic)
    : roads_(round.roads),
      places_(round.places.size()),
      slices_(slices_of_day(traffic.day.fine)),
      by_leg_(places_ * places_) {
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    for (const PointMass& mass : slices_[slice]) prior_[slice] += mass.chance;
    for (PointMass& mass : slices_[slice]) mass.chance /= prior_[slice];
  }
  const std::size_t landmarks = std::max<std::size_t>(48 / slices_.size(), 4);
  for (const DiscreteTraffic::Spread& noise : traffic.noises) {
    std::vector<Cumulative>& by_slice = factors_.emplace_back();
    for (const DiscreteDistribution& slice : slices_) {
      const DiscreteDistribution factor = product_of(noise.is_smooth() ? compressed(slice, 6) : slice, noise.fine);
      by_slice.emplace_back(compressed(factor, 80), noise.is_smooth() || slice.size() > 1, landmarks);
    }
  }
  for (const DiscreteTraffic::Spread& delay : traffic.delays)
    delays_.emplace_back(delay.fine, delay.is_smooth(), landmarks / 2);
}

std::vector<double> DayEvidence::edges_for(const Roads::Leg& road) const {
  constexpr double rounding = 1e-5;
  std::vector<double> edges;
  const auto mark = [&](double work, bool has_own_chance) {
    const double half_cell = has_own_chance ? rounding * (work + road.travel) : 0;
    edges.push_back(work - half_cell);
    edges.push_back(work + half_cell);
  };
  const Cumulative& delay = delays_[road.incidents];
  for (const Cumulative& factor : factors_[road.noise]) {
    for (const PointMass& clear : factor.landmarks) mark(road.travel * clear.value, !factor.smooth);
    if (roads_->incidents()[road.incidents].probability == 0) continue;
    for (const PointMass& clear : delay.smooth ? DiscreteDistribution{{factor.mean, 1}} : factor.landmarks) {
      for (const PointMass& added : delay.landmarks) {
        mark(road.travel * clear.value + added.value, !factor.smooth && !delay.smooth);
      }
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

double DayEvidence::chance_below(double work, const Roads::Leg& road, std::size_t slice) const {
  const Cumulative& factor = factors_[road.noise][slice];
  const Cumulative& delay = delays_[road.incidents];
  const double probability = roads_->incidents()[road.incidents].probability;
  const double clear = factor.below(work / road.travel);
  if (probability == 0) return clear;
  // The sum runs over the narrower of the two, so that the wider smooths it.
  double delayed = 0;
  if (delay.smooth && (!factor.smooth || delay.variance > road.travel * road.travel * factor.variance)) {
    for (const PointMass& mass : factor.few) delayed += mass.chance * delay.below(work - road.travel * mass.value);
  } else {
    for (const PointMass& mass : delay.few) delayed += mass.chance * factor.below((work - mass.value) / road.travel);
  }
  return (1 - probability) * clear + probability * delayed;
}

DayEvidence::Cells DayEvidence::cells_for(const Roads::Leg& road) const {
  Cells cells;
  if (road.travel > 0) cells.edges = edges_for(road);
  cells.chances.resize(cells.edges.size() + 1);
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    double before = 0;
    for (std::size_t cell = 0; cell < cells.chances.size(); ++cell) {
      const double until = cell < cells.edges.size() ? chance_below(cells.edges[cell], road, slice) : 1;
      cells.chances[cell][slice] = chance_between(before, until);
      before = until;
    }
  }
  return cells;
}

const DayEvidence::Cells& DayEvidence::cells(int from, int to) const {
  std::atomic<const Cells*>& known = by_leg_[static_cast<std::size_t>(from) * places_ + to];
  if (const Cells* cells = known.load(std::memory_order_acquire)) return *cells;
  const Roads::Leg& road = roads_->leg(from, to);
  const std::tuple key(road.travel, road.noise, road.incidents);
  const std::lock_guard lock(mutex_);
  auto found = by_road_.find(key);
  if (found == by_road_.end()) found = by_road_.emplace(key, cells_for(road)).first;  // Whole, for a forked child.
  known.store(&found->second, std::memory_order_release);
  return found->second;
}

DayBelief DayEvidence::chances_of_work(int from, int to, double work) const {
  if (single_cells_left_.load(std::memory_order_relaxed) <= 0 || --single_cells_left_ < 0) {
    const Cells& leg = cells(from, to);
    return leg.chances[leg.cell_of(work)];
  }
  const Roads::Leg& road = roads_->leg(from, to);
  const Cells leg{road.travel > 0 ? edges_for(road) : std::vector<double>(), {}};
  const std::size_t cell = leg.cell_of(work);
  DayBelief chances{};
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    chances[slice] = chance_between(cell > 0 ? chance_below(leg.edges[cell - 1], road, slice) : 0,
                                    cell < leg.edges.size() ? chance_below(leg.edges[cell], road, slice) : 1);
  }
  return chances;
}

bool DayEvidence::learn_cell(DayBelief& belief, const DayBelief& chances) {
  double total = 0;
  for (std::size_t slice = 0; slice < belief.size(); ++slice) total += belief[slice] * chances[slice];
  if (total < 1e-30) return false;
  const double scale = 1 / total;
  for (std::size_t slice = 0; slice < belief.size(); ++slice) belief[slice] *= chances[slice] * scale;
  return true;
}

void DayEvidence::learn(DayBelief& belief, int from, int to, double work) const {
  if (learn_cell(belief, chances_of_work(from, to, work))) return;
  constexpr double share_of_prior = 1e-6;
  constexpr double spread_of_a_misfit = 0.1;
  constexpr double least_factor = 0.01;
  const Roads::Leg& road = roads_->leg(from, to);
  std::vector<double> misfits;
  for (const Cumulative& factor : factors_[road.noise]) {
    const double ratio = (std::max(work, 0.0) / road.travel + least_factor) / (factor.mean + least_factor);
    misfits.push_back(std::pow(std::log(ratio) / spread_of_a_misfit, 2) / 2);
  }
  const double least_misfit = std::ranges::min(misfits);
  DayBelief nearness{};
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    belief[slice] += share_of_prior * prior_[slice];
    nearness[slice] = std::exp(least_misfit - misfits[slice]);
  }
  learn_cell(belief, nearness);
}

}  // namespace tourloop
