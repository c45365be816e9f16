// Outlines in degrees on their way into the plane.
#include <gtest/gtest.h>

#include "cdcp/lonlat.hpp"
#include "geometry/vec.hpp"
#include "lonlat/tracer.hpp"

namespace cdcp::detail {
namespace {

TEST(Tracing, ASideIsSplitAlikeEitherWay) {
  for (const Point end : {Point{9, 0.01}, Point{3, 1}, Point{0.01, 9}, Point{1, 3}}) {
    for (double limit = 0.1; limit < 1e4; limit *= 2) {
      lonlat::Tracer tracer({0, 0}, limit, Sides::straight);
      const Ring there_and_back = tracer.trace({-1 * end, end});
      const std::size_t count = there_and_back.size();
      for (std::size_t i = 1; i < count; ++i)
        ASSERT_LT(norm(there_and_back[i] - there_and_back[count - i]), 1e-6) << limit;
    }
  }
}

// Its sides bow so far that routing them through the vertices between would cut most of it off.
TEST(Tracing, AnOutlineThatCrossesOnTheMapTooIsRefused) {
  const Ring eight = {
      {-146.30993247391228, -89.99896702005543}, {-116.56505117679734, -89.9993593730337},
      {-63.43494882278168, -89.99871874606738},  {180, -89.99914050873308},
      {-134.99999999982458, -89.99918966386238}, {-116.56505117693766, -89.99871874606738}};
  EXPECT_THROW(GeoRegion{eight}, InputError);
}

}  // namespace
}  // namespace cdcp::detail
