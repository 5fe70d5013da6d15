#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "policies/solvers/grid/belief_states.hpp"
#include "policies/solvers/grid/day_evidence.hpp"
#include "policies/solvers/planning/shuffled.hpp"

namespace tourloop {
namespace {

/// A belief, with the mean and the standard deviation of the day factor that it is compared by.
struct PlacedBelief {
  DayBelief chances{};
  double mean = 0;
  double deviation = 0;

  [[nodiscard]] double squared_distance(const PlacedBelief& other) const {
    return (mean - other.mean) * (mean - other.mean) + (deviation - other.deviation) * (deviation - other.deviation);
  }
};

using Centres = std::vector<PlacedBelief>;

int nearest_level(const Centres& belief_states, const PlacedBelief& belief) {
  int nearest = 0;
  double least = never;
  for (int belief_state = 0; belief_state < std::ssize(belief_states); ++belief_state) {
    // In arithmetic, as a branch would often be guessed wrong.
    const double distance = belief_states[belief_state].squared_distance(belief);
    nearest += static_cast<int>(distance < least) * (belief_state - nearest);
    least = std::min(least, distance);
  }
  return nearest;
}

class ClusteredBeliefs : public BeliefStates {
 public:
  ClusteredBeliefs(const Round& round, const DiscreteTraffic& traffic, int most_belief_states)
      : ClusteredBeliefs(round, traffic) {
    follow_sample_days(round, most_belief_states);
    holds_every_belief_ = means_.size() == traffic.day.fine.size() && leads_only_to_belief_states(round);
  }

  ClusteredBeliefs(const Round& round, const DiscreteTraffic& traffic, ByteReader& bytes)
      : ClusteredBeliefs(round, traffic) {
    by_legs_.resize(std::min(round.size(), most_legs_followed) + 1);
    for (Centres& centres : by_legs_) {
      std::vector<DayBelief> beliefs;
      bytes.get_array(beliefs, bytes.number_below(too_many_belief_states));
      require_sound(!beliefs.empty());
      for (const DayBelief& chances : beliefs) {
        require_sound(std::ranges::all_of(chances, [](double chance) { return chance >= 0 && chance < 2; }));
        centres.push_back(placed(chances));
      }
      belief_states_ = std::max(belief_states_, static_cast<int>(centres.size()));
    }
  }
  void write(ByteWriter& bytes) const override {
    bytes.put(BeliefKind::clustered);
    bytes.put(tails_);
    for (const Centres& centres : by_legs_) {
      std::vector<DayBelief> beliefs(centres.size());
      std::ranges::transform(centres, beliefs.begin(), &PlacedBelief::chances);
      bytes.put(beliefs.size());
      bytes.put_array(beliefs);
    }
  }

  [[nodiscard]] int belief_states() const override { return belief_states_; }
  [[nodiscard]] DayBelief first_belief() const override { return evidence_.prior(); }
  void learn(DayBelief& belief, int /*legs_before*/, int from, int to, double work) const override {
    evidence_.learn(belief, from, to, work);
  }
  [[nodiscard]] int belief_state_of(const DayBelief& belief, int legs) const override {
    return nearest_level(after(legs), placed(belief));
  }
  void follow(std::span<const Seen> legs, int legs_before, DayBelief* beliefs, int* belief_states) const override {
    for (std::size_t day = 0; day < legs.size(); ++day)
      evidence_.learn(beliefs[day], legs[day].from, legs[day].to, legs[day].work);
    for (std::size_t day = 0; day < legs.size(); ++day)
      belief_states[day] = nearest_level(after(legs_before + 1), placed(beliefs[day]));
  }
  [[nodiscard]] Between mix_of(const DayBelief& belief, int legs) const override {
    const Centres& centres = after(legs);
    const PlacedBelief own = placed(belief);
    const Between mix = between(centres, own);
    if (mix.one != mix.other || centres[mix.one].squared_distance(own) <= same_belief_) return mix;
    // It lies past the outermost, so the line comes from the other side.
    PlacedBelief mirrored = own;
    mirrored.mean = 2 * centres[mix.one].mean - own.mean;
    const Between inward = towards(centres, mix.one, mirrored);
    return {inward.one, inward.other, std::max(-inward.share_of_other, -2.0)};
  }
  [[nodiscard]] double mean_factor(const DayBelief& belief, int /*legs*/) const override { return placed(belief).mean; }
  /// The belief state with the nearest mean, tilted exponentially towards this one.
  [[nodiscard]] DayBelief belief_with_mean(double factor, int legs) const override {
    constexpr int newton_steps = 12;
    // A belief that is all but sure would overshoot, so no step changes the odds of two slices by more than e^4.
    const double steepest = 4 / (means_.back() - means_.front());
    PlacedBelief belief =
        std::ranges::min(after(legs), {}, [&](const auto& centre) { return std::abs(centre.mean - factor); });
    for (int step = 0; step < newton_steps && std::abs(factor - belief.mean) > 1e-3 * factor && belief.deviation > 0;
         ++step) {
      const double tilt =
          std::clamp((factor - belief.mean) / (belief.deviation * belief.deviation), -steepest, steepest);
      DayBelief weights{};
      for (std::size_t slice = 0; slice < means_.size(); ++slice)
        weights[slice] = std::exp(tilt * (means_[slice] - belief.mean));
      DayEvidence::learn_cell(belief.chances, weights);
      belief = placed(belief.chances);
    }
    return belief.chances;
  }
  [[nodiscard]] bool holds_every_belief() const override { return holds_every_belief_; }

