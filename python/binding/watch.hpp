#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "tourloop/listener.hpp"

namespace tourloop::python {

/// What passes between a long call, which works without the GIL, and the Python thread that waits for it.
class Watch {
 public:
  /// While it lasts, `cancel` raises KeyboardInterrupt in this thread's Python code. It needs the GIL.
  class Interruptible {
   public:
    explicit Interruptible(Watch& watch);
    Interruptible(const Interruptible&) = delete;
    Interruptible& operator=(const Interruptible&) = delete;
    ~Interruptible();

   private:
    Watch& watch_;
  };

  /// It only takes notes, so the work never waits for Python.
  [[nodiscard]] Listener listener();
  [[nodiscard]] bool cancelled() const { return cancelled_; }

  // The rest needs the GIL.

  void cancel();
  /// The task, how far it is from 0 to 1, and the seconds left in all or None.
  [[nodiscard]] nanobind::tuple progress();
  [[nodiscard]] nanobind::list take_warnings();
  /// Keeps what a policy raised, with the words by which the run's error will speak of it.
  void keep_exception(nanobind::handle exception, const std::string& when, const std::string& fault);
  [[nodiscard]] nanobind::list take_exceptions();

 private:
  std::atomic<bool> cancelled_ = false;
  std::optional<unsigned long> thread_in_policy_;
  nanobind::list exceptions_;

  std::mutex mutex_;  ///< For what follows.
  std::string task_;
  double done_ = 0;
  std::optional<double> seconds_left_;
  std::vector<std::string> warnings_;
};

}  // namespace tourloop::python
