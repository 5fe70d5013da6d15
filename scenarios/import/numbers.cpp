#include "scenarios/import/numbers.hpp"

#include <fmt/core.h>

#include "scenarios/text/strings.hpp"

namespace tourloop {

bool NumberReader::done() {
  while (text::trim(line_).empty() && !rest_.empty()) {
    line_ = text::take_line(rest_);
    line_ = text::trim(line_.substr(0, line_.find('#')));
    ++place_.line;
  }
  return line_.empty();
}

std::string_view NumberReader::next_word(std::string_view what) {
  if (done()) {
    report_->fault(place_, fmt::format("the numbers end here, where {} should follow; check the stated size, and that "
                                       "the file is whole",
                                       what));
    report_->throw_faults();
  }
  return text::take_word(line_);
}

double NumberReader::next(std::string_view what, Range range) {
  const std::string_view word = next_word(what);
  if (const auto value = text::to_number(word); value && *value >= range.least && *value <= range.most) return *value;
  if (report_->full()) report_->throw_faults();
  const Node node(Node::Kind::word, std::string(word), place_);
  return Field(node, std::string(what), *report_).number(range).value_or(range.least);
}

std::size_t NumberReader::next_whole(std::string_view what, Range range) {
  const std::string word(next_word(what));
  const Node node(Node::Kind::word, word, place_);
  const auto value = Field(node, std::string(what), *report_).whole_number(range);
  if (!value) report_->throw_faults();
  return static_cast<std::size_t>(value.value_or(0));
}

std::string_view NumberReader::take_words() {
  const std::string_view rest = text::trim(line_);
  const bool is_name = !rest.empty() && (text::is_letter(rest.front()) || rest.front() == '\'' || rest.front() == '"' ||
                                         static_cast<unsigned char>(rest.front()) >= 0x80);
  if (!is_name) return {};
  line_ = {};
  return rest;
}

void NumberReader::expect_end(std::string_view after) {
  if (done()) return;
  report_->fault(place_, fmt::format("{} follows {}; check the stated size", text::quote(line_), after));
}

}  // namespace tourloop
