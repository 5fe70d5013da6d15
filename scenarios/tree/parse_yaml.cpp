#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/node/node.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <sstream>
#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/number_rows.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/tree_builder.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// `map` with the entries of the maps under its `<<` key, where it has none of its own.
Node with_merged_keys(Node map) {
  const Node* const found = map.find("<<");
  if (found == nullptr || map.keys()[found - map.items().data()].kind() != Node::Kind::word) return map;
  const Node merged = *found;
  map.erase("<<");
  std::set<std::string> present;
  for (const Node& key : map.keys()) present.insert(key.text());
  for (const Node& other : merged.is_list() ? merged.items() : std::span(&merged, 1)) {
    if (!other.is_map()) throw InputError(merged.place().says("<< takes the alias of a map, or a list of them"));
    for (std::size_t i = 0; i < other.keys().size(); ++i) {
      if (present.insert(other.keys()[i].text()).second) map.add(other.keys()[i], other.items()[i]);
    }
  }
  return map;
}

/// Whether the quoted scalar that `rest` begins with, if it begins with one, is closed.
bool quote_is_closed(std::string_view rest) {
  if (!rest.starts_with('"') && !rest.starts_with('\'')) return true;
  for (std::size_t i = 1; i < rest.size(); ++i) {
    if (rest[0] == '"' ? rest[i] == '\\' : rest.substr(i, 2) == "''") {
      ++i;
    } else if (rest[i] == rest[0]) {
      return true;
    }
  }
  return false;
}

class YamlEvents : public YAML::EventHandler {
 public:
  /// `rows` are those that `content` was emptied of.
  YamlEvents(std::string_view content, std::span<NumberRow> rows, Place place, bool numbered)
      : content_(content), rows_(rows), place_(std::move(place)), numbered_(numbered) {}

  [[nodiscard]] const Node& root() const { return builder_.root(); }
  [[nodiscard]] Place place_of(const YAML::Mark& mark) const { return place_.at(numbered_ ? mark.line + 1 : 0); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish({Node(Node::Kind::null, {}, place_of(mark))}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) throw InputError(place_of(mark).says("an alias can't stand inside its own anchor"));
    builder_.add(found->second);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    check_tag(mark, tag);
    if (!quote_is_closed(content_.substr(std::min<std::size_t>(mark.pos, content_.size())))) {
      throw InputError(place_of(mark).says("this quote is never closed; add the closing one"));
    }
    // An alias copies a scalar's text, so a long one counts as many values.
    const Node::Kind kind = tag == "?" ? Node::Kind::word : Node::Kind::string;
    finish({.node = Node(kind, value, place_of(mark)), .values = 1 + value.size() / 64}, anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, tag, anchor);
    const auto offset = static_cast<std::size_t>(mark.pos);
    const auto row = std::ranges::lower_bound(rows_, offset, {}, &NumberRow::offset);
    if (row == rows_.end() || row->offset != offset) return;
    row->is_list = true;
    row->for_each_cell([&](Node::Kind kind, std::string_view cell, int lines) {
      builder_.add({Node(kind, std::string(cell), place_.at(numbered_ ? mark.line + 1 + lines : 0))});
    });
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, tag, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void check_tag(const YAML::Mark& mark, const std::string& tag) const {
    if (tag.size() <= 1) return;
    for (const char* standard : {"str", "int", "float", "bool", "seq", "map"}) {
      if (tag == std::string("tag:yaml.org,2002:") + standard) return;
    }
    throw InputError(place_of(mark).says(
        fmt::format("the tag {} means nothing here; remove it, or put the text in quotes", text::quote(tag))));
  }
  void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
    check_tag(mark, tag);
    builder_.open(Node(kind, {}, place_of(mark)));
    open_anchors_.push_back(anchor);
  }
  void close() {
    TreeBuilder::Piece piece = builder_.close();
    piece.node = with_merged_keys(std::move(piece.node));
    finish(std::move(piece), open_anchors_.back());
    open_anchors_.pop_back();
  }
  void finish(TreeBuilder::Piece piece, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchored_[anchor] = piece;
    builder_.add(std::move(piece));
  }

