#include "scenarios/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "scenarios/limits.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr std::size_t most_messages = 100;

}  // namespace

std::string Place::says(std::string_view message) const {
  if (!source) return std::string(message);
  return line > 0 ? fmt::format("{}:{}: {}", *source, line, message) : fmt::format("{}: {}", *source, message);
}

std::string Report::worded(const Place& place, std::string_view message) const {
  constexpr std::string_view remedy = "--set travel.";
  const std::size_t at = travel_path_.empty() ? std::string_view::npos : message.rfind(remedy);
  if (at == std::string_view::npos) return place.says(message);
  return place.says(
      fmt::format("{}--set {}.{}", message.substr(0, at), travel_path_, message.substr(at + remedy.size())));
}

void Report::fault(const Place& place, std::string_view message) {
  if (!full()) faults_.push_back({place, worded(place, message)});
  ++fault_count_;
}

void Report::fault(std::string_view located_message) { fault(Place{}, located_message); }

void Report::warn(const Place& place, std::string_view message) {
  if (warning_count_++ < most_messages) warnings_.push_back(worded(place, message));
}

bool Report::full() const { return fault_count_ >= most_messages; }

void Report::throw_faults() const {
  if (faults_.empty()) return;
  std::vector<const std::string*> sources;
  std::multimap<std::pair<std::ptrdiff_t, int>, std::string_view> sorted;
  for (const Fault& fault : faults_) {
    sources.push_back(fault.place.source.get());
    const auto first_mention = std::find(sources.begin(), sources.end(), sources.back()) - sources.begin();
    sorted.emplace(std::pair(first_mention, fault.place.line), fault.text);
  }
  std::string message;
  for (const auto& [position, text] : sorted) message += fmt::format("{}{}", message.empty() ? "" : "\n", text);
  if (fault_count_ > faults_.size()) message += fmt::format("\nand {} more faults", fault_count_ - faults_.size());
  throw InputError(message);
}

std::vector<std::string> Report::warnings() const {
  std::vector<std::string> all = warnings_;
  if (warning_count_ > all.size()) all.push_back(fmt::format("and {} more warnings", warning_count_ - all.size()));
  return all;
}

void past_limit(const Place& place, std::size_t limit, std::string_view things, std::string_view way_forward) {
  throw LimitError(place.says(fmt::format("more than {} {}, which is the limit{}{}", limit, things,
                                          way_forward.empty() ? "" : "; ", way_forward)));
}

void past_limit_of_stops(const Place& place) {
  past_limit(place, limits::stops, "stops besides the depot for one vehicle",
             fmt::format("share them among more `vehicles`, as a fleet may have {}", limits::fleet_stops));
}

void past_limit_of_fleet_stops(const Place& place) {
  past_limit(place, limits::fleet_stops, "stops besides the depots and ends",
             "split the fleet into several scenarios, and keep vehicles that share docks in one");
}

void past_limit_of_places(const Place& place) {
  past_limit(place, limits::fleet_stops, fmt::format("stops and {} depots and ends", limits::terminals + 1),
             "split the fleet into several scenarios, each with the stops and travel times of its own vehicles");
}

void past_limit_of_travel_times(const Place& place) {
  past_limit(place, limits::travel_times, "travel times over all matrices",
             "give fewer matrices, or split the fleet into several scenarios");
}

void past_limit_of_values(const Place& place, std::size_t limit, std::string_view things) {
  past_limit(place, limit, things, "give a large matrix as rows of numbers in brackets, or in a CSV file");
}

}  // namespace tourloop
