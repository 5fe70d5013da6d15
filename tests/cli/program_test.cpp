#include "tests/support/program.hpp"

#include <catch2/catch.hpp>

using Catch::Contains;
using tourloop::testing::run_shell;
using tourloop::testing::run_tourloop;

TEST_CASE("--version names the program and its version") {
  const auto finished = run_tourloop({"--version"});
  CHECK(finished.status == 0);
  CHECK(finished.out == "tourloop " TOURLOOP_VERSION "\n");
}

TEST_CASE("an output that can't be written is a failure that says so") {
  const auto full = run_shell("tourloop --help > /dev/full");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, Contains("can't write to standard output: No space left"));

  const auto closed = run_shell("exec 3> >(:); wait $!; tourloop --help >&3");
  CHECK(closed.status == 1);
  CHECK_THAT(closed.err, Contains("can't write to standard output: Broken pipe"));
}
