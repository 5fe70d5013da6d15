#include "policies/solvers/exact/curve.hpp"

namespace tourloop {

Rounding::Rounding(const Round& round)
    : duration_(round.rough_duration()), level_slope_(round.duration_cost * (1 + 1e-13)) {
  const double cheapest = round.cheapest_time();
  if (cheapest != never) least_value_ = cheapest * of_time(0);
  const double dearest_cut = std::ranges::max(round.stops, {}, &StopTerms::stopover_cost).stopover_cost;
  steep_slope_ = 4 * (dearest_cut + round.duration_cost + round.travel_cost);
}

Curve with_tardiness(Curve curve, const StopTerms& stop, CurveBuilder& out) {
  out.begin(curve.front().value);
  std::size_t i = 1;
  for (; i + 1 < curve.size() && curve[i].from < stop.due; ++i) out.add(curve[i]);
  if (stop.due == never) return out.finish();
  const auto add_until = [&](const Piece& own, double end) {
    out.add({own.from, curve[i - 1].at(own.from) + own.value, curve[i - 1].slope + own.slope});
    for (; curve[i].from < end; ++i)
      out.add({curve[i].from, curve[i].value + own.at(curve[i].from), curve[i].slope + own.slope});
  };
  Piece late{stop.due, 0, stop.weight};
  if (stop.jumps()) {
    const double jump = stop.due + stop.grace() / 2;
    add_until({stop.due, 0, stop.weight + std::min(out.rounding().steep_slope(), stop.late_cost / stop.grace())}, jump);
    late = {jump, late.at(jump) + stop.late_cost, stop.weight};
  }
  add_until(late, far_time);
  return out.finish();
}

Curve with_waiting(Curve curve, double ready, CurveBuilder& out) {
  if (ready <= curve[1].from) return curve;
  std::size_t i = piece_at(curve, ready);
  const double when_ready = curve[i].at(ready);
  out.begin(when_ready);
  out.add({ready, when_ready, curve[i].slope});
  for (++i; i + 1 < curve.size(); ++i) out.add(curve[i]);
  return out.finish();
}

Curve before_leg(Curve arriving, const SpeedProfile& speed, double work, double travel_cost, CurveBuilder& out) {
  const auto changes = speed.changes();
  const auto change_time = [&](std::size_t i) { return i < changes.size() ? changes[i].time : far_time; };
  out.begin(arriving.front().value + travel_cost * work);

  // Both ends of the leg slide forwards by equal work, from one speed change or bend of the curve to the next.
  double arrival = std::min(change_time(0), arriving[1].from);
  if (arrival >= far_time) return out.finish();
  double departure = arrival - work;
  std::size_t after_departure = 0;
  std::size_t after_arrival = 0;
  std::size_t piece = 0;
  while (true) {
    while (change_time(after_departure) <= departure) ++after_departure;
    while (change_time(after_arrival) <= arrival) ++after_arrival;
    while (arriving[piece + 1].from <= arrival) ++piece;
    const double leaving_speed = speed.speed_before(after_departure);
    const double arriving_speed = speed.speed_before(after_arrival);
    const double stretch = leaving_speed / arriving_speed;
    out.add({departure, arriving[piece].at(arrival) + travel_cost * (arrival - departure),
             arriving[piece].slope * stretch + travel_cost * (stretch - 1)});

    const double next_departure = change_time(after_departure);
    const double next_arrival = std::min(change_time(after_arrival), arriving[piece + 1].from);
    if (next_departure >= far_time && next_arrival >= far_time) return out.finish();
    const double departure_work = (next_departure - departure) * leaving_speed;
    const double arrival_work = (next_arrival - arrival) * arriving_speed;
    departure = departure_work <= arrival_work ? next_departure : departure + arrival_work / leaving_speed;
    arrival = arrival_work <= departure_work ? next_arrival : arrival + departure_work / arriving_speed;
  }
}

}  // namespace tourloop
