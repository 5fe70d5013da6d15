#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tourloop {

enum class Decimal { point, comma };

/// How one CSV file writes its numbers. A cell such as 1.234 is read by what the file's other cells show.
class NumberStyle {
 public:
  NumberStyle(char separator, std::optional<Decimal> stated) : separator_(separator), stated_(stated) {}

  /// Takes note of a cell's decimal mark. Show it every cell before reading any.
  void observe(std::string_view cell);
  /// Whether `cell` could be two numbers, with nothing to tell which.
  [[nodiscard]] bool is_ambiguous(std::string_view cell) const;
  /// A number with a decimal point and no grouping; any other cell unchanged.
  [[nodiscard]] std::string plain(std::string_view cell) const;

  /// The fault for an ambiguous cell, with the `option` that settles it, up to its value.
  static std::string ambiguity(std::string_view cell, std::string_view option);

 private:
  [[nodiscard]] std::optional<Decimal> mark_for(std::string_view cell) const;

  char separator_;
  std::optional<Decimal> stated_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
};

}  // namespace tourloop