  [[nodiscard]] DiscreteDistribution posterior(int belief_state, int legs) const override {
    DiscreteDistribution masses;
    for (std::size_t slice = 0; slice < means_.size(); ++slice) {
      const double chance = belief_at(belief_state, legs)[slice];
      if (chance < 1e-12) continue;
      for (const PointMass& mass : evidence_.slices()[slice]) masses.push_back({mass.value, mass.chance * chance});
    }
    return masses;
  }

  [[nodiscard]] std::vector<Between> belief_states_after(int belief_state, int legs, int from, int to,
                                                         const DiscreteDistribution& works) const override {
    const DayEvidence::Cells& cells = evidence_.cells(from, to);
    std::vector<std::optional<Between>> by_cell(cells.chances.size());
    std::vector<Between> all;
    all.reserve(works.size());
    for (const PointMass& work : works) {
      std::optional<Between>& known = by_cell[cells.cell_of(work.value)];
      if (!known) {
        DayBelief belief = belief_at(belief_state, legs);
        evidence_.learn(belief, from, to, work.value);
        known = between(after(legs + 1), placed(belief));
      }
      all.push_back(*known);
    }
    return all;
  }

 private:
  ClusteredBeliefs(const Round& round, const DiscreteTraffic& traffic)
      : evidence_(round, traffic), tails_(traffic.tails), same_belief_(1e-12 * traffic.day.mean * traffic.day.mean) {
    for (const DiscreteDistribution& slice : evidence_.slices()) means_.push_back(mean_of_masses(slice));
  }

  struct SampleDay {
    std::size_t slice = 0;
    double weight = 0;
    PlacedBelief belief;
  };

  /// Beliefs have mostly settled by then, so later legs keep these belief states.
  static constexpr int most_legs_followed = 40;

  [[nodiscard]] const Centres& after(int legs) const { return by_legs_[std::min(legs, most_legs_followed)]; }
  /// Where there are fewer belief states than elsewhere, the last stands for the rest.
  [[nodiscard]] const DayBelief& belief_at(int belief_state, int legs) const {
    return after(legs)[std::min<std::size_t>(belief_state, after(legs).size() - 1)].chances;
  }

  [[nodiscard]] PlacedBelief placed(const DayBelief& chances) const {
    double mean = 0;
    double square = 0;
    for (std::size_t slice = 0; slice < means_.size(); ++slice) {
      mean += chances[slice] * means_[slice];
      square += chances[slice] * means_[slice] * means_[slice];
    }
    return {chances, mean, std::sqrt(std::max(square - mean * mean, 0.0))};
  }

  /// The nearest belief state, and the nearest on the other side of the belief's mean.
  [[nodiscard]] Between between(const Centres& belief_states, const PlacedBelief& belief) const {
    const int one = nearest_level(belief_states, belief);
    if (belief_states[one].squared_distance(belief) <= same_belief_) return {one, one, 0};
    return towards(belief_states, one, belief);
  }

  static Between towards(const Centres& belief_states, int one, const PlacedBelief& belief) {
    Between mix{one, one, 0};
    const double off = belief.mean - belief_states[one].mean;
    double least = never;
    for (int other = 0; other < static_cast<int>(belief_states.size()); ++other) {
      const double distance = belief_states[other].squared_distance(belief);
      if ((belief_states[other].mean - belief.mean) * off <= 0 || distance >= least) continue;
      least = distance;
      mix = {one, other, off / (belief_states[other].mean - belief_states[one].mean)};
    }
    return mix;
  }

  /// The legs that can follow so many others, by the scenario's numbers.
  static std::vector<std::pair<int, int>> possible_legs(const Round& round, int legs_before) {
    std::vector<std::pair<int, int>> legs;
    for (int from = std::min(legs_before, 1); from <= (legs_before == 0 ? 0 : round.size()); ++from) {
      for (int to = 1; to <= round.size(); ++to) {
        if (from != to) legs.emplace_back(round.origin_of(from), round.numbers[to]);
      }
    }
    return legs;
  }

