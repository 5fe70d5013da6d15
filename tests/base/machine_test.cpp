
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

  root.write("proc/self/cgroup", "4:memory:/old\n0::/\n");
  root.write("sys/fs/cgroup/memory/old/memory.limit_in_bytes", "900000\n");
  root.write("sys/fs/cgroup/memory/old/memory.usage_in_bytes", "100000\n");
  CHECK(available_memory(root.path()) == 800000);
}

}  // namespace
}  // namespace tourloop
