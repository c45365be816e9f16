// The quick ways to a verdict, against the plain one.
#include <gtest/gtest.h>

#include "cdcp/cdcp.hpp"
#include "certify/gaps.hpp"
#include "certify/local_cover.hpp"
#include "certify/piles.hpp"
#include "specimens.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

Ring moved_inside(const Region& region, Ring centers) {
  for (Point& center : centers) center = region.nearest(center);
  return centers;
}

// Calls visit(cover) with the answer as it is, and spoilt in each way.
template <class Visit>
void for_each_spoiling(const Cover& cover, double slack, Visit visit) {
  const auto spoilt = [&](auto spoil) {
    Cover other = cover;
    spoil(other);
    visit(other);
  };
  for (const double slacks : {0.0, 0.45, 0.9, 1.1, 1e5})
    spoilt([&](Cover& c) { c.radius = std::max(0.0, c.radius - slacks * slack); });
  spoilt([](Cover& c) { c.links.push_back({0, 0}); });
  spoilt([](Cover& c) { c.links.resize(c.links.size() / 2); });
  spoilt([](Cover& c) { c.links.push_back({0, static_cast<std::uint32_t>(c.centers.size())}); });
  spoilt([](Cover& c) { c.centers[0].x += 1e-3; });
  spoilt([](Cover& c) { c.centers[0].y = 1e30; });
  for (const double ratio : {0.1, 1001.0}) spoilt([&](Cover& c) { c.link_ratio = ratio; });
  spoilt([](Cover& c) { c.radius = HUGE_VAL; });
  spoilt([](Cover& c) { ++c.networks; });
  spoilt([](Cover& c) { ++c.existing; });
}

template <class Call>
std::string result_of(Call call) {
  try {
    return call() ? "holds" : "fails";
  } catch (const InputError& error) {
    return error.what();
  }
}

// At the first link ratio the gaps decide the radius, and at the second the links do.
TEST(Verify, ConfirmingAgreesWithIt) {
  for (const char* name : {"square", "triangle", "ell", "far plot"}) {
    const Region& region = specimen(name);
    const auto compare = [&](const Cover& cover) {
      EXPECT_EQ(result_of([&] { return confirm(region, cover, 1); }),
                result_of([&] { return verify(region, cover, 1).ok(); }))
          << name;
    };
    const Ring centers = moved_inside(region, lattice(region.bounds(), 50, 50));
    for (const double ratio : {2.0, 0.6}) {
      const Verdict verdict = verify(region, centers, std::nullopt, ratio, 1);
      Cover cover = {.radius = verdict.radius,
                     .centers = centers,
                     .links = verdict.links,
                     .link_ratio = ratio};
      for_each_spoiling(cover, region.slack(verdict.radius), compare);
      cover.radius *= 1.5;
      const Shape& shape = Shape::of(region);
      const Point corner = shape.frame().to_world(shape.hull()[0]);
      const auto nearest =
          std::ranges::min_element(centers, {}, [&](Point p) { return norm(p - corner); });
      for (const double slacks : {0.9, 1.1}) {
        cover.centers[nearest - centers.begin()] =
            corner - Point{slacks * region.slack(cover.radius), 0};
        compare(cover);
      }
    }
  }
}

TEST(LocalCover, ProvesALatticeAndNeverAGap) {
  Dice dice(12);
  for (const char* name : {"square", "triangle", "ell", "far plot"}) {
    const Region& region = specimen(name);
    const Shape& shape = Shape::of(region);
    for (const double shake : {0.0, 0.004}) {
      Ring centers = lattice(region.bounds(), 70, 70);
      for (Point& p : centers) p += shake * extent(region.bounds()) * dice.in({{-1, -1}, {1, 1}});
      centers = moved_inside(region, centers);
      for (const bool has_hole : {false, true}) {
        if (has_hole) centers[centers.size() / 3 + 8] = centers[0];
        Ring local;
        for (const Point p : centers) local.push_back(shape.frame().to_local(p));
        const double needed = widest_gap(shape, Delaunay(local)).distance;
        EXPECT_FALSE(surely_covers(shape, local, needed * (1 - 1e-12), 1)) << name;
        EXPECT_TRUE(shake > 0 || has_hole || name != std::string("square") ||
                    surely_covers(shape, local, needed * (1 + 1e-8), 1));
      }
    }
  }
}

TEST(Piles, KeepOneCenterInEachQuarterRadiusAndGiveTheNearOnesBack) {
  const Shape& shape = Shape::of(specimen("square"));
  Ring centers = {{0.5, 0.5}};
  for (int i = 0; i < 1000; ++i) centers.push_back({(i + 0.5) / 1000, 0});
  Piles piles(shape, 0.1);
  EXPECT_EQ(piles.thin(centers).size(), 1 + 40);
  Ring restored;
  ASSERT_TRUE(piles.restore_near(Ring{{0.51, 0.01}}, restored));
  EXPECT_EQ(restored.size(), 17 * 24);  // two radii each way, and its own slot
  for (const Point p : restored) EXPECT_NEAR(p.x, 0.5125, 0.2125);
  EXPECT_FALSE(piles.restore_near(Ring{{0.5, 1}}, restored));
}

}  // namespace
}  // namespace cdcp::test
