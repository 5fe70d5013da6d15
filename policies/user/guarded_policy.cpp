#include "policies/user/guarded_policy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/engines/driver.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Who is called, for messages.
struct Guard {
  const Scenario* scenario;
  std::string name;
  double time_limit;

  [[nodiscard]] std::string place(const char* doing) const { return fmt::format("policy \"{}\", {}", name, doing); }

  template <class Call>
  auto during(const char* doing, const Call& call) const {
    const auto where = [&] { return place(doing); };
    return guarded(time_limit, where, call);
  }

  /// For a destructor, which can crash or hang but not throw.
  template <class Pointer>
  void destroy(Pointer& owned) const {
    const auto where = [&] { return place("while being destroyed"); };
    const WatchedCall watched(time_limit, where);
    owned.reset();
  }

  /// Lets the policy refuse an option or a size, as a built-in one does.
  template <class Call>
  auto solving(const Call& call) const {
    const auto where = [&] { return place("while solving"); };
    try {
      const WatchedCall watched(time_limit, where);
      return call();
    } catch (const InputError&) {
      throw;
    } catch (const LimitError&) {
      throw;
    } catch (const Interrupted&) {
      throw;
    } catch (...) {
      blame_policy(where());
    }
  }
};

class GuardedPolicy final : public Policy {
 public:
  GuardedPolicy(Guard guard, std::unique_ptr<Policy> policy) : guard_(std::move(guard)), policy_(std::move(policy)) {}
  ~GuardedPolicy() override { guard_.destroy(policy_); }

  void begin_day(std::int64_t day) override {
    day_ = day;
    const auto place = [this] { return day_place("before leaving the depot"); };
    guarded(guard_.time_limit, place, [&] { policy_->begin_day(day); });
  }
  int next_stop(const Situation& now) override {
    const auto place = [&] { return describe_state(*guard_.scenario, guard_.name, now); };
    return guarded(guard_.time_limit, place, [&] { return policy_->next_stop(now); });
  }
  double stopover(const Situation& now) override {
    const auto place = [&] { return describe_state(*guard_.scenario, guard_.name, now); };
    return guarded(guard_.time_limit, place, [&] { return policy_->stopover(now); });
  }
  void end_day(double cost) override {
    const auto place = [this] { return day_place("at the end of the tour"); };
    guarded(guard_.time_limit, place, [&] { policy_->end_day(cost); });
  }

 private:
  [[nodiscard]] std::string day_place(const char* when) const {
    return fmt::format("policy \"{}\" on day {}, {}", guard_.name, day_, when);
  }

  Guard guard_;
  std::unique_ptr<Policy> policy_;
  std::int64_t day_ = 0;
};

bool is_sound_table(const DecisionTable& table, const Scenario& scenario) {
  const auto is_stop = [&](int stop) { return stop >= 0 && stop < scenario.size(); };
  const auto is_sound_row = [&](const DecisionTable::Row& row) {
    return std::isfinite(row.from.value_or(0)) && std::isfinite(row.to.value_or(0)) && !row.best.empty() &&
           std::all_of(row.best.begin(), row.best.end(), is_stop);
  };
  const auto is_finite = [](DecisionTable::Point point) { return std::isfinite(point.time + point.cost); };
  return std::all_of(table.rows.begin(), table.rows.end(), is_sound_row) &&
         std::all_of(table.cost_to_go.begin(), table.cost_to_go.end(), is_finite);
}

class GuardedStrategy final : public Strategy {
 public:
  GuardedStrategy(Guard guard, std::shared_ptr<const Strategy> strategy)
      : guard_(std::move(guard)), strategy_(std::move(strategy)) {}
  ~GuardedStrategy() override { guard_.destroy(strategy_); }

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    auto policy = guard_.during("in make_policy", [&] { return strategy_->make_policy(); });
    if (!policy) throw PolicyError(guard_.place("in make_policy: returned no policy"));
    return std::make_unique<GuardedPolicy>(guard_, std::move(policy));
  }
  [[nodiscard]] StrategyFacts facts() const override {
    StrategyFacts facts = guard_.during("in facts", [&] { return strategy_->facts(); });
    if (!std::isfinite(facts.predicted_cost.value_or(0)) || !std::isfinite(facts.grid_step.value_or(0))) {
      throw PolicyError(guard_.place("in facts: gave a number that isn't finite"));
    }
    return facts;
  }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override {
    auto table = guard_.during("in decisions", [&] { return strategy_->decisions(); });
    if (table && !is_sound_table(*table, *guard_.scenario)) {
      throw PolicyError(guard_.place("in decisions: gave a row without a real stop, or a number that isn't finite"));
    }
    return table;
  }

 private:
  Guard guard_;
  std::shared_ptr<const Strategy> strategy_;
};

}  // namespace

void blame_policy(const std::string& place) {
  try {
    throw;
  } catch (const std::exception& error) {
    throw PolicyError(fmt::format("{}: threw: {}", place, error.what()));
  } catch (...) {
    throw PolicyError(place + ": threw something that is not a std::exception");
  }
}

PolicyEntry guarded_entry(const PolicyEntry& entry, double time_limit) {
  PolicyEntry result = entry;
  result.solve = [entry, time_limit](const PolicyRequest& request) {
    const Guard guard{&request.scenario, entry.name, time_limit};
    auto strategy = guard.solving([&] { return entry.solve(request); });
    if (!strategy) throw PolicyError(guard.place("while solving: returned no strategy"));
    return std::make_shared<GuardedStrategy>(guard, std::move(strategy));
  };
  if (entry.check) {
    result.check = [entry, time_limit](const PolicyRequest& request) {
      return Guard{&request.scenario, entry.name, time_limit}.solving([&] { return entry.check(request); });
    };
  }
  return result;
}

}  // namespace tourloop
