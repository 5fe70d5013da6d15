#include "policies/solvers/exact/tour_ends.hpp"

namespace tourloop {

OwnedCurve home_curve(const Round& round, double wage_from) {
  const OwnedCurve wage = round.duration_cost == 0
                              ? level_curve(0)
                              : OwnedCurve{{-far_time, 0, 0}, {wage_from, 0, round.duration_cost}, curve_end};
  CurveBuilder builder{Rounding(round)};
  const Curve home = with_tardiness(wage, round.stops.front(), builder);
  return {home.begin(), home.end()};
}

double wage_origin(const Round& round) {
  if (round.duration_cost == 0) return -far_time;
  double longest_tour = 0;
  double first_bend = round.time;
  for (int to = 0; to <= round.size(); ++to) {
    double longest_leg = 0;
    for (int from = 0; from <= round.size(); ++from) longest_leg = std::max(longest_leg, round.work(from, to));
    const StopTerms& stop = round.stops[to];
    longest_tour += longest_leg + stop.stopover;
    first_bend = std::min({first_bend, stop.due, stop.ready == -never ? never : stop.ready});
  }
  for (const SpeedProfile& speed : round.speed_bounds()) {
    if (!speed.constant()) first_bend = std::min(first_bend, speed.changes().front().time);
  }
  // A bend long before the start is passed over, as the wage since then would cost the curves their digits.
  constexpr double most_tours_back = 10;
  return std::max(first_bend, round.time - most_tours_back * longest_tour) - 1.2 * std::max(longest_tour, 1.0);
}

double best_start(const Round& round, const Rounding& rounding, Curve leaving) {
  const double leeway = round.useful_leeway();
  double best = 0;
  double least = value_at(leaving, round.time);
  const auto consider = [&](double start) {
    const double time = round.time + start;
    const double value = value_at(leaving, time);
    const double cost = value - round.duration_cost * start;
    if (start <= 0 || cost >= least - 4 * rounding.of_value(value, round.duration_cost + round.travel_cost, time))
      return;
    best = start;
    least = cost;
  };
  for (std::size_t i = piece_at(leaving, round.time) + 1; leaving[i].from <= round.time + leeway; ++i) {
    const Piece& piece = leaving[i];
    // Before a jump, rounding must not put the start on the wrong side.
    const double just_before = piece.from - 4 * rounding.of_time(piece.from);
    const bool jumps = piece.value - leaving[i - 1].at(piece.from) > 1e-9 * piece.value;
    consider(std::min((jumps ? just_before : piece.from) - round.time, leeway));
  }
  consider(leeway);
  return best;
}

}  // namespace tourloop
