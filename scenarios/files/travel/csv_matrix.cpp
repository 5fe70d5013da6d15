#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "base/names.hpp"
#include "scenarios/files/travel/matrix_row.hpp"
#include "scenarios/files/travel/travel_file.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/csv.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Room for names, a title and a margin round the largest matrix.
constexpr std::size_t most_matrix_lines = limits::places + 50;

/// The names along one edge of a matrix, each with its line.
struct Label {
  std::string text;
  int line = 0;
};

bool is_figure(std::string_view cell) {
  return text::to_number(NumberStyle(',', std::nullopt).plain(cell)) ||
         text::to_duration(cell, text::DurationForm::h_mm);
}
bool is_figure_above_zero(std::string_view cell) { return text::to_number(cell) > 0; }
bool is_wording(std::string_view cell) { return !means_no_road(cell) && !is_figure(cell); }

std::vector<MatrixRow> matrix_rows(const TextFile& file, char separator) {
  std::vector<MatrixRow> rows;
  for (CsvReader reader(file, separator); const CsvRow* const row = reader.next();) {
    if (rows.size() == most_matrix_lines || row->width() > most_matrix_lines) {
      past_limit_of_places(file.place.at(row->line));
    }
    rows.emplace_back(std::span(row->cells).first(std::min(row->cells.size(), most_matrix_lines)), row->line);
  }
  return rows;
}

/// Numbers with only spaces between them, as numerical programs write a matrix.
void split_at_spaces(std::vector<MatrixRow>& rows) {
  if (std::any_of(rows.begin(), rows.end(), [](const MatrixRow& row) { return row.size() > 1; })) return;
  for (MatrixRow& row : rows) {
    std::vector<std::string_view> words;
    for (std::string_view rest = row.cell(0); !rest.empty() && words.size() < most_matrix_lines;)
      words.push_back(text::take_word(rest));
    if (is_figure(words.front())) row = MatrixRow(words, row.line());
  }
}

/// Removes titles above the matrix and notes below it, which go to `words`, and empty columns to its left.
void crop(std::vector<MatrixRow>& rows, const StopNames& names, std::vector<std::string>& words) {
  std::size_t widest = 0;
  for (const MatrixRow& row : rows) widest = std::max(widest, row.width());
  const auto is_remark = [&](const MatrixRow& row) {
    const auto belongs = [&](std::string_view cell) { return is_figure(cell) || names.match(cell); };
    const std::size_t filled = row.count([](std::string_view cell) { return !cell.empty(); });
    return (filled < 2 || row.width() + 1 < widest || row.width() < std::min(widest, names.all().size())) &&
           row.count(belongs) == 0;
  };
  const auto keep_words = [&](const MatrixRow& row) {
    std::string& line = words.emplace_back();
    for (std::size_t column = 0; column < row.size(); ++column) line.append(row.cell(column)).append(" ");
  };
  for (; !rows.empty() && is_remark(rows.front()); rows.erase(rows.begin())) keep_words(rows.front());
  for (; !rows.empty() && is_remark(rows.back()); rows.pop_back()) keep_words(rows.back());

  std::size_t margin = widest;
  widest = 0;
  for (const MatrixRow& row : rows) {
    std::size_t first = 0;
    while (first < row.size() && row.cell(first).empty()) ++first;
    margin = std::min(margin, first);
    widest = std::max(widest, row.width());
  }
  // An empty first column is no margin where the matrix would be too narrow without it.
  if (widest <= names.all().size()) return;
  for (MatrixRow& row : rows) row.drop_front(margin);
}

/// Where the first row names every stop, brings the column of names to the front and removes columns of notes.
void tidy_named_columns(std::vector<MatrixRow>& rows, const StopNames& names) {
  const MatrixRow top = rows.front();
  const auto is_stop = [&](std::string_view cell) { return names.match(cell).has_value(); };
  if (rows.size() != names.all().size() + 1 || top.count(is_stop) != names.all().size()) return;
  std::vector<std::size_t> kept;
  bool has_names = false;
  for (std::size_t column = 0; column < top.size(); ++column) {
    const auto count = [&](auto test) {
      return std::count_if(rows.begin() + 1, rows.end(), [&](const MatrixRow& row) { return test(row.cell(column)); });
    };
    if (!has_names && !is_stop(top.cell(column)) && 2 * count(is_stop) >= std::ssize(rows)) {
      kept.insert(kept.begin(), column);
      has_names = true;
    } else if (is_stop(top.cell(column)) || count(is_figure) > 0) {
      kept.push_back(column);
    }
  }
  const auto fits = [&](const MatrixRow& row) { return row.size() == top.size(); };
  if (!has_names || !std::all_of(rows.begin(), rows.end(), fits)) return;
  for (MatrixRow& row : rows) {
    std::vector<std::string_view> cells(kept.size());
    std::ranges::transform(kept, cells.begin(), [&](std::size_t column) { return row.cell(column); });
    row = MatrixRow(cells, row.line());
  }
}

