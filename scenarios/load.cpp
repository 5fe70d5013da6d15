#include "scenarios/load.hpp"

#include <utility>

#include "scenarios/document.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/tree/parse.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::string opening_comments(std::string_view content) {
  std::string comments;
  while (content.starts_with('#')) comments.append(text::take_line(content)).append("\n");
  return comments;
}

/// JSON is YAML too, but its own parser reads a large matrix in a fraction of the time and memory.
Node parse_json_or_yaml(const TextFile& file) {
  if (!looks_like_json(file.text)) return parse_yaml(file.text, file.place);
  try {
    return parse_json(file.text, file.place);
  } catch (const InputError&) {
    return parse_yaml(file.text, file.place);
  }
}

std::shared_ptr<const Document> parse_document(const TextFile& file, std::string folder, Report report) {
  Node root = parse_json_or_yaml(file);
  if (root.is_null()) throw InputError(file.place.says("this is empty; a scenario needs \"stops\" and \"travel\""));
  if (!root.is_map()) {
    throw InputError(
        file.place.says("this is not a scenario, which has keys such as \"stops\" and \"travel\"; tourloop import "
                        "converts other formats"));
  }
  return std::make_shared<const Document>(
      Document{file.place, std::move(root), std::move(folder), opening_comments(file.text), std::move(report)});
}

}  // namespace

ScenarioSource ScenarioSource::from_file(const std::string& path) {
  Report report;
  const TextFile file = read_text_file(path, limits::travel_file_bytes, report);
  const std::string folder = is_stream(path) ? "" : path.substr(0, path.rfind('/') + 1);
  return ScenarioSource(parse_document(file, folder, report));
}

ScenarioSource ScenarioSource::from_text(std::string_view text, std::string name, std::string folder) {
  const Place place = Place::in(std::move(name));
  if (text.size() > limits::travel_file_bytes) past_limit(place, limits::travel_file_bytes >> 20U, "MB in a scenario");
  Report report;
  const TextFile file = decode_text(std::string(text), place, report);
  return ScenarioSource(parse_document(file, std::move(folder), report));
}

ScenarioSource ScenarioSource::with(const std::vector<std::string>& overrides, std::string_view flag) const {
  auto changed = std::make_shared<Document>(*document_);
  for (const std::string& assignment : overrides) apply_override(*changed, assignment, flag);
  return ScenarioSource(std::move(changed));
}

ScenarioSource ScenarioSource::with_days_files(const DaysFiles& files) const {
  auto changed = std::make_shared<Document>(*document_);
  changed->days_files.insert(files.begin(), files.end());
  return ScenarioSource(std::move(changed));
}

LoadedScenario ScenarioSource::build() const {
  Report report = document_->report;
  Scenario scenario = read_scenario(*document_, report);
  return {std::move(scenario), report.warnings()};
}

const std::string& ScenarioSource::name() const { return *document_->place.source; }

}  // namespace tourloop
