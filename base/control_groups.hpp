#pragma once

#include <optional>
#include <string>
#include <vector>

// What a container allows the process. `root` holds /proc and /sys.

namespace tourloop {

struct ControlGroup {
  std::string folder;
  int version = 2;
};

/// The process's own group for `controller` ("memory", "cpu"), and every group above it. Some may not exist.
std::vector<ControlGroup> control_groups(const std::string& controller, const std::string& root = "");

/// The number after `label` on a line of the file; with no label, the file's first. Empty where there is none.
std::optional<double> number_in(const std::string& path, const std::string& label = "");

/// The cores' worth of time that the tightest quota allows, rounded up. Empty where there is no quota.
std::optional<int> cpu_quota(const std::string& root = "");

}  // namespace tourloop
