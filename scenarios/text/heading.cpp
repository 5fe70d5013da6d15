#include "scenarios/text/heading.hpp"

#include <algorithm>
#include <map>

#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

constexpr std::size_t longest_heading = 500;

bool is_punctuation(char letter) {
  return static_cast<unsigned char>(letter) < 0x80 && !text::is_letter(letter) && !text::is_digit(letter);
}

/// What the last words of a heading say, run together; empty where they aren't about the form.
std::optional<Heading> heading_ending(const std::string& words, bool has_colon, bool has_dot) {
  using enum text::TimeForm;
  static const std::map<std::string_view, text::TimeForm> time_forms = {
      {"decimalhours", hours_of_day}, {"unix", unix_time},    {"unixtime", unix_time}, {"epoch", unix_time},
      {"unixtimestamp", unix_time},   {"excel", spreadsheet}, {"serial", spreadsheet}};
  if (const auto unit = text::unit_word(words)) return Heading{.stem = {}, .durations = unit};
  if (words == "hhmm" || words == "hmm") {
    const auto form = has_colon ? std::nullopt : std::optional(has_dot ? hh_dot_mm : hhmm);
    return Heading{.stem = {}, .durations = text::DurationForm::h_mm, .times = form};
  }
  if (words == "mmss" || words == "mss") return Heading{.stem = {}, .durations = text::DurationForm::mm_ss};
  if (words == "hhmmss" && !has_colon && !has_dot) return Heading{.stem = {}, .times = hhmmss};
  if (text::is_one_of(words, {"hhmmss", "hmmss", "hms", "local", "localtime", "24h"})) return Heading{};
  if (words == "utc" || words == "gmt") return Heading{.stem = {}, .utc = true};
  if (const auto found = time_forms.find(words); found != time_forms.end()) {
    const auto unit = found->second == hours_of_day ? std::optional(text::DurationForm::hours) : std::nullopt;
    return Heading{.stem = {}, .durations = unit, .times = found->second};
  }
  for (const std::string_view origin : {"fromstart", "afterstart", "fromthestart", "afterthestart"}) {
    const auto unit =
        words.ends_with(origin) ? text::unit_word(words.substr(0, words.size() - origin.size())) : std::nullopt;
    if (unit) return Heading{.stem = {}, .durations = unit, .times = from_start};
  }
  for (const std::string_view origin : {"ofday", "oftheday", "sincemidnight", "frommidnight", "aftermidnight"}) {
    if (!words.ends_with(origin)) continue;
    const auto unit = text::unit_word(words.substr(0, words.size() - origin.size()));
    if (unit == text::DurationForm::seconds) return Heading{.stem = {}, .times = seconds_of_day};
    if (unit == text::DurationForm::minutes) return Heading{.stem = {}, .times = minutes_of_day};
    if (unit == text::DurationForm::hours) return Heading{.stem = {}, .times = hours_of_day};
  }
  return std::nullopt;
}

}  // namespace

std::string heading_key(std::string_view heading) {
  std::string key = text::folded(heading.substr(0, longest_heading));
  std::erase_if(key, is_punctuation);
  return key;
}

std::vector<std::string> heading_words(std::string_view heading) {
  std::string spaced;
  for (const char letter : heading.substr(0, longest_heading)) {
    if (letter >= 'A' && letter <= 'Z' && !spaced.empty() && spaced.back() >= 'a') spaced += ' ';
    spaced += is_punctuation(letter) ? ' ' : letter;
  }
  spaced = text::folded(spaced);
  std::replace_if(spaced.begin(), spaced.end(), is_punctuation, ' ');  // Folding makes plain brackets of wide ones.
  std::vector<std::string> words;
  for (std::string_view rest = spaced; !rest.empty();) words.emplace_back(text::take_word(rest));
  return words;
}

Heading read_heading(std::string_view heading) {
  const std::vector<std::string> words = heading_words(heading);
  const auto joined = [&](std::size_t begin, std::size_t end) {
    std::string all;
    for (std::size_t word = begin; word < end; ++word) all += words[word];
    return all;
  };
  const auto has = [&](std::string_view part) { return text::lower(heading).find(part) != std::string::npos; };
  for (std::size_t cut = words.size() > 4 ? words.size() - 4 : 0; cut < words.size(); ++cut) {
    if (auto found = heading_ending(joined(cut, words.size()), has("h:m"), has("h.m"))) {
      found->stem = joined(0, cut > 0 && words[cut - 1] == "in" ? cut - 1 : cut);
      return *found;
    }
  }
  return {joined(0, words.size())};
}

Caption read_caption(std::string_view text) {
  const std::vector<std::string> words = heading_words(text);
  Caption caption;
  if (const auto form = read_heading(text).durations; form >= text::DurationForm::h_mm) caption.unit = form;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at];
    const std::string before = at > 0 ? words[at - 1] : "";
    const bool bracketed = text::lower(text).find('(' + word + ')') != std::string::npos ||
                           text::lower(text).find('[' + word + ']') != std::string::npos;
    // "Rush hours", "Miller's" and "30 minutes" name no unit.
    const bool as_unit = bracketed || (words.size() == 1 && word.size() > 1 && word != "ms") ||
                         text::is_one_of(before, {"in", "unit", "units", "time", "times", "duration", "durations"});
    const bool counted = !before.empty() && text::is_digit(before.back());
    const auto unit = text::unit_word(word);
    const bool plain_unit = text::is_one_of(word, {"seconds", "secs", "sec", "minutes", "mins"}) && !counted;
    if (unit && unit != text::DurationForm::days && (as_unit || plain_unit) && !caption.unit) caption.unit = unit;
    if (text::is_one_of(word, {"distance", "distances", "dist", "entfernung", "distanz", "distancia", "distanza"}))
      caption.other_quantity = "distance";
    const bool per_hour = at + 1 < words.size() && words[at + 1] == "h";
    const bool length = text::is_one_of(word, {"km", "kms", "kilometre", "kilometres", "kilometer", "kilometers",
                                               "metre", "metres", "meter", "meters", "miles"}) ||
                        (caption.other_quantity == "distance" && (word == "m" || word == "mi"));
    caption.names_length = caption.names_length || (length && !counted && !per_hour);
  }
  return caption;
}

Caption read_corner(std::string_view text) {
  Caption caption = read_caption(text);
  const std::vector<std::string> words = heading_words(text);
  if (words.empty()) return caption;
  const auto has = [&](std::string_view word) { return std::find(words.begin(), words.end(), word) != words.end(); };
  const std::string& last = words.back();
  if (has("speed") || has("mph") || has("kmh") || (has("km") && last == "h")) {
    caption.other_quantity = "speed";
  } else if (last == "m" || last == "mi") {
    caption.other_quantity = "distance";
  } else if (has("price") || has("eur") || has("usd") || has("gbp")) {
    caption.other_quantity = "money";
  } else if (!caption.unit && last.size() < 4 && last != "d" && text.ends_with(last) && !text.ends_with("'s")) {
    caption.unit = text::unit_word(last);
  }
  caption.to_first = words.size() > 1 && text::is_one_of(words[0], {"to", "destination"}) &&
                     text::is_one_of(words[1], {"from", "origin"});
  return caption;
}

}  // namespace tourloop
