// Regions on the Earth, as (longitude, latitude) in degrees. The same arguments give the same bits
// under every compiler.
//
//   cdcp::GeoRegion arctic(on_globe(generate(family_named("coast"), 500, 7), {20, 88}, 900'000));
//
// Longitudes lie between −180 and 180, unless it says otherwise.
#pragma once

#include "cdcp_generators/families.hpp"

namespace cdcp::generators {

// In metres. Leaves room under the solver's limit for the Earth not being a sphere.
inline constexpr double widest_reach = 4'900'000;

// Lays the shape round `middle`, with y to the north and the corners of its bounding box about
// `reach` metres away. Lines become great circles, so it suits sides that are geodesics. Those of
// the ellipsoid differ a little, and may cross where two sides were very near.
[[nodiscard]] Parts on_globe(Parts shape, Point middle, double reach);

// The same, but linear in degrees, so it suits sides that are straight in degrees. The shape is
// moved and narrowed as far as it must be to end at a pole and to span at most 170° of longitude.
[[nodiscard]] Parts on_map(Parts shape, Point middle, double reach);

// A ring of at least 3 vertices round the north pole, from reach × `nearest` to `reach` metres
// away. It is simple with either kind of side. If `nearest` is 1, its vertices share a parallel.
[[nodiscard]] Parts polar_cap(std::size_t n, double reach, double nearest, Random& random);

// The shape anywhere, from under a metre to widest_reach, with extra weight on the poles, the
// antimeridian, the equator and the largest sizes. It may be replaced by a cap or a wedge at a
// pole, and its longitudes may run from 0 to 360.
[[nodiscard]] Parts somewhere_on_earth(Parts shape, bool straight_sides, Random& random);

}  // namespace cdcp::generators
