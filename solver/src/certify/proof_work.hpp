// What finding and checking a proof may cost, in steps of about a nanosecond.
#pragma once

#include <exception>
#include <functional>

namespace cdcp::detail {

struct ProofWork {
  double work;
  std::function<bool()> stop = nullptr;  // polled between rounds

  [[nodiscard]] bool must_stop() const { return stop && stop(); }
};

// No certificate may ask for more, and one that does is not checked.
inline constexpr double most_check_work = 3e9;

struct TooCostly : std::exception {};

inline void limit_check(double work) {
  if (!(work <= most_check_work)) throw TooCostly();
}

}  // namespace cdcp::detail
