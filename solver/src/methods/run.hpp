// The options of one call, and its clock. Only must_stop() and was_stopped() may be called from
// several threads.
#pragma once

#include <atomic>
#include <chrono>
#include <mutex>

#include "cdcp/solve.hpp"

namespace cdcp::detail {

// How hard to try. Methods that do a fixed amount of work ignore it.
struct Budget {
  double effort;
  double target = 0;  // a radius at which to stop
};

class Run {
 public:
  explicit Run(const Options& options) : options_(options) {}

  [[nodiscard]] const Options& options() const { return options_; }
  // 0 for a method that does a fixed amount of work.
  [[nodiscard]] double effort() const {
    return method_info(options_.method).uses_effort ? options_.effort : 0;
  }

  // Asks the clock and the caller, from any thread. Once true, it stays so.
  bool must_stop() {
    if (!stopped_ && options_.time_limit &&
        std::chrono::steady_clock::now() - start_ >= *options_.time_limit) {
      stopped_ = true;
    }
    if (!stopped_ && options_.stop) {
      const std::lock_guard lock(polling_);
      if (options_.stop()) stopped_ = true;
    }
    return stopped_;
  }
  [[nodiscard]] bool was_stopped() const { return stopped_; }

  // The effort that searches have used so far.
  void charge(double effort) { spent_ += effort; }
  [[nodiscard]] double spent() const { return spent_; }

  // Makes later reports count from `begin` to `end` of the whole call.
  void enter_stage(double begin, double end) {
    begin_ = begin;
    end_ = end;
  }

  // The same, for all the stages that follow.
  void enter_phase(double begin, double end) {
    phase_begin_ = begin;
    phase_end_ = end;
    enter_stage(0, 1);
  }

  // Calls come in pairs, which may nest.
  void mute(bool muted) { mutes_ += muted ? 1 : -1; }
  void report(Progress progress) const {
    progress.fraction = begin_ + (end_ - begin_) * progress.fraction;
    progress.fraction = phase_begin_ + (phase_end_ - phase_begin_) * progress.fraction;
    if (options_.progress && mutes_ == 0) options_.progress(progress);
  }

 private:
  const Options& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<bool> stopped_ = false;
  std::mutex polling_;
  int mutes_ = 0;
  double spent_ = 0;
  double begin_ = 0;
  double end_ = 1;
  double phase_begin_ = 0;
  double phase_end_ = 1;
};

}  // namespace cdcp::detail
