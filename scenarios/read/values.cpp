#include <fmt/core.h>

#include "base/names.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/clock_time.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {

StopNames::StopNames(const std::vector<Stop>& stops) {
  for (const Stop& stop : stops) {
    const int index = static_cast<int>(names_.size());
    names_.push_back(stop.name);
    exact_.emplace(stop.name, index);
    const auto [entry, fresh] = folded_.emplace(text::folded(stop.name), index);
    if (!fresh) entry->second.reset();
  }
}

std::optional<int> StopNames::match(std::string_view name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  if (name.size() > 4 * limits::name_bytes) return std::nullopt;
  const auto found = folded_.find(text::folded(name));
  return found != folded_.end() ? found->second : std::nullopt;
}

std::optional<int> StopNames::read(const Field& field) const {
  const auto name = field.name(limits::name_bytes);
  // With no stops, that fault says it all.
  if (!name || names_.empty()) return std::nullopt;
  if (const auto found = exact_.find(*name); found != exact_.end()) return found->second;
  field.fault(field.report().full() ? "unknown stop" : unknown_name("stop", *name, names_));
  return std::nullopt;
}

bool is_clock(const Field& field) { return text::to_clock(field.node().text()).has_value(); }

std::optional<double> read_clock(const Field& field, const Scenario& scenario) {
  if (scenario.start) return text::to_clock(field.node().text());
  field.fault("a clock time needs the clock at time 0; add start: \"08:00\" to the scenario, or --set start=08:00");
  return std::nullopt;
}

std::optional<double> read_time(const Field& field, const Scenario& scenario) {
  if (is_clock(field)) {
    const auto clock = read_clock(field, scenario);
    if (!clock || !scenario.start) return std::nullopt;
    return text::time_of_clock(*clock, *scenario.start, scenario.unit);
  }
  if (text::to_number(field.node().text())) return field.number({-limits::time, limits::time});
  field.expected("a number, or a clock time such as \"09:30\"");
  return std::nullopt;
}

std::optional<Unit> read_unit(const Field& field) {
  const auto index = field.choice({"seconds", "minutes", "hours"});
  return index ? std::optional(static_cast<Unit>(*index)) : std::nullopt;
}

}  // namespace tourloop
