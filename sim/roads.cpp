#include "sim/roads.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "sim/clock.hpp"
#include "sim/distribution.hpp"

namespace tourloop {
namespace {

/// The stops that one end of a `legs` entry matches, each once.
std::vector<int> matched_stops(std::vector<int> listed, std::size_t size) {
  if (listed.empty()) {
    listed.resize(size);
    std::iota(listed.begin(), listed.end(), 0);
  }
  std::ranges::sort(listed);
  listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
  return listed;
}

bool has_random_delay(const Incidents& incidents) {
  return incidents.probability > 0 && positive_mean_of(incidents.delay) > 0 &&
         (incidents.probability < 1 || !is_constant(incidents.delay));
}

}  // namespace

Roads::Roads(const Scenario& scenario, const Traffic& traffic)
    : size_(scenario.stops.size()),
      day_(traffic.day),
      start_delay_(traffic.start_delay),
      noises_{traffic.noise},
      incidents_{traffic.incidents} {
  legs_.reserve(size_ * size_);
  for (const auto& row : scenario.travel) {
    for (const double travel : row) legs_.push_back({.travel = travel});
  }

  std::vector<std::vector<SpeedWindow>> windows{traffic.speed};
  for (const LegTraffic& entry : traffic.legs) {
    if (entry.noise) noises_.push_back(*entry.noise);
    if (entry.incidents) incidents_.push_back(*entry.incidents);
    std::map<int, int> with_entry;  // From a leg's windows so far to those with this entry's added.
    const std::vector<int> destinations = matched_stops(entry.to, size_);
    for (const int from : matched_stops(entry.from, size_)) {
      for (const int to : destinations) {
        Leg& leg = legs_[from * size_ + to];
        if (entry.noise) leg.noise = static_cast<int>(noises_.size()) - 1;
        if (entry.incidents) leg.incidents = static_cast<int>(incidents_.size()) - 1;
        if (entry.speed.empty()) continue;
        const auto [found, is_new] = with_entry.try_emplace(leg.speed, static_cast<int>(windows.size()));
        if (is_new) {
          windows.push_back(windows[leg.speed]);
          windows.back().insert(windows.back().end(), entry.speed.begin(), entry.speed.end());
        }
        leg.speed = found->second;
      }
    }
  }

  for (const auto& on_leg : windows) speeds_.emplace_back(on_leg, day_length(scenario.unit));
  const double mean_day = positive_mean_of(day_);
  for (const Distribution& noise : noises_) mean_factors_.push_back(mean_day * positive_mean_of(noise));
  for (const Incidents& kind : incidents_) mean_delays_.push_back(kind.probability * positive_mean_of(kind.delay));
}

double Roads::mean_work(int from, int to) const {
  const Leg& road = leg(from, to);
  return road.travel * mean_factors_[road.noise] + mean_delays_[road.incidents];
}

bool Roads::has_windows() const { return !std::ranges::all_of(speeds_, &SpeedProfile::constant); }

bool Roads::has_incidents() const {
  return std::ranges::any_of(incidents_, [](const Incidents& kind) { return kind.probability > 0; });
}

bool Roads::has_random_work() const {
  return !is_constant(day_) || !std::ranges::all_of(noises_, is_constant) ||
         std::ranges::any_of(incidents_, has_random_delay);
}

}  // namespace tourloop
