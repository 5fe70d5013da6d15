#include <algorithm>

#include "policies/solvers/evaluation/step_days.hpp"
#include "policies/solvers/evaluation/step_masses.hpp"
#include "policies/solvers/exact/screened_leg_step.hpp"
#include "policies/solvers/exact/stop_step.hpp"
#include "policies/solvers/exact/tour_ends.hpp"
#include "policies/solvers/grid/convolve.hpp"
#include "policies/solvers/planning/discrete_distribution.hpp"
#include "policies/solvers/search/current_solution.hpp"
#include "sim/traffic/distribution.hpp"
#include "tests/policies/support/random_rounds.hpp"
#include "tests/policies/support/working_days.hpp"
#include "tests/support/catch.hpp"

namespace tourloop::test {
namespace {

/// Whole numbers, so that ties and shared bends are common.
OwnedCurve random_curve(Dice& dice) {
  OwnedCurve curve{{-far_time, 1.0 * dice.between(0, 2), 0}};
  double time = dice.between(0, 10);
  for (int pieces = dice.between(0, 25); pieces > 0; --pieces) {
    curve.push_back({time, curve.back().at(time), curve.back().slope + dice.one_of({-2, -1, 1, 1, 2})});
    time += dice.between(1, 6);
  }
  curve.push_back(curve_end);
  return curve;
}

TEST_CASE("the lower envelope is the least option everywhere, and the plain merge's") {
  Dice dice(1);
  const Rounding rounding(Round(paper_round(dice, 3), {}));
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<OwnedCurve> curves(6);
    std::vector<Option> options;
    LowerEnvelope fast(rounding, TieRule::level_longest);
    LowerEnvelope plain(rounding, TieRule::level_longest);
    for (int owner = 0; owner < 6; ++owner) {
      curves[owner] = random_curve(dice);
      options.push_back({curves[owner], 1.0 * dice.between(0, 5), 1.0 * dice.between(0, 1)});
      owner == 0 ? fast.begin(options.back(), 0) : fast.add(options.back(), owner);
      owner == 0 ? plain.begin(options.back(), 0) : plain.add_plainly(options.back(), owner);
    }
    int faults = 0;
    for (int i = 0; i < 400; ++i) {
      const double time = i * 0.3137 - 10;
      const int owner = fast.owners()[piece_at(fast.curve(), time)];
      const double least =
          std::ranges::min(options, {}, [&](const Option& option) { return option.at(time); }).at(time);
      const bool right =
          std::abs(value_at(fast.curve(), time) - least) < 1e-9 && std::abs(options[owner].at(time) - least) < 1e-9;
      faults += right && owner == plain.owners()[piece_at(plain.curve(), time)] ? 0 : 1;
    }
    REQUIRE(faults == 0);
  }
}

TEST_CASE("screening options changes neither the envelope nor its owners") {
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Round round(wild_round(dice, 9), {});
    const Rounding rounding(round);
    // Curves of real tours, over the same stops in different orders.
    StopStep stops(rounding);
    LegStep plain(round, rounding);
    AimRules rules;
    std::vector<OwnedCurve> curves(6, home_curve(round, 0));
    std::vector<Onward> onward;
    for (int first = 1; first <= 6; ++first) {
      OwnedCurve& curve = curves[first - 1];
      for (int next = 0, i = 5; i >= 0; --i) {
        const int stop = 1 + (first - 1 + i * (seed % 2 == 0 ? 1 : 5)) % 6;
        const Onward then{std::exchange(next, stop), curve};
        const Curve arriving = stops.on_arrival(plain.best_of(stop, {&then, 1}).curve(), round.stops[stop], rules);
        curve.assign(arriving.begin(), arriving.end());
      }
      onward.push_back({first, curve});
    }
    ScreenedLegStep screened(round, rounding);
    const std::vector<int> lasts{7, 8, 9};
    screened.begin_node(lasts, onward);
    int faults = 0;
    for (const int last : lasts) {
      const LowerEnvelope& expected = plain.best_of(last, onward);
      const LowerEnvelope& found = screened.best_of(last);
      for (int i = 0; i < 700; ++i) {
        const double time = i * 0.6173 - 170;
        const double value = value_at(expected.curve(), time);
        faults += std::abs(value_at(found.curve(), time) - value) <= 1e-12 * value + 1e-6 ? 0 : 1;
        faults += owner_at(found, rounding, time) == owner_at(expected, rounding, time) ? 0 : 1;
      }
    }
    REQUIRE(faults == 0);
  }
}

