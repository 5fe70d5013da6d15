#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/report.hpp"

namespace tourloop {

/// A YAML or JSON value and the place where it was written. Copies share their children, so they are cheap, and
/// changing one leaves the others alone. A map keeps its order, and any duplicate keys.
class Node {
 public:
  /// A `word` was written bare, so it may be a number or a truth value; a `string` is text whatever it looks like.
  enum class Kind : std::uint8_t { null, word, string, list, map };

  Node() = default;
  explicit Node(Kind kind, std::string text = {}, Place place = {})
      : place_(std::move(place)), text_(std::move(text)), kind_(kind) {}

  static Node string(std::string text) { return Node(Kind::string, std::move(text)); }
  static Node word(std::string text) { return Node(Kind::word, std::move(text)); }
  /// With the fewest digits that read back as `value`.
  static Node number(double value);
  static Node list() { return Node(Kind::list); }
  static Node map() { return Node(Kind::map); }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_null() const { return kind_ == Kind::null; }
  [[nodiscard]] bool is_scalar() const { return kind_ == Kind::word || kind_ == Kind::string; }
  [[nodiscard]] bool is_list() const { return kind_ == Kind::list; }
  [[nodiscard]] bool is_map() const { return kind_ == Kind::map; }
  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  /// The items of a list, or the values of a map.
  [[nodiscard]] std::span<const Node> items() const;
  /// The keys of a map, in step with `items`.
  [[nodiscard]] std::span<const Node> keys() const;
  /// The first value with this key; null where there is none.
  [[nodiscard]] const Node* find(std::string_view key) const;

  /// A copy in which every node is at `place`.
  [[nodiscard]] Node placed(const Place& place) const;

  void push(Node item);
  void add(Node key, Node value);
  void add(std::string key, Node value) { add(Node(Kind::string, std::move(key), place_), std::move(value)); }
  void erase(std::string_view key);
  Node& item(std::size_t index);

 private:
  struct Children;
  Children& own_children();

  Place place_;
  std::string text_;
  std::shared_ptr<Children> children_;
  Kind kind_ = Kind::null;
};

}  // namespace tourloop
