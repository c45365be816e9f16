// How a property reports a fault.
#pragma once

#include <fmt/format.h>

#include <cstring>
#include <optional>
#include <string>

#include "cdcp/solve.hpp"

namespace cdcp::props {

struct Violation {
  std::string message;
  std::optional<Point> place = std::nullopt;
};

template <typename... Arguments>
void require(bool holds, fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  if (!holds) throw Violation{fmt::format(message, std::forward<Arguments>(arguments)...)};
}

inline void require_near(std::string_view what, double value, double expected, double tolerance) {
  require(value - expected <= tolerance && expected - value <= tolerance, "{} is {}, not {}", what,
          value, expected);
}

// `first` was found on one thread. Equal numbers can still differ in the sign of a zero.
inline void require_same_bits(const Cover& again, const Cover& first, unsigned threads) {
  require(again == first && std::memcmp(again.centers.data(), first.centers.data(),
                                        again.centers.size() * sizeof(Point)) == 0,
          "threads = {} gives another answer than threads = 1: radius {}, and {}", threads,
          again.radius, first.radius);
}

}  // namespace cdcp::props
