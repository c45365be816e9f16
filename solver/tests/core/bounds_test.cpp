#include <random>

#include "cdcp/verify.hpp"
#include "certify/heaviest_disk.hpp"
#include "certify/layer_bound.hpp"
#include "certify/local_cover.hpp"
#include "certify/lower_bound.hpp"
#include "certify/witness_bound.hpp"
#include "geometry/disk_union.hpp"
#include "geometry/widened_area.hpp"
#include "problem/model.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

using namespace detail;
using std::numbers::pi;

// A path of length 3 with no area. Its local frame is its own.
Region hook() { return Region({{0, 1}, {0, 0}, {1, 0}, {1, 1}, {1, 0}, {0, 0}}); }

TEST(DiskUnion, MatchesKnownAreas) {
  const auto area = [](const Ring& centers, double radius) {
    return disk_union_area(Delaunay(centers), radius);
  };
  const double lens = 2 * pi / 3 - std::sqrt(3.0) / 2;  // of unit disks 1 apart
  EXPECT_NEAR(area({{0, 0}, {0, 0}}, 2), 4 * pi, 1e-13);
  EXPECT_NEAR(area({{0, 0}, {1, 0}, {2, 0}, {1, 0}, {5, 0}}, 1), 4 * pi - 2 * lens, 1e-13);
  EXPECT_NEAR(area({{0, 0}, {1, 1e-15}, {2, 0}, {2, 1e-17}}, 1), 3 * pi - 2 * lens, 1e-13);
  // A Reuleaux triangle is in all three.
  EXPECT_NEAR(area({{0, 0}, {1, 0}, {0.5, std::sqrt(0.75)}}, 1),
              3 * pi - 3 * lens + (pi - std::sqrt(3.0)) / 2, 1e-13);
  // With a hole in the middle, and then with none.
  const Ring square = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  EXPECT_NEAR(area(square, 1 / std::sqrt(3.0)), (4 * pi - 4 * (lens - pi / 3)) / 3, 1e-13);
  EXPECT_NEAR(area(square, 1), 1 + 5 * pi / 3 + std::sqrt(3.0), 1e-13);
}

TEST(WidenedArea, IsJustBelowTheTruth) {
  const Region region = ell();
  const Shape& shape = Shape::of(region);
  const WidenedArea& areas = shape.widened();
  for (std::size_t rung = 3; rung < areas.rung_count(); ++rung) {
    const double delta = areas.widening(rung);
    // Five corners are rounded, and two strips overlap in the sixth.
    const double truth = (60 + 38 * 8 * delta) / 64 + (5 * pi / 4 - 1) * delta * delta;
    EXPECT_LE(areas.at_least(rung), truth);
    EXPECT_GE(areas.at_least(rung), 0.99 * truth);
  }
  EXPECT_GT(areas.rung_count(), 12U);
}

TEST(WidenedBound, FollowsAPathAndNeverGrows) {
  const Region region = hook();
  const Cover cover = solve(region, 300, {.method = Method::strips});
  EXPECT_EQ(cover.bound, "widened area");
  EXPECT_GT(cover.certificate.widening, 0);
  EXPECT_LE(cover.lower_bound, 3.0 / 301);
  EXPECT_GE(cover.lower_bound, 0.93 * 3 / 301);
  for (const double link_ratio : {0.1, 1.0, 2.0, 5.0}) {
    for (std::size_t k = 1; k < 200; ++k) {
      ASSERT_LE(lower_bound(region, k + 1, link_ratio), lower_bound(region, k, link_ratio)) << k;
    }
  }
}

