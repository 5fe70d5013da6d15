#include "scenarios/tree/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/controls.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

enum class Syntax { yaml, raw_yaml, json };

/// YAML and JSON read this alike.
std::string in_quotes(std::string_view content) {
  std::string result = "\"";
  for (const char letter : content) {
    if (letter == '"' || letter == '\\') result += '\\';
    result += text::is_control(letter) ? fmt::format("\\u{:04x}", static_cast<int>(letter)) : std::string(1, letter);
  }
  return result + '"';
}

/// Whether every YAML reader takes `content` for text without quotes.
bool can_stand_bare(std::string_view content) {
  constexpr std::array<std::string_view, 9> keywords = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"};
  const auto harmless = [](char letter) {
    return text::is_letter(letter) || text::is_digit(letter) || static_cast<unsigned char>(letter) >= 0x80 ||
           std::string_view(" _-./").find(letter) != std::string_view::npos;
  };
  return !content.empty() && text::is_letter(content.front()) && content.back() != ' ' &&
         std::all_of(content.begin(), content.end(), harmless) &&
         std::find(keywords.begin(), keywords.end(), text::lower(content)) == keywords.end();
}

std::string scalar_spelling(const Node& node, Syntax syntax) {
  const std::string& content = node.text();
  if (node.is_null()) return "null";
  if (node.kind() == Node::Kind::word) {
    if (syntax != Syntax::json || content == "true" || content == "false") return content;
    if (const auto number = text::to_number(content)) return fmt::format("{}", *number);
  }
  const std::string raw = in_quotes(content);
  const std::string quoted = syntax == Syntax::raw_yaml ? raw : with_wide_controls_escaped(raw);
  return syntax != Syntax::json && quoted == raw && can_stand_bare(content) ? content : quoted;
}

void print_inline(const Node& node, Syntax syntax, std::string& out) {
  if (!node.is_list() && !node.is_map()) {
    out += scalar_spelling(node, syntax);
    return;
  }
  const std::string_view space = syntax == Syntax::json ? "" : " ";
  out += node.is_map() ? '{' : '[';
  for (std::size_t i = 0; i < node.size(); ++i) {
    if (i > 0) out.append(",").append(space);
    if (node.is_map())
      out.append(scalar_spelling(Node::string(node.keys()[i].text()), syntax)).append(":").append(space);
    print_inline(node.at(i), syntax, out);
  }
  out += node.is_map() ? '}' : ']';
}

bool holds_matrix(const Node& map) {
  const auto is_matrix = [](const Node& value) {
    return value.is_list() && !value.items().empty() && value.items().front().is_list();
  };
  return map.is_map() && std::any_of(map.items().begin(), map.items().end(), is_matrix);
}

/// Whether each item of a list that begins with `item` does: a list, a map, or at the top a sentence.
bool takes_a_line(const Node& item, std::size_t depth) {
  return !item.is_scalar() || (depth == 0 && item.text().ends_with('.'));
}

void print_block(const Node& map, Syntax syntax, std::size_t depth, std::string& out) {
  constexpr std::size_t block_levels = 2;
  const std::string indent(2 * depth, ' ');
  for (std::size_t i = 0; i < map.items().size(); ++i) {
    const Node& value = map.items()[i];
    out += indent + scalar_spelling(map.keys()[i], syntax) + ":";
    if (value.is_map() && !value.items().empty() && depth < block_levels) {
      out += '\n';
      print_block(value, syntax, depth + 1, out);
      continue;
    }
    if (value.is_list() && !value.items().empty() && takes_a_line(value.items().front(), depth)) {
      for (const Node& item : value.items()) {
        if (holds_matrix(item)) {
          // A block two levels in, whose first indent ends in the item's dash.
          const std::size_t dash = (out += '\n').size() + indent.size() + 2;
          print_block(item, syntax, depth + 2, out);
          out[dash] = '-';
          out.pop_back();
          continue;
        }
        out += "\n" + indent + "  - ";
        print_inline(item, syntax, out);
      }
    } else {
      out += ' ';
      print_inline(value, syntax, out);
    }
    out += '\n';
  }
}

}  // namespace

std::string print_yaml(const Node& map, WideControls controls) {
  std::string out;
  print_block(map, controls == WideControls::raw ? Syntax::raw_yaml : Syntax::yaml, 0, out);
  return out;
}

std::string print_json(const Node& node) {
  std::string out;
  print_inline(node, Syntax::json, out);
  return out;
}

}  // namespace tourloop