TEST_CASE("the vector convolution agrees with the plain one") {
  Dice dice(2);
  std::vector<float> costs(400);
  for (float& cost : costs) cost = static_cast<float>(dice.between(0, 1000));
  std::vector<Tap> taps(23);
  for (Tap& tap : taps) tap = {.offset = dice.between(7, 107), .weight = static_cast<float>(dice.between(1, 9)) / 100};
  for (const std::size_t points : {1, 15, 16, 17, 33, 49, 64, 65, 81, 97, 113, 129, 200}) {
    std::vector<float> fast(in_whole_blocks(points));
    std::vector<float> plain(points);
    convolve(taps, costs.data(), -7, 3, points, fast.data());
    convolve_plainly(taps, costs.data(), -7, 3, points, plain.data());
    fast.resize(points);
    CHECK_THAT(fast, Catch::Matchers::Approx(plain));
  }
}

TEST_CASE("a bound is below just where it is below at some point, and its span holds all those") {
  Dice dice(1);
  for (int trial = 0; trial < 300; ++trial) {
    const auto points = static_cast<std::size_t>(dice.between(1, 70));
    std::vector<float> least(in_whole_blocks(points));
    for (float& cost : std::span(least).first(points)) cost = static_cast<float>(dice.between(0, 10));
    std::vector<float> costs(least.size() + 8);
    for (float& cost : costs) cost = static_cast<float>(dice.between(0, 100));
    std::vector<RowBound> bounds(8);
    for (RowBound& bound : bounds) bound = {&costs[dice.between(0, 8)], static_cast<float>(dice.between(0, 10))};
    const std::uint32_t found = bounds_below(bounds, least.data(), points);
    for (std::size_t bound = 0; bound < bounds.size(); ++bound) {
      std::vector<float> row(least.size());
      const PointSpan span = span_of_bound(bounds[bound], least.data(), points, row.data());
      bool is_below = false;
      for (std::size_t i = 0; i < points; ++i) {
        if (bounds[bound].costs[i] + bounds[bound].base >= least[i]) continue;
        is_below = true;
        REQUIRE((span.first <= i && i < span.end));
      }
      REQUIRE(((found >> bound & 1U) != 0) == is_below);
      REQUIRE((span.first != span.end) == is_below);
    }
  }
}

TEST_CASE("stepping sample days in vectors agrees with the simulator's rules") {
  for (int seed = 0; seed < 20; ++seed) {
    Dice dice(seed);
    const Scenario scenario = wild_round(dice, 3);
    Traffic traffic = windows_for(dice, scenario);
    traffic.noise = Lognormal{1, 0.6};
    traffic.start_delay = Normal{20, 20};
    traffic.incidents = {seed % 2 * 0.3, Exponential{20}};
    const Round round(scenario, traffic);
    SampleDays days(round, std::nullopt, 64, seed);
    const DayStep step{days.leg(1, 2), seed % 3 == 0 ? nullptr : &round.speed(1, 2), std::ranges::min(days.starts()),
                       round.stops[2]};
    std::vector<double> fast(64);
    std::vector<double> plain(64);
    const DaySums sums = step_days(step, days.starts(), fast);
    const DaySums expected = step_days_plainly(step, days.starts(), plain);
    CHECK_THAT(fast, Catch::Matchers::Approx(plain));
    CHECK_THAT((std::vector{sums.arrival, sums.departure, sums.tardiness, sums.late_days, sums.earliest}),
               Catch::Matchers::Approx(std::vector{expected.arrival, expected.departure, expected.tardiness,
                                                   expected.late_days, expected.earliest}));
  }
}

