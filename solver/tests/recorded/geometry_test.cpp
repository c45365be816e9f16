// What each piece of geometry gives, and how many sides or points it looks at on the way.
#include "geometry/cell_runs.hpp"
#include "geometry/disk_union.hpp"
#include "geometry/hull.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/samples.hpp"
#include "geometry/shape.hpp"
#include "geometry/silhouette.hpp"
#include "geometry/simplify.hpp"
#include "geometry/spanning_tree.hpp"
#include "geometry/widened_area.hpp"
#include "record.hpp"
#include "specimens.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

template <class Visit>
void for_each_shape(Record& record, Visit visit) {
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    visit(Shape::of(one.region));
  }
}

// Some on a grid, where they tie and touch, and some not.
Ring probes(const Shape& shape, std::size_t count) {
  Dice dice(count);
  Ring points = dice.many_in(count, box_of(shape.hull()), 0.3);
  for (const Point p : dice.many_in(count, box_of(shape.hull()), 0.5, 10))
    points.push_back(snap(p));
  return points;
}

void add_shape(Record& record, const Region& region) {
  const Shape& shape = Shape::of(region);
  record.add(region.is_convex(), region.area(), region.diameter(), region.slack(1),
             shape.may_have_dents(), shape.circle().center, shape.circle().radius,
             shape.circle().at_least, shape.hull(), shape.outline().rings, region.parts());
  for (const Rectangle& r : shape.calipers().rectangles)
    record.add(r.at(1, 2), r.along, r.length, r.height);
  for (const Strait& strait : shape.straits()) record.add(strait.from, strait.to, strait.width);
}

TEST(Geometry, Shapes) {
  Record record("shapes");
  for (const Specimen& one : specimens()) {
    record.line(one.name);
    add_shape(record, one.region);
    add_shape(record, one.region.hull());
    record.add(one.region.nearest({1e90, -3e89}), one.region.nearest({0.3, 1e-30}));
  }
  Dice dice(4);
  for (int steps = 0; steps < 9; ++steps) {
    record.line("hulls on a grid of " + std::to_string(steps));
    for (std::size_t count = 1; count < 40; ++count)
      add_shape(record, Region::hull_of(dice.many_in(count, {{-1, 4.5}, {1, 6.5}}, 0, steps)));
  }
  record.line("polygons whose rectangles nearly tie");
  for (const double stretch : {1.0, 1 + 1e-14, 1 + 4e-7, 1 + 3e-6, 1 + 1e-4}) {
    for (const int count : {4, 8, 12, 400})
      add_shape(record, Region(mapped(wheel(count), {0.6 * stretch, -0.8}, {0.8 * stretch, 0.6})));
    for (const int count : {40, 41}) {
      Ring ring = {{1, 0}};
      const Point turn = count == 40 ? Point{0.9876883405951378, 0.15643446504023087}
                                     : Point{0.9882804237803485, 0.1526492842188745};
      while (std::ssize(ring) < count)
        ring.push_back(ring.back().x * turn + ring.back().y * left_of(turn));
      add_shape(record, Region(mapped(ring, {stretch, 0}, {0, 1})));
    }
  }
}

