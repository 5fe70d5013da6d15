#include "base/table.hpp"

#include <algorithm>
#include <utility>

#include "base/format.hpp"

namespace tourloop {

Table::Table(std::vector<std::string> headings, std::vector<Align> aligns) : aligns_(std::move(aligns)) {
  aligns_.resize(headings.size(), Align::right);
  add(std::move(headings));
}

void Table::add(std::vector<std::string> cells) {
  cells.resize(aligns_.size());
  for (std::string& cell : cells) cell = printable(cell);
  rows_.push_back(std::move(cells));
}

std::string Table::text(int indent) const {
  std::vector<int> widths(aligns_.size());
  for (const auto& row : rows_) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], text_width(row[column]));
    }
  }
  std::string lines;
  for (const auto& row : rows_) {
    std::string line(indent, ' ');
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - text_width(row[column]), ' ');
      line += aligns_[column] == Align::left ? row[column] + padding : padding + row[column];
      line += "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    lines += line + '\n';
  }
  return lines;
}

}  // namespace tourloop
