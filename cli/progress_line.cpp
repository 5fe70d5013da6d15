#include "cli/progress_line.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "base/format.hpp"
#include "cli/output.hpp"

namespace tourloop::cli {
namespace {

constexpr std::chrono::milliseconds first_draw_after{400};
constexpr std::chrono::milliseconds between_draws{100};

std::string time_left_text(double seconds) {
  if (seconds < 90) return fmt::format("{:.0f} s left", std::max(seconds, 1.0));
  if (seconds < 90 * 60) return fmt::format("{:.0f} min left", seconds / 60);
  return fmt::format("{:.1f} h left", seconds / 3600);
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void write_to_terminal(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

}  // namespace

ProgressLine::ProgressLine(bool wanted)
    : on_terminal_(wanted && isatty(STDERR_FILENO) == 1), next_draw_(Clock::now() + first_draw_after) {}

Listener ProgressLine::listener() {
  return {.progress = [this](std::string_view task, double done) { show(task, done); },
          .warn =
              [this](const std::string& warning) {
                clear();
                print_warning(warning);
              },
          .time_left = [this](double seconds) { left_in_all_ = seconds; }};
}

void ProgressLine::show(std::string_view task, double done) {
  if (!on_terminal_) return;
  const auto now = Clock::now();
  const std::optional<double> left_in_all = std::exchange(left_in_all_, std::nullopt);
  done = std::clamp(done, 0.0, 1.0);
  if (task != task_ || done < done_at_first_) {
    task_ = task;
    task_began_ = now;
    done_at_first_ = done;
  }
  if (now < next_draw_) return;
  next_draw_ = now + between_draws;

  constexpr int bar_width = 10;
  const std::string bar(static_cast<std::size_t>(done * bar_width), '#');
  std::string line = fmt::format("[{:<{}}] {:3.0f}%  {}", bar, bar_width, 100 * done, printable(task));
  const double seconds = std::chrono::duration<double>(now - task_began_).count();
  std::string estimate;
  if (left_in_all) {
    estimate = ", " + time_left_text(*left_in_all) + " in all";
  } else if (seconds > 1 && done > done_at_first_) {
    estimate = ", " + time_left_text(seconds * (1 - done) / (done - done_at_first_)) + " in this step";
  }
  // A line that wrapped couldn't be wiped.
  const int columns = terminal_columns() - 1;
  const int room = columns - text_width(estimate);
  if (text_width(line) > room && line.ends_with(')')) line = line.substr(0, line.rfind(" ("));
  write_to_terminal("\r" + cut_to_width(cut_to_width(line, room) + estimate, columns) + "\033[K");
  drawn_ = true;
}

void ProgressLine::clear() {
  if (drawn_) write_to_terminal("\r\033[K");
  drawn_ = false;
}

}  // namespace tourloop::cli
