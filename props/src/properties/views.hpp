// What only a planar or a lon/lat case with no siting is checked for, beyond the one family.
#pragma once

#include "case.hpp"
#include "cdcp_generators/random.hpp"
#include "cdcp_oracle/ground.hpp"
#include "family/trial.hpp"
#include "family/violation.hpp"
#include "subject.hpp"

namespace cdcp::props {

// One case, with the work that all properties share.
struct PlaneView {
  const Case& input;
  const Tampering& tampering;
  Region region;
  Options options;
  Cover cover;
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
struct GroundView {
  const Case& input;
  const Tampering& tampering;
  oracle::ground::Land land;
  GeoRegion region;
  Options options;
  Cover cover;

  [[nodiscard]] double slack(double radius) const {
    return oracle::ground::slack(region.tolerance(), radius);
  }
};

// A property throws a Violation, or returns whether it applied to the case. library.cpp lists them.
using generators::Random;
using PlaneCheck = bool(const PlaneView&, Random&);

PlaneCheck region_measures;
PlaneCheck proven_bound;
PlaneCheck known_optimum;
PlaneCheck distinct_centers;
PlaneCheck plain_equals_paper;
PlaneCheck radius_never_grows;
PlaneCheck invariant;
PlaneCheck verify_any_layout;
PlaneCheck draws_geojson;
PlaneCheck draws_svg;

using GroundCheck = bool(const GroundView&, Random&);

GroundCheck ground_region;
GroundCheck ground_verify_layout;
GroundCheck ground_verify_edges;
GroundCheck ground_draws_geojson;
GroundCheck ground_draws_kml;
GroundCheck ground_draws_svg;

// For any case in longitude and latitude.
Check gdal_reads_map;

}  // namespace cdcp::props
