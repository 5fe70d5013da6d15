#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "sim/rules.hpp"
#include "sim/world.hpp"
#include "tourloop/policy.hpp"

namespace tourloop {

struct TraceEvent {
  struct Depart {
    int from = 0;
    int to = 0;
    std::vector<int> unvisited;
    std::vector<int> allowed;  ///< What the policy chose from.
    double speed = 1;
  };
  struct Incident {
    double delay = 0;
  };
  struct SpeedChange {
    double speed = 1;
  };
  struct Arrive {
    Visit visit;
    int from = 0;
  };
  /// The end of a service, or of the return.
  struct Complete {
    Visit visit;
    double cost = 0;  ///< Of the leg and the stop, with the time that they took.
    double total = 0;
  };

  double time = 0;
  std::variant<Depart, Incident, SpeedChange, Arrive, Complete> what;
};

/// One policy's day under one traffic.
struct PolicyTrace {
  std::string traffic;
  std::string policy;
  StrategyFacts facts;
  Day day;
  double planned_start = 0;
  std::vector<TraceEvent> events = {};
  DayOutcome outcome = {};
};

struct Traces {
  std::shared_ptr<const Scenario> scenario;
  std::uint64_t seed = 1;
  std::int64_t day = 0;
  std::vector<PolicyTrace> traces = {};  ///< Those of one traffic stand together.
};

std::string traces_text(const Traces& traces);
std::string traces_json(const Traces& traces);

}  // namespace tourloop
