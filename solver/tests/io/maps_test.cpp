// Forbidden ground as the maps draw it, read back.
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "cdcp/io.hpp"
#include "geometry/vec.hpp"

namespace cdcp {
namespace {

// In square degrees.
double drawn_area(const Polygon& avoided, Format format) {
  Cover cover = {.radius = 1, .centers = {{0, 0}}};
  cover.siting.avoid = {avoided};
  std::ostringstream map;
  write_cover(map, format, GeoRegion({Polygon{{{0, 0}, {1e-5, 0}, {0, 1e-5}}}}, Sides::straight),
              cover);
  double area = 0;
  for (const Feature& feature : read_outlines(map.str()).features) {
    detail::for_each_ring(feature.parts, [&](const Ring& ring) {
      area += detail::signed_area(ring);
      EXPECT_EQ(ring.front(), ring.back());
      for (const Point p : ring) EXPECT_LE(std::abs(p.x), 180);
    });
  }
  return area;
}

void expect_area(Polygon avoided, double area) {
  for (int turns = 0; turns < 2; ++turns) {
    detail::for_each_ring(avoided, [](Ring& ring) { std::ranges::reverse(ring); });
    for (const Format format : {Format::geojson, Format::kml})
      EXPECT_NEAR(drawn_area(avoided, format), area, 1e-6) << to_wkt({avoided});
  }
}

Ring box(double west, double east, double south, double north) {
  return {{west, south}, {east, south}, {east, north}, {west, north}};
}

TEST(Maps, CutForbiddenGroundAtTheAntimeridian) {
  for (const double west : {-190.0, -180.5, -180.0, -5.0, 170.0, 170.5, 179.5, 185.0}) {
    expect_area({box(west, west + 10, 20, 30)}, 100);
    expect_area({box(west, west + 10, -30, -20), {box(west + 0.1, west + 9.6, -24, -22)}}, 81);
  }
  expect_area({box(175, -175, 20, 30), {box(-178, -177, 22, 23), box(176, 178, 22, 23)}}, 97);
  expect_area({box(90.25, -90.25, 1, 2)}, 179.5);
  expect_area({box(-90, 90, 1, 2)}, 180);
}

TEST(Maps, APictureFollowsTheBowOfALongSide) {
  for (const Sides sides : {Sides::straight, Sides::geodesic}) {
    Cover cover = {.radius = 3e6, .centers = {{20, 50}}};
    cover.siting.avoid = {{box(2, 38, 56, 59)}};
    std::ostringstream map;
    write_cover(map, Format::svg, GeoRegion({Polygon{box(0, 40, 40, 60)}}, sides), cover);
    const std::string picture = map.str();
    const std::size_t path = picture.find(R"(<path fill="#8f98a3")");
    ASSERT_NE(path, std::string::npos);
    EXPECT_GT(std::ranges::count(picture.substr(path, picture.find('>', path) - path), 'L'), 12);
  }
}

TEST(Maps, CloseForbiddenGroundRoundAPoleAtThatPole) {
  for (const double latitude : {88, -88})
    expect_area({{{10, latitude}, {130, latitude}, {-110, latitude}}}, 2 * 360);
}

}  // namespace
}  // namespace cdcp