  std::string_view content_;
  std::span<NumberRow> rows_;
  Place place_;
  bool numbered_;
  TreeBuilder builder_{limits::yaml_values};
  std::vector<YAML::anchor_t> open_anchors_;
  std::map<YAML::anchor_t, TreeBuilder::Piece> anchored_;
};

/// yaml-cpp scans all of a bracketed value before its first event, so gross excess has to be seen in the text.
void refuse_gross_excess(std::string_view content, const Place& place) {
  constexpr std::size_t deeper_than_stray_brackets = 5000;
  std::vector<std::size_t> commas_by_depth;
  std::size_t separators = 0;
  for (const char letter : content) {
    if (letter == '[' || letter == '{') commas_by_depth.push_back(0);
    if ((letter == ']' || letter == '}') && !commas_by_depth.empty()) commas_by_depth.pop_back();
    if (letter == ',' && !commas_by_depth.empty() && ++commas_by_depth.back() > limits::bracketed_items) {
      past_limit(place, limits::bracketed_items, "items between two brackets");
    }
    if (letter == ',' || letter == '[' || letter == '{' || letter == '\n') ++separators;
    if (commas_by_depth.size() > deeper_than_stray_brackets) past_limit(place, limits::nesting, "levels of nesting");
    if (separators > limits::yaml_values) past_limit_of_values(place, limits::yaml_values, "values or lines");
  }
}

/// The likeliest cause of a syntax error on `error_line`.
std::string syntax_remedy(std::string_view content, int error_line) {
  for (int number = 1; number <= error_line && !content.empty(); ++number) {
    const std::string_view line = text::take_line(content);
    if (text::trim(line).starts_with('#')) continue;
    if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
      return fmt::format("line {} is indented with a tab; use spaces", number);
    }
    if (std::count(line.begin(), line.end(), '"') % 2 == 1) {
      return fmt::format("the quote on line {} may not be closed", number);
    }
  }
  return "check the indentation, and that each bracket and quote up to here is closed";
}

Node parse_without_rows(std::string_view whole, std::vector<NumberRow>& rows, const Place& place, bool numbered) {
  const std::string text = emptied(whole, rows);
  if (text.size() > limits::file_bytes) past_limit_of_values(place, limits::file_bytes >> 20U, "MB of text");
  refuse_gross_excess(text, place);
  std::istringstream stream(text);
  YamlEvents events(text, rows, place, numbered);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(events);
    // A closing `---` gives one empty document; a stray comma gives them without end.
    for (int extra = 0;; ++extra) {
      YamlEvents rest(text, {}, place, numbered);
      if (!parser.HandleNextDocument(rest)) return events.root();
      if (extra > 0 || !rest.root().is_null()) {
        throw InputError(rest.root().place().says("text goes on after the document ends; remove it, or indent it"));
      }
    }
  } catch (const YAML::Exception& error) {
    throw InputError(events.place_of(error.mark)
                         .says(fmt::format("not valid YAML ({}): {}", text::quote(error.msg),
                                           syntax_remedy(text, error.mark.line + 1))));
  }
}

}  // namespace

Node parse_yaml(std::string_view text, const Place& place, bool numbered) {
  std::vector<NumberRow> rows = find_number_rows(text);
  if (Node root = parse_without_rows(text, rows, place, numbered); std::ranges::all_of(rows, &NumberRow::is_list))
    return root;
  // The others stand in a quote or a comment, or after an anchor, and are left to the parser.
  std::erase_if(rows, [](const NumberRow& row) { return !row.is_list; });
  return parse_without_rows(text, rows, place, numbered);
}

}  // namespace tourloop
