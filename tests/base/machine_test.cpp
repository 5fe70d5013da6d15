
#include "base/control_groups.hpp"
#include "base/memory.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/temp_folder.hpp"

namespace tourloop {
namespace {

TEST_CASE("available memory is the least that the machine and any control group above the process leave") {
  const testing::TempFolder root;
  root.write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    4000 kB\n");
  CHECK(available_memory(root.path()) == 4000 * 1024);

  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/one/memory.max", "max\n");
  root.write("sys/fs/cgroup/jobs/memory.max", "3000000\n");
  root.write("sys/fs/cgroup/jobs/memory.current", "1500000\n");
  root.write("sys/fs/cgroup/jobs/memory.stat", "anon 1000000\nfile 500000\n");
  CHECK(available_memory(root.path()) == 2000000);

  // Files in a tmpfs count as cache, but can't be dropped.
  root.write("sys/fs/cgroup/jobs/memory.stat", "anon 1000000\nfile 500000\nshmem 400000\n");
  CHECK(available_memory(root.path()) == 1600000);

  root.write("proc/self/cgroup", "4:memory:/old\n0::/\n");
  root.write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "900000\n");
  root.write("sys/fs/cgroup/memory/old/memory.usage_in_bytes", "100000\n");
  CHECK(available_memory(root.path()) == 800000);
  root.write("sys/fs/cgroup/memory/old/memory.stat", "total_cache 60000\ntotal_shmem 50000\n");
  CHECK(available_memory(root.path()) == 810000);
}

TEST_CASE("the CPU quota is the tightest of any control group above the process, rounded up") {
  const testing::TempFolder root;
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
  CHECK_FALSE(cpu_quota(root.path()).has_value());
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  CHECK(cpu_quota(root.path()) == 3);
  root.write("sys/fs/cgroup/cpu.max", "5000 100000\n");
  CHECK(cpu_quota(root.path()) == 1);

  root.write("proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/old\n");
  root.write("sys/fs/cgroup/cpu/old/cpu.cfs_period_us", "50000\n");
  root.write("sys/fs/cgroup/cpu/old/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cpu_quota(root.path()).has_value());
  root.write("sys/fs/cgroup/cpu/old/cpu.cfs_quota_us", "200000\n");
  CHECK(cpu_quota(root.path()) == 4);
}

}  // namespace
}  // namespace tourloop
