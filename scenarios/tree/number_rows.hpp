#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/tree/node.hpp"

// yaml-cpp takes over a microsecond for each value, and holds all of a bracketed matrix as tokens at once. So the rows
// of a large matrix are taken out of the text before it is parsed, and put into the tree afterwards.

namespace tourloop {

/// A long list in brackets that holds only plain numbers and `null`. It may yet prove to stand in a comment or a quote.
struct NumberRow {
  std::string_view inside;  ///< Between its brackets.
  std::size_t offset = 0;   ///< Of its opening bracket, in the text that `emptied` gives.
  bool is_list = false;     ///< Whether the parser has found a list there.

  /// Calls `take(kind, text, lines below the opening bracket)` for each cell.
  template <class Take>
  void for_each_cell(const Take& take) const {
    int lines = 0;
    for (std::size_t begin = 0, end = 0; begin < inside.size(); begin = end + 1) {
      for (end = begin; end < inside.size() && !separates(inside[end]);) ++end;
      const std::string_view cell = inside.substr(begin, end - begin);
      if (cell == "null") take(Node::Kind::null, std::string_view(), lines);
      if (cell != "null" && !cell.empty()) take(Node::Kind::word, cell, lines);
      if (end < inside.size() && inside[end] == '\n') ++lines;
    }
  }

  static bool separates(char letter) { return letter == ',' || letter == ' ' || letter == '\n'; }
};

/// In order. They point into `yaml`.
std::vector<NumberRow> find_number_rows(std::string_view yaml);

/// `yaml` with nothing but white space between the brackets of `rows`, which get their `offset`.
std::string emptied(std::string_view yaml, std::vector<NumberRow>& rows);

}  // namespace tourloop
