#include "policies/solvers/exact/deadline_bound.hpp"

#include <algorithm>

namespace tourloop {

DeadlineBound::DeadlineBound(const Round& round, const RestBound& times, double horizon)
    : round_(round),
      times_(times),
      horizon_(horizon),
      top_speed_(round.top_speed()),
      home_due_(round.stops.front().due) {
  for (int place = 1; place <= round.size(); ++place) {
    const StopTerms& stop = round.stops[place];
    by_due_.push_back({place, stop.due_on_leaving(stop.min_stopover), stop.due_on_leaving(stop.stopover)});
  }
  std::ranges::stable_sort(by_due_, {}, &DueStop::hurried_due);
  if (const double lightest = round.lightest_weight(); lightest != never) least_weight_ = lightest;
  least_price_ = std::min(least_weight_, round.cheapest_cut());
}

double DeadlineBound::pace_from(double earliest) const {
  if (!round_.has_windows() || round_.has_timed_travel()) return 1;
  double fastest = 0;
  for (const SpeedProfile& speed : round_.speed_bounds())
    fastest = std::max(fastest, speed.range_between(earliest, horizon_).fastest);
  return top_speed_ / fastest;
}

void DeadlineBound::find_rests(StopSet open, double earliest, Rests& rests) const {
  const double pace = pace_from(earliest);
  // Only the first `count` of each array are written and read.
  std::array<const DueStop*, most_places> stops;  // NOLINT(*-member-init)
  std::array<int, most_places> places;            // NOLINT(*-member-init)
  std::array<double, most_places> ins;            // NOLINT(*-member-init)
  std::array<double, most_places> outs;           // NOLINT(*-member-init)
  std::size_t count = 0;
  for (const DueStop& stop : by_due_) {
    stops[count] = &stop;
    places[count] = stop.place;
    count += open >> stop.place & 1U;
  }
  if (count == 1) {
    const double home = pace * times_.least_time(places[0], 0);
    rests[places[0]] = {home, home, home, home - home_due_, home - home_due_};
    return;
  }
  places[count] = 0;
  std::fill_n(ins.begin(), count + 1, never);
  for (std::size_t from = 0; from < count; ++from) {
    for (std::size_t to = 0; to <= count; ++to)
      ins[to] = std::min(ins[to], times_.least_time(places[from], places[to]));
  }
  for (std::size_t from = 0; from < count; ++from) {
    double out = never;
    for (std::size_t to = 0; to <= count; ++to)
      out = std::min(out, times_.least_time(places[from], places[to]) - ins[to]);
    outs[from] = pace * out;
  }
  for (std::size_t to = 0; to <= count; ++to) ins[to] *= pace;

  // Each way on leaves out its own stop, and only counts that stop's leg out. First the dates before it, then those
  // after.
  struct Lateness {
    double hurried = -never;
    double unhurried = -never;
  };
  std::array<Lateness, most_places> by_date;
  Lateness most;
  Lateness last_due;
  Rest all{.road = ins[count]};
  for (std::size_t i = 0; i < count; ++i) {
    const StopTerms& stop = round_.stops[places[i]];
    rests[places[i]].hurried_lateness = most.hurried + outs[i];
    rests[places[i]].unhurried_lateness = most.unhurried + outs[i];
    all.road += ins[i] + outs[i];
    all.hurried_end += ins[i] + outs[i] + stop.min_stopover;
    all.unhurried_end += ins[i] + outs[i] + stop.stopover;
    last_due = {std::max(last_due.hurried, stops[i]->hurried_due + outs[i]),
                std::max(last_due.unhurried, stops[i]->unhurried_due + outs[i])};
    by_date[i] = {all.hurried_end - last_due.hurried, all.unhurried_end - last_due.unhurried};
    most = {std::max(most.hurried, by_date[i].hurried), std::max(most.unhurried, by_date[i].unhurried)};
  }
  all.hurried_end += ins[count];
  all.unhurried_end += ins[count];
  most = {all.hurried_end - home_due_, all.unhurried_end - home_due_};
  for (std::size_t i = count; i-- > 0;) {
    const StopTerms& stop = round_.stops[places[i]];
    Rest& rest = rests[places[i]];
    const double hurried = ins[i] + stop.min_stopover;
    const double unhurried = ins[i] + stop.stopover;
    rest = {all.road - ins[i], all.hurried_end - hurried, all.unhurried_end - unhurried,
            std::max(rest.hurried_lateness, most.hurried - hurried),
            std::max(rest.unhurried_lateness, most.unhurried - unhurried)};
    most = {std::max(most.hurried, by_date[i].hurried), std::max(most.unhurried, by_date[i].unhurried)};
  }
}

}  // namespace tourloop
