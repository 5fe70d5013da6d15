
#include "base/format.hpp"
#include "base/names.hpp"
#include "base/table.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

TEST_CASE("numbers read as people write them") {
  CHECK(fixed_text(-1234567.891, 2) == "-1,234,567.89");
  CHECK(fixed_text(-123, 0) == "-123");
  CHECK(fixed_text(-0.004, 2) == "0.00");
  CHECK(number_text(228) == "228");
  CHECK(number_text(12345.6) == "12,346");
  CHECK(number_text(0.012345, 2) == "0.012");
  CHECK(number_text(100.001) == "100");
  CHECK(number_text(0) == "0");
  CHECK(count_text(1, "day") == "1 day");
  CHECK(count_text(10000, "day") == "10,000 days");
}

TEST_CASE("a share is never rounded to none or all") {
  CHECK(percent_text(0) == "0%");
  CHECK(percent_text(0.00001) == "<0.1%");
  CHECK(percent_text(0.042) == "4.2%");
  CHECK(percent_text(0.996) == "99.6%");
  CHECK(percent_text(0.99999) == ">99.9%");
  CHECK(percent_text(1) == "100%");
}

TEST_CASE("a table lines up accented names, and shows no control characters") {
  Table table({"stop", "cost"});
  table.add({"Müller", "1"});
  table.add({"a\033b", "100.5"});
  CHECK(table.text(1) == " stop     cost\n Müller      1\n a b     100.5\n");
}

TEST_CASE("text is as wide as a terminal shows it") {
  CHECK(text_width("東京駅") == 6);
  CHECK(text_width("Cafe\u0301") == 4);
  CHECK(text_width("\u1112\u1161\u11ab") == 2);  // One Korean syllable, in its three parts.
  CHECK(text_width("\U0001F469\u200D\U0001F373 \U0001F1EE\U0001F1F9") == 5);  // A cook and a flag.
  CHECK(text_width("a\xff"
                   "b") == 3);
  CHECK(cut_to_width("a東京", 4) == "a東");

  Table table({"stop", "cost"});
  table.add({"東京駅", "1"});
  table.add({"Cafe\u0301", "2"});
  CHECK(table.text() == "stop    cost\n東京駅     1\nCafe\u0301       2\n");
}

TEST_CASE("long text folds under its first word") {
  CHECK(wrapped("one two three", "- ", 9) == "- one two\n  three\n");
}

TEST_CASE("a command is quoted for the shell") {
  CHECK(command_text({"run", "a b.yaml", "--set", "stops.*.due=1", "it's", ""}) ==
        "tourloop run 'a b.yaml' --set 'stops.*.due=1' 'it'\\''s' ''");
}

TEST_CASE("an unknown name brings the closest one, or else the list") {
  CHECK(unknown_name("key", "deu", {"name", "due"}) == R"(unknown key "deu" (did you mean "due"?))");
  CHECK(unknown_name("stop", "BAKERY", {"Bakery"}) == R"(unknown stop "BAKERY" (did you mean "Bakery"?))");
  CHECK(unknown_name("traffic", "x", {"calm", "y"}) == R"(unknown traffic "x" (choose from calm, y))");
  CHECK(unknown_name("schedule", "x", {}) == R"(unknown schedule "x" (there are none))");
}

}  // namespace
}  // namespace tourloop
