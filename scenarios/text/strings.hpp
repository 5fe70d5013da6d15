#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tourloop::text {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }
inline bool is_control(char letter) { return static_cast<unsigned char>(letter) < ' ' || letter == '\x7f'; }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Whether this is what spreadsheets, databases, pandas and R write for an empty cell.
bool means_no_value(std::string_view cell);

/// Whether this is what a spreadsheet shows for a formula that fails, such as #REF!, in any language.
bool is_formula_error(std::string_view cell);

/// Without white space at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

/// With A to Z in lower case.
std::string lower(std::string_view text);

/// What is the same in all spellings of a name: without letter case, extra spaces, or differences of Unicode form.
std::string folded(std::string_view name);

/// With one space for each run of white space, and none at the ends.
std::string single_spaced(std::string_view text);

/// Cuts the next line, or the next word between white space, off the front of `rest`.
std::string_view take_line(std::string_view& rest);
std::string_view take_word(std::string_view& rest);

/// Users' text for a message: on one line, and cut short where it is long.
std::string plain_excerpt(std::string_view text);
/// The same in double quotes.
std::string quote(std::string_view text);

/// The first few, with commas between them, and "and 7 more".
std::string some_of(const std::vector<std::string>& items);

/// The same for items that may be millions: only those that are shown are put into words.
class FirstFew {
 public:
  template <class Words>
  void add(const Words& words) {
    if (++count_ <= most_shown) shown_ += (count_ == 1 ? "" : ", ") + words();
  }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::string listed() const;

 private:
  static constexpr std::size_t most_shown = 8;
  std::string shown_;
  std::size_t count_ = 0;
};

/// "1 leg", "2 legs".
std::string counted(std::size_t count, std::string_view noun);

/// A finite decimal number, with nothing else.
std::optional<double> to_number(std::string_view text);

/// `value` to this many significant digits.
double rounded(double value, int digits);

/// The offset of the first byte that is not part of a UTF-8 character; the size where there is none.
std::size_t utf8_length(std::string_view text);
inline bool is_utf8(std::string_view text) { return utf8_length(text) == text.size(); }

}  // namespace tourloop::text
