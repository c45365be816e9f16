// Jobs from geometry in memory, as other front ends make them.
#include "cdcp/job.hpp"

#include <gmock/gmock.h>

namespace cdcp {
namespace {

using testing::HasSubstr;

const Ring plot = {{500000, 5000000}, {501000, 5000000}, {501000, 5001000}, {500000, 5001000}};

Input in_utm() { return {"plot", Shapes{{.crs_name = "epsg:32633"}, {{{{plot}}}}}}; }

TEST(Job, TakesGeometryInMemoryWithItsSystem) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  Notes notes;
  const Job job = load_job(in_utm(), {.radius = parse_length("1 km")}, notes);
  EXPECT_NEAR(*job.radius, 999.6, 1e-3);
  EXPECT_THAT(notes.at(0), HasSubstr("1 km on the ground"));
  EXPECT_EQ(solve_job(job, make_region(job, notes), std::nullopt, {.method = Method::strips})
                .centers.size(),
            1U);
  EXPECT_THROW((void)load_job({"none", Shapes{}}, {}, notes), InputError);
}

TEST(Job, BringsOtherShapesIntoItsSystem) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  Notes notes;
  const Job job = load_job(in_utm(), {}, notes);
  const Shapes given = {.source = {.crs = Crs::lonlat, .sides = Sides::straight},
                        .lines = {{{{14, 45}, {16, 45}}, "road"}},
                        .points = {{15, 45}},
                        .names = {"roof"}};
  const Shapes placed = load_shapes({"sites", given}, Wanted::everything, job, notes);
  EXPECT_EQ(placed.names.at(0) + placed.lines.at(0).name, "roofroad");
  // The meridian arc to 45° is 4,984,944.378 m, and UTM's scale along it is 0.9996.
  EXPECT_NEAR(placed.points.at(0).x, 500000, 1e-3);
  EXPECT_NEAR(placed.points.at(0).y, 4984944.378 * 0.9996, 1e-3);
  // The parallel bends on the grid, and still passes through the point.
  const Ring& road = placed.lines[0].points;
  EXPECT_NEAR(road.at(road.size() / 2).y, placed.points[0].y, 1e-3);
}

TEST(Job, CoversLinesOrPointsOnRequest) {
  Notes notes;
  const Input file = {"mixed",
                      Shapes{.lines = {{{{0, 0}, {8, 0}, {8, 6}}}}, .points = {{0, 0}, {4, 0}}}};
  for (const auto& [cover, radius] :
       {std::pair(Wanted::everything, 5.0), std::pair(Wanted::points, 2.0)}) {
    const Job job = load_job(file, {.cover = cover}, notes);
    EXPECT_NEAR(std::get<Region>(make_region(job, notes)).diameter(), 2 * radius, 1e-9);
  }
}

}  // namespace
}  // namespace cdcp
