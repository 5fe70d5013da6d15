#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "scenarios/text/strings.hpp"

namespace tourloop::text {

/// Takes the parts of a clock time or a date off the front of a text. A call that fails takes nothing.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  void skip_spaces() { rest_ = trim(rest_); }

  /// Takes `word`, which is in lower case, however the text has it.
  bool take(std::string_view word) {
    if (rest_.size() < word.size()) return false;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (rest_[i] != word[i] && !(is_letter(rest_[i]) && rest_[i] - 'A' + 'a' == word[i])) return false;
    }
    rest_.remove_prefix(word.size());
    return true;
  }

  /// Takes up to `most` digits, if there are at least `fewest`.
  std::optional<int> digits(std::size_t fewest, std::size_t most) {
    int value = 0;
    std::size_t count = 0;
    while (count < most && count < rest_.size() && is_digit(rest_[count])) value = value * 10 + (rest_[count++] - '0');
    if (count < fewest) return std::nullopt;
    rest_.remove_prefix(count);
    return value;
  }

  /// Takes the digits after a decimal point.
  double fraction() {
    double value = 0;
    double scale = 1;
    while (const auto digit = digits(1, 1)) {
      scale /= 10;
      value += *digit * scale;
    }
    return value;
  }

  std::string_view letters() {
    std::size_t count = 0;
    while (count < rest_.size() && is_letter(rest_[count])) ++count;
    const std::string_view word = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return word;
  }

 private:
  std::string_view rest_;
};

}  // namespace tourloop::text
