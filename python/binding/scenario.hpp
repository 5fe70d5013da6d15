#pragma once

#include <memory>

#include "tourloop/scenario.hpp"

namespace tourloop::python {

/// _core.Scenario: one that has been checked, and that nothing can change.
struct SharedScenario {
  std::shared_ptr<const Scenario> scenario;
};

}  // namespace tourloop::python
