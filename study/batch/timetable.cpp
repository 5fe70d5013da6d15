#include "study/batch/timetable.hpp"

#include <algorithm>
#include <atomic>
#include <thread>

#include "analysis/statistics/tolerance_interval.hpp"
#include "base/parallel.hpp"
#include "policies/solvers/queues/fleet_evaluation.hpp"
#include "sim/engines/simgrid/docked_engine.hpp"
#include "study/batch/simulator.hpp"

namespace tourloop {
namespace {

/// The least of `values` that at least `percent` of them don't exceed. It reorders them.
double percentile_of(std::vector<double>& values, std::int64_t percent) {
  const auto place = values.begin() + (std::ssize(values) * percent + 99) / 100 - 1;
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// One stop on the days that are played again, on its vehicle's own clock.
struct StopDays {
  std::vector<double> arrivals;
  std::vector<double> queues;  ///< None without docks.
};

void note_docked_days(const FleetPlay& fleet, DayRange days, std::vector<std::vector<StopDays>>& stops) {
  const std::vector<StopLog> logs = log_docked_days(fleet, days.first, static_cast<int>(days.size()));
  for (std::size_t position = 0; position < logs.size(); ++position) {
    for (std::size_t stop = 0; stop < stops[position].size(); ++stop) {
      const std::vector<StopTimes>& times = logs[position].times[stop];
      std::ranges::transform(times, stops[position][stop].arrivals.begin() + days.first, &StopTimes::arrival);
      std::ranges::transform(times, stops[position][stop].queues.begin() + days.first, &StopTimes::queue);
    }
  }
}

/// By the position of the round in the policy's sharing, then by that round's own stop number.
std::vector<std::vector<StopDays>> replayed_stops(const SolvedCase& solved, std::size_t policy, std::int64_t days) {
  const Experiment& experiment = solved.experiment();
  const std::string task = "timing the stops of " + experiment.policies[policy];
  const bool has_docks = !solved.scenario().docks.empty();
  std::vector<std::vector<StopDays>> stops;
  for (const World& world : solved.sharing(policy).worlds) {
    stops.emplace_back(world.scenario().size(),
                       StopDays{std::vector<double>(days), std::vector<double>(has_docks ? days : 0)});
  }
  const auto note_visits = [&](const PlayedTour& tour) {
    for (const Visit& visit : tour.visits) stops[tour.position][visit.stop].arrivals[tour.day] = visit.arrival;
  };
  // The queues of the run's own chunks may still be known.
  const int at_once = has_docks && experiment.origin(policy).built_in ? chunk_days(solved.scenario(), experiment.engine)
                                                                      : solved.days_to_replay_at_once();
  std::atomic<std::int64_t> next = 0;
  parallel_ranges(thread_count(), 1, [&](std::size_t worker, std::size_t /*end*/) {
    const auto more = [&] {
      const std::int64_t first = std::min(next.fetch_add(at_once), days);
      if (worker == 0 && experiment.progress) {
        experiment.progress(task, static_cast<double>(first) / static_cast<double>(days));
      }
      return DayRange{first, std::min(first + at_once, days)};
    };
    try {
      const FleetPlay fleet = solved.fleet_play(policy, DayPurpose::replay);
      if (!has_docks) return play_tours(fleet, more, note_visits);
      for (DayRange range = more(); range.size() > 0; range = more()) note_docked_days(fleet, range, stops);
    } catch (...) {
      next = days;  // So that the other threads stop too.
      throw;
    }
  });
  return stops;
}

PlannedTour::Band band_of(std::vector<double> arrivals, double leave) {
  return {percentile_of(arrivals, 5) + leave, percentile_of(arrivals, 50) + leave, percentile_of(arrivals, 95) + leave};
}

/// When service begins on each day, on the fleet's clock. It is added up as from visits.csv, to the same last digit.
std::vector<double> beginnings_of(const World& world, int stop, const StopDays& days) {
  const StopTerms terms = StopTerms::of(world.scenario(), stop);
  std::vector<double> beginnings(days.arrivals.size());
  for (std::size_t day = 0; day < beginnings.size(); ++day) {
    const double arrival = days.arrivals[day];
    const double wait = terms.begin(arrival) - arrival;
    beginnings[day] = arrival + world.leave() + wait + (days.queues.empty() ? 0 : days.queues[day]);
  }
  return beginnings;
}

/// Gives each vehicle's tour under `policy` its bands and its promises. Certain days need no margin for chance.
void time_tours(const SolvedCase& solved, std::size_t policy, std::int64_t days, bool random,
                std::vector<PlannedTour>& tours) {
  const auto held = days_to_hold(solved.experiment().promise, days);
  for (std::size_t vehicle = 0; vehicle < tours.size(); ++vehicle) {
    tours[vehicle].arrivals.assign(solved.recorded_stops()[vehicle].size(), {});
    tours[vehicle].promises.assign(held || !random ? tours[vehicle].arrivals.size() : 0, {});
  }
  const Sharing& sharing = solved.sharing(policy);
  const std::vector<std::vector<StopDays>> stops = replayed_stops(solved, policy, days);
  for (std::size_t position = 0; position < stops.size(); ++position) {
    const World& world = sharing.worlds[position];
    PlannedTour& tour = tours[world.index()];
    for (int stop = 0; stop < std::ssize(stops[position]); ++stop) {
      const int recorded = sharing.numbers[position][stop];
      tour.arrivals[recorded] = band_of(stops[position][stop].arrivals, world.leave());
      if (tour.promises.empty()) continue;
      std::vector<double> beginnings = beginnings_of(world, stop, stops[position][stop]);
      const auto [from, to] = narrowest_interval(beginnings, held.value_or(days));
      tour.promises[recorded] = {from, to};
    }
  }
}

/// By the fleet's stop numbers; none without docks.
std::vector<double> timetable_queues(const SolvedCase& solved, std::size_t policy, const FleetStrategy& strategies) {
  if (solved.scenario().docks.empty()) return {};
  const Experiment& experiment = solved.experiment();
  const std::string& name = experiment.policies[policy];
  const std::string task = "timing the queues of " + name;
  const auto check_in = [&, caller = std::this_thread::get_id()] {
    if (experiment.progress && std::this_thread::get_id() == caller) experiment.progress(task, 0);
  };
  return mean_queues(solved.sharing(policy).rounds, strategies, solved.given().traffic,
                     experiment.origin(policy).built_in ? "" : name, check_in);
}

}  // namespace

void add_planned_tours(const SolvedCase& solved, CaseRecord& record) {
  const Experiment& experiment = solved.experiment();
  for (std::size_t policy = 0; policy < solved.policies(); ++policy) {
    const std::string& name = experiment.policies[policy];
    for (std::size_t vehicle = 0; vehicle < solved.vehicles(); ++vehicle) {
      rounds_in(record)[vehicle].timetables.emplace_back();
    }
    if (solved.is_bound(policy)) continue;
    const std::vector<World>& worlds = solved.sharing(policy).worlds;
    std::vector<Roads> roads;
    roads.reserve(worlds.size());
    for (const World& world : worlds) {
      const Scenario& round = world.scenario();
      const Traffic& simulated = round.traffic(solved.given().traffic);
      roads.emplace_back(round, experiment.belief ? experiment.belief(round, simulated, name) : simulated);
    }
    const FleetPlay fleet = solved.fleet_play(policy, DayPurpose::trial);
    const std::vector<double> queues = timetable_queues(solved, policy, fleet.strategies);
    FleetDay trial(fleet);
    trial.play_mean(roads, queues);
    for (std::size_t position = 0; position < worlds.size(); ++position) {
      PlannedTour& tour = rounds_in(record)[worlds[position].index()].timetables.back();
      tour.plan = solved.renumbered(policy, position, trial.tours()[position].visits());
      delay(tour.plan, worlds[position].leave());
      if (queues.empty()) continue;
      for (const int stop : solved.recorded_stops()[worlds[position].index()]) tour.queues.push_back(queues[stop]);
    }
  }
}

void add_arrival_bands(const SolvedCase& solved, std::int64_t days, CaseRecord& record) {
  const std::span<CaseRecord> rounds = rounds_in(record);
  std::vector<std::vector<PlannedTour>> by_policy(solved.policies());
  for (std::size_t policy = 0; policy < solved.policies(); ++policy) {
    for (const CaseRecord& round : rounds) by_policy[policy].push_back(round.timetables[policy]);
    if (solved.is_bound(policy)) continue;
    time_tours(solved, policy, std::min(days, most_days_for_bands(record)), record.random, by_policy[policy]);
  }
  for (std::size_t policy = 0; policy < solved.policies(); ++policy) {
    for (std::size_t vehicle = 0; vehicle < rounds.size(); ++vehicle)
      rounds[vehicle].timetables[policy] = std::move(by_policy[policy][vehicle]);
  }
}

}  // namespace tourloop
