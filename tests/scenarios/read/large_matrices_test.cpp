#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <random>

#include "scenarios/read/matrix.hpp"
#include "scenarios/read/shortest_ways.hpp"
#include "scenarios/text/number_style.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/print.hpp"
#include "scenarios/write.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

Times random_times(std::size_t size, double share_missing, unsigned seed) {
  std::mt19937 dice(seed);
  std::uniform_real_distribution<double> share;
  Times times(size, std::vector<double>(size));
  for (std::size_t from = 0; from < size; ++from) {
    for (std::size_t to = 0; to < size; ++to) {
      if (from != to) times[from][to] = share(dice) < share_missing ? never : std::exp(5 * share(dice));
    }
  }
  return times;
}

std::string numbered_stops(std::size_t size) {
  std::string yaml = "stops: [s0";
  for (std::size_t stop = 1; stop < size; ++stop) yaml += fmt::format(", s{}", stop);
  return yaml + "]\n";
}

TEST_CASE("the shortest ways are those of three plain loops, to the last bit") {
  const std::size_t size = GENERATE(1, 2, 15, 16, 17, 32, 33, 70, 150);
  Times expected = random_times(size, GENERATE(0.1, 0.9, 0.99), size);
  const Times ways = shortest_ways(expected);
  for (std::size_t via = 0; via < size; ++via) {
    for (std::vector<double>& row : expected) {
      for (std::size_t to = 0; to < size; ++to) row[to] = std::min(row[to], row[via] + expected[via][to]);
    }
  }
  CHECK(ways == expected);
}

TEST_CASE("a matrix is the same in every form, also where its rows are long") {
  constexpr std::size_t size = 40;
  const Times times = random_times(size, 0, 1);
  const auto rows = [&](const char* opening, const char* separator, const char* closing) {
    std::string text;
    for (const auto& row : times) text += fmt::format("{}{}{}", opening, fmt::join(row, separator), closing);
    return text;
  };
  std::string legs = "to,from,minutes\n";
  for (std::size_t leg = 0; leg < size * size; ++leg) {
    const std::size_t shuffled = leg * 733 % (size * size);
    legs += fmt::format("s{},s{},{}\n", shuffled % size, shuffled / size, times[shuffled / size][shuffled % size]);
  }
  std::string flat = rows("", ",", ",");
  flat.back() = ']';
  const TempFolder folder;
  for (const std::string& travel :
       {"\n" + rows("- [", ", ", "]\n"), "\n" + rows("- [", ",\n  ", " ]\n"), "[" + rows("[", ",", "],") + "]",
        "\n" + rows("- - ", "\n  - ", "\n"), "\n" + rows("- &row [", ", ", "]  # [1, 2, 3, 4, 5, 6, 7, 8]\n"),
        folder.write("rows.csv", rows("", ",", "\n")), folder.write("spaces.txt", rows("", " ", "\n")),
        folder.write("legs.csv", legs), folder.write("flat.json", "[" + flat)}) {
    CAPTURE(travel.substr(0, 80));
    const Scenario scenario = load_scenario_text(numbered_stops(size) + "travel: " + travel).scenario;
    CHECK(scenario.travel == times);
    CHECK(load_scenario_text(scenario_yaml(scenario)).scenario == scenario);
  }
}

TEST_CASE("what only looks like a row of a matrix stays as it was written") {
  const std::string row = "[007, 1.50, 1e3, -2, null, 6, 7, 8]";
  const Node root = parse_yaml(fmt::format("é: {0}\nb: '{0}'\nc: so {0}\nd: |-\n  {0}\n# {0}\ne: &e {0}\nf: *e\n", row),
                               Place::in("text"));
  CHECK(print_yaml(root) == fmt::format("é: {0}\nb: \"{0}\"\nc: so {0}\nd: \"{0}\"\ne: {0}\nf: {0}\n", row));
}

TEST_CASE("text that holds such a row may be wrapped inside it") {
  const std::string opening = GENERATE(">-\n  ", "", "!!str ");
  const Node root = parse_yaml("a: " + opening + "so [1, 2, 3, 4,\n  5, 6, 7, 8]\nb: 1\n", Place::in("text"));
  CHECK(print_json(root) == R"({"a":"so [1, 2, 3, 4, 5, 6, 7, 8]","b":1})");
}

TEST_CASE("a fault in a long row names the line of its cell") {
  std::string rows;
  for (int row = 0; row < 9; ++row) rows += fmt::format("- [1, 1, 1, 1,\n   1, 1, {}, 1, 1]\n", row == 2 ? "-1" : "1");
  CHECK_THAT(faults_of(numbered_stops(9) + "travel:\n" + rows + "sead: 1\n"),
             Contains("scenario:8: travel from \"s2\" to \"s6\"") && Contains("scenario:21: unknown key \"sead\""));
}

TEST_CASE("a change to a copy of a packed list leaves the list alone") {
  const Node list = parse_json("[1, \"two\",\nnull]", Place::in("text"));
  REQUIRE(list.is_packed());
  Node longer = list;
  CHECK(longer.items().size() == 3);
  longer.push(list.at(0));
  longer.push(Node::list());
  Node changed = list;
  changed.item(1) = Node::word("2");
  CHECK(print_json(longer) == R"([1,"two",null,1,[]])");
  CHECK(print_json(changed) == "[1,2,null]");
  CHECK(print_json(list) == R"([1,"two",null])");
  CHECK(list.items()[2].place().line == 2);
}

TEST_CASE("a mark is in doubt only before three digits that could be thousands") {
  NumberStyle style('\t', std::nullopt);
  for (const char* cell : {"1,234", "12,345", "123,456"}) CHECK(style.is_ambiguous(cell));
  for (const char* cell : {"0,234", "1234,567", "1,23", "1,2345"}) CHECK_FALSE(style.is_ambiguous(cell));
  style.observe("7,5");
  CHECK(style.plain("1,234") == "1.234");
  CHECK(style.plain("1.234") == "1234");
  CHECK(style.plain("1.23") == "1.23");
}

TEST_CASE("the typical leg of a large matrix is near its median, however few its times are") {
  // The median of exp(5 u) is exp(2.5).
  CHECK(typical_leg(random_times(700, 0.2, 1)) == Approx(std::exp(2.5)).epsilon(0.02));
  Times zeros(700, std::vector<double>(700));
  zeros[350][2] = 9;
  CHECK(typical_leg(zeros) == 9);
}

}  // namespace
}  // namespace tourloop::testing
