#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/tree/field.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// "Mill (2)", for the second row of stops with the name Mill.
inline std::string numbered_name(const std::string& name, std::size_t count) {
  return name + " (" + std::to_string(count) + ")";
}

/// Finds stops by name.
class StopNames {
 public:
  /// `ids` are in step with the stops, where their file has a column of them.
  explicit StopNames(const std::vector<Stop>& stops, const std::vector<std::string>& ids = {});

  [[nodiscard]] const std::vector<std::string>& all() const { return names_; }
  /// For a name in a data file: failing an exact match, the only name that is just spelt another way, as 00417 and
  /// 417.0 are; and failing that, the only such id.
  [[nodiscard]] std::optional<int> match(std::string_view name) const;
  /// The stop that a name stands for where it comes for the `count`th time in a file, from 2; see `numbered_name`.
  [[nodiscard]] std::optional<int> repeat_of(int stop, std::size_t count) const {
    return match(numbered_name(names_[stop], count));
  }
  /// For a name in the scenario; reports one that is not a stop's.
  [[nodiscard]] std::optional<int> read(const Field& field) const;

 private:
  /// No stop where several share the spelling.
  using Index = std::map<std::string, std::optional<int>, std::less<>>;

  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> exact_;
  Index folded_;
  Index numbered_;
  Index ids_;
};

}  // namespace tourloop
