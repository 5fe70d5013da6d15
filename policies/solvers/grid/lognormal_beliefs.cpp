#include <algorithm>
#include <cmath>
#include <utility>

#include "policies/solvers/grid/belief_states.hpp"
#include "policies/solvers/grid/convolve.hpp"

namespace tourloop {
namespace {

/// Keeps the logarithm finite where a leg takes no time.
constexpr double least_share_of_mean = 0.05;
constexpr double least_log_variance = 1e-5;

/// The first number of a belief is the estimate of the factor's logarithm.
class LognormalBeliefs : public BeliefStates {
 public:
  LognormalBeliefs(const Round& round, std::shared_ptr<const DiscreteTraffic> traffic, int belief_states)
      : roads_(round.roads),
        traffic_(std::move(traffic)),
        belief_states_(belief_states),
        prior_(of_logarithm(traffic_->day.fine)),
        noise_(of_logarithm(traffic_->noises.front().fine)),
        mean_noise_(traffic_->noises.front().mean),
        mean_day_(traffic_->day.mean) {}

  LognormalBeliefs(const Round& round, ByteReader& bytes)
      : roads_(round.roads), belief_states_(static_cast<int>(bytes.number_below(too_many_belief_states))) {
    for (double* number : numbers_of(*this)) {
      bytes.get(*number);
      require_sound(std::abs(*number) < 1e9);
    }
    require_sound(belief_states_ > 1 && std::min(prior_.variance, noise_.variance) >= least_log_variance);
    require_sound(mean_noise_ >= 0 && mean_day_ >= 0);
  }
  void write(ByteWriter& bytes) const override {
    bytes.put(BeliefKind::lognormal);
    bytes.put(belief_states_);
    for (const double* number : numbers_of(*this)) bytes.put(*number);
  }

  [[nodiscard]] int belief_states() const override { return belief_states_; }
  [[nodiscard]] DayBelief first_belief() const override { return {prior_.mean}; }
  void learn(DayBelief& belief, int legs_before, int from, int to, double work) const override {
    const double travel = roads_->leg(from, to).travel;
    if (tells(travel)) belief[0] = updated(belief[0], gain(legs_before), std::log(factor_seen(travel, work)));
  }
  [[nodiscard]] int belief_state_of(const DayBelief& belief, int legs) const override {
    return nearest_to(position_of(belief[0], spacing(legs)));
  }
  void follow(std::span<const Seen> legs, int legs_before, DayBelief* beliefs, int* belief_states) const override {
    const double own_gain = gain(legs_before);
    const double apart = spacing(legs_before + 1);
    std::vector<double> seen(legs.size());
    std::vector<double> gains(legs.size());
    for (std::size_t day = 0; day < legs.size(); ++day) {
      const double travel = roads_->leg(legs[day].from, legs[day].to).travel;
      seen[day] = factor_seen(travel, legs[day].work);
      gains[day] = tells(travel) ? own_gain : 0;
    }
    take_logarithms(seen);
    for (std::size_t day = 0; day < legs.size(); ++day)
      seen[day] = beliefs[day][0] = updated(beliefs[day][0], gains[day], seen[day]);
    for (std::size_t day = 0; day < legs.size(); ++day) belief_states[day] = nearest_to(position_of(seen[day], apart));
  }
  [[nodiscard]] Between mix_of(const DayBelief& belief, int legs) const override {
    if (spacing(legs) == 0) return {belief_state_of(belief, legs)};
    const int below = std::min(static_cast<int>(position_of(belief[0], spacing(legs))), belief_states_ - 2);
    return {below, below + 1, (belief[0] - estimate_at(below, legs)) / spacing(legs)};
  }
  [[nodiscard]] double mean_factor(const DayBelief& belief, int legs) const override {
    return std::exp(belief[0] + doubt(legs) / 2);
  }
  [[nodiscard]] DayBelief belief_with_mean(double factor, int legs) const override {
    return {std::log(std::max(factor, 1e-9)) - doubt(legs) / 2};
  }
  [[nodiscard]] bool holds_every_belief() const override { return false; }

  [[nodiscard]] std::vector<Between> belief_states_after(int belief_state, int legs, int from, int to,
                                                         const DiscreteDistribution& works) const override {
    const double estimate = estimate_at(belief_state, legs);
    const double apart = spacing(legs + 1);
    const double travel = roads_->leg(from, to).travel;
    const double own_gain = tells(travel) ? gain(legs) : 0;
    std::vector<double> seen(works.size());
    for (std::size_t i = 0; i < works.size(); ++i) seen[i] = factor_seen(travel, works[i].value);
    take_logarithms(seen);
    std::vector<Between> after(works.size());
    for (std::size_t i = 0; i < works.size(); ++i) {
      const double position = position_of(updated(estimate, own_gain, seen[i]), apart);
      const int below = static_cast<int>(position);
      after[i] = {below, std::min(below + 1, belief_states_ - 1), position - below};
    }
    return after;
  }

