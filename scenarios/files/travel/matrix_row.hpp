#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "scenarios/text/packed_texts.hpp"

namespace tourloop {

/// A row of a CSV matrix, which is packed since all are held at once.
class MatrixRow {
 public:
  MatrixRow() = default;
  template <class Cells>
  MatrixRow(const Cells& cells, int line) : line_(line) {
    for (const auto& cell : cells) cells_.push(cell);
    cells_.shrink_to_fit();
  }

  [[nodiscard]] int line() const { return line_; }
  [[nodiscard]] std::size_t size() const { return cells_.size() - first_; }
  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < size() ? cells_[first_ + column] : "";
  }
  /// The number of cells up to the last that isn't empty.
  [[nodiscard]] std::size_t width() const {
    std::size_t count = size();
    while (count > 0 && cell(count - 1).empty()) --count;
    return count;
  }
  /// The number of cells that pass `test`.
  template <class Test>
  [[nodiscard]] std::size_t count(const Test& test) const {
    std::size_t passed = 0;
    for (std::size_t column = 0; column < size(); ++column) passed += test(cell(column)) ? 1 : 0;
    return passed;
  }

  void drop_front(std::size_t count) { first_ += std::min(count, size()); }

 private:
  PackedTexts cells_;
  std::size_t first_ = 0;
  int line_ = 0;
};

}  // namespace tourloop
