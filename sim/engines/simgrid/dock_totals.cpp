#include "sim/engines/simgrid/dock_totals.hpp"

#include <algorithm>
#include <vector>

namespace tourloop {
namespace {

/// One vehicle's stop at a place with docks.
struct DockedStop {
  const std::vector<StopTimes>* days;
  StopTerms terms;
  double leave;
};

/// The most that are in a queue at once, given when each joins and leaves it. Sorts both.
int most_at_once(std::vector<double>& joins, std::vector<double>& ends) {
  std::ranges::sort(joins);
  std::ranges::sort(ends);
  int most = 0;
  for (int joined = 0, gone = 0; joined < std::ssize(joins); ++joined) {
    while (gone < joined && ends[gone] <= joins[joined]) ++gone;
    most = std::max(most, joined + 1 - gone);
  }
  return most;
}

DockTotals totals_of_place(const std::vector<DockedStop>& stops, const DockTicks& ticks) {
  DockTotals totals;
  std::vector<double> joins;
  std::vector<double> ends;
  for (std::size_t day = 0; !stops.empty() && day < stops.front().days->size(); ++day) {
    double first = never;
    double last = -never;
    joins.clear();
    ends.clear();
    for (const DockedStop& stop : stops) {
      const StopTimes& times = (*stop.days)[day];
      const double join = stop.terms.begin(times.arrival) + stop.leave;
      const double completion = times.completion + stop.leave;
      first = std::min(first, join);
      last = std::max(last, completion);
      totals.queue += times.queue;
      totals.longest_queue = std::max(totals.longest_queue, times.queue);
      totals.taken += completion - (join + times.queue);
      if (times.queue == 0) continue;
      joins.push_back(ticks.of(join));
      ends.push_back(ticks.of(join + times.queue));
    }
    totals.visits += std::ssize(stops);
    totals.queued_visits += std::ssize(joins);
    totals.open += last - first;
    if (std::ssize(joins) > totals.most_queueing)
      totals.most_queueing = std::max(totals.most_queueing, most_at_once(joins, ends));
  }
  return totals;
}

}  // namespace

void add_dock_totals(std::span<const World> worlds, std::span<const StopLog> logs, Outcomes& fleet) {
  const Scenario& scenario = worlds.front().fleet();
  std::vector<std::vector<DockedStop>> places(scenario.docks.size());
  for (std::size_t vehicle = 0; vehicle < worlds.size(); ++vehicle) {
    const StopLog& log = logs[vehicle];
    for (int stop = 0; stop < std::ssize(log.docks); ++stop) {
      if (log.docks[stop] == no_docks) continue;
      const StopTerms terms = StopTerms::of(worlds[vehicle].scenario(), stop);
      places[log.docks[stop]].push_back({&log.times[stop], terms, worlds[vehicle].leave()});
      StopTotals& totals = fleet.vehicles[vehicle].stops[stop];
      totals.wait = totals.queue = 0;
      for (const StopTimes& times : log.times[stop]) {
        totals.wait += terms.begin(times.arrival) - times.arrival;
        totals.queue += times.queue;
      }
    }
  }
  fleet.docks.clear();
  for (const auto& stops : places) fleet.docks.push_back(totals_of_place(stops, DockTicks(scenario.unit)));
}

}  // namespace tourloop
