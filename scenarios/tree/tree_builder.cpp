#include "scenarios/tree/tree_builder.hpp"

#include <algorithm>
#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

/// Whether the next value is a matrix of travel times, or lies in one: in a scenario, a service's reply, or for VROOM.
bool TreeBuilder::comes_in_matrix() const {
  if (open_.empty()) return true;
  const Open& parent = open_.back();
  if (!parent.key) return parent.is_of_matrix;
  return text::is_one_of(parent.key->text(), {"travel", "durations", "times", "travelTimes", "errorCodes", "matrix",
                                              "distances", "costs", "weights"});
}

void TreeBuilder::count(Piece& piece) {
  if (!open_.empty() && open_.back().is_of_matrix) {
    const Node& list = open_.back().piece.node;
    if (piece.depth == 0 && piece.values == 1 && (list.is_packed() || list.size() == 0)) {
      std::swap(piece.values, piece.cells);
    } else if (list.is_packed()) {
      piece.values += list.size();  // It may unpack them.
    }
  }
  values_ += piece.values;
  cells_ += piece.cells;
  if (values_ > most_values_)
    past_limit_of_values(piece.node.place(), most_values_, "values (with any aliases written out)");
  if (cells_ > limits::travel_times) past_limit_of_travel_times(piece.node.place());
}

void TreeBuilder::add(Piece piece) {
  count(piece);
  if (open_.size() + piece.depth > limits::nesting)
    past_limit(piece.node.place(), limits::nesting, "levels of nesting");
  if (open_.empty()) {
    root_ = std::move(piece.node);
    return;
  }
  Open& parent = open_.back();
  parent.piece.values += piece.values;
  parent.piece.cells += piece.cells;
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
  const bool is_of_matrix = collection.is_list() && comes_in_matrix();
  open_.push_back({.piece = {.node = std::move(collection), .depth = 1}, .is_of_matrix = is_of_matrix});
}

TreeBuilder::Piece TreeBuilder::close() {
  Piece piece = std::move(open_.back().piece);
  open_.pop_back();
  values_ -= piece.values - 1;
  cells_ -= piece.cells;
  piece.node.shrink_to_fit();
  return piece;
}

/// Too many stops show in the first long list, so there is no need to parse a matrix of millions of cells.
void TreeBuilder::check_places(const Node& list) const {
  const std::optional<Node>& section = open_.front().key;
  if (list.size() <= limits::places || !section) return;
  if (section->text() == "stops" || section->text() == "travel" || section->text() == "durations") {
    past_limit_of_places(list.place());
  }
}

}  // namespace tourloop
