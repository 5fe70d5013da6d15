#include "scenarios/text/csv.hpp"

#include <csv.h>
#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

std::optional<char> declared_separator(std::string_view content) {
  const std::string_view line = text::take_line(content);
  if (line.size() != 5 || text::lower(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line.back();
}

}  // namespace

std::size_t CsvRow::width() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

/// libcsv is fed a line at a time, so a row ends only where a line does.
struct CsvReader::Parser {
  csv_parser library = {};
  Place place;
  std::string_view rest;
  int line = 0;
  CsvRow row;
  bool row_ended = false;
  bool out_of_memory = false;

  static void on_cell(void* data, std::size_t size, void* self) noexcept {
    Parser& parser = *static_cast<Parser*>(self);
    try {
      parser.row.cells.emplace_back(text::trim({static_cast<const char*>(data), size}));
    } catch (const std::bad_alloc&) {
      parser.out_of_memory = true;
    }
  }
  static void on_row(int /*terminator*/, void* self) noexcept { static_cast<Parser*>(self)->row_ended = true; }

  void feed(std::string_view bytes) {
    if (bytes.empty()) return;
    const std::size_t taken = csv_parse(&library, bytes.data(), bytes.size(), on_cell, on_row, this);
    if (taken != bytes.size() || out_of_memory) throw std::bad_alloc();
  }

  /// For a line without quotes, as nearly all of a long log are. It spares them libcsv's pass byte by byte.
  void split(std::string_view content) {
    const auto separator = static_cast<char>(csv_get_delim(&library));
    for (std::size_t begin = 0; begin <= content.size();) {
      const std::size_t end = std::min(content.find(separator, begin), content.size());
      row.cells.emplace_back(text::trim(content.substr(begin, end - begin)));
      begin = end + 1;
    }
  }

  void read_row() {
    row.cells.clear();
    row.line = line + 1;
    row_ended = false;
    for (std::size_t bytes = 0; !row_ended;) {
      const std::string_view content = text::take_line(rest);
      if (bytes == 0 && content.size() > limits::csv_line_bytes)
        past_limit(place.at(row.line), limits::csv_line_bytes, "bytes in a line");
      bytes += content.size() + 1;
      ++line;
      if (line == row.line && content.find('"') == std::string_view::npos) {
        split(content);
        break;
      }
      feed(content);
      feed("\n");
      if (!row_ended && (rest.empty() || bytes > limits::csv_line_bytes)) {
        throw InputError(place.at(row.line).says("a quote in this row is never closed; add the closing one"));
      }
    }
    if (row.cells.size() > limits::csv_columns) past_limit(place.at(row.line), limits::csv_columns, "columns");
  }
};

CsvReader::CsvReader(const TextFile& file, char separator) : parser_(std::make_unique<Parser>()) {
  csv_init(&parser_->library, CSV_REPALL_NL);
  csv_set_delim(&parser_->library, static_cast<unsigned char>(separator));
  csv_set_blk_size(&parser_->library, 4096);
  parser_->place = file.place;
  parser_->rest = file.text;
  if (declared_separator(file.text)) {
    text::take_line(parser_->rest);
    parser_->line = 1;
  }
}

CsvReader::~CsvReader() { csv_free(&parser_->library); }

const CsvRow* CsvReader::next() {
  while (!parser_->rest.empty()) {
    parser_->read_row();
    if (parser_->row.width() > 0) return &parser_->row;
  }
  return nullptr;
}

char csv_separator(const TextFile& file) {
  if (!file.sheet.empty()) return ',';
  if (const auto declared = declared_separator(file.text)) return *declared;
  char best = ',';
  int most_split = 0;
  // The comma is last, because it also splits decimal commas.
  for (const char separator : {'\t', ';', '|', ','}) {
    int split = 0;
    try {
      CsvReader reader(file, separator);
      for (int count = 0; count < opening_rows; ++count) {
        const CsvRow* const row = reader.next();
        if (row == nullptr) break;
        if (row->cells.size() > 1 && !row->cells.front().starts_with('#')) ++split;
      }
    } catch (const InputError&) {  // An open quote is reported when the file is read with the best separator.
    }
    if (split > most_split) best = separator;
    most_split = std::max(most_split, split);
  }
  return best;
}

}  // namespace tourloop
