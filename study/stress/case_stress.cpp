#include "study/stress/case_stress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "analysis/statistics/day_means.hpp"
#include "analysis/stress/answer.hpp"
#include "base/format.hpp"
#include "base/parallel.hpp"
#include "study/stress/limit_search.hpp"
#include "study/stress/sources.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::size_t stress_ways = 3;

Worsening worsening_of(StressWay way, double number) {
  if (way == StressWay::roads) return {.roads = number};
  return way == StressWay::stays ? Worsening{.stays = number} : Worsening{.start = number};
}

StressRange stress_range(StressWay way, const CaseRecord& known, const CaseResult& as_is) {
  if (way != StressWay::start) return {.as_is = 1, .least = 0, .most = 1e6, .step = 0.1};
  const double tour = as_is.policies.front().duration.mean / static_cast<double>(rounds_in(known).size());
  double farthest_due = 0;
  for (const CaseRecord& own : rounds_in(known)) {
    for (const Stop& stop : own.round.stops)
      farthest_due = std::max(farthest_due, std::isfinite(stop.due) ? std::abs(stop.due) : 0);
  }
  const double reach = 100 * (tour + farthest_due + 1);
  return {.as_is = 0, .least = -reach, .most = reach, .step = tour > 0 ? tour / 20 : 1};
}

/// The stops that were late on most of the days.
std::vector<FailingStop> failing_stops(const CaseRecord& known, const StressDays& played) {
  constexpr std::size_t most_named = 5;
  std::vector<FailingStop> stops;
  for (std::size_t vehicle = 0; vehicle < played.late_days.size(); ++vehicle) {
    const CaseRecord& own = rounds_in(known)[vehicle];
    for (std::size_t number = 0; number < played.late_days[vehicle].size(); ++number) {
      const double share =
          static_cast<double>(played.late_days[vehicle][number]) / static_cast<double>(played.costs.size());
      const Stop& stop = own.round.stops[number];
      if (share > 0) stops.push_back({stop.name, stop.label, own.vehicle ? own.round.name : "", number == 0, share});
    }
  }
  std::ranges::stable_sort(stops, std::greater(), &FailingStop::late_probability);
  stops.resize(std::min(stops.size(), most_named));
  return stops;
}

class CaseStresser {
 public:
  CaseStresser(const SolvedCase& solved, const CaseRecord& known, const CaseResult& as_is, double target)
      : solved_(solved),
        known_(known),
        as_is_(as_is),
        target_(target),
        found_{std::vector<PolicyStress>(solved.policies()), {}} {}

  CaseStress stress(bool with_curves) && {
    play_under_each_traffic();
    find_effects();
    if (as_is_.policies.front().stops_on_time) find_limits();
    if (as_is_.policies.front().stops_on_time && with_curves) draw_curves();
    return std::move(found_);
  }

 private:
  /// Calls `work` for each index on all threads, and shows that as one task.
  void for_each(const std::string& task, std::size_t count, const std::function<void(std::size_t)>& work) {
    task_ = fmt::format("{} under {}", task, solved_.given().traffic);
    done_ = 0;
    to_do_ = count;
    side_by_side(count, [&](std::size_t index) {
      work(index);
      ++done_;
    });
  }

  void check_in() {
    if (is_interrupted_) throw Interrupted();
    const std::unique_lock lock(reporting_, std::try_to_lock);
    if (!lock || !solved_.experiment().progress) return;
    try {
      solved_.experiment().progress(task_, static_cast<double>(done_) / static_cast<double>(to_do_));
    } catch (const Interrupted&) {
      is_interrupted_ = true;
      throw;
    }
  }

  StressPlayer player(std::size_t policy, std::shared_ptr<const Scenario> scenario, const std::string& traffic) {
    return {solved_, policy, std::move(scenario), traffic, [this] { check_in(); }};
  }
  StressPlayer player(std::size_t policy) { return player(policy, solved_.shared_scenario(), solved_.given().traffic); }

  [[nodiscard]] const StressDays& own_days(std::size_t policy) const {
    return found_.under[&solved_.given() - solved_.experiment().cases.data()][policy];
  }

  [[nodiscard]] Estimate share_on_time(std::size_t policy, const StressDays& played) const {
    const auto due =
        static_cast<double>(std::ranges::count(as_is_.policies[policy].stops, true, &StopResult::can_be_late));
    const Estimate late = mean_of_days(played.late_stops, played.is_random);
    return {1 - late.mean / due, late.margin ? std::optional(*late.margin / due) : std::nullopt};
  }

  void play_under_each_traffic() {
    const Experiment& experiment = solved_.experiment();
    const std::size_t policies = solved_.policies();
    found_.under.assign(experiment.cases.size(), std::vector<StressDays>(policies));
    for_each("playing what was solved", experiment.cases.size() * policies, [&](std::size_t index) {
      const Case& met = experiment.cases[index / policies];
      const std::size_t policy = index % policies;
      const auto belief = [&](const Case& one) {
        return experiment
            .belief(solved_.scenario(), solved_.scenario().traffic(one.traffic), experiment.policies[policy])
            .name;
      };
      if (&met != &solved_.given() && belief(met) == belief(solved_.given())) return;
      found_.under[index / policies][policy] =
          player(policy, solved_.shared_scenario(), met.traffic).play(experiment.days_of(met));
    });
  }

