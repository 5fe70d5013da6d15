#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/rules.hpp"
#include "sim/world.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

/// A policy that is shown each day's draws before the day begins. Only a bound may be one, so this is not installed.
class ClairvoyantPolicy : public Policy {
 public:
  virtual void reveal(const World& world, const Day& day) = 0;
};

/// One vehicle's day: asks the policy, holds it to the rules, and keeps the accounts. An engine only moves the clock:
///
///     tour.begin(world, day);
///     while (const auto next = tour.depart()) tour.arrive(/* when the leg from tour.at() to *next ends */);
///
/// A policy that throws or breaks a rule gives a PolicyError with its name, the day and the state.
/// tourloop's own errors pass through unchanged.
class Tour {
 public:
  Tour(const Scenario& scenario, Policy& policy, std::string policy_name);

  /// At the depot, at the day's start delay.
  void begin(const World& world, const Day& day);
  /// In the middle of a round, on day 0, with no draws to reveal. Costs count from here.
  void begin(const Start& start);
  /// The next stop; 0 for the return; empty when the day is over.
  std::optional<int> depart();
  /// Ends the leg that `depart` began and serves the stop, which moves `time` to the next departure.
  const Visit& arrive(double arrival);

  [[nodiscard]] int at() const { return at_; }
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] const std::vector<int>& unvisited() const { return unvisited_; }
  [[nodiscard]] const std::vector<Visit>& visits() const { return visits_; }
  [[nodiscard]] const DayOutcome& outcome() const { return outcome_; }

 private:
  void reset(std::int64_t day, double time);
  [[nodiscard]] Situation situation() const;
  [[noreturn]] void fail(const std::string& fault) const;
  template <class Call>
  auto ask(Call call) const;

  const Scenario* scenario_;
  Policy* policy_;
  ClairvoyantPolicy* clairvoyant_;
  std::string policy_name_;
  std::int64_t day_ = 0;
  double left_at_ = 0;
  double time_ = 0;
  double travelled_ = 0;
  int at_ = 0;
  int next_ = 0;
  std::vector<int> unvisited_;
  std::vector<Visit> visits_;
  DayOutcome outcome_;
};

/// `policy "mine" on day 3, at "Bakery" at time 104.5 with "Clinic" unvisited`: how a message about a policy begins.
std::string describe_state(const Scenario& scenario, const std::string& policy_name, const Situation& now);

}  // namespace tourloop
