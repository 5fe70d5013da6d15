#include "scenarios/tree/tree_builder.hpp"

#include <algorithm>
#include <utility>

#include "scenarios/limits.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

void TreeBuilder::add(Piece piece) {
  values_ += piece.values;
  if (values_ > most_values_) past_limit(piece.node.place(), most_values_, "values (with any aliases written out)");
  if (open_.size() + piece.depth > limits::nesting)
    past_limit(piece.node.place(), limits::nesting, "levels of nesting");
  if (open_.empty()) {
    root_ = std::move(piece.node);
    return;
  }
  Open& parent = open_.back();
  parent.piece.values += piece.values;
  parent.piece.depth = std::max(parent.piece.depth, piece.depth + 1);
  if (parent.piece.node.is_list()) {
    parent.piece.node.push(std::move(piece.node));
    check_places(parent.piece.node);
  } else if (parent.key) {
    parent.piece.node.add(*std::exchange(parent.key, std::nullopt), std::move(piece.node));
  } else if (piece.node.is_scalar()) {
    parent.key = std::move(piece.node);
  } else {
    throw InputError(piece.node.place().says("a key is missing here; look for a stray comma, colon or bracket"));
  }
}

void TreeBuilder::open(Node collection) {
  if (open_.size() >= limits::nesting) past_limit(collection.place(), limits::nesting, "levels of nesting");
  open_.push_back({.piece = {.node = std::move(collection), .depth = 1}});
}

TreeBuilder::Piece TreeBuilder::close() {
  Piece piece = std::move(open_.back().piece);
  open_.pop_back();
  values_ -= piece.values - 1;
  return piece;
}

/// Too many stops show in the first long list, so there is no need to parse a matrix of millions of cells.
void TreeBuilder::check_places(const Node& list) const {
  const std::optional<Node>& section = open_.front().key;
  if (list.items().size() <= limits::places || !section) return;
  if (section->text() == "stops" || section->text() == "travel" || section->text() == "durations") {
    past_limit_of_places(list.place());
  }
}

}  // namespace tourloop
