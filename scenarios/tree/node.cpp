#include "scenarios/tree/node.hpp"

#include <fmt/core.h>

#include <utility>

#include "scenarios/text/packed_texts.hpp"

namespace tourloop {

struct Node::Children {
  std::vector<Node> keys;
  std::vector<Node> items;  ///< Of a packed list: none until they are asked for.
  // A packed list. It has no `lines` while all its items stand on its own.
  std::vector<Kind> kinds;
  PackedTexts texts;
  std::vector<int> lines;
};

Node Node::number(double value) { return word(fmt::format("{}", value)); }

bool Node::is_packed() const { return children_ && !children_->kinds.empty(); }

std::size_t Node::size() const { return is_packed() ? children_->kinds.size() : items().size(); }

Node Node::at(std::size_t index) const {
  if (!is_packed()) return items()[index];
  const std::vector<int>& lines = children_->lines;
  return Node(children_->kinds[index], std::string(text_at(index)), lines.empty() ? place_ : place_.at(lines[index]));
}

std::string_view Node::text_at(std::size_t index) const {
  return is_packed() ? children_->texts[index] : std::string_view(items()[index].text_);
}

bool Node::is_null_at(std::size_t index) const {
  return (is_packed() ? children_->kinds[index] : items()[index].kind_) == Kind::null;
}

std::span<const Node> Node::items() const {
  if (!children_) return {};
  std::vector<Node>& items = children_->items;
  items.reserve(children_->kinds.size());
  while (items.size() < children_->kinds.size()) items.push_back(at(items.size()));
  return items;
}

std::span<const Node> Node::keys() const { return children_ ? children_->keys : std::span<const Node>{}; }

const Node* Node::find(std::string_view key) const {
  for (std::size_t i = 0; i < keys().size(); ++i) {
    if (keys()[i].text() == key) return &items()[i];
  }
  return nullptr;
}

Node Node::placed(const Place& place) const {
  Node copy(kind_, text_, place);
  for (const Node& key : keys()) copy.own_children().keys.push_back(key.placed(place));
  for (std::size_t index = 0; index < size(); ++index) copy.push(at(index).placed(place));
  copy.shrink_to_fit();
  return copy;
}

void Node::push(Node item) {
  const bool packs = is_list() && (is_packed() || size() == 0) && !item.is_list() && !item.is_map() &&
                     item.place_.source == place_.source;
  if (packs) return push(item.kind_, item.text_, item.place_.line);
  own_items().push_back(std::move(item));
}

void Node::push(Kind kind, std::string_view text, int line) {
  if (!is_packed() && size() > 0) return own_items().push_back(Node(kind, std::string(text), place_.at(line)));
  Children& children = own_children();
  if (line != place_.line || !children.lines.empty()) {
    children.lines.resize(children.kinds.size(), place_.line);
    children.lines.push_back(line);
  }
  children.kinds.push_back(kind);
  children.texts.push(text);
}

void Node::shrink_to_fit() {
  if (!is_packed()) return;
  Children& children = own_children();
  children.kinds.shrink_to_fit();
  children.texts.shrink_to_fit();
  children.lines.shrink_to_fit();
}

void Node::add(Node key, Node value) {
  own_children().keys.push_back(std::move(key));
  push(std::move(value));
}

void Node::erase(std::string_view key) {
  const Node* const value = find(key);
  if (value == nullptr) return;
  const auto index = value - items().data();
  Children& children = own_children();
  children.keys.erase(children.keys.begin() + index);
  children.items.erase(children.items.begin() + index);
}

Node& Node::item(std::size_t index) { return own_items().at(index); }

std::vector<Node>& Node::own_items() {
  if (is_packed()) {
    const auto unpacked = items();
    children_ = std::make_shared<Children>(Children{{}, {unpacked.begin(), unpacked.end()}, {}, {}, {}});
  }
  return own_children().items;
}

Node::Children& Node::own_children() {
  if (!children_) {
    children_ = std::make_shared<Children>();
  } else if (children_.use_count() > 1) {
    children_ = std::make_shared<Children>(*children_);
  }
  return *children_;
}

}  // namespace tourloop
