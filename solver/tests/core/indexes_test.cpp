// Each index and each summary of a shape, against the slow and obvious way.
#include <gtest/gtest.h>

#include "cdcp/lonlat.hpp"
#include "certify/gaps.hpp"
#include "geometry/cell_runs.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/samples.hpp"
#include "geometry/spanning_tree.hpp"
#include "lonlat/contacts.hpp"
#include "lonlat/earth.hpp"
#include "specimens.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

template <class Check>
void for_each_specimen(Check check) {
  Dice dice(3);
  for (const Specimen& one : specimens()) {
    SCOPED_TRACE(one.name);
    const Shape& shape = Shape::of(one.region);
    Ring probes = dice.many_in(120, box_of(shape.hull()), 0.3);
    for (const Point p : dice.many_in(40, box_of(shape.hull()), 0, 8)) probes.push_back(p);
    for (Point& p : probes) p = snap(p);
    check(shape, probes);
  }
}

double distance_to_nearest(Point p, std::span<const Point> others) {
  double least = infinity;
  for (const Point other : others) least = std::min(least, norm(other - p));
  return least;
}

TEST(Indexes, FindTheNearestSideAndTheWinding) {
  for_each_specimen([](const Shape& shape, const Ring& probes) {
    Locator locator(shape);
    for (const Point p : probes) {
      double least = infinity;
      int winding = 0;
      for (const SideTree::Side& side : shape.sides().sides()) {
        least = std::min(least, std::sqrt(distance2_to_segment(p, side.from, side.to)));
        winding += side.winding(p);
      }
      ASSERT_EQ(shape.sides().winding(p), winding);
      ASSERT_EQ(std::sqrt(shape.sides().nearest_side(p).distance2), least);
      ASSERT_NEAR(locator.distance(p), winding > 0 ? 0 : least, 1e-14);
      ASSERT_NEAR(norm(locator.nearest(p) - p), winding > 0 ? 0 : least, 1e-14);
    }
  });
}

TEST(Indexes, ProjectOntoAConvexPolygonFromAnyHint) {
  for_each_specimen([](const Shape& shape, const Ring& probes) {
    const ConvexPolygon polygon(shape.hull());
    Ring projected = probes;
    polygon.project(projected);
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const Point expected = polygon.nearest_by_scan(probes[i]);
      ASSERT_LE(norm(projected[i] - expected), 1e-14);
      for (std::uint32_t start = 0; start < shape.hull().size(); start += 1 + start / 3) {
        std::uint32_t hint = start;
        ASSERT_LE(norm(polygon.nearest(probes[i], hint) - expected), 1e-14);
      }
    }
  });
}

TEST(Indexes, FindThePointsNearby) {
  for_each_specimen([](const Shape& /*shape*/, const Ring& probes) {
    for (const double reach : {0.0, 0.1, 0.7}) {
      const PointGrid grid(probes, reach);
      const Ring thinned = one_per_cell(probes, reach);
      for (const Point p : probes) {
        std::ptrdiff_t found = 0;
        grid.for_each_near(p, [&](std::uint32_t /*index*/) { ++found; });
        const auto is_near = [&](Point q) { return norm2(q - p) <= square(reach); };
        ASSERT_EQ(found, std::count_if(probes.begin(), probes.end(), is_near));
        ASSERT_LE(distance_to_nearest(p, thinned), std::numbers::sqrt2 * reach);
      }
    }
  });
}

TEST(Samples, LieInTheShapeAndLeaveNoPartOfItOut) {
  for_each_specimen([](const Shape& shape, const Ring& /*probes*/) {
    Ring points;
    add_vertices(shape, shape.vertex_count(), points);
    add_side_points(shape, 0.05, points);
    add_inner_points(shape, 0.05, points);
    for (Point& p : points) ASSERT_LE(Locator(shape).distance(p = snap(p)), sample_error);
    EXPECT_LE(widest_gap(shape, Delaunay(points)).distance, 0.06);
  });
}

TEST(CellRuns, HoldTheCellsThatMeetTheShapeAndNoFarOne) {
  for_each_specimen([](const Shape& shape, const Ring& probes) {
    constexpr double cell = 0.07;
    const Point origin = shape.hull()[0];
    const CellRuns grid = cell_runs(shape, origin, cell);
    const auto holds = [&](Point p) {
      const auto row = std::lround((p.y - origin.y) / cell) - grid.first_row;
      const auto column = std::lround((p.x - origin.x) / cell);
      return row >= 0 && row < std::ssize(grid.rows) &&
             std::any_of(grid.rows[row].begin(), grid.rows[row].end(),
                         [&](CellRun run) { return run.first <= column && column <= run.last; });
    };
    for (const Point p : probes) {
      ASSERT_TRUE(holds(Locator(shape).nearest(p)));
      ASSERT_TRUE(Locator(shape).distance(p) < 1.42 * cell || !holds(p));
    }
  });
}

TEST(Gaps, AreInTheShapeAtTheirDistanceAndNoPlaceIsWorse) {
  for_each_specimen([](const Shape& shape, const Ring& probes) {
    const std::span<const Point> centers = std::span(probes).last(50);
    const Delaunay mesh(centers);
    const double widest = widest_gap(shape, mesh).distance;
    double most = 0;
    for (const Gap& gap : gaps_wider_than(widest / 2, shape, mesh)) {
      ASSERT_LE(Locator(shape).distance(gap.place), 1e-14);
      ASSERT_NEAR(gap.distance, distance_to_nearest(gap.place, centers), 1e-13);
      ASSERT_NEAR(gap.distance, norm(gap.place - centers[gap.center]), 1e-13);
      most = std::max(most, gap.distance);
    }
    EXPECT_NEAR(most, widest, 1e-14);
    for (const Point p : probes)
      ASSERT_LE(distance_to_nearest(Locator(shape).nearest(p), centers), widest + 1e-14);
  });
}

TEST(Earth, QuickDistancesAgreeWithGeodesics) {
  Dice dice(14);
  for (const double length : {1e4, 1.99e5, 2.01e5, 3e6, 9.9e6, 1.1e7}) {
    const Point from = dice.in({{-180, -80}, {180, 80}});
    const lonlat::Site a = lonlat::site_at(from);
    const lonlat::Site b = lonlat::site_at(lonlat::travel(from, {length, 360 * dice.unit()}));
    EXPECT_NEAR(lonlat::ground_distance(a, b), length, 1e-9 * length);
    const double chord = std::hypot(a.xyz[0] - b.xyz[0], a.xyz[1] - b.xyz[1], a.xyz[2] - b.xyz[2]);
    EXPECT_LE(lonlat::least_ground_distance(chord), length);
    EXPECT_GT(lonlat::least_ground_distance(chord), chord);
  }
}

TEST(Contacts, AVertexOnASideBecomesOneOfItsVertices) {
  Polygon touching = {{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, {{{1, 1e-9}, {2, 1}, {3, -1e-9}, {2, 2}}}};
  lonlat::join_near_contacts(touching, 1e-10);
  EXPECT_EQ(touching.outer.size(), 4);
  lonlat::join_near_contacts(touching, 1e-8);
  EXPECT_EQ(touching.outer, (Ring{{0, 0}, {1, 1e-9}, {3, -1e-9}, {4, 0}, {4, 4}, {0, 4}}));
}

}  // namespace
}  // namespace cdcp::test
