#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scenarios/tree/node.hpp"

namespace tourloop {

/// Puts a parser's events together into a Node, and stops with a LimitError as soon as it grows too deep or too large.
class TreeBuilder {
 public:
  /// A finished node, with its size and depth once every alias in it is written out.
  struct Piece {
    Node node;
    std::size_t values = 1;
    std::size_t depth = 0;
    std::size_t cells = 0;  ///< The packed cells of matrices, which have a limit of their own and are no `values`.
  };

  explicit TreeBuilder(std::size_t most_values) : most_values_(most_values) {}

  /// The next item, key or value.
  void add(Piece piece);
  void open(Node collection);
  /// Ends the innermost collection, which the caller then adds.
  Piece close();

  [[nodiscard]] const Node& root() const { return root_; }

 private:
  struct Open {
    Piece piece;
    std::optional<Node> key = {};
    bool is_of_matrix = false;
  };

  [[nodiscard]] bool comes_in_matrix() const;
  void count(Piece& piece);
  void check_places(const Node& list) const;

  std::size_t most_values_;
  std::size_t values_ = 0;
  std::size_t cells_ = 0;
  std::vector<Open> open_;
  Node root_;
};

}  // namespace tourloop
