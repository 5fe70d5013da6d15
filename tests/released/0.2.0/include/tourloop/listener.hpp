#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tourloop {

/// Told often, from any thread but never from two at once, how far `task` is, from 0 to 1.
/// It may throw Interrupted to stop the work. An empty one is not called.
using Progress = std::function<void(std::string_view task, double done)>;

/// Told of each warning as it arises, so that it is heard even where the work then fails. An empty one is not called.
using WarningSink = std::function<void(const std::string& warning)>;

/// The library prints nothing: what it has to say while it works comes here.
struct Listener {
  Progress progress = {};
  WarningSink warn = {};
  /// Told before `progress` how many seconds the whole run is likely to need yet, once that can be estimated.
  std::function<void(double seconds)> time_left = {};
};

}  // namespace tourloop
