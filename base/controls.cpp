#include "base/controls.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace tourloop {

std::size_t control_size(std::string_view text) {
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(at < text.size() ? text[at] : ' '); };
  if (byte(0) < 0x20 || byte(0) == 0x7f) return 1;
  return byte(0) == 0xc2 && byte(1) >= 0x80 && byte(1) < 0xa0 ? 2 : 0;
}

std::string with_wide_controls_escaped(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> others = {{{"\xe2\x80\xa8", "\\u2028"},
                                                                                    {"\xe2\x80\xa9", "\\u2029"},
                                                                                    {"\xef\xbf\xbe", "\\ufffe"},
                                                                                    {"\xef\xbf\xbf", "\\uffff"}}};
  std::string escaped;
  escaped.reserve(text.size());
  while (!text.empty()) {
    const auto* const other =
        std::find_if(others.begin(), others.end(), [&](const auto& each) { return text.starts_with(each.first); });
    if (other != others.end()) {
      escaped += other->second;
      text.remove_prefix(other->first.size());
    } else if (control_size(text) == 2) {
      escaped += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[1]));
      text.remove_prefix(2);
    } else {
      escaped += text.front();
      text.remove_prefix(1);
    }
  }
  return escaped;
}

}  // namespace tourloop