TEST(DiskSweep, FindsAtLeastWhatAnyCenterHolds) {
  const Region region = ell();
  const Shape& shape = Shape::of(region);
  DiskSweep sweep(Problem(shape, 1, 1, 1), 100);
  Locator locator(shape);
  std::mt19937 random(1);
  const auto on_grid = [&](unsigned lines) {
    const Point p = {static_cast<double>(random() % lines), static_cast<double>(random() % lines)};
    return locator.nearest(1.25 / (lines - 1) * p);
  };
  for (int trial = 0; trial < 30; ++trial) {
    Ring points;
    std::vector<std::uint64_t> weights;
    for (int i = 0; i < 20; ++i) {
      points.push_back(on_grid(11));  // where repeats and ties are common
      weights.push_back(1 + random() % 9);
    }
    const double radius = 0.125 * (1 + trial % 5);
    const auto held = [&](Point center, double reach) {
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        sum += norm(points[i] - center) <= reach ? weights[i] : 0;
      return sum;
    };
    const std::uint64_t most = sweep.heaviest(points, weights, radius);
    std::uint64_t generous = 0;
    for (int i = 0; i < 41 * 41; ++i) {
      const int row = i / 41;
      const Point center = locator.nearest({i % 41 / 32.0, row / 32.0});
      ASSERT_GE(most, held(center, radius));
      generous = std::max(generous, held(center, radius + 0.023));
    }
    EXPECT_LE(most, generous);
  }
}

class Witnesses : public testing::Test {
 protected:
  std::size_t needed(const Siting& siting, double radius) {
    const Model model(std::make_unique<const Surface>(region_), siting);
    const std::vector<Witness> tips = {{{0, 1}, 1}, {{1, 1}, 1}};
    return disks_needed(model.problem(1, 1, 1), tips, radius);
  }

  const Region region_ = hook();
};

TEST_F(Witnesses, CountOnlyDisksOnAllowedGround) {
  EXPECT_EQ(needed({}, 0.99), 2U);
  EXPECT_EQ(needed({}, 1), 1U);
  EXPECT_EQ(needed({.allowed = {.anywhere = true}}, 0.5), 1U);
  EXPECT_EQ(needed({.allowed = {.anywhere = true}}, 0.499), 2U);
  const Polygon pond = {{{0.4, -5}, {0.6, -5}, {0.6, 5}, {0.4, 5}}};
  EXPECT_EQ(needed({.allowed = {.anywhere = true}, .avoid = {pond}}, 0.599), 2U);
  EXPECT_EQ(needed({.allowed = {.anywhere = true}, .avoid = {pond}}, 0.6), 1U);
  EXPECT_EQ(needed({.allowed = {.lines = {{{-9, 2.2}, {9, 2.2}}}}}, 1.3), 1U);
  EXPECT_EQ(needed({.allowed = {.lines = {{{-9, 2.2}, {9, 2.2}}}}}, 1.299), 2U);
  EXPECT_EQ(needed({.allowed = {.points = {{{0.25, 1}}}}}, 0.75), 1U);
  EXPECT_GT(needed({.allowed = {.points = {{{0.25, 1}}}}}, 0.2), max_disks);
}

TEST_F(Witnesses, WeighNothingUnderAnExistingSite) {
  EXPECT_EQ(needed({.existing = {{{0, 1.5}}}}, 0.5), 1U);
  EXPECT_EQ(needed({.existing = {{{0, 1.5}}}}, 0.499), 2U);
  EXPECT_EQ(needed({.existing = {{{0.5, 1}}}}, 0.5), 0U);
}

// The optima of the square for 4 and 7 disks, by Heppes and Melissen (1997).
TEST_F(Witnesses, ComeCloseToKnownOptimaFromBelow) {
  const Region square = unit_square();
  for (const auto& [k, optimum] : {std::pair{4, std::sqrt(0.125)}, {7, 1 / (1 + std::sqrt(7.0))}}) {
    // No help is given by a good layout.
    const Problem problem(Shape::of(square), k, 2, 1);
    const WitnessBound bound = witness_bound(problem, 0.1, 0.6, {2e7});
    EXPECT_LE(bound.radius, optimum);
    EXPECT_GE(bound.radius, 0.94 * optimum);
    EXPECT_GT(disks_needed(problem, bound.witnesses, bound.radius), k);
  }
}

