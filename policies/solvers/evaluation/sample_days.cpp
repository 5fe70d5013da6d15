#include "policies/solvers/evaluation/sample_days.hpp"

#include "policies/solvers/planning/shuffled.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

constexpr std::uint64_t planners_key = 0x706c616e6e657273;

}  // namespace

template <class Real>
BasicSampleDays<Real>::BasicSampleDays(std::shared_ptr<const SampleSlices> slices, std::uint64_t stream)
    : slices_(std::move(slices)),
      round_(slices_->round()),
      stream_(subkey(planners_key, stream)),
      starts_(permuted(slices_->of(Quantity::start), 1)),
      day_factors_(permuted(slices_->of(Quantity::day), 0)),
      into_(round_.stops.size()) {
  const Roads& roads = *round_.roads;
  if (!roads.has_shared_stays()) return;
  const Row of_vehicle = permuted(slices_->of(Quantity::vehicle_day), 2);
  shared_stays_ = permuted(slices_->of(Quantity::shared_stay), 3);
  for (std::size_t day = 0; day < size(); ++day) {
    shared_stays_[day] =
        static_cast<Real>(roads.shared_stays().at(day_factors_[day], of_vehicle[day], shared_stays_[day]));
    day_factors_[day] *= of_vehicle[day];
  }
}

template <class Real>
auto BasicSampleDays<Real>::permuted(const std::vector<double>& slices, std::size_t dimension) const -> Row {
  KeyedGenerator random(subkey(stream_, dimension));
  if (dimension >= slices_->sobol_ranks().size()) {
    const std::vector<double> values = shuffled(slices, random);
    return {values.begin(), values.end()};
  }
  const std::vector<std::uint32_t>& ranks = slices_->sobol_ranks()[dimension];
  const std::size_t shift = random() % slices.size();
  Row row(slices.size());
  for (std::size_t day = 0; day < row.size(); ++day) row[day] = static_cast<Real>(slices[ranks[day] ^ shift]);
  return row;
}

template <class Real>
const Real* BasicSampleDays<Real>::stays(int place) {
  Row& row = into_[place].stays;
  if (row.empty() && round_.has_random_stay(place)) {
    const Roads& roads = *round_.roads;
    row = permuted(slices_->of(Quantity::stay, roads.stay_noise(round_.numbers[place])),
                   slices_->first_of_stops() + (roads.has_incidents() ? 2 : 1) * round_.stops.size() + place);
    for (std::size_t day = 0; day < shared_stays_.size(); ++day) row[day] *= shared_stays_[day];
  }
  return row.empty() ? nullptr : row.data();
}

template <class Real>
void BasicSampleDays<Real>::find_rows(const Roads::Leg& road, int to) {
  Into& into = into_[to];
  Row& factors = into.factors[road.noise];
  if (factors.empty()) {
    factors = permuted(slices_->of(Quantity::noise, road.noise), slices_->first_of_stops() + to);
    for (std::size_t day = 0; day < size(); ++day) factors[day] *= day_factors_[day];
  }
  into.noise = road.noise;
  into.incidents = road.incidents;
  into.rows = {0, factors.data(), nullptr, stays(to)};

  if (round_.roads->incidents()[road.incidents].probability == 0) return;
  Row& delays = into.delays[road.incidents];
  if (delays.empty()) {
    delays =
        permuted(slices_->of(Quantity::delay, road.incidents), slices_->first_of_stops() + round_.stops.size() + to);
  }
  into.rows.delays = delays.data();
}

template class BasicSampleDays<double>;
template class BasicSampleDays<float>;

}  // namespace tourloop