TEST_CASE("pairs of a time and a work are stepped in vectors as they are one by one") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Scenario scenario = with_late_costs(dice, wild_round(dice, 3));
    Traffic traffic = windows_for(dice, scenario);
    if (seed % 3 == 1) traffic.travel_by_time = timed_travel_for(dice, scenario);
    const Round round(scenario, traffic);
    const SpeedProfile* speed = seed % 3 == 0 || !round.has_windows() ? nullptr : &round.speed(1, 2);
    const StopTerms& stop = round.stops[2];
    const auto whole_masses = [&](int count) {
      DiscreteDistribution masses;
      for (int i = 0; i < count; ++i) masses.push_back({2.0 * i, dice.one_of({1e-9, 0.01, 0.1})});
      return masses;
    };
    const DiscreteDistribution times = whole_masses(dice.between(1, 150));
    const DiscreteDistribution works = whole_masses(dice.between(1, 60));
    MomentBins fast;
    fast.begin({.least = 0, .most = 1000, .centre = 100, .spread = 50}, 12);
    MomentBins plain = fast;
    MassMeans expected;
    for (const PointMass& work : works) {
      for (const PointMass& time : times) {
        const double chance = time.chance * work.chance;
        if (chance < 1e-15) continue;
        const double arrival = speed == nullptr ? time.value + work.value : speed->arrival(time.value, work.value);
        const Service service = stop.serve(arrival, stop.stopover);
        expected.road_time += chance * (arrival - time.value);
        expected.tardiness += chance * service.tardiness;
        expected.late_share += service.tardiness > 0 ? chance : 0;
        plain.add(service.completion, chance);
      }
    }
    const auto figures_of = [](const MassMeans& means, const MomentBins& bins) {
      DiscreteDistribution masses;
      bins.write(masses);
      std::vector figures{means.road_time, means.tardiness, means.late_share};
      for (const PointMass& mass : masses) figures.insert(figures.end(), {mass.value, mass.chance});
      return figures;
    };
    const MassMeans found = step_masses({times, works, speed, stop, stop.stopover}, fast);
    REQUIRE_THAT(figures_of(found, fast), Catch::Matchers::Approx(figures_of(expected, plain)).epsilon(1e-9));
  }
}

TEST_CASE("atoms keep a distribution's mean and variance, and so do a few of them") {
  const std::vector<std::pair<Distribution, double>> variances{
      {Lognormal{2, 1}, 1}, {Gamma{3, 2}, 4}, {Exponential{5}, 25}, {Uniform{1, 7}, 3}, {Empirical{{1, 3}}, 1}};
  for (const auto& [distribution, variance] : variances) {
    INFO(describe(distribution));
    for (const DiscreteDistribution& atoms :
         {discretised_positive(distribution), compressed(discretised_positive(distribution), 20)}) {
      CHECK(mean_of_masses(atoms) == Approx(mean_of(distribution)).epsilon(1e-9));
      CHECK(variance_of_masses(atoms) == Approx(variance).epsilon(0.01));
    }
  }
}

TEST_CASE("without windows or cuts the quick estimate never turns down a move that pays") {
  for (int seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const Round round(without_cuts(wild_round(dice, 9)), {});
    LabelCosts costs(round);
    CurrentSolution held(round, costs);
    held.hold(round.file_order());
    int faults = 0;
    for (int i = 0; i < 200; ++i) {
      const int a = dice.between(0, 6);
      const int b = dice.between(a + 2, 8);
      const std::array moves{Move::swap(a, b), Move::reversal(a, b + 1), Move::relocation(a, 2, b + 1, dice.one_in(2)),
                             Move::relocation(b, 1, a)};
      const Move& move = moves[i % 4];
      const double cost = held.cost_after(move, never);
      const bool made = held.try_move(move, cost * (1 + 1e-9) + 1e-3);
      faults += made && held.cost() == cost ? 0 : 1;
    }
    REQUIRE(faults == 0);
  }
}

}  // namespace
}  // namespace tourloop::test
