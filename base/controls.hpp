#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// Characters in UTF-8 text that a terminal would obey.

namespace tourloop {

/// The bytes of the control character that `text` begins with: 1 for C0 and DEL, 2 for C1, and 0 for any other.
std::size_t control_size(std::string_view text);

/// JSON or YAML in double quotes, with `\u0085` and the like for the characters beyond ASCII that YAML forbids or takes
/// for a line break: the C1 controls, U+2028, U+2029, U+FFFE and U+FFFF.
std::string with_wide_controls_escaped(std::string_view text);

}  // namespace tourloop
