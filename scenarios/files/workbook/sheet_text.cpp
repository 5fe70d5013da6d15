#include "scenarios/files/workbook/sheet_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "scenarios/files/xml.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr int most_sheet_rows = 1'048'576;

struct CellReference {
  std::size_t column = 0;  ///< From 1.
  int row = 0;
};

CellReference cell_reference(std::string_view written) {
  text::Scanner scanner(written);
  CellReference reference;
  for (const char letter : text::lower(scanner.letters().substr(0, 4)))
    reference.column = reference.column * 26 + static_cast<std::size_t>(letter - 'a' + 1);
  reference.row = scanner.digits(1, 8).value_or(0);
  return reference;
}

void append_csv_cell(std::string_view cell, std::string& line) {
  const bool quoted = cell.find_first_of(",\"") != std::string_view::npos;
  if (quoted) line += '"';
  for (const char letter : cell) line.append(letter == '"' ? 2 : 1, text::is_control(letter) ? ' ' : letter);
  if (quoted) line += '"';
}

/// What bears on the cells of a sheet, but is known only at its end.
struct SheetLayout {
  /// For the first cell of each range that is merged over several rows, as its row and column, the last row.
  std::map<std::pair<int, std::size_t>, int> merged = {};
  /// The columns whose times all lie on 1 January 1900, where data frames put a time without a date.
  std::set<std::size_t> on_day_one = {};
};

/// One pass over the rows of a sheet.
class SheetText {
 public:
  SheetText(Workbook& book, Place place, SheetLayout layout)
      : book_(book), place_(std::move(place)), layout_(std::move(layout)) {}

  /// Gives what stands around the rows, or nothing where it stopped before the end.
  std::optional<pugi::xml_document> read(const std::string& part, SheetExtent extent) {
    Package::Items rows{"row", [&](pugi::xml_node row) { add_row(row); }};
    if (extent == SheetExtent::opening) rows.are_enough = [&] { return filled_rows_ >= opening_rows; };
    return book_.package.part_with(part, "sheetData", rows);
  }

  [[nodiscard]] SheetLayout layout(pugi::xml_node worksheet) const {
    SheetLayout layout;
    for (const pugi::xml_node range : xml::child(worksheet, "mergeCells")) {
      const std::string_view corners = xml::attribute(range, "ref");
      const CellReference first = cell_reference(corners);
      const int last = cell_reference(corners.substr(corners.find(':') + 1)).row;
      if (last > first.row) layout.merged[{first.row, first.column}] = last;
    }
    for (const auto& [column, days] : clock_days_) {
      if (days.on_one_with_date && !days.on_zero && !book_.from_1904) layout.on_day_one.insert(column);
    }
    return layout;
  }

  void finish(Sheet& sheet) {
    if (!text::is_utf8(lines_)) book_.package.refuse("its text is not UTF-8");
    sheet.file.text = evenly_wide();
    book_.text_bytes += text_bytes_;
    sheet.doubts = doubts();
  }

 private:
  /// A value that a merged cell hands down to the rows below its first.
  struct Merged {
    int last_row = 0;
    std::string value;
  };

  /// On which of the calendar's first days the times of day in a column lie.
  struct ClockDays {
    bool on_zero = false;
    bool on_one_with_date = false;
    bool on_one_unseen = false;
  };

  std::string number_text(double number, const NumberFormat& format, std::size_t column) {
    if (format.shows_clock() && number > 0 && number < 2 && number != 1) {
      ClockDays& days = clock_days_[column];
      (number < 1 ? days.on_zero : format.shows_date() ? days.on_one_with_date : days.on_one_unseen) = true;
    }
    const bool from_day_one = format.shows_clock() && number >= 1 && number < 40 && layout_.on_day_one.contains(column);
    return format.spell(from_day_one ? number - 1 : number, book_.from_1904);
  }

  std::string cell_text(pugi::xml_node cell, std::size_t column) {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return string_item(xml::child(cell, "is"));
    const pugi::xml_node saved = xml::child(cell, "v");
    const std::string_view value = saved.text().get();
    const bool is_formula = !xml::child(cell, "f").empty();
    if (value.empty()) return is_formula && (type != "str" || !saved) ? unsaved_formula : "";
    formulas_ += is_formula ? 1 : 0;
    zero_formulas_ += is_formula && type != "b" && value == "0" ? 1 : 0;
    if (type == "b") return is_set(value) ? "TRUE" : "FALSE";
    if (type == "s") {
      auto shared = book_.strings.at(saved.text().as_ullong());
      if (!shared) book_.package.refuse("a cell's text is missing");
      return std::move(*shared);
    }
    const auto number = type.empty() || type == "n" ? text::to_number(value) : std::nullopt;
    if (!number) return unescaped_cell(value);
    const unsigned style = cell.attribute("s").as_uint();
    return number_text(*number, style < book_.formats.size() ? book_.formats[style] : NumberFormat(), column);
  }

