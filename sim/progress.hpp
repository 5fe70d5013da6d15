#pragma once

#include <functional>
#include <string_view>

namespace tourloop {

/// Told often, from any thread but never from two at once, how far `task` is, from 0 to 1.
/// It may throw Interrupted to stop the work. An empty one is not called.
using Progress = std::function<void(std::string_view task, double done)>;

}  // namespace tourloop
