#include "scenarios/import.hpp"

#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/option_text.hpp"
#include "study/inputs.hpp"
#include "tourloop/data.hpp"

namespace tourloop {

MadeScenario import_file(const std::string& path, const ImportOptions& options) {
  if (options.route && *options.route < 1) throw InputError("--route: routes are numbered from 1");
  if (options.route && options.all_routes) throw InputError("--route: give a number or all, not both");
  Report report;
  ImportRequest request{.travel = options.travel,
                        .route = options.route,
                        .overrides = options.overrides,
                        .columns = split_columns(options.columns),
                        .sheet = options.sheet,
                        .all_routes = options.all_routes};
  DataFile file = DataFile::read(path, limits::travel_file_bytes, report);
  if (options.solution) request.solution = read_text_file(*options.solution, limits::file_bytes, report);
  MadeScenario made;
  try {
    Imported imported = import_scenario(std::move(file), request, report);
    made = {std::move(imported.yaml), std::move(imported.summary)};
  } catch (const InputError&) {
    tell_warnings(options.listener, report.warnings());  // They often hold the cause.
    throw;
  }
  made.warnings = report.warnings();
  tell_warnings(options.listener, made.warnings);
  return made;
}

}  // namespace tourloop
