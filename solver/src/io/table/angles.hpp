// Degrees as people write them: with minutes and seconds, a hemisphere, or two in one cell.
#pragma once

#include <optional>
#include <string_view>
#include <utility>

namespace cdcp::io {

struct Angle {
  double degrees = 0;      // with the sign that was written; the hemisphere is not applied
  char hemisphere = 0;     // 'n', 's', 'e', 'w' or 0
  double last_digit = 1;   // its place value, in degrees
  bool is_marked = false;  // it cannot be a time, a date or a UTM zone
};

// Such as 52°12'09.5"N, N 52 12.15, 52:12:09, 52d12m09s or 10,4 W. Minutes and seconds are
// under 60.
std::optional<Angle> to_angle(std::string_view text);

// 'n' for "N" or "north", and so on; otherwise 0.
char hemisphere_named(std::string_view word);

// The two numbers or angles in a text such as "52.2, 10.4", in the order written.
std::optional<std::pair<std::string_view, std::string_view>> split_pair(std::string_view text);

}  // namespace cdcp::io
