// Projecting, solving, bounding and verifying on the ellipsoid.
#include "geometry/vec.hpp"
#include "lonlat/bowed_sides.hpp"
#include "lonlat/contacts.hpp"
#include "lonlat/ground_layout.hpp"
#include "lonlat/tracer.hpp"
#include "specimens.hpp"
#include "verdicts.hpp"

namespace cdcp::test {
namespace {

constexpr int digits = 9;

struct Place {
  const char* name;
  const char* wkt;
};

constexpr std::array places = {
    Place{"park", "POLYGON ((14.41 46.05, 14.45 46.052, 14.44 46.08, 14.43 46.06))"},
    Place{"box", "POLYGON ((10 50, 11.5 50, 11.5 51, 10 51))"},
    Place{"across the date line",
          "POLYGON ((178 -16, -177.5 -19, -179 -12, 179.5 -15), "
          "(179.8 -16, -179 -17, -179.5 -15))"},
    Place{"round the pole", "POLYGON ((0 -88, 100 -87, -150 -88.5, -70 -86))"},
    Place{"to the pole", "POLYGON ((20 87, 60 86.5, 60 90, 20 90))"},
    Place{"continent", "POLYGON ((-17 15, 10 -4, 21 -31, 49 11, 11 36))"},
};

template <class Visit>
void for_each_region(Record& record, Visit visit) {
  for (const Place& place : places) {
    for (const Sides sides : {Sides::geodesic, Sides::straight}) {
      record.line(place.name + std::string(sides == Sides::straight ? ", straight" : ""));
      record.attempt([&] { visit(parse_wkt(place.wkt), sides); });
    }
  }
}

void add(Record& record, const GeoRegion& region) {
  record.add(region.plane().vertex_count(), region.plane().is_convex(), region.area(),
             region.plane().diameter(), region.to_lonlat({1, 2}), region.tolerance(),
             number(region.side_error(), 4), region.max_scale(), region.sides(),
             region.corners() != nullptr, region.points());
}

void add(Record& record, const Cover& cover) {
  record.add(cover.radius, cover.lower_bound, cover.bound, cover.min_disks.value_or(0),
             cover.centers, cover.links);
  for (const Certificate* proof : {&cover.certificate, &cover.count_certificate}) {
    record.add(proof->widening, proof->layering.root, proof->witnesses.size());
    if (!proof->witnesses.empty()) record.add(proof->witnesses[0].place);
  }
}

Ring on_ground(const GeoRegion& region, Ring points, bool inside) {
  for (Point& p : points) p = region.to_lonlat(inside ? region.plane().nearest(p) : p);
  return points;
}

TEST(LonLat, Regions) {
  Record record("ground_regions", digits);
  for_each_region(record, [&](const std::vector<Polygon>& parts, Sides sides) {
    add(record, GeoRegion(parts, sides));
    add(record, GeoRegion::hull_of_parts(parts, sides));
    add(record, GeoRegion::of_points(parts[0].outer, sides));
    add(record, GeoRegion::of_lines({parts[0].outer, {parts[0].outer[1]}}, sides));
  });
  for (const char* wkt :
       {"POLYGON ((-180 80, 180 80, 180 85, -180 85))", "POLYGON ((0 0, 91 0, 40 1))",
        "POLYGON ((0 0, 1 1, 1 0, 0 1))", "POLYGON ((1 90.1, 2 3))", "POLYGON ((360.1 1, 2 3))",
        "POLYGON ((1 -361, 2 3))", "POLYGON ((360.0000000000005 90.0000000000005, 1 89, 9 89))",
        "POLYGON ((-179.9999999999995 1, 179 1, 179 2))",
        "POLYGON ((1 1, 1 1.001, 1 1.002, 1.001 1))",
        "POLYGON ((0 50, 4 50, 4 53, 0 53), (2 50, 3 51, 1 51))",
        "POLYGON ((0 50, 4 50, 4 53, 0 53), (0 51, 1 51, 1 52))",
        "POLYGON ((0 -2, 4 2, 0 2), (1 -1, 2 1, 1 1), (3 1, 3 1.5, 2.5 1.5))"}) {
    record.line(std::string_view(wkt).substr(9, 36));
    for (const Sides sides : {Sides::geodesic, Sides::straight})
      record.attempt([&] { add(record, GeoRegion(parse_wkt(wkt), sides)); });
  }
  record.line("hulls");
  Dice dice(13);
  for (const std::size_t count : {1, 2, 30, 2500})
    add(record, GeoRegion::hull_of(dice.many_in(count, {{-20, 10}, {25, 50}})));
}

// Straight sides bulge past their ends, however short they are, and a hull must hold them.
TEST(LonLat, Sizes) {
  Record record("ground_sizes", 8);
  for (const Sides sides : {Sides::geodesic, Sides::straight}) {
    for (const double side : {1e-7, 0.02, 0.04, 0.9, 1.9, 2.9, 3.1}) {
      record.line(number(side, 3) + (sides == Sides::straight ? " degrees, straight" : " degrees"));
      const Ring ring = {{179, 70}, {179 + side, 70}, {179 + 0.9 * side, 70 + side / 9}};
      const GeoRegion region({{ring}}, sides);
      record.add(region.plane().vertex_count(), region.plane().is_convex());
      if (side > 1e-3) add(record, region);
    }
  }
  record.line("about as large as is allowed");
  for (const double length : {89.8, 89.9})
    record.attempt([&] { add(record, GeoRegion::of_points(Ring{{0, 0}, {length, 0}})); });
}

TEST(LonLat, ABowedOutlineHasItsOwnProof) {
  const GeoRegion box(parse_wkt(places[1].wkt), Sides::straight);
  for (const std::size_t k : {2, 5, 12}) {
    const Cover bowed = lonlat::solve_bowed(box, k, {.method = Method::paper});
    const Cover own = solve(box, k, {.method = Method::strips});
    EXPECT_EQ(bowed.lower_bound, own.lower_bound);
    EXPECT_EQ(bowed.bound, own.bound);
    EXPECT_TRUE(bowed.certificate == own.certificate) << k;
  }
}

TEST(LonLat, Geodesics) {
  using namespace lonlat;
  Record record("geodesics", 12);
  Dice dice(14);
  for (const double length : {1e4, 1.99e5, 2.01e5, 3e6, 9.9e6, 1.1e7}) {
    record.line(number(length, 3) + " m");
    const Point from = dice.in({{-180, -80}, {180, 80}});
    const Point to = travel(from, {length, 360 * dice.unit()});
    EXPECT_NEAR(ground_distance(site_at(from), site_at(to)), length, 1e-9 * length);
    record.add(ground_distance(site_at(from), site_at(to)), least_ground_distance(length),
               max_scale_within(length));
  }
  record.line("spellings");
  for (const double off : {0.0, 9e-13, 3e-12, 1e-10}) {
    for (const Point p : {Point{off - 180, 5}, {7, off - 90}, {-360 - off, 5}, {7, 90 + off}})
      record.attempt([&] { record.add(number(canonical(p).x, 17), number(canonical(p).y, 17)); });
  }
  for (const Sides sides : {Sides::geodesic, Sides::straight}) {
    for (const double limit : {0.3, 40.0, 3e4}) {
      record.line("chords within " + number(limit, 3) + " m");
      for (double size = 0.002; size < 40; size *= 1.4) {
        Tracer tracer({3, 20}, limit, sides);
        record.add(tracer.trace(dice.many_in(3, {{0, 30 - size}, {size, 30}})).size(),
                   number(tracer.error(), 5));
      }
    }
  }
}

TEST(LonLat, Contacts) {
  Record record("contacts");
  Dice dice(15);
  for (const Box& box : {Box{{0, 48}, {8, 56}}, Box{{176, -4}, {184, 4}}}) {
    for (const double nudge : {0.0, 8e-13, 1e-10, 0.02}) {
      record.line("nudged by " + number(nudge, 3));
      for (int i = 0; i < 4; ++i) {
        Polygon near = {dice.many_in(8, box, 0, 8), {dice.many_in(12, box, 0, 8)}};
        for (Point& p : near.holes[0]) p.y += nudge * (2 * dice.unit() - 1);
        Polygon drawn = near;
        lonlat::join_near_contacts(near, 0.01);
        lonlat::join_drawn_contacts(drawn, box.min.x + 4);
        record.add(near.outer.size(), drawn.outer.size(), near, drawn);
      }
    }
  }
  record.line("sides that all lie along each other");
  Polygon flat = {dice.many_in(400, {{0, 0}, {1, 0}})};
  lonlat::join_near_contacts(flat, 0.01);
  record.add(flat.outer.size());
}

TEST(LonLat, PointTrees) {
  using lonlat::PointTree;
  Record record("point_trees");
  Dice dice(16);
  for (const std::size_t count : {6, 7, 50}) {
    record.line(std::to_string(count) + " points");
    std::vector<lonlat::Xyz> points(count);
    for (lonlat::Xyz& p : points) p = {dice.unit(), 1.3 * dice.unit(), 2 + dice.unit()};
    const PointTree tree(count, [&](std::uint32_t i) { return points[i]; });
    for (const lonlat::Xyz& p : points) {
      tree.search(
          p,
          [&](const PointTree::Node& node, std::size_t /*at*/) {
            return node.distance_to(p) < 0.3;
          },
          [&](std::uint32_t i) { record.add(i); });
    }
  }
}

TEST(LonLat, Verdicts) {
  Record record("ground_verdicts", digits);
  Dice dice(17);
  for_each_region(record, [&](const std::vector<Polygon>& parts, Sides sides) {
    const GeoRegion region(parts, sides);
    Ring centers = on_ground(region, dice.many_in(14, region.plane().bounds()), true);
    centers.push_back(centers[3]);
    const Verdict verdict = verify(region, centers, std::nullopt, 2, 1);
    add(record, verdict);
    if (region.plane().vertex_count() > 2000) return;
    for_each_spoiling(cover_of(verdict, centers, 2), region.tolerance(), [&](const Cover& cover) {
      record.attempt([&] { add(record, verify(region, cover, 1)); });
    });
    add(record,
        verify(region, on_ground(region, dice.many_in(5, region.plane().bounds(), 9), false),
               verdict.radius, 1, 1));
  });
}

TEST(LonLat, Answers) {
  Record record("ground_answers", digits);
  for_each_region(record, [&](const std::vector<Polygon>& parts, Sides sides) {
    const GeoRegion region(parts, sides);
    for (const std::size_t k : {1, 9, 300})
      record.add(lower_bound(region, k, 0.5), lower_bound(region, k, 2));
    const Options options = {.method = Method::paper, .threads = 1};
    for (const std::size_t k : {1, 12}) add(record, lonlat::solve_bowed(region, k, options));
    for (const double share : {0.1, 0.137})
      add(record, lonlat::fewest_bowed(region, share * region.plane().diameter(), options));
  });
}

// These also change with the search.
TEST(LonLat, SitedAnswers) {
  Record record("ground_sitings", digits);
  const std::vector<Polygon> parts =
      parse_wkt("POLYGON ((10 50, 10.9 50.1, 10.6 50.7, 10.4 50.3))");
  const Box box = detail::box_of(parts[0].outer);
  std::vector<NamedSiting> all = sitings(box);
  all.push_back({"none", {}});
  for (const NamedSiting& one : all) {
    record.line(one.name);
    const GeoRegion region(parts, one.name.size() % 2 == 0 ? Sides::straight : Sides::geodesic);
    for (const double ratio : {0.5, 2.0}) record.add(lower_bound(region, 4, ratio, one.siting));
    const Options options = {.link_ratio = 2, .effort = 0.06, .threads = 1, .siting = one.siting};
    const Cover cover = solve(region, 2, options);
    add(record, cover);
    add(record, verify(region, cover, 1));
    add(record, verify(region, Ring{{10.5, 50.2}, {11, 50}}, 2e4, 1, one.siting, 1));
    record.attempt([&] { add(record, fewest_disks(region, 0.8 * cover.radius, options)); });
  }
}

}  // namespace
}  // namespace cdcp::test
