#include "policies/solvers/queues/queued_costs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "policies/solvers/evaluation/step_days.hpp"

namespace tourloop {
namespace {

/// In steps of one day over one stop: a call in the simulation of a day, and what a row takes beside its days.
constexpr double work_of_a_call = 10;
constexpr double work_of_a_row = 60;

int stop_at(const Plan& plan, int position) {
  return position < 0 || position == std::ssize(plan.order) ? 0 : plan.order[position];
}

double stay_on(std::size_t day, double stay, const FleetSample::Leg& leg) {
  return leg.stays == nullptr ? stay : stay * leg.stays[day];
}

}  // namespace

QueuedCosts::QueuedCosts(const DockedFleet& fleet, std::size_t days, std::uint64_t stream)
    : fleet_(fleet),
      sample_(fleet, days, stream),
      ticks_(fleet.scenario().unit),
      routes_(fleet.size()),
      spare_(fleet.size()),
      served_(fleet.size(), Served{{FleetSample::Row(sample_.size())}}),
      trial_(served_),
      first_docks_(fleet.scenario().docks.size() + 1),
      turns_(sample_.distinct_days() * fleet.size()) {
  for (const DockedRound& own : fleet.rounds) {
    for (const int docks : own.docks) {
      if (docks != no_docks) first_docks_[docks + 1] = fleet.scenario().docks[docks].count;
    }
  }
  std::partial_sum(first_docks_.begin(), first_docks_.end(), first_docks_.begin());
  free_from_.resize(first_docks_.back());
  for (std::size_t turn = 0; turn < turns_.size(); ++turn) turns_[turn] = turn % fleet.size();
}

double QueuedCosts::set(const FleetPlans& plans, double time_price) {
  time_price_ = time_price;
  changed_.clear();
  for (std::size_t vehicle = 0; vehicle < plans.size(); ++vehicle) {
    lay_out(vehicle, plans[vehicle], spare_[vehicle]);
    changed_.push_back(vehicle);
  }
  std::swap(routes_, spare_);
  cost_ = simulate();
  std::swap(served_, trial_);
  remembered_.reset();
  without_.reset();
  return cost_;
}

bool QueuedCosts::improve(const FleetPlans& plans) {
  changed_.clear();
  for (std::size_t vehicle = 0; vehicle < plans.size(); ++vehicle) {
    if (decide_alike(plans[vehicle], plan(vehicle))) continue;
    lay_out(vehicle, plans[vehicle], spare_[vehicle]);
    changed_.push_back(vehicle);
  }
  return !changed_.empty() && try_changes();
}

bool QueuedCosts::improve(std::size_t vehicle, const Plan& plan) {
  const Plan& known = routes_[vehicle].plan;
  const auto is_changed = [&](int position) {
    const int stop = plan.order[position];
    return stop != known.order[position] || plan.stopovers[stop] != known.stopovers[stop];
  };
  int position = 0;
  while (position < std::ssize(plan.order) && !is_changed(position)) ++position;
  if (plan.start == known.start && position > routes_[vehicle].last) {
    return position < std::ssize(plan.order) && improve_after_docks(vehicle, plan, position);
  }
  // Most orders are too dear even if they neither meet a queue nor cause one.
  if (plan.order != known.order && cost_alone(vehicle, plan, cost_ - cost_without(vehicle)) == never) return false;
  lay_out(vehicle, plan, spare_[vehicle]);
  changed_ = {vehicle};
  return try_changes();
}

FleetPlans QueuedCosts::plans() const {
  FleetPlans plans(routes_.size());
  std::ranges::transform(routes_, plans.begin(), &Route::plan);
  return plans;
}

double QueuedCosts::mean_queue() const {
  double queue = 0;
  for (const Served& own : served_) queue += own.queue;
  return queue / static_cast<double>(sample_.distinct_days());
}

double QueuedCosts::cost_alone(std::size_t vehicle, const Plan& plan, double limit) {
  set_out(vehicle, plan, clocks_);
  return finish(vehicle, plan, 0, clocks_, 0, limit);
}

double QueuedCosts::step(std::size_t vehicle, const Plan& plan, int position, Takes takes, const Clocks& before,
                         Clocks& after) {
  const Round& round = fleet_.rounds[vehicle].round;
  const int place = stop_at(plan, position);
  FleetSample::Leg leg = sample_.leg(vehicle, stop_at(plan, position - 1), place);
  StopTerms stop = takes == Takes::leg ? StopTerms{} : round.stops[place];
  if (takes != Takes::leg && place != 0) stop.min_stopover = plan.stopovers[place];
  if (takes == Takes::stop) {
    leg = {{0, leg.factors, nullptr, leg.stays}};
  } else {
    work_ += work_of_a_row + static_cast<double>(sample_.distinct_days() * (leg.speed == nullptr ? 1 : 2));
  }
  after.by_day.resize(sample_.size());
  const DaySums sums = step_days({leg.rows(), leg.speed, before.earliest, stop}, before.by_day, after.by_day);
  const double share = 1 / static_cast<double>(sample_.size());
  const double on_the_road = takes == Takes::stop ? 0 : std::max(sums.arrival * share - before.mean, 0.0);
  const double taken = std::max(sums.departure * share - before.mean, 0.0);
  after.mean = sums.departure * share;
  after.earliest = sums.earliest;
  return round.travel_cost * on_the_road + wage(vehicle) * taken + stop.cost_of_cut(stop.min_stopover) +
         stop.mean_cost_of_lateness(sums.tardiness, sums.late_days) * share;
}

double QueuedCosts::finish(std::size_t vehicle, const Plan& plan, int position, const Clocks& left, double cost,
                           double limit) {
  const auto cut_at = [&](int at) {
    const int stop = stop_at(plan, at);
    return stop == 0 ? 0 : fleet_.rounds[vehicle].round.stops[stop].cost_of_cut(plan.stopovers[stop]);
  };
  double cuts_to_come = 0;
  for (int later = position; later < std::ssize(plan.order); ++later) cuts_to_come += cut_at(later);
  for (const Clocks* before = &left; position <= std::ssize(plan.order); ++position, before = &clocks_) {
    cost += step(vehicle, plan, position, Takes::both, *before, clocks_);
    cuts_to_come -= cut_at(position);
    if (cost + cuts_to_come >= limit) return never;
  }
  return cost;
}

void QueuedCosts::summarise(Clocks& clocks) const {
  const DaySums sums = step_days({sample_.no_leg().rows(), nullptr, -never, StopTerms{}}, clocks.by_day, clocks.by_day);
  clocks.mean = sums.departure / static_cast<double>(sample_.size());
  clocks.earliest = sums.earliest;
}

void QueuedCosts::set_out(std::size_t vehicle, const Plan& plan, Clocks& left) const {
  left.by_day = sample_.start_delays(vehicle);
  for (double& time : left.by_day) time += plan.start;
  summarise(left);
}

void QueuedCosts::lay_out(std::size_t vehicle, const Plan& plan, Route& route) {
  const DockedRound& own = fleet_.rounds[vehicle];
  const int first = own.first_dock(plan.order);
  route.plan = plan;
  route.last = own.last_dock(plan.order);
  set_out(vehicle, plan, route.arrivals);
  route.cost = 0;
  for (int position = 0; position <= first; ++position)
    route.cost +=
        step(vehicle, plan, position, position < first ? Takes::both : Takes::leg, route.arrivals, route.arrivals);
  route.calls.clear();
  for (int position = first; position <= route.last; ++position) {
    const int stop = plan.order[position];
    route.calls.push_back({own.round.stops[stop], sample_.leg(vehicle, stop_at(plan, position - 1), stop),
                           plan.stopovers[stop], own.docks[stop]});
    if (position < route.last) route.cost += own.round.stops[stop].cost_of_cut(plan.stopovers[stop]);
  }
}

double QueuedCosts::simulate(std::optional<std::size_t> absent) {
  const auto days = static_cast<double>(sample_.distinct_days());
  for (Served& own : trial_) own.queue = own.cost_between = 0;
  for (std::size_t day = 0; day < sample_.distinct_days(); ++day) queue_up(day, absent);
  double cost = 0;
  for (std::size_t vehicle = 0; vehicle < routes_.size(); ++vehicle) {
    if (vehicle == absent) continue;
    const Route& route = routes_[vehicle];
    Served& own = trial_[vehicle];
    work_ += work_of_a_call * days * static_cast<double>(route.calls.size());
    if (!is_random()) std::ranges::fill(own.dockings.by_day, double{own.dockings.by_day.front()});
    summarise(own.dockings);
    own.cost_between = own.cost_between / days + wage(vehicle) * (own.dockings.mean - route.arrivals.mean);
    own.cost_after = served_[vehicle].cost_after;
    if (std::ranges::binary_search(changed_, vehicle) || own.dockings.by_day != served_[vehicle].dockings.by_day) {
      const double at_dock = step(vehicle, route.plan, route.last, Takes::stop, own.dockings, clocks_);
      own.cost_after = finish(vehicle, route.plan, route.last + 1, clocks_, at_dock, never);
    }
    cost += route.cost + own.cost_between + own.cost_after;
  }
  return cost;
}

void QueuedCosts::queue_up(std::size_t day, std::optional<std::size_t> absent) {
  const auto precedes = [](const Joining& a, const Joining& b) {
    return a.tick < b.tick || (a.tick == b.tick && a.vehicle < b.vehicle);
  };
  const std::size_t count = routes_.size();
  std::uint32_t* const turns = &turns_[day * count];
  joinings_.resize(count);
  Joining* const joinings = joinings_.data();
  for (std::size_t turn = 0; turn < count; ++turn) {
    const Route& route = routes_[turns[turn]];
    const double time = route.calls.front().stop.begin(route.arrivals.by_day[day]);
    const Joining joining{ticks_.of(time + fleet_.rounds[turns[turn]].leave), time, turns[turn]};
    std::size_t place = turn;
    for (; place > 0 && precedes(joining, joinings[place - 1]); --place) joinings[place] = joinings[place - 1];
    joinings[place] = joining;
  }
  for (std::size_t turn = 0; turn < count; ++turn) turns[turn] = joinings[turn].vehicle;
  for (double& free : free_from_) free = -never;
  for (std::size_t turn = 0; turn < count; ++turn) {
    while (joinings[turn].vehicle != absent) {
      Joining joining = joinings[turn];
      const std::vector<Call>& calls = routes_[joining.vehicle].calls;
      const Call& call = calls[joining.call];
      const double leave = fleet_.rounds[joining.vehicle].leave;
      double* const dock = std::min_element(free_from_.data() + first_docks_[call.docks],
                                            free_from_.data() + first_docks_[call.docks + 1]);
      const double docked = std::max(joining.time, *dock - leave);
      *dock = docked + stay_on(day, call.stay, call.leg) + leave;
      trial_[joining.vehicle].queue += docked - joining.time;
      if (&call == &calls.back()) {
        trial_[joining.vehicle].dockings.by_day[day] = docked;
        break;
      }
      go_on(joining, docked, day);
      std::size_t place = turn;
      for (; place + 1 < count && precedes(joinings[place + 1], joining); ++place)
        joinings[place] = joinings[place + 1];
      joinings[place] = joining;
    }
  }
}

void QueuedCosts::go_on(Joining& joining, double time, std::size_t day) {
  const DockedRound& own = fleet_.rounds[joining.vehicle];
  const std::vector<Call>& calls = routes_[joining.vehicle].calls;
  double& cost = trial_[joining.vehicle].cost_between;
  do {
    const Call& call = calls[joining.call++];
    const Service service = call.stop.serve(time, stay_on(day, call.stay, call.leg));
    const FleetSample::Leg& leg = calls[joining.call].leg;
    const double work = leg.work(day);
    time = leg.speed == nullptr ? service.completion + work : leg.speed->arrival(service.completion, work);
    cost += call.stop.cost_of_lateness(service.tardiness) + own.round.travel_cost * (time - service.completion);
  } while (calls[joining.call].docks == no_docks);
  joining.time = calls[joining.call].stop.begin(time);
  joining.tick = ticks_.of(joining.time + own.leave);
}

bool QueuedCosts::try_changes() {
  for (const std::size_t vehicle : changed_) std::swap(routes_[vehicle], spare_[vehicle]);
  const double cost = simulate();
  if (!lowers(cost)) {
    for (const std::size_t vehicle : changed_) std::swap(routes_[vehicle], spare_[vehicle]);
    return false;
  }
  cost_ = cost;
  std::swap(served_, trial_);
  remembered_.reset();
  if (without_ && changed_ != std::vector{without_->first}) without_.reset();
  return true;
}

bool QueuedCosts::improve_after_docks(std::size_t vehicle, const Plan& plan, int first_change) {
  Route& route = routes_[vehicle];
  Served& own = served_[vehicle];
  if (std::exchange(remembered_, vehicle) != vehicle) {
    left_at_.resize(std::max(left_at_.size(), plan.order.size()));
    cost_so_far_.resize(left_at_.size());
    cost_so_far_[route.last] = step(vehicle, route.plan, route.last, Takes::stop, own.dockings, left_at_[route.last]);
    for (int position = route.last + 1; position < std::ssize(plan.order); ++position) {
      cost_so_far_[position] = cost_so_far_[position - 1] + step(vehicle, route.plan, position, Takes::both,
                                                                 left_at_[position - 1], left_at_[position]);
    }
  }
  const double after =
      finish(vehicle, plan, first_change, left_at_[first_change - 1], cost_so_far_[first_change - 1], own.cost_after);
  if (!lowers(cost_ - own.cost_after + after)) return false;
  cost_ = std::max(cost_ - own.cost_after, 0.0) + after;
  own.cost_after = after;
  route.plan = plan;
  remembered_.reset();
  if (without_ && without_->first != vehicle) without_.reset();
  return true;
}

double QueuedCosts::cost_without(std::size_t vehicle) {
  if (!without_ || without_->first != vehicle) {
    changed_.clear();
    without_ = {vehicle, simulate(vehicle)};
  }
  return without_->second;
}

}  // namespace tourloop
