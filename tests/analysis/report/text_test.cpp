
#include "analysis/report/csv.hpp"
#include "tests/support/catch.hpp"

namespace tourloop {
namespace {

TEST_CASE("a CSV cell is text to a spreadsheet") {
  CHECK(csv_cell("Bakery") == "Bakery");
  CHECK(csv_cell("Müller, \"Sohn\"") == "\"Müller, \"\"Sohn\"\"\"");
  CHECK(csv_cell("a;=1") == "\"a;=1\"");
  for (const std::string formula : {"=1+1", "+1", "-1", "@SUM(A1)", " =1"}) CHECK(csv_cell(formula) == "'" + formula);
}

}  // namespace
}  // namespace tourloop
