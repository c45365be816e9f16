#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

#include "cdcp_generators/siting.hpp"
#include "cdcp_generators/transforms.hpp"

namespace cdcp::generators {
namespace {

long double turn(Point a, Point b, Point c) {
  const auto minus = [](long double p, long double q) { return p - q; };
  return minus(b.x, a.x) * minus(c.y, a.y) - minus(b.y, a.y) * minus(c.x, a.x);
}

long double signed_area(const Ring& ring) {
  long double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) twice += turn(ring[0], ring[i - 1], ring[i]);
  return twice / 2;
}

// Every corner turns left, and the ring goes round once.
bool strictly_convex(const Ring& ring) {
  const std::size_t n = ring.size();
  for (std::size_t i = 0; i < n; ++i) {
    if (turn(ring[i], ring[(i + 1) % n], ring[(i + 2) % n]) <= 0) return false;
    if (i >= 2 && turn(ring[0], ring[i - 1], ring[i]) <= 0) return false;
  }
  return true;
}

bool sides_cross(const Parts& parts) {
  std::vector<std::pair<Point, Point>> sides;
  (void)with_rings(parts, [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      sides.emplace_back(ring[i], ring[(i + 1) % ring.size()]);
    }
  });
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const auto [a, b] = sides[i];
    for (const auto& [c, d] : std::span(sides).first(i)) {
      if (std::max(c.x, d.x) < std::min(a.x, b.x) || std::max(a.x, b.x) < std::min(c.x, d.x))
        continue;
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return true;
    }
  }
  return false;
}

std::uint64_t digest(const Parts& parts, std::uint64_t state) {
  for (const auto [x, y] : vertices(parts)) {
    for (const double number : {x, y}) {
      state = Random(state ^ std::bit_cast<std::uint64_t>(number)).bits();
    }
  }
  return state;
}

TEST(Random, MatchesThePublishedSplitMix64) {
  Random random(0);
  EXPECT_EQ(random.bits(), 0xe220a8397b1dcdafU);
  EXPECT_EQ(random.bits(), 0x6e789e6aa1b965f4U);
}

TEST(Random, LogCountsFillEveryDecadeAlike) {
  Random random(1);
  std::map<int, int> decades;
  for (int i = 0; i < 30'000; ++i)
    ++decades[static_cast<int>(std::log10(random.log_count(1, 999)))];
  ASSERT_EQ(decades.size(), 3U);
  for (const auto& decade : decades) EXPECT_NEAR(decade.second, 10'000, 400);
}

TEST(Random, DirectionsAreRightToTheLastBits) {
  for (int i = -3000; i <= 3000; ++i) {
    const double turns = i / 997.0;
    const long double angle = 2 * std::numbers::pi_v<long double> * turns;
    EXPECT_NEAR(direction(turns).x, static_cast<double>(std::cos(angle)), 3e-16);
    EXPECT_NEAR(direction(turns).y, static_cast<double>(std::sin(angle)), 3e-16);
  }
  EXPECT_EQ(direction(0.75), (Point{0, -1}));
}

TEST(Families, AreWhatTheyClaimToBe) {
  for (const Family& family : families()) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      const std::size_t n =
          std::min(family.min_vertices + (seed < 190 ? seed % 40 : 5 * seed), family.max_vertices);
      SCOPED_TRACE(testing::Message() << family.name << ", n = " << n << ", seed " << seed);
      const Parts parts = generate(family, n, seed);
      ASSERT_LE(vertices(parts).size(), n);
      ASSERT_TRUE(!family.exact || vertices(parts).size() == n);
      for (const Polygon& part : parts) ASSERT_GT(signed_area(part.outer), 0);
      const bool convex =
          parts.size() == 1 && parts[0].holes.empty() && strictly_convex(parts[0].outer);
      ASSERT_TRUE(convex || !family.convex);
      ASSERT_TRUE(!convex || family.convex || family.name == "corridor");
      ASSERT_TRUE(family.name == "overlaps" || !sides_cross(parts));
    }
  }
}

TEST(Families, KeepEveryCornerAtTheirLargest) {
  for (const Family& family : families()) {
    if (!family.convex || !family.exact) continue;
    const Ring ring = generate(family, family.max_vertices, 1)[0].outer;
    EXPECT_EQ(ring.size(), family.max_vertices) << family.name;
    EXPECT_TRUE(strictly_convex(ring)) << family.name;
  }
}

