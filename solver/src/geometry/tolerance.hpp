// The tolerances that the promises rest on.
#pragma once

#include <cmath>
#include <limits>

namespace cdcp::detail {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

// slack = relative_slack × radius + slack_ulps × ulp(largest coordinate). The second term pays for
// rounding a center to the user's coordinates: at most √2 ulp on the length of a link.
inline constexpr double relative_slack = 1e-9;
inline constexpr double slack_ulps = 8;

// A center that is built in a turned frame and then projected goes through about eight roundings
// of numbers as large as the region, and a link has two ends. In units of the region's extent.
inline constexpr double construction_error = 8 * epsilon;

inline double ulp(double x) {
  return std::nextafter(std::abs(x), std::numeric_limits<double>::infinity()) - std::abs(x);
}

}  // namespace cdcp::detail
