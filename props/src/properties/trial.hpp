// What a property of the library is given.
#pragma once

#include "case.hpp"
#include "cdcp_generators/random.hpp"
#include "cdcp_oracle/ground.hpp"
#include "subject.hpp"
#include "violation.hpp"

namespace cdcp::props {

// One case, with the work that all properties share.
struct Trial {
  const Case& input;
  const Tampering& tampering;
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

// The same in longitude and latitude.
struct GroundTrial {
  const Case& input;
  const Tampering& tampering;
  oracle::ground::Land land;
  GeoRegion region;
  Options options;
  Cover cover;
  std::vector<oracle::Fault> faults;

  [[nodiscard]] double slack(double radius) const {
    return oracle::ground::slack(region.tolerance(), radius);
  }
};

inline void require_no_faults(std::string_view what, const std::vector<oracle::Fault>& faults) {
  if (faults.empty()) return;
  throw Violation{fmt::format("{}: {}", what, faults[0].message), faults[0].place};
}

// A property throws a Violation, or returns whether it applied to the case. library.cpp lists them.
using generators::Random;
using Check = bool(const Trial&, Random&);

Check region_measures;
Check proven_bound;
Check bound_never_grows;
Check searched_bounds;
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
Check draws_geojson;
Check draws_svg;

using GroundCheck = bool(const GroundTrial&, Random&);

GroundCheck ground_promises;
GroundCheck ground_region;
GroundCheck ground_bound;
GroundCheck ground_fewest;
GroundCheck ground_certificates;
GroundCheck ground_verify_layout;
GroundCheck ground_verify_edges;
GroundCheck ground_verify_answer;
GroundCheck ground_draws_geojson;
GroundCheck ground_draws_kml;
GroundCheck ground_draws_svg;

// Solves a case in longitude and latitude. There is no trial if its geodesics cross.
[[nodiscard]] std::optional<GroundTrial> start_ground_trial(const Case& input,
                                                            const Options& options,
                                                            const Tampering& tampering);

}  // namespace cdcp::props
