#include "scenarios/import.hpp"

#include "scenarios/limits.hpp"
#include "study/inputs.hpp"
#include "tourloop/data.hpp"

namespace tourloop {

MadeScenario import_file(const std::string& path, const ImportOptions& options) {
  if (options.route && *options.route < 1) throw InputError("--route: routes are numbered from 1");
  Report report;
  ImportRequest request{.travel = options.travel, .route = options.route, .overrides = options.overrides};
  const TextFile file = read_text_file(path, limits::file_bytes, report);
  if (options.solution) request.solution = read_text_file(*options.solution, limits::file_bytes, report);
  MadeScenario made;
  try {
    made.yaml = import_scenario(file, request, report);
  } catch (const InputError&) {
    tell_warnings(options.listener, report.warnings());  // They often hold the cause.
    throw;
  }
  made.warnings = report.warnings();
  tell_warnings(options.listener, made.warnings);
  return made;
}

}  // namespace tourloop
