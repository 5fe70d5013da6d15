#include "scenarios/tree/node.hpp"

#include <fmt/core.h>

#include <utility>

namespace tourloop {

struct Node::Children {
  std::vector<Node> keys;
  std::vector<Node> items;
};

Node Node::number(double value) { return word(fmt::format("{}", value)); }

std::span<const Node> Node::items() const { return children_ ? children_->items : std::span<const Node>{}; }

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
  for (const Node& child : items()) copy.push(child.placed(place));
  return copy;
}

void Node::push(Node item) { own_children().items.push_back(std::move(item)); }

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

Node& Node::item(std::size_t index) { return own_children().items.at(index); }

Node::Children& Node::own_children() {
  if (!children_) {
    children_ = std::make_shared<Children>();
  } else if (children_.use_count() > 1) {
    children_ = std::make_shared<Children>(*children_);
  }
  return *children_;
}

}  // namespace tourloop
