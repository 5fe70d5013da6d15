#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/text/text_file.hpp"

namespace tourloop {

/// How far into a file its separator and its header are looked for.
inline constexpr int opening_rows = 50;

struct CsvRow {
  std::vector<std::string> cells;  ///< Trimmed.
  int line = 0;

  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  /// The number of cells up to the last that isn't empty.
  [[nodiscard]] std::size_t width() const;
};

/// The separator of a CSV file: the one that a `sep=` line names, else whichever splits most of its first rows.
char csv_separator(const TextFile& file);

/// The rows of a CSV file, one at a time, without the empty ones. The file must outlive it.
class CsvReader {
 public:
  CsvReader(const TextFile& file, char separator);
  CsvReader(const CsvReader&) = delete;
  CsvReader& operator=(const CsvReader&) = delete;
  ~CsvReader();

  /// Null at the end; else good until the next call. Throws InputError or LimitError.
  const CsvRow* next();

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

/// A column that a reader looks for. Its first heading is its name, and an earlier heading beats a later one.
struct CsvColumn {
  std::vector<std::string> headings;
  bool takes_unit = false;  ///< Whether a unit or a form may follow the heading, as in "Service time (s)".
  bool chosen = false;      ///< Whether the user named its heading.
};

/// `columns` with the user's headings in place of ours; an empty one leaves its column out. Throws InputError.
std::vector<CsvColumn> with_headings(std::vector<CsvColumn> columns, const std::map<std::string, std::string>& chosen,
                                     const Place& place);

struct CsvHeader {
  CsvRow row;
  std::vector<std::optional<std::size_t>> positions;  ///< In step with the columns that were looked for.
};

/// Finds `columns` in a row of headings. Throws InputError for one that is there twice.
CsvHeader match_header(const CsvRow& row, const std::vector<CsvColumn>& columns, const Place& place);

/// Throws InputError where the header lacks a column that the user named.
void require_chosen(const CsvHeader& header, const std::vector<CsvColumn>& columns, const Place& place);

/// The first of the opening rows that has the most of `columns`; what stands above it is a title.
/// Throws InputError for a column that is there twice.
std::optional<CsvHeader> find_header(const TextFile& file, char separator, const std::vector<CsvColumn>& columns);

/// Whether `row` holds data: it is below the header, and doesn't repeat it.
bool is_data_row(const CsvRow& row, const CsvHeader& header);

}  // namespace tourloop
