// What a property of the library is given, and how it reports a fault.
#pragma once

#include <fmt/core.h>

#include "case.hpp"
#include "cdcp_generators/random.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::props {

// One case, with the work that all properties share.
struct Trial {
  const Case& input;
  Region region;
  Options options;
  Cover cover;
  std::vector<oracle::Fault> faults;  // of `cover`
  oracle::Measures measures;
  double ulp;   // of the region's largest coordinate
  bool convex;  // beyond doubt

  [[nodiscard]] double slack(double radius) const { return 1e-9 * radius + 8 * ulp; }

  [[nodiscard]] Options with(Method method) const {
    Options changed = options;
    changed.method = method;
    return changed;
  }
};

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

inline void require_no_faults(std::string_view what, const std::vector<oracle::Fault>& faults) {
  if (faults.empty()) return;
  throw Violation{fmt::format("{}: {}", what, faults[0].message), faults[0].place};
}

// A property throws a Violation, or returns whether it applied to the case. library.cpp lists them.
using generators::Random;
using Check = bool(const Trial&, Random&);

Check region_measures;
Check proven_bound;
Check known_optimum;
Check never_worse;
Check distinct_centers;
Check repeatable;
Check stops_early;
Check fewest;
Check plain_equals_paper;
Check radius_never_grows;
Check invariant;
Check verify_layout;
Check verify_answer;

}  // namespace cdcp::props
