#include "policies/solvers/routing/sampled_route.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

namespace tourloop {

/// Some steps in a row, which the days take in one go.
class SampledRoute::Steps {
 public:
  Steps(RouteCosting& costing, const Call& before)
      : costing_(costing),
        share_(1 / static_cast<double>(costing.days.size())),
        travel_cost_(costing.problem.round().travel_cost),
        at_(before.place),
        earliest_(costing.problem.round().has_windows() ? std::optional(before.earliest) : std::nullopt),
        departure_(before.departure),
        cost_(before.cost),
        pace_(before.pace) {}

  void add(int place, double stopover) { add(costing_.step_into(std::exchange(at_, place), place, stopover)); }
  void add_end(int vehicle) { add(costing_.step_to_end(at_, vehicle)); }
  void take(std::span<const float> left, float* rows) {
    step_days(std::span(costing_.spare.packed).first(count_), earliest_, left, rows, costing_.spare.sums.data());
  }

  /// Sets the means of the call of each step in turn.
  void write_next(Call& call) {
    const RouteCosting::Step& step = *costing_.spare.steps[written_];
    const DaySums& sums = costing_.spare.sums[written_++];
    call.arrival = sums.arrival * share_;
    call.earliest = sums.earliest;
    call.work = step.work;
    double on_the_road = step.work;
    if (step.packed.speed != nullptr) {
      on_the_road = std::max(call.arrival - departure_, 0.0);
      if (step.work != 0) pace_ = on_the_road / step.work;
    }
    call.pace = pace_;
    call.departure = departure_ = sums.departure * share_;
    call.late_weight = step.weight * sums.late_days * share_;
    call.cost = cost_ = cost_ + travel_cost_ * on_the_road + step.cost_of_cut +
                        (step.weight * sums.tardiness + step.late_cost * sums.late_days) * share_;
  }
  /// Of the steps that are written.
  [[nodiscard]] double effort() const { return costing_.step_effort * static_cast<double>(written_); }

 private:
  void add(const RouteCosting::Step& step) {
    costing_.spare.steps[count_] = &step;
    costing_.spare.packed[count_++] = &step.packed;
  }

