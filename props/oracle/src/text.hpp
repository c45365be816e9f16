// The words of a fault, with every digit.
#pragma once

#include <sstream>
#include <string>

#include "cdcp/point.hpp"

namespace cdcp::oracle {

template <typename... Pieces>
std::string text(const Pieces&... pieces) {
  std::ostringstream stream;
  stream.precision(17);
  (stream << ... << pieces);
  return stream.str();
}

inline std::string text(Point point) { return text("(", point.x, ", ", point.y, ")"); }

}  // namespace cdcp::oracle
