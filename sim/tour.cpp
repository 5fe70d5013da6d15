#include "sim/tour.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "tourloop/error.hpp"

namespace tourloop {

Tour::Tour(const Scenario& scenario, Policy& policy, std::string policy_name)
    : scenario_(&scenario),
      policy_(&policy),
      clairvoyant_(dynamic_cast<ClairvoyantPolicy*>(&policy)),
      policy_name_(std::move(policy_name)) {}

template <class Call>
auto Tour::ask(Call call) const {
  try {
    return call();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    fail(fmt::format("threw: {}", error.what()));
  } catch (...) {
    fail("threw something that is not a std::exception");
  }
}

void Tour::reset(std::int64_t day, double time) {
  day_ = day;
  left_at_ = time_ = time;
  travelled_ = 0;
  at_ = 0;
  unvisited_.resize(scenario_->stops.size() - 1);
  std::iota(unvisited_.begin(), unvisited_.end(), 1);
  visits_.clear();
  outcome_ = {};
}

void Tour::begin(const World& world, const Day& day) {
  reset(day.number, day.start_delay);
  if (clairvoyant_ != nullptr) clairvoyant_->reveal(world, day);
  ask([&] { policy_->begin_day(day_); });
}

void Tour::begin(const Start& start) {
  reset(0, start.time.value_or(0));
  for (const int stop : start.visited) {
    std::erase(unvisited_, stop);
    at_ = stop;
  }
  ask([&] { policy_->begin_day(day_); });
}

std::optional<int> Tour::depart() {
  if (!unvisited_.empty()) {
    next_ = ask([&] { return policy_->next_stop(situation()); });
    if (std::ranges::binary_search(unvisited_, next_)) return next_;
    if (next_ < 0 || next_ >= scenario_->size()) fail(fmt::format("picked stop {}, which does not exist", next_));
    fail(fmt::format("picked stop {} (\"{}\"), which is {}", next_, scenario_->stops[next_].name,
                     next_ == 0 ? "the depot" : "already visited"));
  }
  if (at_ != 0 && scenario_->returns) return next_ = 0;
  ask([&] { policy_->end_day(outcome_.cost()); });
  return std::nullopt;
}

const Visit& Tour::arrive(double arrival) {
  const Stop& stop = scenario_->stops[next_];
  travelled_ = arrival - time_;
  time_ = arrival;
  at_ = next_;
  outcome_.pay_leg(*scenario_, travelled_);

  double stopover = 0;
  Service service = come_home(stop, arrival);
  if (at_ != 0) {
    unvisited_.erase(std::ranges::lower_bound(unvisited_, at_));
    stopover = ask([&] { return policy_->stopover(situation()); });
    // An answer that went through text, or through other arithmetic, may miss an end by a rounding error.
    const double rounding = 1e-9 * stop.stopover;
    const bool possible = stopover >= stop.min_stopover - rounding && stopover <= stop.stopover + rounding;
    if (!possible) {
      fail(fmt::format("picked a stopover of {}, but it must be from {} to {}", stopover, stop.min_stopover,
                       stop.stopover));
    }
    stopover = std::clamp(stopover, stop.min_stopover, stop.stopover);
    service = serve(stop, scenario_->due_at, arrival, stopover);
    outcome_.pay_cut(stop, stopover);
  }
  outcome_.pay_lateness(stop, service.tardiness);
  time_ = service.completion;
  outcome_.duration = time_ - left_at_;
  visits_.push_back({at_, travelled_, arrival, stopover, time_, service.tardiness});
  return visits_.back();
}

Situation Tour::situation() const { return {day_, time_, at_, unvisited_, visits_, travelled_}; }

void Tour::fail(const std::string& fault) const {
  throw PolicyError(fmt::format("{}: {}", describe_state(*scenario_, policy_name_, situation()), fault));
}

std::string describe_state(const Scenario& scenario, const std::string& policy_name, const Situation& now) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> names;
  for (const int stop : now.unvisited.first(std::min(now.unvisited.size(), most_named))) {
    names.push_back(fmt::format("\"{}\"", scenario.stops[stop].name));
  }
  if (now.unvisited.size() > most_named) names.push_back(fmt::format("{} more", now.unvisited.size() - most_named));
  if (names.empty()) names.emplace_back("nothing");
  return fmt::format(R"(policy "{}" on day {}, at "{}" at time {:.10g} with {} unvisited)", policy_name, now.day,
                     scenario.stops[now.at].name, now.time, fmt::join(names, ", "));
}

}  // namespace tourloop