  /// Each slice gets as many days as any other, so that a rare one is seen.
  void follow_sample_days(const Round& round, int most_belief_states) {
    constexpr std::size_t day_count = 1024;
    constexpr std::size_t most_legs = 128;
    by_legs_.push_back({placed(evidence_.prior())});
    std::vector<SampleDay> days;
    for (std::size_t day = 0; day < day_count; ++day) {
      const std::size_t slice = day % means_.size();
      days.push_back({slice, evidence_.prior()[slice], by_legs_[0][0]});
    }
    KeyedGenerator random(0x6c6576656c73);
    std::vector<std::pair<int, int>> legs;
    for (int driven = 0; driven < std::min(round.size(), most_legs_followed); ++driven) {
      if (driven < 2) legs = shuffled(possible_legs(round, driven), random);
      for (SampleDay& day : days) {
        const auto [from, to] = legs[random() % std::min(legs.size(), most_legs)];
        const std::vector<DayBelief>& cells = evidence_.cells(from, to).chances;
        std::size_t cell = 0;
        for (double share = share_from(random()); cell + 1 < cells.size(); ++cell) {
          share -= cells[cell][day.slice];
          if (share < 0) break;
        }
        DayEvidence::learn_cell(day.belief.chances, cells[cell]);
        day.belief = placed(day.belief.chances);
      }
      by_legs_.push_back(centres_of(days, most_belief_states));
      belief_states_ = std::max(belief_states_, static_cast<int>(by_legs_.back().size()));
    }
  }

  /// Lloyd's algorithm, from centres that are far apart. A rare day counts for more than its chance in choosing those,
  /// as it tends to be a dear one.
  [[nodiscard]] Centres centres_of(const std::vector<SampleDay>& days, int most_belief_states) const {
    constexpr int passes = 8;
    Centres centres{std::ranges::max_element(days, {}, &SampleDay::weight)->belief};
    while (true) {
      const auto need = [&](const SampleDay& day) {
        const double distance = centres[nearest_level(centres, day.belief)].squared_distance(day.belief);
        return distance <= same_belief_ ? 0 : distance * std::sqrt(day.weight);
      };
      const SampleDay* neediest = nullptr;
      double most_need = 0;
      for (const SampleDay& day : days) {
        const double own_need = need(day);
        if (own_need > most_need) neediest = &day;
        most_need = std::max(most_need, own_need);
      }
      if (neediest == nullptr) return centres;
      if (static_cast<int>(centres.size()) == most_belief_states) break;
      centres.push_back(neediest->belief);
    }
    for (int pass = 0; pass < passes; ++pass) {
      std::vector<DayBelief> sums(centres.size());
      for (const SampleDay& day : days) {
        DayBelief& sum = sums[nearest_level(centres, day.belief)];
        for (std::size_t slice = 0; slice < sum.size(); ++slice) sum[slice] += day.weight * day.belief.chances[slice];
      }
      DayBelief ones{};
      ones.fill(1);
      for (std::size_t belief_state = 0; belief_state < centres.size(); ++belief_state) {
        if (DayEvidence::learn_cell(sums[belief_state], ones)) centres[belief_state] = placed(sums[belief_state]);
      }
    }
    return centres;
  }

  [[nodiscard]] bool leads_only_to_belief_states(const Round& round) const {
    if (round.size() > most_legs_followed) return false;
    for (int driven = 0; driven < round.size(); ++driven) {
      const Centres& next = after(driven + 1);
      for (const auto& [from, to] : possible_legs(round, driven)) {
        for (const DayBelief& cell : evidence_.cells(from, to).chances) {
          const auto leads_to_a_level = [&](const PlacedBelief& belief_state) {
            DayBelief chances = belief_state.chances;
            if (!DayEvidence::learn_cell(chances, cell)) return true;
            const PlacedBelief belief = placed(chances);
            return next[nearest_level(next, belief)].squared_distance(belief) <= same_belief_;
          };
          if (!std::ranges::all_of(after(driven), leads_to_a_level)) return false;
        }
      }
    }
    return true;
  }

  DayEvidence evidence_;
  Tails tails_;
  double same_belief_;  ///< A squared distance that is only rounding.
  std::vector<double> means_;
  std::vector<Centres> by_legs_;
  int belief_states_ = 1;
  bool holds_every_belief_ = false;
};

}  // namespace

std::shared_ptr<const BeliefStates> clustered_beliefs(const Round& round, const DiscreteTraffic& traffic,
                                                      int most_belief_states) {
  return std::make_shared<const ClusteredBeliefs>(round, traffic, most_belief_states);
}

std::shared_ptr<const DayFactorFilter> read_clustered_beliefs(const Round& round, ByteReader& bytes) {
  const auto tails = static_cast<Tails>(bytes.number_below(static_cast<std::size_t>(Tails::dense)));
  return std::make_shared<const ClusteredBeliefs>(round, DiscreteTraffic(*round.roads, tails), bytes);
}

}  // namespace tourloop
