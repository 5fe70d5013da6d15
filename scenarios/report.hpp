#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tourloop {

/// Where something was written: a file and a line, or a flag.
struct Place {
  std::shared_ptr<const std::string> source = {};
  int line = 0;  ///< From 1; 0 for the source as a whole.

  static Place in(std::string source_name) { return {std::make_shared<const std::string>(std::move(source_name))}; }
  [[nodiscard]] Place at(int other_line) const { return {source, other_line}; }
  /// "round.yaml:7: " and the message.
  [[nodiscard]] std::string says(std::string_view message) const;
};

/// Gathers faults, so that they can be shown all at once, and warnings.
class Report {
 public:
  void fault(const Place& place, std::string_view message);
  /// The message of an InputError, which names its own places.
  void fault(std::string_view located_message);
  void warn(const Place& place, std::string_view message);
  /// From now on, remedies that set a key below `travel` name `path` in its place. Empty ends that.
  void set_travel_path(std::string path) { travel_path_ = std::move(path); }

  [[nodiscard]] std::size_t fault_count() const { return fault_count_; }
  /// Whether further faults are only counted.
  [[nodiscard]] bool full() const;
  /// Throws an InputError with the faults, in the order of their lines, if there are any.
  void throw_faults() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Fault {
    Place place;
    std::string text;
  };

  [[nodiscard]] std::string worded(const Place& place, std::string_view message) const;

  std::string travel_path_;
  std::vector<Fault> faults_;
  std::vector<std::string> warnings_;
  std::size_t fault_count_ = 0;
  std::size_t warning_count_ = 0;
};

/// Throws LimitError: "more than 1000 stops, which is the limit", and after a semicolon any `way_forward`.
[[noreturn]] void past_limit(const Place& place, std::size_t limit, std::string_view things,
                             std::string_view way_forward = {});
/// The same for `limits::stops`, `limits::fleet_stops`, `limits::places` and `limits::travel_times`.
[[noreturn]] void past_limit_of_stops(const Place& place);
[[noreturn]] void past_limit_of_fleet_stops(const Place& place);
[[noreturn]] void past_limit_of_places(const Place& place);
[[noreturn]] void past_limit_of_travel_times(const Place& place);
/// And for a YAML or JSON text that holds too much.
[[noreturn]] void past_limit_of_values(const Place& place, std::size_t limit, std::string_view things);

}  // namespace tourloop
