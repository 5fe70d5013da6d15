#include "scenarios/text/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

#include "scenarios/text/strings.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t io_block = 1U << 16U;

int line_at(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  return 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
}

/// The encoding that a byte-order mark or the zero bytes of plain letters give away; else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::string_view sample = bytes.substr(0, 400);
  std::array<std::size_t, 2> zeros = {};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros.at(i % 2) += sample[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample.size() / 4 && zeros[0] == 0) return "UTF-16LE";
  if (zeros[0] > sample.size() / 4 && zeros[1] == 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string& bytes, const char* encoding, const Place& place) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(place.says(fmt::format("this system can't decode {}; save the file as UTF-8", encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string result;
  std::string block(io_block, '\0');
  char* input = bytes.data();
  for (std::size_t input_left = bytes.size(); input_left > 0;) {
    char* output = block.data();
    std::size_t output_left = block.size();
    const bool stopped = iconv(converter.get(), &input, &input_left, &output, &output_left) == SIZE_MAX;
    const bool undecodable = stopped && errno != E2BIG;
    result.append(block.data(), output);
    if (undecodable) {
      throw InputError(place.at(line_at(result, result.size()))
                           .says(fmt::format("this is neither UTF-8 nor {} text; save the file as UTF-8", encoding)));
    }
  }
  return result;
}

void refuse_packed_file(std::string_view bytes, const Place& place) {
  if (bytes.starts_with("PK\x03\x04")) {
    throw InputError(place.says("this is a workbook or a zip archive; tourloop import makes a scenario of a workbook"));
  }
  if (bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw InputError(place.says("this is an .xls workbook, or one with a password; save it as plain .xlsx or as CSV"));
  }
  if (bytes.starts_with("\x1f\x8b")) throw InputError(place.says("this file is compressed; unpack it with gunzip"));
  if (bytes.starts_with("PAR1")) throw InputError(place.says("this is a Parquet file; convert it to CSV"));
}

/// An accented letter of Windows-1252 is hardly ever good UTF-8, so a file with both kinds is damaged or pasted
/// together.
void refuse_mixed_encodings(std::string_view bytes, const Place& place) {
  std::size_t good = 0;
  std::size_t bad = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view run = rest.substr(0, text::utf8_length(rest));
    good += std::count_if(run.begin(), run.end(), [](unsigned char byte) { return byte >= 0xc0; });
    bad += run.size() < rest.size() ? 1 : 0;
    rest.remove_prefix(std::min(run.size() + 1, rest.size()));
  }
  if (good < bad) return;
  throw InputError(place.at(line_at(bytes, text::utf8_length(bytes)))
                       .says("a byte here is not UTF-8, as the rest of the file is; type that character again"));
}

void unify_line_ends(std::string& content) {
  if (content.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < content.size(); ++i) {
    if (content[i] == '\r' && content[i + 1] == '\n') continue;
    content[kept++] = content[i] == '\r' ? '\n' : content[i];
  }
  content.resize(kept);
}

void refuse_control_characters(std::string_view content, const Place& place) {
  for (std::size_t i = 0; i < content.size(); ++i) {
    if (!text::is_control(content[i]) || content[i] == '\n' || content[i] == '\t') continue;
    throw InputError(place.at(line_at(content, i))
                         .says(fmt::format("control character {:#04x}: this is not plain text; save it as UTF-8 text",
                                           static_cast<int>(content[i]))));
  }
}

[[noreturn]] void fail_to_read(const Place& place) {
  throw InputError(place.says(fmt::format("can't be read: {}", std::generic_category().message(errno))));
}

std::string read_bytes(std::FILE* file, std::size_t most_bytes, const Place& place) {
  const auto check_size = [&](std::size_t size) {
    if (size > most_bytes) past_limit(place, most_bytes >> 20U, "MB in this kind of file");
  };
  std::string bytes;
  struct stat status = {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) {
    check_size(static_cast<std::size_t>(status.st_size));
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::string block(io_block, '\0');
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) {
    check_size(bytes.size() + size);
    bytes.append(block, 0, size);
  }
  if (std::ferror(file) != 0) fail_to_read(place);
  return bytes;
}

}  // namespace

TextFile decode_text(std::string bytes, const Place& place, Report& report) {
  refuse_packed_file(bytes, place);
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding, place);
  if (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
  if (!text::is_utf8(bytes)) {
    refuse_mixed_encodings(bytes, place);
    bytes = to_utf8(bytes, "WINDOWS-1252", place);
    report.warn(place, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8");
  }
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(bytes);
  refuse_control_characters(bytes, place);
  return {place, std::move(bytes)};
}

Place place_of_path(const std::string& path) { return Place::in(path == "-" ? "<stdin>" : path); }

std::string read_file_bytes(const std::string& path, std::size_t most_bytes) {
  const Place place = place_of_path(path);
  if (path == "-") return read_bytes(stdin, most_bytes, place);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) fail_to_read(place);
  return read_bytes(file.get(), most_bytes, place);
}

TextFile read_text_file(const std::string& path, std::size_t most_bytes, Report& report) {
  return decode_text(read_file_bytes(path, most_bytes), place_of_path(path), report);
}

bool is_stream(const std::string& path) {
  struct stat status = {};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

}  // namespace tourloop
