#include "fuzz/packed_workbook.hpp"
#include "scenarios/files/workbook/number_format.hpp"
#include "tests/scenarios/helpers.hpp"

namespace tourloop::testing {
namespace {

/// A cell that begins with `<` is XML, and any other a text.
std::string sheet_data(const std::vector<std::vector<std::string>>& rows) {
  std::string xml = "<sheetData>";
  for (const auto& row : rows) {
    xml += "<row>";
    for (const std::string& cell : row)
      xml += cell.starts_with('<') ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    xml += "</row>";
  }
  return xml + "</sheetData>";
}

const WorkbookParts::Worksheet stops_sheet = {"name='Friday'", sheet_data({{"name", "due"}, {"D"}, {"A", "90"}})};
const WorkbookParts::Worksheet matrix_sheet = {"name='Seconds'",
                                               sheet_data({{"name", "A", "D"}, {"A", "0", "60"}, {"D", "120", "0"}})};

LoadedScenario from_workbook(const WorkbookParts& parts, const ImportRequest& options = {}) {
  return imported(packed_workbook(parts), options);
}

TEST_CASE("a number is spelt as its format means it") {
  const auto [id, code, number, spelt] =
      GENERATE(table<unsigned, std::string, double, std::string>({{20, "", 0.395833333333333, "09:30:00"},
                                                                  {22, "", 46085.3958333333, "2026-03-04 09:30:00"},
                                                                  {14, "", 46085, "2026-03-04"},
                                                                  {164, "[h]:mm", 1.0625, "25:30:00"},
                                                                  {164, "[$-409]h:mm\\ AM/PM;@", 0.5, "12:00:00"},
                                                                  {164, "[Red]0.00\" days\"", 2, "2 days"},
                                                                  {164, "00000", 417, "00417"},
                                                                  {164, "General", 1.125, "1.1250"}}));
  CHECK(NumberFormat(id, code).spell(number, false) == spelt);
  CHECK(NumberFormat(14, "").spell(46085 - 1462, true) == "2026-03-04");
}

TEST_CASE("shared strings, formulas, styles and merged cells give their values") {
  const WorkbookParts parts{
      .sheets = {{"name='S'", sheet_data({{"Title"},
                                          {"name", "due", "<c r='E2' t='s'><v>0</v></c>"},
                                          {"D"},
                                          {"<c t='s'><v>1</v></c>", "<c s='1'><f>1/2</f><v>0.5</v></c>",
                                           "<c r='E4'><v>1.125</v></c>"},
                                          {"B", "<c/>", "<c r='E5' t='str'><v>0,5</v></c>"}}) +
                                  "<mergeCells><mergeCell ref='B4:B5'/></mergeCells>"}},
      .styles = "<cellXfs><xf/><xf numFmtId='20'/></cellXfs>",
      .strings = "<si><t>weight</t></si><si><r><t>A,</t></r><r><t> b</t></r><rPh><t>x</t></rPh></si>"};
  CHECK(from_workbook(parts, {.overrides = {"start=08:00", "travel=[[0,1,1],[1,0,1],[1,1,0]]"}}).scenario.stops ==
        std::vector<Stop>{
            {.name = "D"}, {.name = "A, b", .due = 240, .weight = 1.125}, {.name = "B", .due = 240, .weight = 0.5}});
}

TEST_CASE("stops and matrix are found in one workbook, by import and by a scenario") {
  const WorkbookParts parts{{{"name='Notes'", sheet_data({{"Ring twice"}})}, matrix_sheet, stops_sheet}};
  const auto [scenario, warnings] = from_workbook(parts);
  CHECK(scenario.stops[1].due == 90);
  CHECK(scenario.travel == Times{{0, 2}, {1, 0}});
  CHECK(warnings.empty());
  const TempFolder folder;
  folder.write("round.xlsx", packed_workbook(parts));
  CHECK(load_scenario_file(folder.write("round.yaml", "stops: round.xlsx\ntravel: {file: round.xlsx, sheet: seconds}"))
            .scenario.travel == scenario.travel);
}

TEST_CASE("a sheet of distances gives way to one of times") {
  const WorkbookParts::Worksheet lengths = {"name='Matrix'",
                                            sheet_data({{"km", "A", "D"}, {"A", "0", "7"}, {"D", "8", "0"}})};
  const auto [scenario, warnings] = from_workbook({{stops_sheet, lengths, matrix_sheet}});
  CHECK(scenario.travel == Times{{0, 2}, {1, 0}});
  CHECK(warnings.empty());
}

TEST_CASE("of several sheets of stops, the choice is told or made by name") {
  const WorkbookParts parts{{{"name='Old' state='hidden'", sheet_data({{"name", "due"}, {"D"}, {"A", "1"}})},
                             stops_sheet,
                             {"name='Monday'", sheet_data({{"name", "due"}, {"D"}, {"A", "70"}})},
                             matrix_sheet}};
  CHECK_THAT(joined(from_workbook(parts).warnings), Contains("of the sheets \"Friday\", \"Monday\", only the first"));
  CHECK(from_workbook(parts, {.sheet = "Monday"}).scenario.stops[1].due == 70);
  CHECK_THAT(faults_from([&] { return from_workbook(parts, {.sheet = "Munday"}); }),
             Contains("did you mean \"Monday\""));
}

TEST_CASE("a fault in a workbook names its sheet and row") {
  const WorkbookParts parts{{{"name='S'", sheet_data({{}, {"name", "due"}, {"D"}, {"A", "<c><f>B1</f><v/></c>"}})}}};
  CHECK_THAT(faults_from([&] { return from_workbook(parts); }),
             Contains("input.txt[S]:4: ") && Contains("open and save"));
  CHECK_THAT(faults_from([] { return imported(packed_workbook({{stops_sheet}}).substr(0, 300)); }),
             Contains("not a whole .xlsx"));
}

TEST_CASE("a workbook is refused by its unpacked size, before it is unpacked") {
  std::string bytes = packed_workbook({{stops_sheet}});
  // The size that the first entry of the archive's directory declares.
  bytes[bytes.find("PK\x01\x02") + 27] = '\x7f';
  CHECK_THROWS_AS(imported(bytes), LimitError);
  CHECK_THROWS_AS(from_workbook({{{"name='S'", sheet_data({{"<c r='ZZZZ1'><v>1</v></c>"}})}}}), LimitError);
}

TEST_CASE("times on the first day of 1900 have no date, unless others of their column lie on the day before") {
  const auto dues = [](const std::string& style, const std::string& first, const std::string& second) {
    const auto cell = [&](const std::string& days) { return "<c s='" + style + "'><v>" + days + "</v></c>"; };
    const auto [scenario, warnings] = from_workbook(
        {.sheets = {{"name='S'", sheet_data({{"name", "due"}, {"D"}, {"A", cell(first)}, {"B", cell(second)}})}},
         .styles = "<cellXfs><xf numFmtId='22'/><xf numFmtId='46'/><xf numFmtId='20'/></cellXfs>"},
        {.overrides = {"start=06:00", "travel=[[0,1,1],[1,0,1],[1,1,0]]"}});
    return std::tuple(scenario.stops[1].due, scenario.stops[2].due, warnings.size());
  };
  CHECK(dues("0", "1.375", "1.5") == std::tuple(180, 360, 0));
  CHECK(dues("0", "0.375", "1.5") == std::tuple(180, 1800, 0));
  CHECK(dues("1", "1.375", "1.5") == std::tuple(1620, 1800, 0));
  CHECK(dues("2", "1.375", "1.5") == std::tuple(1620, 1800, 1));
}

TEST_CASE("formulas that were saved as 0, and a name that is a formula's error, draw a warning") {
  const auto warnings = [](const std::string& name, const std::string& saved, const std::string& settings) {
    const std::string rows = sheet_data({{"name", "stopover"}, {"D"}, {name, "<c><f>3*4</f><v>" + saved + "</v></c>"}});
    return joined(from_workbook({.sheets = {{"name='S'", rows}}, .calculation = settings},
                                {.overrides = {"travel=[[0,1],[1,0]]"}})
                      .warnings);
  };
  CHECK_THAT(warnings("A", "0", "fullCalcOnLoad='1'"), Contains("input.txt[S]: 0 is read for 1 formula"));
  CHECK(warnings("A", "12", "fullCalcOnLoad='1'").empty());
  CHECK(warnings("#12 High St", "0", "").empty());
  CHECK_THAT(warnings("<c t='e'><v>#NAME?</v></c>", "12", ""), Contains("input.txt[S]:3: the name is \"#NAME?\""));
}

TEST_CASE("a workbook's escapes stand for their characters") {
  const std::string rows =
      sheet_data({{"name", "due_x0020_by"}, {"D"}, {"_x00C9__xD83D__xDE9A__x000A_a_x005F_x0041_ _xD83D_", "7"}});
  CHECK(from_workbook({{{"name='S'", rows}}}, {.overrides = {"travel=[[0,1],[1,0]]"}}).scenario.stops[1] ==
        Stop{.name = "\u00c9\U0001f69a a_x0041_ \ufffd", .due = 7});
}

TEST_CASE("of a large sheet only the opening is read, until it is chosen") {
  constexpr int rows = 20'000;
  std::string xml = "<x:sheetData>";
  for (int row = 1; row <= rows; ++row) {
    xml +=
        "<x:row><x:c><x:v>" + std::to_string(row) + "</x:v></x:c>" + (row == rows - 1 ? "<x:c><x:v>5</x:v></x:c>" : "");
    xml += row > 9'000 && row < 13'000 ? "<!-- </x:row> --></x:row>" : "</x:row>";
  }
  const std::string end = "</x:sheetData><mergeCells><mergeCell ref='B19999:B20000'/></mergeCells>";
  Report report;
  const DataFile data =
      DataFile::of_bytes(packed_workbook({{{"name='Log'", xml + end}, stops_sheet}}), Place::in("book"), report);
  const auto lines = [](const TextFile& file) { return std::count(file.text.begin(), file.text.end(), '\n'); };
  CHECK(lines(data.sheets[0].file) < rows / 2);
  const TextFile& whole = data.choose("Log", {}, "", report);
  CHECK(lines(whole) == rows);
  CHECK(whole.text.ends_with("\n19998,\n19999,5\n20000,5\n"));

  const WorkbookParts damaged{{{"name='Log'", xml + "<unclosed>" + end}, stops_sheet, matrix_sheet}};
  CHECK(from_workbook(damaged).scenario.stops[1].due == 90);
  CHECK_THAT(faults_from([&] { return from_workbook(damaged, {.sheet = "Log"}); }), Contains("not valid XML"));
}

}  // namespace
}  // namespace tourloop::testing
