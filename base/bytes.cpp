#include "base/bytes.hpp"

#include <boost/crc.hpp>

#include "tourloop/error.hpp"

namespace tourloop {
namespace {

// Numbers are LEB128: seven bits a byte, lowest first, with the top bit set where more follow.
constexpr std::uint64_t more_follows = 0x80;

[[noreturn]] void refuse_bytes() { throw InputError("the saved data is damaged"); }

}  // namespace

void ByteWriter::put_number(std::uint64_t number) {
  for (; number >= more_follows; number >>= 7U) bytes_ += static_cast<char>(number | more_follows);
  bytes_ += static_cast<char>(number);
}

std::uint64_t ByteReader::number() {
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
    const std::uint64_t byte = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    value |= (byte & ~more_follows) << shift;
    if (byte < more_follows) return value;
  }
  refuse_bytes();
}

std::size_t ByteReader::number_below(std::size_t limit) {
  const std::uint64_t value = number();
  if (value >= limit) refuse_bytes();
  return value;
}

void ByteReader::get(std::string& text) {
  const std::size_t size = length();
  if (size > rest_.size()) refuse_bytes();
  text = rest_.substr(0, size);
  rest_.remove_prefix(size);
}

std::uint64_t checksum(std::string_view bytes, std::uint64_t before) {
  // A checksum is the remainder with its bits inverted, and in reverse order.
  std::uint64_t remainder = 0;
  for (unsigned bit = 0; bit < 64; ++bit) remainder = (remainder << 1U) | ((~before >> bit) & 1U);
  boost::crc_optimal<64, 0x42f0e1eba9ea3693ULL, ~0ULL, ~0ULL, true, true> crc(remainder);
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

}  // namespace tourloop
