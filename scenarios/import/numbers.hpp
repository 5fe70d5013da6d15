#pragma once

#include <cstddef>
#include <string_view>

#include "scenarios/tree/field.hpp"

namespace tourloop {

/// The numbers of a benchmark file, between white space, however they are spread over lines. `#` starts a comment.
class NumberReader {
 public:
  /// `content` begins on the line of `place`.
  NumberReader(std::string_view content, const Place& place, Report& report)
      : rest_(content), place_(place.at(place.line - 1)), report_(&report) {}

  /// Whether no word is left.
  bool done();
  /// Throws InputError where none is left.
  std::string_view next_word(std::string_view what);
  /// Reports a word that is no number in `range`, and gives the least. Throws InputError where no word is left.
  double next(std::string_view what, Range range);
  /// A count or an index. What follows depends on it, so any fault throws.
  std::size_t next_whole(std::string_view what, Range range);
  /// The rest of the line where that begins with a letter, as a name does; else nothing.
  std::string_view take_words();
  /// Reports what is left.
  void expect_end(std::string_view after);

  [[nodiscard]] const Place& place() const { return place_; }

 private:
  std::string_view rest_;
  std::string_view line_;
  Place place_;
  Report* report_;
};

}  // namespace tourloop
