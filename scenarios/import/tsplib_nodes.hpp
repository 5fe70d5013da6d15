#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/import/numbers.hpp"

namespace tourloop {

/// How a TSPLIB file calls its nodes. They count from 1, unless NODE_COORD_SECTION gives each a number of its own, and
/// a name may follow their coordinates there. A node is an index from 0.
class TsplibNodes {
 public:
  TsplibNodes() = default;
  /// `coordinates` is that section, or empty. Its faults are left for the reader of the coordinates.
  TsplibNodes(std::string_view coordinates, std::size_t size);

  [[nodiscard]] bool has_own_numbers() const { return !own_.empty(); }
  /// By node.
  [[nodiscard]] const std::vector<std::string>& numbers() const { return numbers_; }
  [[nodiscard]] const std::vector<std::string>& labels() const { return labels_; }
  /// Empty unless the file has its own numbers, and this is one.
  [[nodiscard]] std::optional<std::size_t> with_own_number(const std::string& number) const;
  /// The node whose number comes next. Throws InputError.
  std::size_t next(NumberReader& numbers, std::string_view what) const;
  /// Calls `read` with each node of the section `key`, which has a line for each, once its number is read.
  void read_each(const std::string& key, NumberReader numbers, Report& report,
                 const std::function<void(std::size_t node, NumberReader&)>& read) const;

 private:
  std::vector<std::string> numbers_;
  std::vector<std::string> labels_;
  std::map<std::string, std::size_t> own_;
};

}  // namespace tourloop
