#include "scenarios/files/workbook/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "scenarios/files/workbook/number_format.hpp"
#include "scenarios/files/workbook/package.hpp"
#include "scenarios/files/xml.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/scanner.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr int most_sheet_rows = 1'048'576;

bool is_set(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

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

/// The runs of a string, without phonetic guides, on one line.
std::string string_item(pugi::xml_node item) {
  std::string all;
  for (const pugi::xml_node part : item) {
    if (xml::is(part, "t")) all += part.text().get();
    if (xml::is(part, "r")) all += xml::child(part, "t").text().get();
  }
  std::string result;
  for (text::Scanner scanner(all); !scanner.done();) {
    if (scanner.take("_x000d_") || scanner.take("_x000a_") || scanner.take("_x0009_")) {
      result += ' ';
    } else if (scanner.take("_x005f_")) {
      result += '_';
    } else {
      result += scanner.rest().front();
      scanner = text::Scanner(scanner.rest().substr(1));
    }
  }
  return result;
}

void append_csv_cell(std::string_view cell, std::string& line) {
  const bool quoted = cell.find_first_of(",\"") != std::string_view::npos;
  if (quoted) line += '"';
  for (const char letter : cell) line.append(letter == '"' ? 2 : 1, text::is_control(letter) ? ' ' : letter);
  if (quoted) line += '"';
}

class WorkbookReader {
 public:
  WorkbookReader(std::string_view bytes, const Place& place) : place_(place), package_(bytes, place) {}

  std::vector<Sheet> read() {
    std::string main = "xl/workbook.xml";
    for (const auto& [id, link] : links_of("")) main = link.type == "officeDocument" ? link.part : main;
    const pugi::xml_document document = package_.part(main);
    const pugi::xml_node book = document.document_element();
    from_1904_ = is_set(xml::attribute(xml::child(book, "workbookPr"), "date1904"));
    const std::map<std::string, Link> links = links_of(main);
    for (const auto& [id, link] : links) {
      if (link.type == "sharedStrings" && strings_.empty()) read_strings(package_.part(link.part));
      if (link.type == "styles" && formats_.empty()) read_formats(package_.part(link.part));
    }
    std::vector<Sheet> sheets;
    for (const pugi::xml_node entry : xml::child(book, "sheets")) {
      const auto link = links.find(std::string(xml::attribute(entry, "id")));
      if (link == links.end() || link->second.type != "worksheet") continue;
      if (sheets.size() == limits::sheets) past_limit(place_, limits::sheets, "sheets");
      const std::string title = text::plain_excerpt(xml::attribute(entry, "name"));
      if (title.empty()) package_.refuse("a sheet has no name");
      Sheet& sheet = sheets.emplace_back();
      sheet.file = {Place::in(fmt::format("{}[{}]", *place_.source, title)), {}, title};
      sheet.hidden = text::is_one_of(xml::attribute(entry, "state"), {"hidden", "veryHidden"});
      read_sheet(package_.part(link->second.part), sheet);
    }
    if (sheets.empty()) package_.refuse("it has no worksheet");
    return sheets;
  }

 private:
  struct Link {
    std::string type;
    std::string part;
  };

  /// A value that a merged cell hands down to the rows below its first.
  struct Merged {
    int last_row = 0;
    std::string value;
  };

  std::map<std::string, Link> links_of(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const std::string name = fmt::format("{}_rels/{}.rels", folder, part.substr(folder.size()));
    std::map<std::string, Link> links;
    if (!package_.has(name)) return links;
    const pugi::xml_document document = package_.part(name);
    for (const pugi::xml_node link : document.document_element()) {
      const std::string_view type = xml::attribute(link, "Type");
      const std::string target(xml::attribute(link, "Target"));
      links[std::string(xml::attribute(link, "Id"))] = {std::string(type.substr(type.rfind('/') + 1)),
                                                        target.starts_with('/') ? target.substr(1) : folder + target};
    }
    return links;
  }

  void read_strings(const pugi::xml_document& document) {
    for (const pugi::xml_node item : document.document_element()) {
      if (xml::is(item, "si")) strings_.push_back(string_item(item));
    }
  }

  void read_formats(const pugi::xml_document& document) {
    std::map<unsigned, NumberFormat> own;
    for (const pugi::xml_node format : xml::child(document.document_element(), "numFmts")) {
      const unsigned id = format.attribute("numFmtId").as_uint();
      own[id] = NumberFormat(id, xml::attribute(format, "formatCode"));
    }
    for (const pugi::xml_node style : xml::child(document.document_element(), "cellXfs")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      formats_.push_back(own.contains(id) ? own[id] : NumberFormat(id, {}));
    }
  }

  [[nodiscard]] std::string cell_text(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").value();
    if (type == "inlineStr") return string_item(xml::child(cell, "is"));
    const pugi::xml_node saved = xml::child(cell, "v");
    const std::string_view value = saved.text().get();
    if (value.empty()) return !xml::child(cell, "f").empty() && (type != "str" || !saved) ? unsaved_formula : "";
    if (type == "b") return is_set(value) ? "TRUE" : "FALSE";
    if (type == "s") {
      if (saved.text().as_ullong() >= strings_.size()) package_.refuse("a cell's text is missing");
      return strings_[saved.text().as_ullong()];
    }
    const auto number = type.empty() || type == "n" ? text::to_number(value) : std::nullopt;
    if (!number) return std::string(value);
    const unsigned style = cell.attribute("s").as_uint();
    return (style < formats_.size() ? formats_[style] : NumberFormat()).spell(*number, from_1904_);
  }

  /// For the first cell of each merged range, as its row and column, the last row.
  static std::map<std::pair<int, std::size_t>, int> merged_ranges(pugi::xml_node worksheet) {
    std::map<std::pair<int, std::size_t>, int> ranges;
    for (const pugi::xml_node range : xml::child(worksheet, "mergeCells")) {
      const std::string_view corners = xml::attribute(range, "ref");
      const CellReference first = cell_reference(corners);
      ranges[{first.row, first.column}] = cell_reference(corners.substr(corners.find(':') + 1)).row;
    }
    return ranges;
  }

  /// A few bytes of a sheet can stand for a wide row or a long string, so the text has its limit too.
  void count_text(std::size_t bytes) {
    text_bytes_ += bytes;
    if (text_bytes_ > limits::workbook_bytes)
      past_limit(place_, limits::workbook_bytes >> 20U, "MB of text in a workbook");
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
      std::string value = cell_text(cell);
      count_text(value.size());
      if (!value.empty()) cells[column] = std::move(value);
    }
    return cells;
  }

  void read_sheet(const pugi::xml_document& document, Sheet& sheet) {
    const auto ranges = merged_ranges(document.document_element());
    std::map<std::size_t, Merged> merged;
    std::vector<std::pair<std::size_t, std::size_t>> line_ends;  // Where each line ends, and its cells.
    std::string lines;
    int number = 0;
    for (const pugi::xml_node row : xml::child(document.document_element(), "sheetData")) {
      if (!xml::is(row, "row")) continue;
      const int stated = row.attribute("r").as_int(number + 1);
      if (stated <= number || stated > most_sheet_rows) package_.refuse("its rows are out of order");
      number = stated;
      auto cells = row_cells(row, sheet.file.place.at(number));
      if (cells.empty()) continue;
      std::erase_if(merged, [&](const auto& entry) { return entry.second.last_row < number; });
      for (const auto& [column, above] : merged) {
        count_text(above.value.size());
        cells.try_emplace(column, above.value);
      }
      std::size_t width = 1;
      count_text(number - line_ends.size() + cells.rbegin()->first);
      line_ends.resize(number - 1, {lines.size(), 0});
      for (const auto& [column, value] : cells) {
        if (const auto range = ranges.find({number, column}); range != ranges.end())
          merged[column] = {range->second, value};
        lines.append(column - std::exchange(width, column), ',');
        append_csv_cell(value, lines);
      }
      line_ends.emplace_back(lines.size(), width);
      if (is_set(row.attribute("hidden").value())) ++sheet.hidden_rows;
    }
    if (!text::is_utf8(lines)) package_.refuse("its text is not UTF-8");
    sheet.file.text = evenly_wide(lines, line_ends);
  }

  /// A sheet leaves out the empty cells at the end of a row, which a CSV file has.
  std::string evenly_wide(std::string_view lines, const std::vector<std::pair<std::size_t, std::size_t>>& line_ends) {
    std::size_t widest = 0;
    for (const auto& [end, width] : line_ends) widest = std::max(widest, width);
    for (const auto& [end, width] : line_ends) count_text(width > 0 ? widest - width : 0);
    std::string csv;
    std::size_t begin = 0;
    for (const auto& [end, width] : line_ends) {
      csv.append(lines.substr(begin, end - begin)).append(width > 0 ? widest - width : 0, ',') += '\n';
      begin = end;
    }
    return csv;
  }

  Place place_;
  Package package_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;
  bool from_1904_ = false;
  std::size_t text_bytes_ = 0;
};

}  // namespace

std::vector<Sheet> read_workbook(std::string_view bytes, const Place& place) {
  return WorkbookReader(bytes, place).read();
}

}  // namespace tourloop
