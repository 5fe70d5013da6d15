#include "base/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>

#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr double kibibyte = 1024;

/// The number after `label` on a line of the file; with no label, the file's first. Empty where there is none.
std::optional<double> number_in(const std::string& path, const std::string& label = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(label)) continue;
    double number = 0;
    if (std::istringstream(line.substr(label.size())) >> number) return number;
  }
  return std::nullopt;
}

struct GroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* cache;  ///< Counted as used, but given back on demand.
};

constexpr GroupFiles version_2{"/sys/fs/cgroup", "/memory.max", "/memory.current", "file "};
constexpr GroupFiles version_1{"/sys/fs/cgroup/memory", "/memory.limit_in_bytes", "/memory.usage_in_bytes",
                               "total_cache "};

double left_in_groups(const std::string& root, const GroupFiles& files, std::string group) {
  double left = unlimited;
  while (true) {
    const std::string folder = fmt::format("{}{}{}", root, files.mount, group);
    if (const auto limit = number_in(folder + files.limit)) {
      const double used =
          number_in(folder + files.usage).value_or(0) - number_in(folder + "/memory.stat", files.cache).value_or(0);
      left = std::min(left, *limit - std::max(used, 0.0));
    }
    const std::size_t parent = group.rfind('/');
    if (parent == std::string::npos) return left;
    group.resize(parent);
  }
}

double left_by_control_groups(const std::string& root) {
  double left = unlimited;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.starts_with("0::")) left = std::min(left, left_in_groups(root, version_2, group));
    if (line.find(":memory:") != std::string::npos) left = std::min(left, left_in_groups(root, version_1, group));
  }
  return left;
}

double left_by_limit(const std::string& root, int resource, const std::string& usage_label) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur) -
         kibibyte * number_in(root + "/proc/self/status", usage_label).value_or(0);
}

double left_in_system(const std::string& root) {
  return std::min(kibibyte * number_in(root + "/proc/meminfo", "MemAvailable:").value_or(unlimited),
                  left_by_control_groups(root));
}

}  // namespace

double available_memory(const std::string& root) {
  return std::max(0.0, std::min({left_in_system(root), left_by_limit(root, RLIMIT_AS, "VmSize:"),
                                 left_by_limit(root, RLIMIT_DATA, "VmData:")}));
}

std::string bytes_text(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.0f} MB", std::max(bytes / 1e6, 1.0));
  if (bytes < 1e12) return fmt::format("{:.1f} GB", bytes / 1e9);
  return fmt::format("{:.3g} TB", bytes / 1e12);
}

void require_memory(double bytes, const std::string& work, const std::string& advice) {
  constexpr double always_there = 4e6;
  if (bytes < always_there) return;
  const double available = available_memory();
  if (bytes <= available) return;
  throw LimitError(fmt::format("{} needs about {} of memory, and {} is available; {}", work, bytes_text(bytes),
                               bytes_text(available), advice));
}

void require_headroom(const std::string& work, const std::string& advice) {
  // Past a ulimit an allocation fails, which can be reported; past these the process is killed.
  constexpr double headroom = 32e6;
  if (left_in_system("") < headroom) throw LimitError(fmt::format("{} has run out of memory; {}", work, advice));
}

}  // namespace tourloop
