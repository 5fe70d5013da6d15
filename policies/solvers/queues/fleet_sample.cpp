#include "policies/solvers/queues/fleet_sample.hpp"

#include <algorithm>

#include "policies/solvers/planning/shuffled.hpp"

namespace tourloop {
namespace {

constexpr std::uint64_t fleet_sample_key = 0x666c656574646179;
constexpr std::size_t shortest_row = 64;

bool has_random_days(const DockedFleet& fleet) {
  return std::ranges::any_of(fleet.rounds, [](const DockedRound& own) { return own.round.roads->is_random(); });
}

}  // namespace

FleetSample::FleetSample(const DockedFleet& fleet, std::size_t size, std::uint64_t stream)
    : fleet_(fleet),
      key_(subkey(fleet_sample_key, stream)),
      is_random_(has_random_days(fleet)),
      ones_(is_random_ ? size : shortest_row, 1) {
  const Row of_fleet = slice_means(discretised_positive(fleet.rounds.front().round.roads->fleet_day()), ones_.size());
  for (std::size_t vehicle = 0; vehicle < fleet.size(); ++vehicle) {
    const Round& round = fleet.rounds[vehicle].round;
    const SharedStays& shared = round.roads->shared_stays();
    Row factors = row_of(Quantity::vehicle_day, {1, round.roads->vehicle_day()}, vehicle, 0, 0);
    Row stays = row_of(Quantity::shared_stays, {1, shared.own()}, vehicle, 0, 0);
    for (std::size_t day = 0; day < ones_.size(); ++day) {
      stays[day] = shared.at(of_fleet[day], factors[day], stays[day]);
      factors[day] = of_fleet[day] * factors[day];
    }
    day_factors_.push_back(std::move(factors));
    shared_stays_.push_back(std::move(stays));
    start_delays_.push_back(row_of(Quantity::start_delay, {1, round.roads->start_delay()}, vehicle, 0, 0));
    legs_.emplace_back(round.works.size());
  }
}

FleetSample::Leg FleetSample::make_leg(std::size_t vehicle, int from, int to) {
  const Round& round = fleet_.rounds[vehicle].round;
  Leg leg = no_leg();
  if (!round.is_driven(to)) return leg;
  const Roads& roads = *round.roads;
  const Roads::Leg& road = round.road(from, to);
  leg.travel = road.travel;
  leg.factors = row_of(Quantity::noise, {1, roads.noises()[road.noise]}, vehicle, road.noise, to).data();
  if (const Incidents& incidents = roads.incidents()[road.incidents]; incidents.probability > 0)
    leg.delays = row_of(Quantity::incident, incidents, vehicle, road.incidents, to).data();
  if (round.has_random_stay(to))
    leg.stays = row_of(Quantity::stay, {1, roads.stay_noises()[roads.stay_noise(to)]}, vehicle, 0, to).data();
  if (!roads.speed(from, to).constant()) leg.speed = &roads.speed(from, to);
  return leg;
}

const FleetSample::Row& FleetSample::row_of(Quantity quantity, const Incidents& distribution, std::size_t vehicle,
                                            int kind, int stop) {
  Row& row = rows_[{quantity, vehicle, kind, stop}];
  if (!row.empty()) return row;
  KeyedGenerator random(subkey(subkey(subkey(key_, static_cast<std::uint64_t>(quantity)), vehicle), stop));
  row = shuffled(slices_of(quantity, distribution), random);
  for (std::size_t day = 0; quantity == Quantity::noise && day < size(); ++day) row[day] *= day_factors_[vehicle][day];
  for (std::size_t day = 0; quantity == Quantity::stay && day < size(); ++day) row[day] *= shared_stays_[vehicle][day];
  return row;
}

const FleetSample::Row& FleetSample::slices_of(Quantity quantity, const Incidents& distribution) {
  for (const Slices& known : slices_) {
    if (known.quantity == quantity && known.distribution == distribution) return known.means;
  }
  const bool is_relative = quantity == Quantity::stay || quantity == Quantity::shared_stays;
  const auto discretise = quantity == Quantity::start_delay ? discretised
                          : is_relative                     ? discretised_relative
                                                            : discretised_positive;
  DiscreteDistribution masses = discretise(distribution.delay, Tails::dense);
  for (PointMass& mass : masses) mass.chance *= distribution.probability;
  if (distribution.probability < 1) masses.insert(masses.begin(), {0, 1 - distribution.probability});
  return slices_.emplace_back(Slices{quantity, distribution, slice_means(masses, size())}).means;
}

}  // namespace tourloop
