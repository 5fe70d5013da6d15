#include "scenarios/files/named_file.hpp"

#include <fmt/core.h>

#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {

std::optional<NamedFile> read_named_file(const Field& field, const std::string& folder, std::size_t most_bytes) {
  constexpr std::size_t longest_path = 4096;
  const auto decimal = field["decimal"].choice({"point", "comma"});
  const Field named = field.node().is_map() ? field.required("file", "times.csv") : field;
  auto path = named.name(longest_path);
  if (!path) return std::nullopt;
  if (!path->starts_with('/') && !folder.empty()) path = folder + (folder.ends_with('/') ? "" : "/") + *path;
  // Only a flag may name something that reading could wait on for ever.
  if (named.place().line > 0 && (*path == "-" || is_stream(*path))) {
    named.fault(fmt::format("{} is a pipe or a device; name a plain file", text::quote(*path)));
    return std::nullopt;
  }
  try {
    return NamedFile{read_text_file(*path, most_bytes, field.report()),
                     decimal ? std::optional(static_cast<Decimal>(*decimal)) : std::nullopt};
  } catch (const InputError& error) {
    named.fault(error.what());
    return std::nullopt;
  }
}

}  // namespace tourloop
