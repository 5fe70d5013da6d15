#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tourloop/registry.hpp"

// The layouts that plug-ins of version 1 (release 0.1.0) were built with. Never change them.
// A type that isn't here is shared with such plug-ins as it is: before changing one, copy it here and convert it.

namespace tourloop::version_1 {

static_assert(sizeof(void*) != 8 ||
                  (sizeof(Distribution) == 56 && std::variant_size_v<Distribution> == 8 && sizeof(SpeedWindow) == 32 &&
                   sizeof(Incidents) == 64 && sizeof(LegTraffic) == 208 && sizeof(Schedule) == 56 &&
                   sizeof(Visit) == 48 && sizeof(DecisionTable) == 48 && sizeof(DecisionTable::Row) == 56 &&
                   sizeof(DecisionTable::Point) == 16 && sizeof(PolicyOption) == 96),
              "a type that is shared with plug-ins of version 1 has changed");

struct Stop {
  std::string name;
  double due, ready, weight, stopover, min_stopover, stopover_cost;
  std::optional<double> lat, lon;
};

struct Traffic {
  std::string name;
  Distribution noise, day, start_delay;
  Incidents incidents;
  std::vector<SpeedWindow> speed;
  std::vector<LegTraffic> legs;
};

struct Scenario {
  std::string name;
  Unit unit;
  std::optional<double> start;
  DueAt due_at;
  bool returns;
  double travel_cost;
  std::vector<Stop> stops;
  std::vector<std::vector<double>> travel;
  std::vector<Schedule> schedules;
  std::vector<Traffic> traffics;
  std::vector<std::string> policies;
  std::int64_t replications;
  std::uint64_t seed;
};

struct Situation {
  std::int64_t day;
  double time;
  int at;
  std::span<const int> unvisited;
  std::span<const Visit> visits;
  double travelled;
};

class Policy {
 public:
  virtual ~Policy() = default;
  virtual void begin_day(std::int64_t day) = 0;
  virtual int next_stop(const Situation& now) = 0;
  virtual double stopover(const Situation& now) = 0;
  virtual void end_day(double cost) = 0;
};

struct StrategyFacts {
  std::optional<bool> exact;
  std::optional<int> window;
  std::optional<double> grid_step, predicted_cost;
  bool bound;
  std::vector<std::string> notes;
};

class Strategy {
 public:
  virtual ~Strategy() = default;
  [[nodiscard]] virtual std::unique_ptr<Policy> make_policy() const = 0;
  [[nodiscard]] virtual StrategyFacts facts() const = 0;
  [[nodiscard]] virtual std::optional<DecisionTable> decisions() const = 0;
};

struct Start {
  std::vector<int> visited;
  std::optional<double> time;
};

struct PolicyRequest {
  const Scenario& scenario;
  const Traffic& traffic;
  std::map<std::string, std::string> options;
  Start start;
  Workshop* workshop;
};

struct PolicyEntry {
  std::string name, summary;
  std::vector<PolicyOption> options;
  std::function<std::shared_ptr<const Strategy>(const PolicyRequest&)> solve;
  DefaultBelief belief;
  std::function<std::string(const PolicyRequest&)> check;
};

struct Registry {
  std::vector<PolicyEntry> entries;
};

}  // namespace tourloop::version_1
