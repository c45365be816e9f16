#include "watch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <ctime>

#include "failure.hpp"
#include "output.hpp"

namespace cdcp::cli {
namespace {

constexpr const char* clear_line = "\r\033[K";

std::atomic<std::int64_t> interrupted_at = 0;  // in milliseconds

void on_interrupt(int signal) {
  // Wrappers such as timeout(1) pass one Ctrl-C on twice.
  constexpr std::int64_t echo = 300;
  timespec time = {};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000 + 1;
  std::int64_t first = 0;
  if (!interrupted_at.compare_exchange_strong(first, now) && now - first > echo) {
    abandon_output(signal);
  }
}

}  // namespace

void handle_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, abandon_output) == SIG_IGN) std::signal(signal, SIG_IGN);  // nohup
  }
  std::signal(SIGXFSZ, SIG_IGN);  // so that passing a quota is an error from write()
}

std::function<bool()> stop_on_interrupt() {
  // A shell ignores it for a job in the background, which Ctrl-C is not meant for.
  if (std::signal(SIGINT, SIG_IGN) != SIG_IGN) std::signal(SIGINT, on_interrupt);
  return [] { return interrupted_at != 0; };
}

ProgressLine::~ProgressLine() {
  if (needs_clearing_) std::fputs(clear_line, stderr);
}

void ProgressLine::show(const Progress& progress) {
  const double second =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (second < next_second_) return;
  std::string line = fmt::format("{:.0f}% after {:.0f} s", 100 * progress.fraction, second);
  if (std::isfinite(progress.radius)) {
    line += fmt::format(", K = {}, radius {:.6g}{}", progress.k, progress.radius, unit_);
  }
  if (isatty(STDERR_FILENO) == 0) {
    say(line);
    next_second_ = second + std::clamp(second, 3.0, 60.0);
    return;
  }
  fmt::print(stderr, "{}{} (Ctrl-C keeps the best so far)", clear_line, line);
  needs_clearing_ = true;
  next_second_ = second + 0.2;
}

}  // namespace cdcp::cli
