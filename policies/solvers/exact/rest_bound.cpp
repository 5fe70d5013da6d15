#include "policies/solvers/exact/rest_bound.hpp"

#include <bit>
#include <limits>

namespace tourloop {

RestBound::RestBound(const Round& round)
    : round_(round),
      least_times_(round.works),
      cheapest_cut_(round.cheapest_cut()),
      leaving_shares_(round.stops.size(), never) {
  const double top_speed = round.top_speed();
  for (int from = 0; from <= round.size(); ++from) {
    if (from > 0) least_times_[round.leg(from, from)] = never;
    for (int to = 0; to <= round.size(); ++to) {
      least_times_[round.leg(from, to)] /=
          round.has_timed_travel() ? round.speed(from, to).range_between(-never, never).fastest : top_speed;
    }
  }
  find_shortest_ways();
  const int stops = round.size();
  // A leg takes at least the shortest leg into its end, plus the least by which any leg from its start exceeds such a
  // shortest one. A tour enters and leaves each stop once, so these shares add up to a bound on its time on the road.
  std::vector<double> shortest_in(stops + 1, never);
  for (int from = 1; from <= stops; ++from) {
    for (int to = 0; to <= stops; ++to) {
      if (from != to) shortest_in[to] = std::min(shortest_in[to], least_time(from, to));
    }
  }
  for (int from = 1; from <= stops; ++from) {
    for (int to = 0; to <= stops; ++to) {
      if (from != to) leaving_shares_[from] = std::min(leaving_shares_[from], least_time(from, to) - shortest_in[to]);
    }
  }
  shortest_return_ = shortest_in[0];

  for (int place = 1; place <= stops && stops > 1; ++place) {
    const StopTerms& stop = round.stops[place];
    const double cut = stop.longest_cut();
    by_smith_.push_back({.place = place,
                         .weight = stop.weight,
                         .late_cost = stop.late_cost,
                         .grace = stop.grace(),
                         .due = std::min(stop.due_on_leaving(stop.min_stopover), std::numeric_limits<double>::max()),
                         .ready = stop.ready + stop.min_stopover,
                         .busy = shortest_in[place] + stop.min_stopover,
                         .road = shortest_in[place] + leaving_shares_[place],
                         .cut = cut,
                         .late_cut = stop.stay_counts() ? cut : 0});
  }
  // Smith's rule: ascending time over weight gives the least weighted sum of completions, for any subset.
  std::ranges::stable_sort(by_smith_, {},
                           [](const OpenStop& stop) { return stop.weight == 0 ? never : stop.busy / stop.weight; });
  for (std::size_t rank = 0; rank < by_smith_.size(); ++rank) {
    const auto place = static_cast<unsigned>(by_smith_[rank].place);
    for (unsigned byte = 0; byte < 256; ++byte) smith_bits_[place / 8][byte] |= (byte >> place % 8 & 1U) << rank;
  }
}

/// Floyd and Warshall's algorithm, as a detour can be shorter than the direct leg.
void RestBound::find_shortest_ways() {
  const int stops = round_.size();
  for (int from = 0; from <= stops; ++from) {
    for (int to = 0; to <= stops; ++to) ways_.push_back(least_time(from, to) + round_.stops[to].min_stopover);
  }
  for (int via = 1; via <= stops; ++via) {
    for (int from = 1; from <= stops; ++from) {
      for (int to = 0; to <= stops; ++to) {
        double& way = ways_[round_.leg(from, to)];
        way = std::min(way, ways_[round_.leg(from, via)] + ways_[round_.leg(via, to)]);
      }
    }
  }
}

/// Lateness is first bounded with every stopover at its shortest, for free, in two ways:
///
/// - straight: no stop is completed sooner than by going there at once.
/// - queued: tardiness is at least completion − due, and Smith's order makes the weighted sum of that least. This holds
///   for any subset, so a stop joins the queue only if it would be late there. The others keep their straight bound.
///
/// Each `_cuts` term then adds what the free cuts hid: a unit of time is either cut or late, and costs at least the
/// lower price. One cut can serve several stops, so only the largest such term counts.
double RestBound::total_from(const Label& label, int at, StopSet open, double limit) const {
  const double* ways = &ways_[round_.leg(at, 0)];
  const double hurry = label.unhurried - label.earliest;  // What the stops behind can still be cut by.
  const double cut_price = hurry > 0 ? std::min(label.price, cheapest_cut_) : cheapest_cut_;
  double road = leaving_shares_[at] + shortest_return_;
  double busy = shortest_return_;
  double cuttable = 0;
  double home = label.earliest + ways[0];
  double flat = 0;
  double straight = 0;
  double straight_cuts = 0;
  double queued = 0;
  double queue_end = label.earliest;
  double queued_weight = 0;

  // Three bytes hold the 20 stops that an optimal plan is offered for.
  StopSet left = smith_bits_[0][open & 0xffU] | smith_bits_[1][open >> 8U & 0xffU] | smith_bits_[2][open >> 16U];
  for (; left != 0; left &= left - 1) {
    const OpenStop& stop = by_smith_[std::countr_zero(left)];
    road += stop.road;
    busy += stop.busy;
    cuttable += stop.cut;
    const double completion = std::max(label.earliest + ways[stop.place], stop.ready);
    home = std::max(home, completion + ways_[round_.leg(stop.place, 0)]);
    const double late = std::max(completion - stop.due, 0.0);
    straight += stop.weight * late;
    flat += late > stop.grace ? stop.late_cost : 0;
    const double uncut_late = label.unhurried + ways[stop.place] + stop.late_cut - stop.due;
    straight_cuts = std::max(straight_cuts, std::min(cut_price, stop.weight) * std::max(uncut_late - late, 0.0));
    if (label.cost + straight + flat > limit) return label.cost + straight + flat;
    const double queued_late = queue_end + stop.busy - stop.due;
    // A factor, as a branch here can't be predicted.
    const double joins = queued_late > 0 ? 1 : 0;
    queue_end += joins * stop.busy;
    queued_weight += joins * stop.weight;
    queued += stop.weight * (queued_late > 0 ? queued_late : late);
  }

  const StopTerms& end = round_.stops.front();
  home = std::max(home, label.earliest + busy);
  const double uncut_home = label.unhurried + busy + cuttable;
  const double home_late = std::max(home - end.due, 0.0);
  const double wage = round_.duration_cost * (home - round_.time);
  const double home_cuts = std::max(std::min(cut_price, end.weight) * std::max(uncut_home - end.due - home_late, 0.0),
                                    std::min(cut_price, round_.duration_cost) * (uncut_home - home));
  const double queued_cuts = std::min(label.price, queued_weight) * hurry;
  const double tardiness =
      std::max(straight + std::max(straight_cuts, home_cuts), queued + std::max(queued_cuts, home_cuts));
  return label.cost + round_.travel_cost * road + end.cost_of_lateness(home_late) + tardiness + flat + wage;
}

}  // namespace tourloop