// Small grids make rings that touch, cross and nest in every way.
TEST(Geometry, Topology) {
  Record record("topology");
  Dice dice(5);
  const Box box = {{0, 0}, {6, 6}};
  for (const double nudge : {0.0, 2e-15, 8e-15, 1e-13}) {
    const auto ring = [&](std::size_t count, double margin) {
      Ring drawn = dice.many_in(count, box, margin, 6);
      for (Point& p : drawn) p.y += nudge * (2 * dice.unit() - 1);
      return drawn;
    };
    const auto add = [&](const std::vector<Polygon>& parts) {
      record.attempt([&] { add_shape(record, Region(parts)); });
    };
    record.line("one ring, nudged by " + number(nudge, 3));
    for (std::size_t i = 0; i < 600; ++i) add({{ring(3 + i % 5, 0)}});
    record.line("holes");
    for (std::size_t i = 0; i < 400; ++i) {
      const Ring outer = {{0, 0}, {6, 0}, {6, 4}, {4, 4}, {4, 6}, {0, 6}};
      add({{outer, {ring(1 + i % 3, -0.05), ring(3, -0.1)}}});
    }
    record.line("parts");
    for (std::size_t i = 0; i < 200; ++i)
      add({{ring(3, 0)}, {ring(1 + i % 3, 0.5)}, {ring(3, 0.5)}});
    record.line("rings that wander along their hull");
    for (std::size_t i = 0; i < 400; ++i) {
      Ring wanderer = {{0, 0}, {6, 0}, {6, 6}};
      const Point corner = wanderer[i % 3];
      for (const Point step : dice.many_in(3, {{-nudge, -nudge}, {nudge, nudge}}))
        wanderer.insert(wanderer.begin() + static_cast<int>(i % 4), corner + step);
      add({{mapped(wanderer, {1, 0}, {0, i % 2 == 0 ? 1 : 0.01})}});
    }
  }
  record.line("bad coordinates");
  for (const double bad : {1e100, 1.1e100, -infinity, std::nan("")}) {
    record.attempt([&] { record.add(Region({{0, 0}, {bad, 1}}).vertex_count()); });
    record.attempt([&] { record.add(Region::hull_of(Ring{{0, 0}, {1, bad}}).vertex_count()); });
    record.attempt([&] { record.add(specimen("ell").nearest({bad, 0})); });
  }
}

TEST(Geometry, Frames) {
  Record record("frames");
  for (const double size : {0.0, 1e-320, 3e-9, 1.0, 5e40}) {
    record.line("size " + number(size, 3));
    for (const double away : {0.0, 1.5, 1.6, -2.5, -2.6, -3.5, -3.6, 4.5, 4.6, 1e9, 1e30}) {
      const Point low = {away * size, -away * size / 2};
      const Frame frame({low, low + Point{size, size / 2}});
      for (const double far : {0x1p-59, 0x1.1p-60, 0x1.1p-111, 0.4, 1.1, 0x1p69, 0x1p70, 0x1p71}) {
        for (const Point p : {Point{far * size, size / 3}, low + Point{size, -far * size}})
          record.add(frame.reaches(p), frame.holds(p), frame.to_local_clamped(p));
      }
      record.add(frame.to_world(1.0), Frame({low, low + Point{size, 0}}, 1000).to_world(1.0));
      const Point mid = middle({low, low + Point{size, size / 2}});
      for (const double share : {0.3, 0.49, 0.5, 0.51, 0.9}) {
        for (const Point p : {Point{share * mid.x, mid.y}, Point{mid.x, share * mid.y}})
          record.add(frame.holds(p), frame.to_local(p));
      }
    }
  }
}

TEST(Geometry, NearestPoints) {
  Record record("nearest");
  for_each_shape(record, [&](const Shape& shape) {
    Locator locator(shape);
    Ring points = probes(shape, 150);
    for (const Point p : points) {
      record.add(locator.nearest(p), locator.distance(p), shape.sides().winding(p));
      EXPECT_NEAR(locator.distance(p), locator.distance_by_sides(p), 1e-14);
    }
    const ConvexPolygon* convex = shape.convex();
    if (convex == nullptr) return;
    std::uint32_t hint = 0;
    for (const Point p : points) {
      EXPECT_LT(norm(convex->nearest(p, hint) - convex->nearest_by_scan(p)), 1e-14);
      record.add(hint);
    }
    // The quick test stops a few roundings short of the outline.
    for_each_side(shape.hull(), [&](Point a, Point b) {
      for (double depth = 1e-16; depth < 1; depth *= 1.7)
        record.add(convex->surely_contains(between(a, b, 0.4) + depth * left_of(b - a)));
    });
    points = lattice(box_of(points), 400, 9);
    Ring projected = points;
    convex->project(projected);
    for (std::size_t i = 0; i < points.size(); ++i)
      ASSERT_LT(norm(projected[i] - convex->nearest_by_scan(points[i])), 1e-14);
  });
}

