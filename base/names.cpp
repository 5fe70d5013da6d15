#include "base/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace tourloop {
namespace {

constexpr std::size_t longest_compared = 100;
constexpr std::size_t most_listed = 20;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other, whatever the case.
std::size_t slips_between(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> slips(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        slips[i][j] = i + j;
        continue;
      }
      const std::size_t replaced = slips[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1);
      slips[i][j] = std::min({slips[i - 1][j] + 1, slips[i][j - 1] + 1, replaced});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        slips[i][j] = std::min(slips[i][j], slips[i - 2][j - 2] + 1);
      }
    }
  }
  return slips.back().back();
}

}  // namespace

std::optional<std::string> closest_name(std::string_view name, const std::vector<std::string>& known) {
  if (name.size() > longest_compared) return std::nullopt;
  std::optional<std::string> closest;
  std::size_t fewest = std::max<std::size_t>(1, name.size() / 3) + 1;
  for (const std::string& candidate : known) {
    if (candidate.size() >= name.size() + fewest || name.size() >= candidate.size() + fewest) continue;
    const std::size_t slips = slips_between(name, candidate);
    if (slips < fewest && slips < std::max(name.size(), candidate.size())) {
      fewest = slips;
      closest = candidate;
    }
  }
  return closest;
}

std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known) {
  const std::string fault = fmt::format("unknown {} \"{}\"", kind, name);
  if (const auto closest = closest_name(name, known)) return fmt::format("{} (did you mean \"{}\"?)", fault, *closest);
  if (known.empty()) return fault + " (there are none)";
  const auto listed = static_cast<std::ptrdiff_t>(std::min(known.size(), most_listed));
  return fmt::format("{} (choose from {}{})", fault, fmt::join(known.begin(), known.begin() + listed, ", "),
                     known.size() > most_listed ? ", ..." : "");
}

}  // namespace tourloop
