#pragma once

#include <nanobind/nanobind.h>

namespace tourloop::python {

/// Holds the GIL, on any thread. One that Python didn't start keeps its thread state until it ends, since making
/// a state takes longer than most decisions.
class Gil {
 public:
  Gil();
  Gil(const Gil&) = delete;
  Gil& operator=(const Gil&) = delete;
  ~Gil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

}  // namespace tourloop::python
