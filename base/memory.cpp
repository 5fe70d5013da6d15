#include "base/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <limits>

#include "base/control_groups.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();
constexpr double kibibyte = 1024;

struct GroupFiles {
  const char* limit;
  const char* usage;
  const char* cache;  ///< Counted as used, but given back on demand.
  const char* tmpfs;  ///< Counted as cache, but never given back.
};

constexpr GroupFiles version_2_files{"/memory.max", "/memory.current", "file ", "shmem "};
constexpr GroupFiles version_1_files{"/memory.limit_in_bytes", "/memory.usage_in_bytes", "total_cache ",
                                     "total_shmem "};

double left_by_control_groups(const std::string& root) {
  double left = unlimited;
  for (const ControlGroup& group : control_groups("memory", root)) {
    const GroupFiles& files = group.version == 2 ? version_2_files : version_1_files;
    const auto limit = number_in(group.folder + files.limit);
    if (!limit) continue;
    const auto stat = [&](const char* label) { return number_in(group.folder + "/memory.stat", label).value_or(0); };
    const double given_back = std::max(stat(files.cache) - stat(files.tmpfs), 0.0);
    left = std::min(left, *limit - std::max(number_in(group.folder + files.usage).value_or(0) - given_back, 0.0));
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
