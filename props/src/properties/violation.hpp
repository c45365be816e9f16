// How a property reports a fault.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "cdcp/point.hpp"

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

}  // namespace cdcp::props