  void find_effects() {
    const Traffic& traffic = solved_.scenario().traffic(solved_.given().traffic);
    const auto take = [&](const std::string& source, const DaysWithoutSource& without) {
      std::vector<Estimate> falls(solved_.policies());
      for_each("playing without " + source, falls.size(), [&](std::size_t policy) {
        falls[policy] = cost_difference(
            own_days(policy),
            player(policy, without.scenario, traffic.name).play(solved_.days(), {.start = without.start_shift}));
      });
      // Beside given days, a key only counts for what they leave out, which may be nothing.
      const auto is_nothing = [](const Estimate& fall) { return fall.mean == 0 && fall.margin.value_or(0) == 0; };
      if (traffic.days.supply && source != "docks" && std::ranges::all_of(falls, is_nothing)) return;
      for (std::size_t policy = 0; policy < falls.size(); ++policy)
        found_.policies[policy].effects.push_back({source, falls[policy]});
    };
    for_each_source(solved_.scenario(), traffic, solved_.experiment().seed, solved_.days(), take);
  }

  void find_limits() {
    for_each("finding the limits", solved_.policies() * stress_ways, [&](std::size_t index) {
      find_limit(index / stress_ways, found_.policies[index / stress_ways].limits.at(index % stress_ways));
    });
  }

  void find_limit(std::size_t policy, StressLimit& limit) {
    constexpr std::int64_t pilot_part = 10;
    constexpr std::int64_t fewest_pilot_days = 50;
    StressPlayer playing = player(policy);
    const StressRange range = stress_range(limit.way, known_, as_is_);
    std::map<double, std::vector<FailingStop>> failing;
    LimitSearch search(
        [&](double number) {
          const StressDays played = playing.play(solved_.days(), worsening_of(limit.way, number));
          if (limit.way == StressWay::roads) failing[number] = failing_stops(known_, played);
          return share_on_time(policy, played);
        },
        range, target_);
    search.know(range.as_is, share_on_time(policy, own_days(policy)));
    if (const std::int64_t days = solved_.days() / pilot_part; playing.is_random() && days >= fewest_pilot_days) {
      search.begin_from(
          {[&](double number) { return share_on_time(policy, playing.play(days, worsening_of(limit.way, number))); },
           range, target_});
    }
    limit.number = search.limit();
    if (!rests_on_few_visits(as_is_, policy, target_)) limit.ci95 = search.interval();
    if (limit.way != StressWay::roads) return;
    failing[range.as_is] = failing_stops(known_, own_days(policy));
    const bool is_kept = keeps_target(as_is_.policies[policy], target_);
    found_.policies[policy].first_failures = failing.at(is_kept ? search.tried_at_limit() : range.as_is);
  }

  /// The same numbers for every policy, around the days as they are and the limits of the policies that the answer
  /// names.
  [[nodiscard]] std::vector<double> numbers_to_draw(std::size_t way) const {
    const StressRange range = stress_range(static_cast<StressWay>(way), known_, as_is_);
    double low = range.as_is;
    double high = range.as_is;
    for (const Rung& rung : stressed_rungs(as_is_)) {
      const double well_past = (keeps_target(as_is_.policies[rung.policy], target_) ? 5 : -5) * range.step;
      const double number = found_.policies[rung.policy].limits.at(way).number.value_or(range.as_is + well_past);
      low = std::min(low, number);
      high = std::max(high, number);
    }
    const double spare = std::max((high - low) / 3, range.step);
    low = std::max(low - spare, range.least);
    high += 2 * spare;
    const int steps = as_is_.random ? 8 : 60;  // On days that are all alike, the share falls in jumps.
    const double step = rounded_to_digits((high - low) / steps, 1);
    std::vector<double> numbers;
    for (auto count = std::llround((low - range.as_is) / step); numbers.empty() || numbers.back() < high; ++count)
      numbers.push_back(std::max(rounded_to_digits(range.as_is + static_cast<double>(count) * step, 12), range.least));
    return numbers;
  }

  void draw_curves() {
    for_each("drawing the curves", solved_.policies() * stress_ways, [&](std::size_t index) {
      const std::size_t policy = index / stress_ways;
      StressLimit& limit = found_.policies[policy].limits.at(index % stress_ways);
      StressPlayer playing = player(policy);
      for (const double number : numbers_to_draw(index % stress_ways))
        limit.curve.push_back(
            {number, share_on_time(policy, playing.play(solved_.days(), worsening_of(limit.way, number)))});
    });
  }

  const SolvedCase& solved_;
  const CaseRecord& known_;
  const CaseResult& as_is_;
  double target_;
  CaseStress found_;
  std::string task_;
  std::atomic<std::size_t> done_ = 0;
  std::size_t to_do_ = 1;
  std::mutex reporting_;
  std::atomic<bool> is_interrupted_ = false;
};

}  // namespace

CaseStress stress_case(const SolvedCase& solved, const CaseRecord& known, const CaseResult& as_is, double target,
                       bool with_curves) {
  return CaseStresser(solved, known, as_is, target).stress(with_curves);
}

}  // namespace tourloop
