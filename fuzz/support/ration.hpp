// Shares a sanitized fuzzer's time between cheap and costly steps, such as a solve by one method.
//
// Each kind of step earns an allowance whenever an input asks for it, pays the CPU time that it
// takes, and is skipped while in debt. So a kind within the allowance always runs, and one that
// costs 100 allowances runs one time in 100. Steps are only ever skipped, so a failure repeats in a
// replay, where nothing is.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <utility>

namespace cdcp::fuzz {

class Ration {
 public:
  static constexpr double allowance = 3e-4;  // seconds

  // Nothing is skipped until the clock passes `free_until`.
  Ration(double free_until, std::function<double()> clock)
      : free_until_(free_until), clock_(std::move(clock)) {}

  void end_free_time();
  // While this is on, nothing is skipped either.
  void waive(bool on) { waived_ = on; }

  // Steps of one name are of one kind if their sizes are within the same power of two.
  void run(const std::string& name, std::size_t size, const std::function<void()>& step);

 private:
  double free_until_;
  bool waived_ = false;
  std::function<double()> clock_;
  std::map<std::pair<std::string, std::size_t>, double> balances_;
};

// Skips nothing unless CDCP_FUZZ_RATION is set, to the seconds for which the corpus runs in full.
[[nodiscard]] Ration& ration();

}  // namespace cdcp::fuzz