/// Whether the labels are 0, 1, 2..., or 1, 2, 3..., or V1, V2, V3..., as a data frame is saved.
bool are_positions(std::span<const Label> labels) {
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::string& first = labels[0].text;
    if (labels[i].text != fmt::format("{}{}", first == "V1" ? "V" : "", first == "0" ? i : i + 1)) return false;
  }
  return true;
}

/// Whether most of `cells` are names. Numbers can be names too, but only where the matrix has a line to spare.
bool are_labels(std::span<const Label> cells, bool line_to_spare, const StopNames& names) {
  const auto is_name = [&](const Label& cell) {
    return is_wording(cell.text) || (line_to_spare && names.match(cell.text));
  };
  return std::count_if(cells.begin(), cells.end(), is_name) > std::ssize(cells) / 2;
}

std::vector<Label> top_edge(const MatrixRow& row) {
  std::vector<Label> labels;
  for (std::size_t column = 0; column < row.width(); ++column)
    labels.push_back({std::string(row.cell(column)), row.line()});
  return labels;
}

/// For each stop, the position of its label. Labels of other places are passed over, once every stop has its own.
std::vector<std::size_t> order_by_name(std::span<const Label> labels, const StopNames& names, const Place& place) {
  const std::size_t size = names.all().size();
  const std::size_t none = labels.size();
  std::vector<std::size_t> order(size, none);
  std::vector<std::size_t> mentions(size);
  Report repeated;
  Report unknown;
  for (std::size_t position = 0; position < labels.size() && !repeated.full(); ++position) {
    const Label& label = labels[position];
    if (auto stop = names.match(label.text)) {
      if (const std::size_t count = ++mentions[*stop]; count > 1) stop = names.repeat_of(*stop, count).value_or(*stop);
      if (std::exchange(order[*stop], position) != none)
        repeated.fault(place.at(label.line),
                       fmt::format("{} comes twice; keep one, or for a list of legs head its columns from and to",
                                   text::quote(label.text)));
    } else if (!unknown.full()) {
      unknown.fault(place.at(label.line), unknown_name("stop", text::plain_excerpt(label.text), names.all()));
    }
  }
  std::vector<std::string> missing;
  for (std::size_t stop = 0; stop < size; ++stop) {
    if (order[stop] == none) missing.push_back(text::quote(names.all()[stop]));
  }
  if (!missing.empty() && labels.size() == size && are_positions(labels)) return {};
  repeated.throw_faults();
  if (missing.empty()) return order;
  if (labels.size() == size) unknown.throw_faults();
  throw InputError(
      place.says(fmt::format("the matrix names {} along one side, but not {}; give it a row and a column for "
                             "the depot and each stop",
                             text::counted(labels.size(), "place"), text::some_of(missing))));
}

/// The stops' rows and columns in a matrix; both empty for one without names, or with mere positions.
struct MatrixOrder {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
  std::size_t width = 0;  ///< The places that it names along the top, or else along the side.
  std::size_t height = 0;
};

/// Takes the names off the top and the left of `rows`, whichever has them.
MatrixOrder take_labels(std::vector<MatrixRow>& rows, const StopNames& names, const Place& place) {
  const std::size_t size = names.all().size();
  std::vector<Label> top = top_edge(rows.front());
  // A blank corner above a 0 on the diagonal marks a header too, even one of numbers and of the wrong size.
  const bool blank_corner = rows.size() > 1 && rows[0].cell(0).empty() && rows[1].cell(1) == "0";
  // With other places in the matrix, a first row of more names than stops may still have no corner.
  const bool starts_with_stop = is_wording(top.front().text) && names.match(top.front().text);
  const std::size_t corner =
      (top.size() > size && (!starts_with_stop || top.size() == rows.size())) || top.front().text.empty() ? 1 : 0;
  const std::span<const Label> headings = std::span(top).subspan(corner);
  // A number in the corner makes it a row of times, in a matrix that is too large.
  const bool row_to_spare = (rows.size() > size || blank_corner) && !(corner == 1 && is_figure(top.front().text));
  const bool numbered = row_to_spare && are_positions(headings) && !is_figure_above_zero(rows[1].cell(corner));
  const bool has_top = numbered || are_labels(headings, row_to_spare, names);
  if (has_top) rows.erase(rows.begin());

  std::vector<Label> left;
  std::size_t widest = 0;
  for (const MatrixRow& row : rows) {
    left.push_back({std::string(row.cell(0)), row.line()});
    widest = std::max(widest, row.width());
  }
  const bool column_to_spare = has_top ? corner == 1 || widest > size : widest > size && rows.size() == size;
  const bool has_left = (numbered && column_to_spare) || are_labels(left, column_to_spare, names);
  MatrixOrder order;
  if (has_left) {
    for (MatrixRow& row : rows) row.drop_front(1);
    order.rows = order_by_name(left, names, place);
    order.width = order.height = left.size();
  }
  if (has_top) {
    const bool has_corner = has_left && (corner == 1 || !names.match(top.front().text));
    order.columns = order_by_name(std::span(top).subspan(has_corner ? 1 : 0), names, place);
    order.width = top.size() - (has_corner ? 1 : 0);
    if (!has_left) order.height = order.width;
  }
  if (!has_top) order.columns = order.rows;
  if (!has_left) order.rows = order.columns;
  return order;
}