  RouteCosting& costing_;
  double share_;
  double travel_cost_;
  int at_;
  std::optional<double> earliest_;
  double departure_;
  double cost_;
  double pace_;
  std::size_t count_ = 0;
  std::size_t written_ = 0;
};

SampledRoute::SampledRoute(RouteCosting& costing, int vehicle) : costing_(&costing), days_(costing.days.size()) {
  clear(vehicle);
}

void SampledRoute::clear(int vehicle) {
  vehicle_ = vehicle;
  start_ = 0;
  order_.clear();
  calls_ = {{.place = terms().depot}, {.place = terms().end}};
  first_changed_ = -1;
}

StopTerms SampledRoute::terms_at(int position) const {
  StopTerms stop = position == size() ? costing_->end_of(vehicle_) : costing_->stop(order_[position]);
  stop.min_stopover = at(position).stopover;
  return stop;
}

const SpeedProfile* SampledRoute::speed_into(int position) const {
  const Round& round = costing_->problem.round();
  if (!round.has_windows() || (position == size() && !terms().returns)) return nullptr;
  const SpeedProfile& speed = round.speed(at(position - 1).place, at(position).place);
  return speed.constant() ? nullptr : &speed;
}

const float* SampledRoute::stays_at(int position) const {
  return position == size() ? nullptr : costing_->days.stays(order_[position]);
}

bool SampledRoute::chooses_start() const {
  return terms().leeway > 0 && (wage() > 0 || !costing_->problem.round().later_is_never_cheaper());
}

void SampledRoute::assign(const Order& order, std::span<const double> stopovers) {
  int same = 0;
  while (same < std::min<std::ptrdiff_t>(size(), std::ssize(order)) && order[same] == order_[same] &&
         stopovers[order[same]] == at(same).stopover)
    ++same;
  first_changed_ = std::min(first_changed_, same);
  order_ = order;
  calls_.resize(order.size() + 2);
  for (int position = same; position < size(); ++position) {
    calls_[position + 1].place = order[position];
    calls_[position + 1].stopover = stopovers[order[position]];
  }
  calls_.back() = {.place = terms().end};
}

void SampledRoute::insert(int position, int stop, double stopover) {
  order_.insert(order_.begin() + position, stop);
  calls_.insert(calls_.begin() + position + 1, {.place = stop, .stopover = stopover});
  first_changed_ = std::min(first_changed_, position);
}

void SampledRoute::set_stopover(int position, double stopover) {
  if (std::exchange(calls_[position + 1].stopover, stopover) != stopover)
    first_changed_ = std::min(first_changed_, position);
}

void SampledRoute::set_start(double start) {
  start = std::clamp(start, 0.0, terms().leeway);
  if (std::exchange(start_, start) != start) first_changed_ = -1;
}

void SampledRoute::count_start() {
  const std::span<const float> delays = costing_->days.starts();
  const double planned = terms().leave + start_;
  std::ranges::transform(delays, rows_.begin(), [&](float delay) { return delay + static_cast<float>(planned); });
  calls_.front().departure = planned + std::reduce(delays.begin(), delays.end(), 0.0) / static_cast<double>(days_);
  calls_.front().earliest = std::ranges::min(row(-1));
  costing_->effort += 2 * costing_->step_effort;
}

bool SampledRoute::recount(double limit) {
  if (first_changed_ > size()) return true;
  if (rows_.size() < calls_.size() * days_) rows_.resize(calls_.size() * days_);
  first_own_row_ = std::min(first_own_row_, first_changed_);
  if (first_changed_ < 0) count_start();
  constexpr int steps_between_checks = 8;
  const int most_steps = limit == never ? RouteCosting::Workspace::most_steps : steps_between_checks;
  int position = std::max(first_changed_, 0);
  while (position <= size() && !(at(position - 1).cost > limit)) {
    const int end = std::min(position + most_steps, size() + 1);
    Steps steps(*costing_, at(position - 1));
    for (const Call& call : std::span(calls_).subspan(position + 1, std::min(end, size()) - position))
      steps.add(call.place, call.stopover);
    if (end > size()) steps.add_end(vehicle_);
    steps.take(row(position - 1), &rows_[(position + 1) * days_]);
    for (; position < end && !(at(position - 1).cost > limit); ++position) steps.write_next(calls_[position + 1]);
    costing_->effort += steps.effort();
  }
  first_changed_ = position;
  if (position <= size()) return false;
  find_slopes();
  return true;
}

void SampledRoute::copy_calls_of(const SampledRoute& other) {
  start_ = other.start_;
  order_ = other.order_;
  calls_ = other.calls_;
  first_changed_ = other.first_changed_;
}

void SampledRoute::save_to(SampledRoute& kept) {
  assert(first_changed_ > size());
  kept.copy_calls_of(*this);
  const std::size_t first = (first_own_row_ + 1) * days_;
  const std::size_t end = calls_.size() * days_;
  if (kept.rows_.size() < end) kept.rows_.resize(end);
  std::copy_n(rows_.data() + first, end - first, kept.rows_.data() + first);
  borrowed_rows_ = kept.rows_.data();
  first_own_row_ = size() + 1;
}

void SampledRoute::restore_from(const SampledRoute& kept) {
  copy_calls_of(kept);
  borrowed_rows_ = kept.rows_.data();
  first_own_row_ = size() + 1;
}

// The slope is the tangent of the cost from a stop on. The kink is that of the first stop whose mean time a delay would
// make late, which by Jensen's inequality then costs at least its mean lateness.
void SampledRoute::find_slopes() {
  const double usual_time = costing_->problem.usual_time();
  Call next{.slope = wage(), .slack = never};
  for (int position = size(); position >= 0; --position) {
    Call& call = calls_[position + 1];
    const StopTerms& stop = position == size() ? terms().at_end : costing_->stop(call.place);
    const double begin = call.departure - call.stopover;
    call.slope = next.slope + call.late_weight;
    call.slack = next.slack;
    call.kink = next.kink;
    const double own_slack = -stop.overrun(begin, call.departure);
    if (own_slack > 0 && own_slack < call.slack) {
      call.slack = own_slack;
      call.kink = (stop.late_cost > 0 ? stop.weight_over(own_slack + usual_time) : stop.weight) - call.late_weight;
    }
    if (const double wait = begin - call.arrival; stop.ready != -never && wait > 0) {
      // Days that wait pass no delay on.
      const double passed = std::clamp((begin - stop.ready) / (wait + begin - stop.ready), 0.0, 1.0);
      call.slack += wait;
      call.kink += (1 - passed) * call.slope;
      call.slope *= passed;
    }
    next.slope = call.slope;
    next.slack = call.slack;
    next.kink = call.kink;
  }
  costing_->effort += 0.12 * size();
}

double SampledRoute::cost_of_inserting(int position, int stop, double stopover, double limit) const {
  constexpr int lookahead = 3;
  Steps steps(*costing_, at(position - 1));
  steps.add(stop, stopover);
  for (int next = position; next <= position + lookahead && next < size(); ++next)
    steps.add(at(next).place, at(next).stopover);
  if (position + lookahead >= size()) steps.add_end(vehicle_);
  costing_->spare.rows.resize((lookahead + 2) * days_);
  steps.take(row(position - 1), costing_->spare.rows.data());

  Call call;
  steps.write_next(call);
  costing_->effort += costing_->step_effort;
  for (int next = position;; ++next) {
    const Call& old = at(next);
    steps.write_next(call);
    costing_->effort += costing_->step_effort;
    if (order_.empty()) return call.cost + wage() * (call.departure - at(-1).departure);
    const double delay = call.departure - old.departure;
    if (next == size()) return call.cost - old.cost + wage() * delay;
    const double estimate = call.cost - old.cost + at(next + 1).cost_of_delay(delay);
    if (estimate >= limit || next - position >= lookahead) return estimate;
  }
}

}  // namespace tourloop