TEST(Families, ACoastOnlyGainsDetail) {
  const Ring rough = generate(family_named("coast"), 1000, 5)[0].outer;
  const Ring fine = generate(family_named("coast"), 100'000, 5)[0].outer;
  auto at = fine.begin();
  for (const Point vertex : rough) ASSERT_NE(at = std::find(at, fine.end(), vertex), fine.end());
  EXPECT_NEAR(static_cast<double>(signed_area(fine) / signed_area(rough)), 1, 0.01);
}

TEST(Transforms, RougheningKeepsTheShape) {
  const Parts field = generate(family_named("holes"), 60, 2);
  Random random(3);
  const Parts rough = roughened(field, 101, random);
  const std::vector<Point> all = vertices(rough);
  EXPECT_EQ(all.size(), 161U);
  EXPECT_NE(std::adjacent_find(all.begin(), all.end()), all.end());
  EXPECT_NEAR(static_cast<double>(signed_area(rough[0].outer) / signed_area(field[0].outer)), 1,
              1e-14);
}

TEST(Transforms, ExactOnesAreExact) {
  const Parts wedge{{{{1, 0}, {3, 0}, {1, 5}}}};
  EXPECT_EQ(turned(wedge, 0.25)[0].outer, (Ring{{0, 1}, {0, 3}, {-5, 1}}));
  EXPECT_EQ(mirrored(wedge)[0].outer, (Ring{{-1, 0}, {-3, 0}, {-1, 5}}));
  EXPECT_EQ(closed(restarted(reversed(wedge), 4))[0].outer, (Ring{{3, 0}, {1, 0}, {1, 5}, {3, 0}}));
}

// Seeds in bug reports and benchmark histories name these very regions. A new family adds a line;
// no line ever changes.
TEST(Golden, SeedsGiveTheSameBits) {
  const std::map<std::string_view, std::uint64_t> golden{
      {"valtr", 0x1ff58f05cece04ad},    {"ellipse", 0xb59c482681e370f2},
      {"cloud", 0xeae9a50c0de181ca},    {"regular", 0x7e2944051f0715fb},
      {"triangle", 0xd946395d61624e50}, {"box", 0xe4338db25e359483},
      {"sliver", 0x513d7b1f1c6d922},    {"lattice", 0xb9a20deaa0884c72},
      {"star", 0xaa82cfdebc537663},     {"comb", 0x4196374003324f7d},
      {"spiral", 0x51f804ea332365c1},   {"corridor", 0x276b599f882c7229},
      {"holes", 0x158c64c690a22bd8},    {"archipelago", 0x2ddd002027b28e13},
      {"tiles", 0x89ba0fc82b30a03e},    {"overlaps", 0x224a1b206103e1f},
      {"spikes", 0x2243168de44d2a03},   {"coast", 0x91d14a08d7b6e8e6},
  };
  for (const Family& family : families()) {
    std::uint64_t state = 0;
    Random random(7);
    for (const std::size_t n : {3, 17, 50, 1000}) {
      for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Parts parts = generate(family, n, seed);
        state = digest(parts, state);
        state = digest(roughened(moved(turned(parts, 0.1), {1e6, -3}), 9, random), state);
      }
    }
    EXPECT_EQ(golden.contains(family.name) ? golden.at(family.name) : 0, state)
        << "{\"" << family.name << "\", 0x" << std::hex << state << "},";
  }
}

TEST(Scenes, EveryPairOfOptionsTurnsUp) {
  constexpr std::size_t options = 12;
  std::array<std::array<int, options>, options> together{};
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    Scene scene = draw_scene(generate(family_named("star"), 8, i), 100, random);
    if (i % 2 == 0) scene = with_rules(scene, random);
    const Siting& siting = scene.siting;
    const std::array has = {
        !siting.existing.empty(),    !siting.gateways.empty(), siting.networks != 1,
        siting.allowed != Allowed{}, !siting.avoid.empty(),    scene.cover != Region::Kind::area,
        siting.survive > 0,          siting.backup > 0,        siting.max_hops.has_value(),
        siting.share.has_value(),    !siting.weights.empty(),  scene.most_within.has_value()};
    EXPECT_NE(std::count(has.begin(), has.end(), true), 0);
    for (std::size_t j = 0; j < options * options; ++j)
      together[j / options][j % options] += has[j / options] && has[j % options] ? 1 : 0;
  }
  for (const auto& counts : together)
    EXPECT_GT(*std::min_element(counts.begin(), counts.end()), 10);
}

}  // namespace
}  // namespace cdcp::generators