// On a grid, points lie on sides, square to corners and on the edges of the quick test's columns.
TEST(Geometry, ConvexPolygons) {
  Record record("convex_polygons");
  Dice dice(21);
  const auto add = [&](const Ring& hull, const Ring& points) {
    const ConvexPolygon polygon(hull);
    for (const Point p : points) {
      for (std::uint32_t start = 0; start < hull.size(); start += 1 + start / 3) {
        std::uint32_t hint = start;
        const Point nearest = polygon.nearest(p, hint);
        ASSERT_LT(norm(nearest - polygon.nearest_by_scan(p)), 1e-14);
        record.add(nearest, hint);
      }
    }
    Ring row;
    for (const Point p : points) {
      for (int i = 0; i < 32; ++i) row.push_back(p + Point{i / 128.0, (i % 2 - 0.5) * (p.x - p.y)});
    }
    Ring projected = row;
    polygon.project(projected);
    for (std::size_t i = 0; i < row.size(); ++i)
      ASSERT_LT(norm(projected[i] - polygon.nearest_by_scan(row[i])), 1e-14);
  };
  const Box box = {{0, 0}, {1, 1}};
  for (const int steps : {2, 8, 32}) {
    record.line("a grid of " + std::to_string(steps));
    for (std::size_t count = 1; count < 300; count += 1 + count / 4)
      add(convex_hull(dice.many_in(count, box, 0, steps)), dice.many_in(40, box, 0.5, steps));
  }
  record.line("round, with level and upright sides");
  Ring round = wheel(60);
  for (Point& p : round) p = {std::clamp(p.x, -0.9, 0.9), std::clamp(p.y, -0.9, 0.9)};
  add(convex_hull(round), dice.many_in(200, box_of(round), 0.4, 10));
  record.line("needles and flat corners");
  for (double width = 1e-17; width < 1e-9; width *= 3) {
    const Point tip = dice.in(box);
    const Ring hull = convex_hull(Ring{{0, 0}, tip, 0.4 * tip + width * left_of(tip)});
    Ring points;
    for (const Point corner : hull) {
      for (const double far : {-1.0, -0.3, -1e-16, 1e-16, 0.3, 1.0})
        points.push_back(corner + far * left_of(tip));
    }
    add(hull, points);
    add(convex_hull(Ring{hull[0], hull[1], hull.back(), -1 * left_of(tip)}), points);
    const ConvexPolygon upright(Ring{{0, 0}, {width, 0.5}, {0, 1}});
    record.add(upright.surely_contains({width / 2, 0.5}));
  }
}

TEST(Geometry, TreesOfSides) {
  Record record("side_trees");
  for_each_shape(record, [&](const Shape& shape) {
    const SideTree& tree = shape.sides();
    const auto add = [&](const SideTree::Side& side) { record.add(side.ring, side.index); };
    for (const Point p : probes(shape, 10)) {
      tree.query({p, p + Point{0.2, 0.1}}, add);
      tree.cast_ray(p, add);
      add(*tree.nearest_side(p).side);
    }
    std::vector<std::uint32_t> of_ring;
    for (const std::uint32_t part : shape.outline().part) of_ring.push_back(part / 5);
    const SideTree::Groups groups = tree.group(of_ring);
    record.add(groups.of_node);
    for (const SideTree::Side& side : tree.sides()) {
      tree.query_later(side, add);
      record.add(tree.nearest_foreign_side(side, groups, 0.3).distance2);
    }
  });
}

