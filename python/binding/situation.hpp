#pragma once

#include <nanobind/nanobind.h>

#include "tourloop/policy.hpp"

namespace tourloop::python {

/// A tourloop.Situation. It owns its lists, so a policy may keep it.
nanobind::object situation_object(const Situation& now);

}  // namespace tourloop::python
