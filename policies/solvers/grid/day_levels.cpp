#include "policies/solvers/grid/day_levels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tourloop {
namespace {

/// Keeps the logarithm finite where a factor can be 0.
constexpr double least_share_of_mean = 0.05;
constexpr double least_log_variance = 1e-5;

double log_normal_density(double deviation, double variance) {
  return -(deviation * deviation / variance + std::log(variance)) / 2;
}

}  // namespace

DayLevels::DayLevels(const Round& round, std::shared_ptr<const RoadAtoms> atoms, int levels)
    : roads_(round.roads), atoms_(std::move(atoms)), levels_(levels), prior_(of_logarithm(atoms_->day.fine)) {
  for (const RoadAtoms::Spread& noise : atoms_->noises) noises_.push_back(of_logarithm(noise.fine));
  std::vector<double> variances;
  int at = 0;
  for (const int next : round.nearest_order())
    variances.push_back(noises_[round.road(std::exchange(at, next), next).noise].variance);
  std::ranges::sort(variances);
  usual_noise_ = variances.empty() ? noises_.front().variance : variances[variances.size() / 2];
}

DayLevels::Moments DayLevels::of_logarithm(const Atoms& atoms) {
  const double least = std::max(mean_of_atoms(atoms) * least_share_of_mean, 1e-9);
  Atoms logarithms = atoms;
  for (Atom& atom : logarithms) atom.value = std::log(std::max(atom.value, least));
  return {mean_of_atoms(logarithms), std::max(variance_of_atoms(logarithms), least_log_variance)};
}

double DayLevels::doubt(int legs) const { return 1 / (1 / prior_.variance + legs / usual_noise_); }

double DayLevels::spacing(int legs) const {
  const double reach = 0.8 * std::sqrt(levels_ - 1.0);  // In standard deviations, on each side.
  return 2 * reach / (levels_ - 1) * std::sqrt(std::max(prior_.variance - doubt(legs), 0.0));
}

double DayLevels::estimate_at(int level, int legs) const {
  return prior_.mean + (level - (levels_ - 1) / 2.0) * spacing(legs);
}

double DayLevels::position_of(double estimate, int legs) const {
  const double middle = (levels_ - 1) / 2.0;
  const double apart = spacing(legs);
  return apart == 0 ? middle : std::clamp(middle + (estimate - prior_.mean) / apart, 0.0, levels_ - 1.0);
}

int DayLevels::level_of(double estimate, int legs) const {
  return static_cast<int>(std::lround(position_of(estimate, legs)));
}

double DayLevels::updated(double estimate, int legs_before, const Roads::Leg& road, double work) const {
  const double usual_work = road.travel * atoms_->noises[road.noise].mean * atoms_->day.mean;
  if (usual_work == 0) return estimate;
  work = std::max(work, usual_work * least_share_of_mean);
  const Moments& noise = noises_[road.noise];
  const double variance = doubt(legs_before) + noise.variance;
  const double surprise = std::log(work / road.travel) - noise.mean - estimate;
  return estimate + chance_of_no_incident(estimate, variance, road, work) * doubt(legs_before) / variance * surprise;
}

double DayLevels::chance_of_no_incident(double estimate, double variance, const Roads::Leg& road, double work) const {
  const double probability = roads_->incidents()[road.incidents].probability;
  const RoadAtoms::Spread& delay = atoms_->delays[road.incidents];
  if (probability == 0 || delay.mean == 0) return 1;
  if (probability == 1) return 0;
  // Both kinds of leg as lognormals, with and without the delay's mean and variance.
  const double clear_log = std::log(road.travel) + noises_[road.noise].mean + estimate;
  const double clear_mean = std::exp(clear_log + variance / 2);
  const double mean = clear_mean + delay.mean;
  const double spread = std::log1p((clear_mean * clear_mean * std::expm1(variance) + delay.variance) / (mean * mean));
  const double seen = std::log(work);
  const double log_odds =
      log_normal_density(seen - std::log(mean) + spread / 2, spread) - log_normal_density(seen - clear_log, variance);
  // No delay explains a leg that was faster than usual, whatever the tails of the fit say.
  return seen < clear_log ? 1 : 1 / (1 + probability / (1 - probability) * std::exp(log_odds));
}

Atoms DayLevels::posterior(int level, int legs) const {
  Atoms atoms = atoms_->day.fine;
  const double learnt = 1 - doubt(legs) / prior_.variance;
  if (legs == 0 || learnt <= 0) return atoms;
  // The mean of the legs' logarithms that would have led to this level.
  const double seen = prior_.mean + (estimate_at(level, legs) - prior_.mean) / learnt;
  const double least = std::max(atoms_->day.mean * least_share_of_mean, 1e-9);
  std::vector<double> log_likelihoods;
  for (const Atom& atom : atoms) {
    log_likelihoods.push_back(log_normal_density(std::log(std::max(atom.value, least)) - seen, usual_noise_ / legs));
  }
  const double most = std::ranges::max(log_likelihoods);
  double total = 0;
  for (std::size_t i = 0; i < atoms.size(); ++i) total += atoms[i].chance *= std::exp(log_likelihoods[i] - most);
  for (Atom& atom : atoms) atom.chance /= total;
  std::erase_if(atoms, [](const Atom& atom) { return atom.chance < 1e-12; });
  return atoms;
}

}  // namespace tourloop
