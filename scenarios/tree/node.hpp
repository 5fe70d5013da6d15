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
///
/// A list of scalars from the list's own source is packed, in about a tenth of the memory. `items` unpacks it, so it is
/// for one thread at a time, and what reads the cells of a matrix uses `size` and `at` or its kin.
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
  /// The same one at a time, without unpacking them.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Node at(std::size_t index) const;
  [[nodiscard]] std::string_view text_at(std::size_t index) const;
  [[nodiscard]] bool is_null_at(std::size_t index) const;
  [[nodiscard]] bool is_packed() const;
  /// The keys of a map, in step with `items`.
  [[nodiscard]] std::span<const Node> keys() const;
  /// The first value with this key; null where there is none.
  [[nodiscard]] const Node* find(std::string_view key) const;

  /// A copy in which every node is at `place`.
  [[nodiscard]] Node placed(const Place& place) const;

  void push(Node item);
  /// Pushes a scalar or a null that stands on `line` of this list's source.
  void push(Kind kind, std::string_view text, int line);
  /// For a list that is complete.
  void shrink_to_fit();
  void add(Node key, Node value);
  void add(std::string key, Node value) { add(Node(Kind::string, std::move(key), place_), std::move(value)); }
  void erase(std::string_view key);
  Node& item(std::size_t index);

 private:
  struct Children;
  Children& own_children();
  /// Unpacked for good.
  std::vector<Node>& own_items();

  Place place_;
  std::string text_;
  std::shared_ptr<Children> children_;
  Kind kind_ = Kind::null;
};

}  // namespace tourloop
