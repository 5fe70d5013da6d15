#include "tests/cli/run_support.hpp"
#include "tests/released/samples.hpp"

namespace tourloop::testing {
namespace {

/// Each changes the file "$1" as an editor or a spreadsheet might. The last three keep its length.
const Words edits_of_rows{R"(sed -i 's/$/\r/' "$1")",
                          R"(sed -i '1s/^/\xef\xbb\xbf/' "$1")",
                          R"(sed -i 5d "$1")",
                          R"(sed -i 5p "$1")",
                          R"(rm "$1")",
                          R"(sed -i '1s/,/;/8' "$1")",
                          R"(sed -i '2{h;d};5G' "$1")",
                          R"(sed -i -E '2{s/^([^,]*,[^,]*,[^,]*,)[0-8]/\19/;t;s/^([^,]*,[^,]*,[^,]*,)9/\11/}' "$1")"};

void edit_rows(const std::string& edit, const std::string& path) {
  const std::string before = read_file(path);
  REQUIRE(run_shell(edit, {path}).status == 0);
  REQUIRE((!file_exists(path) || read_file(path) != before));
}

TEST_CASE("changed rows: merge and --resume refuse the days.csv of a finished shard") {
  const TempFolder folder;
  const auto shard = [&](const std::string& index) {
    return study_of(1000) + Words{"--days", "--shard", index + "/2", "--out", folder.path(index)};
  };
  summary_printed_by(shard("1"));
  summary_printed_by(shard("2"));
  const Words merge{"merge", folder.path("1"), folder.path("2"), "--out", folder.path("merged")};
  const std::string path = folder.path("2/days.csv");
  const std::string rows = read_file(path);
  for (const std::string& edit : edits_of_rows + Words{R"(echo >> "$1")"}) {
    INFO(edit);
    edit_rows(edit, path);
    check_refused(merge, path);
    check_refused(shard("2") + Words{"--resume"}, path);
    CHECK_FALSE(file_exists(folder.path("merged")));
    folder.write("2/days.csv", rows);
  }
  summary_printed_by(merge);
  // What a merge wrote passes the same check.
  summary_printed_by(study_of(1000) + Words{"--days", "--resume", "--out", folder.path("merged")});
}

TEST_CASE("changed rows: --resume refuses those of an unfinished run, of earlier releases too") {
  const TempFolder folder;
  const std::string out = folder.path("out");
  Words run;
  const std::string version = GENERATE("today", "0.1.0", "0.2.0");
  if (version != "today") {
    REQUIRE(run_shell(R"(cp -r "$1" "$2" && chmod -R u+w "$2")", {released(version + "/interrupted"), out}).status ==
            0);
  }
  if (version == "0.2.0") {
    run = {"run", released("0.2.0/fleet.yaml"), "-n", "2000", "--policy", "fixed", "--policy", "dp", "--policy", "edd"};
  } else if (version == "0.1.0") {
    run = {"run",      released("0.1.0/round.yaml"), "-n", "600", "--policy", "fixed", "--policy", "dp", "--policy",
           "hindsight"};
  } else {
    const std::string fail = "case $ask in *hello*second*scenario*) [ -e " + out + "/state/days.csv.part ] && [ ! -e " +
                             folder.path("mended") + " ] && exit 1; esac";
    run = study_with_mischief(folder, fail, 300);
    REQUIRE(run_tourloop(run + Words{"--days", "--out", out}).status == 4);
    folder.write("mended", "");
  }
  run = run + Words{"--days", "--out", out, "--resume"};
  const std::string path = out + "/state/days.csv.part";
  const std::string rows = read_file(path);
  for (const std::string& edit : edits_of_rows) {
    INFO(edit);
    edit_rows(edit, path);
    const std::string edited = file_exists(path) ? read_file(path) : "none";
    check_refused(run, path);
    CHECK((edited == (file_exists(path) ? read_file(path) : "none")));
    folder.write("out/state/days.csv.part", rows);
  }
  folder.write("out/state/days.csv.part", rows + "a row that was cut by a ki");
  CHECK(summary_printed_by(run).at("resumed_days") >= 300);
  CHECK_THAT(read_file(out + "/days.csv"), Catch::StartsWith(rows) && !Catch::Contains("cut by"));
  summary_printed_by(run);
}

}  // namespace
}  // namespace tourloop::testing
