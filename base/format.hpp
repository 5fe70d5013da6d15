#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// Numbers and names as people read them.

namespace tourloop {

/// The decimals that show `digits` significant digits of `magnitude`, from 0 to 9.
int decimals_for(double magnitude, int digits);

/// 1234 to two digits is 1200.
double rounded_to_digits(double value, int digits);

/// "1,234.50". What rounds to zero has no sign.
std::string fixed_text(double value, int decimals);

/// To `digits` significant digits, with every whole digit and no trailing zeros: "228", "84.75", "12,346".
std::string number_text(double value, int digits = 4);

/// "10,000".
std::string count_text(std::int64_t count);

/// "1 day", "10,000 days".
std::string count_text(std::int64_t count, std::string_view noun);

/// A share as "31%" or "4.2%". Only 0 is "0%", and only 1 is "100%".
std::string percent_text(double share);

/// "4 to 9" for the least and the greatest of `values`, or "4" where both read alike.
std::string range_text(const std::vector<double>& values, std::string (*show)(double));

/// "a", "a and b", "a, b and c".
std::string list_text(const std::vector<std::string>& items);

/// `text` with each control character replaced by a space, so that a name can't move a terminal's cursor.
std::string printable(std::string_view text);

/// The columns that UTF-8 text takes in a terminal: two for a wide character, none for an accent of its own.
int text_width(std::string_view text);

/// `text` and spaces, to at least `width` columns.
std::string padded(std::string_view text, int width);

/// As many whole characters of `text` as fit in `width` columns.
std::string cut_to_width(std::string text, int width);

/// `text` in lines of at most `width` columns, each ended by a newline. The first begins with `lead`, the others
/// with as many spaces.
std::string wrapped(std::string_view text, std::string_view lead = "", int width = 100);

/// `word` as a POSIX shell must be given it.
std::string shell_word(std::string_view word);

/// The line that runs tourloop with these arguments.
std::string command_text(const std::vector<std::string>& arguments);

}  // namespace tourloop
