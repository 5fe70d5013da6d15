#pragma once

#include <string>
#include <vector>

namespace tourloop {

/// Text in aligned columns.
class Table {
 public:
  enum class Align { left, right };

  /// A column that `aligns` doesn't reach is aligned right.
  explicit Table(std::vector<std::string> headings, std::vector<Align> aligns = {Align::left});

  /// A row may have fewer cells than there are headings; one with none is an empty line.
  void add(std::vector<std::string> cells);

  /// The headings and the rows, a line each, after `indent` spaces.
  [[nodiscard]] std::string text(int indent = 0) const;

 private:
  std::vector<Align> aligns_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace tourloop
