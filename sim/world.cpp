#include "sim/world.hpp"

#include <algorithm>
#include <array>

namespace tourloop {
namespace {

/// These numbers are part of what a seed means: changing one changes every stored run's days.
enum class Purpose : std::uint64_t {
  day_factor = 0,
  start_delay = 1,
  noise = 2,
  incident = 3,
  incident_delay = 4,
  stay = 5
};

/// `subject` is a leg, a stop or a vehicle.
std::uint64_t draw_key(const Day& day, Purpose purpose, std::uint64_t subject = 0) {
  return subkey(day.key, subject << 4U | static_cast<std::uint64_t>(purpose));
}

double noisy_work(double travel, const Day& day, double noise) { return travel * day.factor * std::max(noise, 0.0); }

}  // namespace

World::World(const Scenario& scenario, const Traffic& traffic, std::uint64_t seed)
    : scenario_(&scenario),
      roads_(scenario, traffic),
      seed_key_(scramble(seed)),
      day_factor_(traffic.day),
      start_delay_(traffic.start_delay),
      has_incidents_(roads_.has_incidents()) {
  for (const Distribution& noise : roads_.noises()) noises_.emplace_back(noise);
  for (const Incidents& incidents : roads_.incidents()) delays_.emplace_back(incidents.delay);
  for (const Distribution& noise : roads_.stay_noises()) stay_noises_.emplace_back(noise);
}

World::World(const VehicleRound& vehicle, const std::string& traffic, std::uint64_t seed)
    : World(vehicle.round, vehicle.round.traffic(traffic), seed) {
  vehicle_ = &vehicle;
}

inline std::uint64_t World::leg_key(int from, int to) const {
  if (vehicle_ != nullptr) std::tie(from, to) = std::pair(vehicle_->stops[from], vehicle_->reached(to));
  return static_cast<std::uint64_t>(from) << 24U | static_cast<std::uint64_t>(to);
}

Day World::day(std::int64_t number) const {
  Day day{.number = number, .key = subkey(seed_key_, static_cast<std::uint64_t>(number))};
  day.factor = std::max(day_factor_.draw(draw_key(day, Purpose::day_factor)), 0.0);
  day.start_delay = start_delay_.draw(draw_key(day, Purpose::start_delay, vehicle_ == nullptr ? 0 : vehicle_->index));
  return day;
}

double World::work(const Day& day, int from, int to) const {
  const Roads::Leg& leg = roads_.leg(from, to);
  const double noise = noises_[leg.noise].draw(draw_key(day, Purpose::noise, leg_key(from, to)));
  return noisy_work(leg.travel, day, noise) + incident_delay(day, from, to);
}

double World::incident_delay(const Day& day, int from, int to) const {
  if (!has_incidents_) return 0;
  const int kind = roads_.leg(from, to).incidents;
  if (share_from(draw_key(day, Purpose::incident, leg_key(from, to))) >= roads_.incidents()[kind].probability) return 0;
  return std::max(delays_[kind].draw(draw_key(day, Purpose::incident_delay, leg_key(from, to))), 0.0);
}

void World::work(std::span<const Day> days, std::span<const int> from, std::span<const int> to,
                 std::span<double> works) const {
  const std::size_t count = days.size();
  if (noises_.size() > 1) {
    for (std::size_t i = 0; i < count; ++i) works[i] = work(days[i], from[i], to[i]);
    return;
  }
  std::array<std::uint64_t, most_days_at_once> keys;  // NOLINT(*-member-init): clearing it costs a tenth of a draw.
  std::array<double, most_days_at_once> travels;      // NOLINT(*-member-init)
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = draw_key(days[i], Purpose::noise, leg_key(from[i], to[i]));
    travels[i] = roads_.leg(from[i], to[i]).travel;
  }
  noises_.front().draw({keys.data(), count}, works.first(count));
  for (std::size_t i = 0; i < count; ++i) works[i] = noisy_work(travels[i], days[i], works[i]);
  if (!has_incidents_) return;
  for (std::size_t i = 0; i < count; ++i) works[i] += incident_delay(days[i], from[i], to[i]);
}

void World::work(std::span<const Day> days, int from, int to, std::span<double> works) const {
  const std::size_t count = days.size();
  const Roads::Leg leg = roads_.leg(from, to);
  const std::uint64_t subject = leg_key(from, to);
  std::array<std::uint64_t, most_days_at_once> keys;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < count; ++i) keys[i] = draw_key(days[i], Purpose::noise, subject);
  noises_[leg.noise].draw({keys.data(), count}, works.first(count));
  for (std::size_t i = 0; i < count; ++i) works[i] = noisy_work(leg.travel, days[i], works[i]);
  if (!has_incidents_) return;
  for (std::size_t i = 0; i < count; ++i) works[i] += incident_delay(days[i], from, to);
}

double World::drawn_stay_factor(const Day& day, int stop) const {
  const int number = vehicle_ == nullptr ? stop : vehicle_->stops[stop];
  return std::max(stay_noises_[roads_.stay_noise(stop)].draw(draw_key(day, Purpose::stay, number)), 0.0);
}

std::vector<World> worlds_of(const Scenario& scenario, const VehicleRounds& vehicles, const std::string& traffic,
                             std::uint64_t seed) {
  std::vector<World> worlds;
  for (const auto& vehicle : vehicles) worlds.emplace_back(*vehicle, traffic, seed);
  if (vehicles.empty()) worlds.emplace_back(scenario, scenario.traffic(traffic), seed);
  return worlds;
}

}  // namespace tourloop