TEST_F(Witnesses, RaiseTheBoundsOfSearchAtAnyThreadCount) {
  Options options = {.link_ratio = 2, .effort = 0.2, .threads = 1};
  const Cover cover = solve(ell(), 5, options);
  EXPECT_EQ(cover.bound, "witnesses");
  EXPECT_LT(cover.ratio(), 1.1);
  options.threads = 3;
  EXPECT_EQ(solve(ell(), 5, options), cover);
  const Cover few = fewest_disks(ell(), cover.radius * 1.01, options);
  EXPECT_EQ(few.min_disks, 5U);
  EXPECT_FALSE(few.count_certificate.witnesses.empty());
}

// Five teeth of length 1 and 0.25 apart, on a back of length 1.
Region rake() {
  Line line;
  for (int i = 0; i < 5; ++i) line.insert(line.end(), {{i / 4.0, 0}, {i / 4.0, 1}, {i / 4.0, 0}});
  return Region(line);
}

TEST(Layers, CountEachBranchThatLinksCannotLeave) {
  const Region region = rake();
  const Problem problem(Shape::of(region), 1, 1, 1);
  const auto needed = [&](const Problem& asked, double radius) {
    return disks_needed(asked, Layering{{0, 0}, 40}, radius);
  };
  // Centers a radius apart along the 6 of length are enough.
  EXPECT_LE(needed(problem, 0.05), 120U);
  EXPECT_GE(needed(problem, 0.05), 100U);
  // Links now cross from tooth to tooth, so no layer splits, and eight hops reach the far corner.
  EXPECT_LE(needed(problem, 0.25), 8U);
  for (const Siting& siting : {Siting{.networks = 2}, Siting{.existing = {{{0, 0}}}},
                               Siting{.allowed = {.anywhere = true}}}) {
    const Model model(std::make_unique<const Surface>(region), siting);
    EXPECT_EQ(needed(model.problem(1, 1, 1), 0.05), 0U);
  }
  const LayerBound bound = layer_bound(problem.with_count(60), 0.07, 1, 1e8);
  EXPECT_GT(needed(problem, bound.radius), 55U);
  EXPECT_GE(bound.radius, 0.08);
  EXPECT_LE(bound.radius, 0.1);
}

TEST(Confirm, AgreesWithVerify) {
  for (const Region& region : {Region(regular(7)), ell()}) {
    const Shape& shape = Shape::of(region);
    const Cover cover =
        solve(region, 6000, {.method = region.is_convex() ? Method::paper : Method::strips});
    const auto proves = [&](Ring centers, double radius) {
      for (Point& center : centers) center = shape.frame().to_local(center);
      return surely_covers(shape, centers, shape.frame().to_local(radius), 1);
    };
    const double needed = verify(region, cover).cover_radius;
    EXPECT_TRUE(proves(cover.centers, needed * (1 + 1e-9)));
    EXPECT_FALSE(proves(cover.centers, needed * (1 - 1e-9)));
    EXPECT_TRUE(confirm(region, cover));

    std::mt19937 random(2);
    int uncovered = 0;
    for (int trial = 0; trial < 14; ++trial) {
      // Shifts the centers round some center, or round a corner.
      Cover spoiled = cover;
      const Point aim =
          trial % 2 == 0 ? cover.centers[random() % 6000] : region.parts()[0].outer[random() % 6];
      const Point shift = cover.radius * std::pow(0.3, trial % 7 - 1) * direction(trial);
      for (Point& center : spoiled.centers) {
        if (norm(center - aim) < 1.5 * cover.radius) center += shift;
      }
      const Verdict verdict = verify(region, spoiled);
      uncovered += verdict.covered ? 0 : 1;
      EXPECT_EQ(proves(spoiled.centers, cover.radius + region.slack(cover.radius)),
                verdict.covered);
      EXPECT_EQ(confirm(region, spoiled), verdict.ok());
    }
    EXPECT_GE(uncovered, 2);
    Cover cut = cover;
    cut.links.back() = cut.links.front();
    EXPECT_FALSE(confirm(region, cut));
  }
}

}  // namespace
}  // namespace cdcp::test
