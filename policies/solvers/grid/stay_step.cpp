#include "policies/solvers/grid/stay_step.hpp"

#include <algorithm>
#include <cmath>

namespace tourloop {

std::vector<StayChoices> stay_choices(const Round& round, const DiscreteTraffic& traffic, const GridStep& step) {
  std::vector<StayChoices> all(round.stops.size());
  for (int place = 1; place <= round.size(); ++place) {
    if (!round.has_random_stay(place)) continue;
    const StopTerms& stop = round.stops[place];
    const double steps = std::ceil(stop.longest_cut() / step.step - 1e-9);
    const int parts = static_cast<int>(std::min<double>(steps, step.stay_choices));
    StayChoices& choices = all[place];
    for (int part = 0; part <= parts; ++part) {
      const double stay =
          part == parts ? stop.stopover : std::lerp(stop.min_stopover, stop.stopover, 1.0 * part / parts);
      choices.stays.push_back(stay_taps(stay, traffic.stay_at(round, place), stop.stopover, step.step, traffic.tails));
      choices.first_offset = std::min(choices.first_offset, choices.stays.back().first_offset);
    }
  }
  return all;
}

void StayStep::choose(int place, const StayChoices& choices, const GridValue& completed, std::span<float> costs,
                      AimRules& rules) {
  // A longer stay must be cheaper by more than the rounding of floats.
  constexpr float clearly = 1 + 4e-6F;
  const StopTerms& stop = round_.stops[place];
  const int points = completed.points;
  padded_.assign(completed, 1, completed.first + choices.first_offset, points);
  row_.resize(std::max(row_.size(), in_whole_blocks(points)));
  best_.assign(points, 0);
  for (std::int32_t choice = 0; choice < std::ssize(choices.stays); ++choice) {
    const LegTaps& stay = choices.stays[choice];
    padded_.convolve_into(stay, completed.first, points, stop.cost_of_cut(stay.mean_work), laid_taps_, row_.data());
    if (choice == 0) std::copy_n(row_.begin(), points, costs.begin());
    const float* row = row_.data();
    float* least = costs.data();
    std::int32_t* best = best_.data();
    for (int i = 0; i < points && choice > 0; ++i) {
      const bool wins = row[i] * clearly < least[i];
      least[i] = wins ? row[i] : least[i];
      best[i] = wins ? choice : best[i];
    }
  }

  // Between two points the shorter of their stays holds, as a cost can jump there.
  rules.begin(choices.stays[best_.front()].mean_work);
  for (int i = 1; i < points; ++i) {
    if (best_[i] == best_[i - 1]) continue;
    const double point = static_cast<double>(completed.first + i) - (best_[i] < best_[i - 1] ? 1 - 1e-3 : 1e-3);
    rules.switch_at(grid_.arrival_time(place, point), choices.stays[best_[i]].mean_work);
  }
}

}  // namespace tourloop