/// The corner's unit wins, and else that of the last of `words` to name one.
Caption joint_caption(const std::vector<std::string>& words, Caption corner) {
  for (auto line = words.rbegin(); line != words.rend(); ++line) {
    const Caption caption = read_caption(*line);
    if (!corner.unit) corner.unit = caption.unit;
    if (corner.other_quantity.empty()) corner.other_quantity = caption.other_quantity;
    corner.names_length = corner.names_length || caption.names_length;
  }
  return corner;
}

}  // namespace

TravelFile read_csv_matrix(const TextFile& file, char separator, const StopNames& names, NumberStyle style,
                           Report& report) {
  std::vector<MatrixRow> rows = matrix_rows(file, separator);
  split_at_spaces(rows);
  std::vector<std::string> words = {file.sheet};
  crop(rows, names, words);
  if (rows.empty())
    throw InputError(file.place.says("no travel times here; give a matrix, or a list headed from,to,time"));
  tidy_named_columns(rows, names);
  const std::string_view corner = rows.front().cell(0);
  const Caption caption =
      joint_caption(words, is_wording(corner) && !names.match(corner) ? read_corner(corner) : Caption{});
  const MatrixOrder order = take_labels(rows, names, file.place);
  const std::size_t size = std::max(names.all().size(), order.width);
  if (std::max(order.width, order.height) > names.all().size()) {
    report.warn(file.place,
                fmt::format("left out of the matrix: {} without a stop of that name",
                            text::counted(std::max(order.width, order.height) - names.all().size(), "place")));
  }
  const bool has_blank_diagonal = order.rows == order.columns && !rows.empty() && rows[0].cell(0).empty();
  // Empty cells past the last stop are a margin, and a blank on the diagonal may be cut off the last row.
  const auto length_of = [&](const MatrixRow& row) {
    const std::size_t length = std::max(row.width(), std::min(row.size(), size));
    return has_blank_diagonal && &row == &rows.back() && length + 1 == size ? size : length;
  };
  for (const MatrixRow& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) style.observe(row.cell(column));
  }

  // A row or a matrix of the wrong size stays as it is, and is reported as such.
  const bool rows_named = !order.rows.empty() && rows.size() == order.height;
  Node matrix(Node::Kind::list, {}, file.place);
  for (std::size_t from = 0; from < (rows_named ? order.rows.size() : rows.size()); ++from) {
    MatrixRow& row = rows[rows_named ? order.rows[from] : from];
    const std::size_t length = length_of(row);
    const bool columns_named = !order.columns.empty() && length == order.width;
    if (order.width > names.all().size() && !(rows_named && columns_named)) {
      throw InputError(file.place.at(row.line())
                           .says(fmt::format("the matrix names {} places, so it needs as many rows, and as many times "
                                             "in each; add those that are missing",
                                             order.width)));
    }
    Node cells(Node::Kind::list, {}, file.place.at(row.line()));
    for (std::size_t to = 0; to < (columns_named ? order.columns.size() : length); ++to) {
      const std::string_view cell = row.cell(columns_named ? order.columns[to] : to);
      push_cell(cells, travel_cell(cell, style, file.place, row.line(), report), row.line());
    }
    cells.shrink_to_fit();
    matrix.push(std::move(cells));
    std::exchange(row, {});  // The next rows take its memory.
  }
  return {.rows = matrix, .caption = caption, .matched = !order.rows.empty() || !order.columns.empty()};
}

}  // namespace tourloop