  [[nodiscard]] DiscreteDistribution posterior(int belief_state, int legs) const override {
    DiscreteDistribution masses = traffic_->day.fine;
    const double learnt = 1 - doubt(legs) / prior_.variance;
    if (legs == 0 || learnt <= 0) return masses;
    // The mean of the legs' logarithms that would have led to this level.
    const double seen = prior_.mean + (estimate_at(belief_state, legs) - prior_.mean) / learnt;
    const double least = std::max(traffic_->day.mean * least_share_of_mean, 1e-9);
    std::vector<double> log_likelihoods;
    for (const PointMass& mass : masses) {
      const double deviation = std::log(std::max(mass.value, least)) - seen;
      log_likelihoods.push_back(-deviation * deviation * legs / noise_.variance / 2);
    }
    const double most = std::ranges::max(log_likelihoods);
    double total = 0;
    for (std::size_t i = 0; i < masses.size(); ++i) total += masses[i].chance *= std::exp(log_likelihoods[i] - most);
    for (PointMass& mass : masses) mass.chance /= total;
    std::erase_if(masses, [](const PointMass& mass) { return mass.chance < 1e-12; });
    return masses;
  }

 private:
  struct Moments {
    double mean = 0;
    double variance = 0;
  };

  template <class Self, class Number = std::conditional_t<std::is_const_v<Self>, const double, double>>
  static std::array<Number*, 6> numbers_of(Self& self) {
    return {&self.prior_.mean,     &self.prior_.variance, &self.noise_.mean,
            &self.noise_.variance, &self.mean_noise_,     &self.mean_day_};
  }

  static Moments of_logarithm(const DiscreteDistribution& masses) {
    const double least = std::max(mean_of_masses(masses) * least_share_of_mean, 1e-9);
    DiscreteDistribution logarithms = masses;
    for (PointMass& mass : logarithms) mass.value = std::log(std::max(mass.value, least));
    return {mean_of_masses(logarithms), std::max(variance_of_masses(logarithms), least_log_variance)};
  }

  /// The variance of the factor's logarithm that is left after so many legs.
  [[nodiscard]] double doubt(int legs) const { return 1 / (1 / prior_.variance + legs / noise_.variance); }

  [[nodiscard]] double spacing(int legs) const {
    const double reach = 0.8 * std::sqrt(belief_states_ - 1.0);  // In standard deviations, on each side.
    return 2 * reach / (belief_states_ - 1) * std::sqrt(std::max(prior_.variance - doubt(legs), 0.0));
  }

  [[nodiscard]] double estimate_at(int belief_state, int legs) const {
    return prior_.mean + (belief_state - (belief_states_ - 1) / 2.0) * spacing(legs);
  }

  /// The Kalman gain of the leg after so many.
  [[nodiscard]] double gain(int legs) const { return doubt(legs) / (doubt(legs) + noise_.variance); }

  static int nearest_to(double position) { return (static_cast<int>(2 * position) + 1) / 2; }

  /// Where `estimate` lies among belief states that are so far `apart`, from 0 to `belief_states` − 1.
  [[nodiscard]] double position_of(double estimate, double apart) const {
    const double middle = (belief_states_ - 1) / 2.0;
    return apart == 0 ? middle : std::clamp(middle + (estimate - prior_.mean) / apart, 0.0, belief_states_ - 1.0);
  }

  /// Whether such a leg says anything of the day.
  [[nodiscard]] bool tells(double travel) const { return travel * mean_noise_ * mean_day_ != 0; }

  /// Day factor × noise.
  [[nodiscard]] double factor_seen(double travel, double work) const {
    return tells(travel) ? std::max(work, travel * mean_noise_ * mean_day_ * least_share_of_mean) / travel : 1;
  }

  /// `seen` is the logarithm of `factor_seen`.
  [[nodiscard]] double updated(double estimate, double own_gain, double seen) const {
    return estimate + own_gain * (seen - noise_.mean - estimate);
  }

  std::shared_ptr<const Roads> roads_;
  std::shared_ptr<const DiscreteTraffic> traffic_;
  int belief_states_;
  Moments prior_;
  Moments noise_;
  double mean_noise_ = 0;
  double mean_day_ = 0;
};

}  // namespace

std::shared_ptr<const BeliefStates> lognormal_beliefs(const Round& round,
                                                      std::shared_ptr<const DiscreteTraffic> traffic,
                                                      int belief_states) {
  return std::make_shared<const LognormalBeliefs>(round, std::move(traffic), belief_states);
}

std::shared_ptr<const DayFactorFilter> read_lognormal_beliefs(const Round& round, ByteReader& bytes) {
  return std::make_shared<const LognormalBeliefs>(round, bytes);
}

}  // namespace tourloop
