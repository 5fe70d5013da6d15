#include "base/control_groups.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

namespace tourloop {
namespace {

void add_with_parents(std::vector<ControlGroup>& groups, const std::string& mount, std::string group, int version) {
  while (true) {
    groups.push_back({mount + group, version});
    const std::size_t parent = group.rfind('/');
    if (parent == std::string::npos) return;
    group.resize(parent);
  }
}

std::optional<double> cores_allowed(const ControlGroup& group) {
  double quota = 0;
  double period = 0;
  if (group.version == 2) {
    std::ifstream(group.folder + "/cpu.max") >> quota >> period;  // "max" for no quota reads as 0.
  } else {
    quota = number_in(group.folder + "/cpu.cfs_quota_us").value_or(0);  // -1 for none.
    period = number_in(group.folder + "/cpu.cfs_period_us").value_or(0);
  }
  if (quota > 0 && period > 0) return quota / period;
  return std::nullopt;
}

}  // namespace

std::vector<ControlGroup> control_groups(const std::string& controller, const std::string& root) {
  std::vector<ControlGroup> groups;
  const std::string mount = root + "/sys/fs/cgroup";
  const std::string own_mount = mount + "/" + controller;
  const std::string as_listed = "," + controller + ",";
  std::ifstream listed(root + "/proc/self/cgroup");
  // A line is "NUMBER:CONTROLLERS:GROUP". Version 2 lists no controllers, and version 1 may list "cpu,cpuacct".
  for (std::string number, controllers, group;
       std::getline(listed, number, ':') && std::getline(listed, controllers, ':') && std::getline(listed, group);) {
    if (controllers.empty()) add_with_parents(groups, mount, group, 2);
    if (("," + controllers + ",").find(as_listed) != std::string::npos) add_with_parents(groups, own_mount, group, 1);
  }
  return groups;
}

std::optional<double> number_in(const std::string& path, const std::string& label) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(label)) continue;
    double number = 0;
    if (std::istringstream(line.substr(label.size())) >> number) return number;
  }
  return std::nullopt;
}

std::optional<int> cpu_quota(const std::string& root) {
  constexpr double most_cores = 1e6;
  std::optional<double> least;
  for (const ControlGroup& group : control_groups("cpu", root)) {
    if (const auto cores = cores_allowed(group)) least = std::min(*cores, least.value_or(most_cores));
  }
  if (!least) return std::nullopt;
  return static_cast<int>(std::ceil(*least));
}

}  // namespace tourloop
