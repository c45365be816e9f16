// What the user sees of a long run, and how they end it.
#pragma once

#include <chrono>
#include <string_view>

#include "cdcp/solve.hpp"

namespace cdcp::cli {

// Makes a signal that ends the process leave no half-written file.
void handle_signals();

// From now on, the first Ctrl-C sets what this returns, and only a second one ends the process.
std::function<bool()> stop_on_interrupt();

// Rewrites one line on a terminal. In a log it adds a line now and then.
class ProgressLine {
 public:
  explicit ProgressLine(std::string_view unit) : unit_(unit) {}
  ProgressLine(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  std::string_view unit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_second_ = 1.5;  // shorter runs stay silent
  bool needs_clearing_ = false;
};

}  // namespace cdcp::cli