  /// A few bytes of a sheet can stand for a wide row or a long string, so the text has its limit too.
  void count_text(std::size_t bytes) {
    text_bytes_ += bytes;
    if (book_.text_bytes + text_bytes_ > limits::workbook_bytes)
      past_limit(book_.place, limits::workbook_bytes >> 20U, "MB of text in a workbook");
  }

  /// By column, from 1, without the empty ones.
  std::map<std::size_t, std::string> row_cells(pugi::xml_node row, const Place& place) {
    std::map<std::size_t, std::string> cells;
    std::size_t column = 0;
    for (const pugi::xml_node cell : row) {
      if (!xml::is(cell, "c")) continue;
      const std::size_t stated = cell_reference(cell.attribute("r").value()).column;
      column = stated > 0 ? stated : column + 1;
      if (column > limits::csv_columns) past_limit(place, limits::csv_columns, "columns");
      std::string value = cell_text(cell, column);
      count_text(value.size());
      if (!value.empty()) cells[column] = std::move(value);
    }
    return cells;
  }

  void add_row(pugi::xml_node row) {
    const int stated = row.attribute("r").as_int(number_ + 1);
    if (stated <= number_ || stated > most_sheet_rows) book_.package.refuse("its rows are out of order");
    number_ = stated;
    auto cells = row_cells(row, place_.at(number_));
    if (cells.empty()) return;
    std::erase_if(merged_, [&](const auto& entry) { return entry.second.last_row < number_; });
    for (const auto& [column, above] : merged_) {
      count_text(above.value.size());
      cells.try_emplace(column, above.value);
    }
    std::size_t width = 1;
    count_text(number_ - line_ends_.size() + cells.rbegin()->first);
    line_ends_.resize(number_ - 1, {lines_.size(), 0});
    for (const auto& [column, value] : cells) {
      if (const auto range = layout_.merged.find({number_, column}); range != layout_.merged.end())
        merged_[column] = {range->second, value};
      lines_.append(column - std::exchange(width, column), ',');
      append_csv_cell(value, lines_);
    }
    line_ends_.emplace_back(lines_.size(), width);
    ++filled_rows_;
    if (is_set(row.attribute("hidden").value())) ++hidden_rows_;
  }

  /// A sheet leaves out the empty cells at the end of a row, which a CSV file has.
  std::string evenly_wide() {
    std::size_t widest = 0;
    for (const auto& [end, width] : line_ends_) widest = std::max(widest, width);
    for (const auto& [end, width] : line_ends_) count_text(width > 0 ? widest - width : 0);
    std::string csv;
    std::size_t begin = 0;
    for (const auto& [end, width] : line_ends_) {
      csv.append(lines_, begin, end - begin).append(width > 0 ? widest - width : 0, ',') += '\n';
      begin = end;
    }
    return csv;
  }

  [[nodiscard]] std::vector<std::string> doubts() const {
    std::vector<std::string> all;
    if (hidden_rows_ > 0) {
      all.push_back(fmt::format("hidden rows are read like the others, and it has {}; delete those that don't belong",
                                hidden_rows_));
    }
    // Libraries that write workbooks can't calculate, and some save 0 for every formula.
    if (book_.awaits_calculation ? zero_formulas_ > 0 : zero_formulas_ > 2 && zero_formulas_ == formulas_) {
      all.push_back(
          fmt::format("0 is read for {}, which may never have been worked out; recalculate and save the "
                      "workbook in a spreadsheet program",
                      text::counted(zero_formulas_, "formula")));
    }
    const auto hides_a_day = [](const auto& entry) { return entry.second.on_one_unseen && !entry.second.on_zero; };
    if (std::any_of(clock_days_.begin(), clock_days_.end(), hides_a_day)) {
      all.emplace_back(
          "the times of a column hold a day that their format hides, so they are read as the next day; type them "
          "again, or confirm that with the format [h]:mm");
    }
    return all;
  }

  Workbook& book_;
  Place place_;
  SheetLayout layout_;
  std::map<std::size_t, Merged> merged_;
  std::map<std::size_t, ClockDays> clock_days_;
  std::string lines_;
  std::vector<std::pair<std::size_t, std::size_t>> line_ends_;  ///< Where each line ends, and its cells.
  std::size_t text_bytes_ = 0;
  std::size_t formulas_ = 0;
  std::size_t zero_formulas_ = 0;
  int number_ = 0;  ///< Of the last row.
  int filled_rows_ = 0;
  int hidden_rows_ = 0;
};

}  // namespace

bool read_sheet(Workbook& book, const std::string& part, SheetExtent extent, Sheet& sheet) {
  std::optional<SheetText> text(std::in_place, book, sheet.file.place, SheetLayout{});
  const auto rest = text->read(part, extent);
  if (SheetLayout layout = rest ? text->layout(rest->document_element()) : SheetLayout{};
      !layout.merged.empty() || !layout.on_day_one.empty()) {
    text.emplace(book, sheet.file.place, std::move(layout)).read(part, SheetExtent::whole);
  }
  text->finish(sheet);
  return rest.has_value();
}

}  // namespace tourloop