TEST(Geometry, Triangulations) {
  Record record("triangulations");
  Dice dice(6);
  const auto add = [&](const Ring& points, unsigned threads) {
    const Delaunay mesh(points, threads);
    std::uint64_t sum = 0;
    mesh.for_each_triangle(0, mesh.half_edge_count(), [&](auto a, auto b, auto c) {
      sum = sum * 31 + a + std::uint64_t{3} * mesh.index(mesh.origin(b)) + mesh.target(c);
    });
    for (const Link link : minimum_spanning_tree(mesh)) sum = sum * 31 + link.from + link.to / 2;
    record.add(std::to_string(sum), mesh.index(mesh.nearest({0.25, 0.5}, 0)),
               number(disk_union_area(mesh, 0.125), 11));
  };
  for (const int steps : {0, 2, 8, 10}) {
    record.line("a grid of " + std::to_string(steps));
    for (std::size_t count = 1; count < 150; count += 1 + count / 8)
      add(dice.many_in(count, {{0, 0}, {1, 1}}, 0, steps), 1);
  }
  record.line("a circle");
  add(wheel(90), 1);
  record.line("in tasks");
  add(dice.many_in(40'000, {{0, 0}, {1, 1}}), 2);
  add(dice.many_in(40'001, {{0, 0}, {1, 1}}), 2);
  record.line("trees at any scale");
  Ring knots = {{1e50, 0}, {0, 0}, {0, 0}};
  for (const double size : {1e34, 1e33, 1e10, 1e-200}) {
    for (const Point p : dice.many_in(5, {{0, 0}, {size, size}})) knots.push_back(p);
    record.add(minimum_spanning_tree_at_any_scale(knots, 1));
  }
}

TEST(Geometry, Samples) {
  Record record("samples");
  for_each_shape(record, [&](const Shape& shape) {
    Ring points;
    for (const std::size_t most : {1, 3, 4, 10, 100}) add_vertices(shape, most, points);
    for (const double spacing : {0.0625, 0.21, 0.9}) {
      add_side_points(shape, spacing, points);
      add_inner_points(shape, spacing, points);
    }
    record.add(outline_length(shape), points, one_per_cell(points, 0), one_per_cell(points, 0.3));
    for (const Point p : points) ASSERT_LE(Locator(shape).distance(p), sample_error);
    for (const double reach : {0.0, 0.0625, 0.2}) {
      const PointGrid grid(points, reach);
      for (std::size_t i = 0; i < points.size(); i += 17) {
        std::ptrdiff_t found = 0;
        record.add(grid.for_each_near(points[i], [&](std::uint32_t /*index*/) { ++found; }));
        ASSERT_EQ(found, std::ranges::count_if(points, [&](Point p) {
                    return norm2(p - points[i]) <= reach * reach;
                  }));
      }
    }
  });
}

TEST(Geometry, Rasters) {
  Record record("rasters");
  for_each_shape(record, [&](const Shape& shape) {
    for (const double cell : {0.0625, 0.0625 / (1 + 1.5e-6), 0.125 / (1 - 1e-5), 0.037, 0.4}) {
      for (const Point shift : {Point{}, Point{cell / 2, cell / 2}}) {
        const CellRuns cells = cell_runs(shape, shape.hull()[0] + shift, cell);
        record.add(cells.first_row);
        for (const std::vector<CellRun>& row : cells.rows) {
          record.add("row");
          for (const CellRun run : row) record.add(run.first, run.last);
        }
      }
      record.add(silhouette(shape.outline().rings, cell));
    }
  });
}

TEST(Geometry, Simplifying) {
  Record record("simplified");
  for_each_shape(record, [&](const Shape& shape) {
    for (const double tolerance : {0.0, 0.02, 0.25, 1.0}) {
      const Simplified all = simplify(shape.outline().rings, tolerance);
      record.add(all.error, all.side_count(), perimeter(all.rings), all.rings);
      if (shape.outline().rings[0].size() > 5)
        record.add(simplify(shape.outline().rings, tolerance, {{0, 2, 5}}).rings);
    }
    record.add(deepest_dent(shape.outline().rings[0],
                            [](Point a, Point b, Point p) { return cross(unit(b - a), p - a); }));
  });
  record.line("a saw that splits lopsidedly");
  Ring saw;
  for (int i = 0; i < 200; ++i) saw.push_back({i / 100.0, i % 2 * (200 - i) / 200.0});
  for (const double tolerance : {0.01, 0.3, 0.8})
    record.add(simplify(std::vector<Ring>{saw}, tolerance).rings);
}

TEST(Geometry, WidenedAreas) {
  Record record("widened_areas", 11);
  const auto add = [&](const Shape& shape, std::size_t rungs) {
    const WidenedArea& areas = shape.widened();
    record.add(areas.rung_count());
    for (std::size_t rung = 0; rung < std::min(rungs, areas.rung_count()); ++rung)
      record.add(areas.at_least(rung), areas.at_most(rung), areas.widening(rung));
  };
  for_each_shape(record, [&](const Shape& shape) { add(shape, 10); });
  record.line("a crowded star");
  add(Shape::of(Region(wheel(1500, 0.3))), 12);
}

}  // namespace
}  // namespace cdcp::test
