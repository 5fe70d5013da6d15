#include "policies/solvers/evaluation/sample_slices.hpp"

#include <algorithm>
#include <bit>
#include <boost/random/sobol.hpp>

namespace tourloop {
namespace {

std::vector<std::vector<std::uint32_t>> ranks_of_sobol_points(std::size_t dimensions, std::size_t size) {
  std::vector<std::vector<std::uint32_t>> ranks(dimensions, std::vector<std::uint32_t>(size));
  boost::random::sobol points(dimensions);
  const int shift = 64 - std::countr_zero(size);
  // Boost begins after the first point, which is all zeros.
  for (std::size_t day = 1; day < size; ++day) {
    for (auto& dimension : ranks) dimension[day] = static_cast<std::uint32_t>(points() >> shift);
  }
  return ranks;
}

DiscreteDistribution incident_masses(const Incidents& incidents, Tails tails) {
  DiscreteDistribution masses = discretised_positive(incidents.delay, tails);
  for (PointMass& mass : masses) mass.chance *= incidents.probability;
  masses.insert(masses.begin(), {0, 1 - incidents.probability});
  return masses;
}

}  // namespace

SampleSlices::SampleSlices(const Round& round, std::optional<double> time, std::size_t size,
                           std::optional<double> along)
    : round_(round), time_(time), size_(size), along_(along) {
  // Past this many, pairs of Sobol dimensions are too much alike in a small sample.
  const std::size_t even_dimensions = std::min<std::size_t>(size / 32, 48);
  const std::size_t draws_a_stop = round.roads->has_random_stays() ? 3 : 2;
  sobol_ranks_ =
      ranks_of_sobol_points(std::min(even_dimensions, first_of_stops() + draws_a_stop * round.stops.size()), size);
}

DiscreteDistribution SampleSlices::masses_of(Quantity quantity, int kind) const {
  const Roads& roads = *round_.roads;
  const Tails tails = round_.has_late_costs() ? Tails::dense : Tails::usual;
  switch (quantity) {
    case Quantity::start:
      return time_ ? DiscreteDistribution{{*time_, 1}} : discretised(roads.start_delay(), tails);
    case Quantity::day:
      return discretised_positive(roads.has_shared_stays() ? roads.fleet_day() : roads.day(), tails);
    case Quantity::vehicle_day:
      return discretised_positive(roads.vehicle_day(), tails);
    case Quantity::shared_stay:
      return discretised_relative(roads.shared_stays().own(), tails);
    case Quantity::noise:
      return discretised_positive(roads.noises()[kind], tails);
    case Quantity::delay:
      return incident_masses(roads.incidents()[kind], tails);
    case Quantity::stay:
      break;
  }
  return discretised_relative(roads.stay_noises()[kind], tails);
}

const std::vector<double>& SampleSlices::of(Quantity quantity, int kind) const {
  const std::scoped_lock lock(mutex_);
  std::vector<double>& slices = slices_[{quantity, kind}];
  if (slices.empty()) {
    const DiscreteDistribution masses = masses_of(quantity, kind);
    slices = along_ ? slice_points(masses, size_, *along_) : slice_means(masses, size_);
  }
  return slices;
}

}  // namespace tourloop
