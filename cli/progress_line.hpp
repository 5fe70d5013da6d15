#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "tourloop/listener.hpp"

namespace tourloop::cli {

/// Shows how far long work is, on one line of standard error, where that is a terminal. Quick work shows nothing.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted = true);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// Shows progress here, and prints warnings clear of it. Valid while this object lives.
  [[nodiscard]] Listener listener();
  void show(std::string_view task, double done);
  /// Wipes the line. Call it before printing anything else.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool on_terminal_;
  bool drawn_ = false;
  Clock::time_point next_draw_;
  std::string task_;
  Clock::time_point task_began_;
  double done_at_first_ = 0;
  std::optional<double> left_in_all_;  ///< Seconds, as told just before the progress that is shown.
};

}  // namespace tourloop::cli
