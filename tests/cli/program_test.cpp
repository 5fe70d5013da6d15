#include "cli/program.hpp"

#include "cli/commands/commands.hpp"
#include "cli/flags/arguments.hpp"
#include "cli/flags/parser.hpp"
#include "tests/support/json.hpp"
#include "tourloop/error.hpp"
#include "tourloop/registry.hpp"

namespace tourloop::cli {
namespace {

Arguments parse_toy_command(const std::vector<std::string>& words) {
  const std::vector<Command> toy{
      {"toy",
       "",
       {{"FILE", "", "", true}, {"--days", "N", "", false, "-n"}, {"--set", "X", "", true}, {"--json", "", ""}}}};
  return parse_command_line(toy, words).arguments;
}

}  // namespace

TEST_CASE("arguments arrive as they were typed") {
  const Arguments arguments = parse_toy_command(
      {"toy", "--set", "[a,b]", "-", "-n", "-68", "--json", "--set=x=1", "b", "--set", "", "--", "-c"});
  CHECK(arguments.all("--set") == std::vector<std::string>{"[a,b]", "x=1", ""});
  CHECK(arguments.all("FILE") == std::vector<std::string>{"-", "b", "-c"});
  CHECK(arguments.text("--days") == "-68");
  CHECK(arguments.has("--json"));
}

TEST_CASE("bad usage exits with 2 and says how to mend it") {
  using Misuse = std::pair<std::string, std::string>;
  const auto [words, message] =
      GENERATE(Misuse{"", "--help"}, Misuse{"slove", R"(did you mean "solve")"}, Misuse{"solve", "SCENARIO is missing"},
               Misuse{"solve a b", R"(unexpected argument "b")"}, Misuse{"solve a --polcy dp", R"(mean "--policy")"},
               Misuse{"solve a --policy", "--policy"}, Misuse{"solve a --time 1 --time 2", "only once"});
  const auto finished = testing::run_shell("tourloop " + words);
  CHECK(finished.status == 2);
  CHECK_THAT(finished.err, Catch::Contains(message));
  CHECK(finished.out.empty());
}

TEST_CASE("a number is read whole and within its range, or refused") {
  const auto given = [](const std::string& text) { return Arguments{{{"-n", {text}}}, {}}; };
  for (const char* text : {"1000000", "1e6", "1_000_000"}) CHECK(integer_argument(given(text), "-n", 1) == 1000000);
  for (const char* text : {"", "0", "1.5", "7x", "nan", "inf", "1e30", "99999999999999999999"}) {
    CHECK_THROWS_AS(integer_argument(given(text), "-n", 1), InputError);
  }
  CHECK(number_argument(given("0.25"), "-n", 0) == 0.25);
  for (const char* text : {"-1", "nan", "inf", "0,3"})
    CHECK_THROWS_AS(number_argument(given(text), "-n", 0), InputError);
}

TEST_CASE("each class of error has its exit status") {
  const auto status_of = [](const auto& error) { return failure_of(std::make_exception_ptr(error)).status; };
  CHECK(status_of(std::logic_error("")) == 1);
  CHECK(status_of(InputError("")) == 2);
  CHECK(status_of(LimitError("")) == 3);
  CHECK(status_of(std::bad_alloc()) == 3);
  CHECK(status_of(PolicyError("")) == 4);
  CHECK(status_of(Interrupted()) == 130);
}

TEST_CASE("help names every command and every flag") {
  const std::string overview = testing::run_tourloop({"--help"}).out;
  for (const Command& command : commands()) {
    CHECK_THAT(overview, Catch::Contains("\n  " + command.name));
    const auto help = testing::run_tourloop({command.name, "--help"});
    CHECK(help.status == 0);
    for (const Flag& flag : command.flags) CHECK_THAT(help.out, Catch::Contains(flag.name));
  }
}

TEST_CASE("policies lists every policy with its options") {
  const std::string text = testing::run_tourloop({"policies"}).out;
  const auto listed = testing::tourloop_json({"policies"})["policies"];
  const Registry registry;
  REQUIRE(listed.size() == registry.entries().size());
  for (const auto& policy : listed) {
    const PolicyEntry& entry = registry.find(policy["name"].get<std::string>());
    CHECK(policy["options"].size() == entry.options.size());
    for (const PolicyOption& option : entry.options)
      CHECK_THAT(text, Catch::Contains(option.name + "=" + option.values));
  }
}

TEST_CASE("the program tells its name and its version") {
  const auto finished = testing::run_tourloop({"--version"});
  CHECK(finished.status == 0);
  CHECK(finished.out == "tourloop " TOURLOOP_VERSION "\n");
}

TEST_CASE("an output that can't be written is a failure that says so") {
  const auto full = testing::run_shell("tourloop --help > /dev/full");
  CHECK(full.status == 1);
  CHECK_THAT(full.err, Catch::Contains("can't write to standard output: No space left"));

  const auto closed = testing::run_shell("exec 3> >(:); wait $!; tourloop --help >&3");
  CHECK(closed.status == 1);
  CHECK_THAT(closed.err, Catch::Contains("can't write to standard output: Broken pipe"));
}

}  // namespace tourloop::cli
