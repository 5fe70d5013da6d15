#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>
#include <utility>

#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/tree_builder.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Hands out a text one line at a time, so that it knows which line is being read.
class LineBuffer : public std::streambuf {
 public:
  explicit LineBuffer(std::string_view content) : rest_(content) {}
  [[nodiscard]] int line() const { return number_; }

 private:
  int_type underflow() override {
    if (rest_.empty()) return traits_type::eof();
    // A matrix may stand on one line, so a long one comes in parts.
    constexpr std::size_t longest_part = 1U << 16U;
    if (part_.ends_with('\n')) ++number_;
    const std::string_view ahead = rest_.substr(0, longest_part);
    part_ = ahead.substr(0, std::min(ahead.find('\n'), ahead.size() - 1) + 1);
    rest_.remove_prefix(part_.size());
    setg(part_.data(), part_.data(), part_.data() + part_.size());
    return traits_type::to_int_type(part_.front());
  }

  std::string_view rest_;
  std::string part_ = "\n";
  int number_ = 0;
};

class JsonEvents : public nlohmann::json::json_sax_t {
 public:
  JsonEvents(const LineBuffer& buffer, Place place) : buffer_(&buffer), place_(std::move(place)) {}

  [[nodiscard]] const Node& root() const { return builder_.root(); }

  bool null() override { return add(Node::Kind::null, {}); }
  bool boolean(bool value) override { return add(Node::Kind::word, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(Node::Kind::word, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Node::Kind::word, std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*written*/) override {
    return add(Node::Kind::word, fmt::format("{}", value));
  }
  bool string(string_t& value) override { return add(Node::Kind::string, value); }
  bool key(string_t& value) override { return string(value); }
  bool binary(binary_t& /*value*/) override { return null(); }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::map); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    throw InputError(here().says(
        "not valid JSON; look for a stray or missing comma, quote or bracket, a NaN, or a file that was cut short"));
  }

 private:
  [[nodiscard]] Place here() const { return place_.at(buffer_->line()); }
  bool add(Node::Kind kind, std::string content) {
    builder_.add({Node(kind, std::move(content), here())});
    return true;
  }
  bool open(Node::Kind kind) {
    builder_.open(Node(kind, {}, here()));
    return true;
  }
  bool close() {
    builder_.add(builder_.close());
    return true;
  }

  const LineBuffer* buffer_;
  Place place_;
  TreeBuilder builder_{limits::json_values};
};

}  // namespace

bool looks_like_json(std::string_view text) {
  for (text = text::trim(text); text.starts_with("//"); text = text::trim(text)) text::take_line(text);
  return text.starts_with('{') || text.starts_with("/*");
}

Node parse_json(std::string_view text, const Place& place) {
  if (static_cast<std::size_t>(std::ranges::count(text, ',')) > limits::json_values + limits::travel_times)
    past_limit_of_travel_times(place);
  LineBuffer buffer(text);
  std::istream stream(&buffer);
  JsonEvents events(buffer, place);
  nlohmann::json::sax_parse(stream, &events, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return events.root();
}

}  // namespace tourloop
