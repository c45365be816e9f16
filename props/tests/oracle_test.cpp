#include "cdcp_oracle/oracle.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "cdcp_generators/transforms.hpp"

namespace cdcp::oracle {
namespace {

using namespace generators;
using std::numbers::pi;
using std::numbers::sqrt2;
using std::numbers::sqrt3;

constexpr double hair = 1e-7;
const Parts square{{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}};

std::string names(const std::vector<Fault>& faults) {
  std::string all;
  for (const Fault& fault : faults) all.append(all.empty() ? "" : " ").append(name(fault.promise));
  return all;
}

// The verdict, which must be the same when everything is turned, scaled and moved together.
std::string verdict(const Parts& region, const Ring& centers, double radius,
                    double link_ratio = 1) {
  const std::string plain =
      names(judge(region, centers.size(), {centers, radius, link_ratio}, 2.81));
  for (const double scale : {1e-300, 1e-9, 3.0, 1e94}) {
    for (const double offset : {0.0, 1e5}) {
      const auto image = [&](const Parts& parts) {
        return scaled(moved(turned(reversed(parts), 0.1), {offset, -offset}), scale);
      };
      const Ring images = image({{centers}})[0].outer;
      const Layout layout{images, radius * scale, link_ratio};
      EXPECT_EQ(names(judge(image(region), centers.size(), layout, 2.81)), plain)
          << "at scale " << scale << " and offset " << offset;
    }
  }
  return plain;
}

void expect_cover_radius(const Parts& region, const Ring& centers, double radius) {
  const auto missed = [&](double factor) {
    return verdict(region, centers, radius * factor, 1000).find("coverage") != std::string::npos;
  };
  EXPECT_FALSE(missed(1));
  EXPECT_TRUE(missed(1 - hair));
}

Ring circle(std::size_t count, double radius) {
  return scaled(generate(family_named("regular"), count, 0), 2 * radius)[0].outer;
}

TEST(Hair, AtACornerOnASideAndInTheMiddle) {
  expect_cover_radius(square, {{0.5, 0.5}}, sqrt2 / 2);
  expect_cover_radius(square, {{0, 0.5}, {1, 0.5}}, std::hypot(0.5, 0.5));
  expect_cover_radius(square, square[0].outer, sqrt2 / 2);
  expect_cover_radius({{circle(3, 1)}}, circle(3, 1), 1);
}

TEST(Hair, OfALink) {
  const Parts bar{{{{0, 0}, {4, 0}, {4, 0.1}, {0, 0.1}}}};
  const Ring centers{{0.5, 0}, {1.5, 0}, {2.5, 0}, {3.5, 0}};
  EXPECT_EQ(verdict(bar, centers, 1), "");
  EXPECT_EQ(verdict(bar, centers, 1 - hair), "connectivity");
  EXPECT_EQ(verdict(bar, centers, 2, 0.5), "");
  EXPECT_EQ(verdict(bar, centers, 2 - 2 * hair, 0.5), "connectivity");
}

TEST(Hair, OutsideASideACornerOrInAHole) {
  EXPECT_EQ(verdict(square, {{0.5, 0}}, 1.5), "");
  EXPECT_EQ(verdict(square, {{0.5, -1.5 * hair}}, 1.5), "inside");
  EXPECT_EQ(verdict(square, {{1 + hair, 1 + hair}}, 1.5), "inside");
  Parts frame = square;
  frame[0].holes = {{{0.25, 0.25}, {0.75, 0.25}, {0.75, 0.75}, {0.25, 0.75}}};
  EXPECT_EQ(verdict(frame, {{0.25, 0.5}}, 1), "");
  EXPECT_EQ(verdict(frame, {{0.25 + hair, 0.5}}, 1), "inside");
}

TEST(Hair, OfTheBound) {
  EXPECT_EQ(verdict(square, {{0.5, 0.5}}, 2.81 * sqrt2 / 2), "");
  EXPECT_EQ(verdict(square, {{0.5, 0.5}}, 2.81 * sqrt2 / 2 * (1 + hair)), "bound");
}

TEST(Hair, OfTheRatioOfEachMethod) {
  for (const auto& [method, ratio] : {std::pair(Method::paper_plain, 2.81),
                                      {Method::paper, 2.81},
                                      {Method::strips, 1.92},
                                      {Method::search, 1.92}}) {
    Cover cover{.radius = ratio * sqrt2 / 2, .centers = {{0.5, 0.5}}, .method = method};
    EXPECT_EQ(names(judge(square, 1, cover)), "");
    cover.radius *= 1 + hair;
    EXPECT_EQ(names(judge(square, 1, cover)), "bound");
  }
}

TEST(Judge, ChecksEveryFieldOfAnAnswer) {
  const Cover good{.radius = 0.6,
                   .lower_bound = 0.3,
                   .centers = {{0.25, 0.25}, {0.75, 0.25}, {0.5, 0.75}},
                   .links = {{0, 1}, {1, 2}}};
  const auto with = [&](auto member, std::decay_t<decltype(good.*member)> value) {
    Cover changed = good;
    changed.*member = value;
    return names(judge(square, 3, changed));
  };
  EXPECT_EQ(names(judge(square, 3, good)), "");
  EXPECT_EQ(names(judge(square, 4, good)), "count");
  EXPECT_EQ(with(&Cover::links, {{0, 1}}), "connectivity");
  EXPECT_EQ(with(&Cover::links, {{0, 1}, {1, 0}}), "connectivity");
  EXPECT_EQ(with(&Cover::links, {{0, 1}, {1, 3}}), "connectivity");
  EXPECT_EQ(with(&Cover::link_ratio, 0.9), "connectivity");
  EXPECT_EQ(with(&Cover::lower_bound, 0.6 * (1 + hair)), "lower-bound");
  EXPECT_EQ(with(&Cover::lower_bound, NAN), "lower-bound");
  EXPECT_EQ(with(&Cover::radius, 2), "bound");
  EXPECT_EQ(with(&Cover::radius, NAN), "finite");
  EXPECT_EQ(with(&Cover::centers, {{0, 0}, {0, 0}, {HUGE_VAL, 0}}), "finite");
  EXPECT_EQ(with(&Cover::centers, {}), "count coverage connectivity");
}

TEST(Degenerate, PointsSegmentsAndSpikes) {
  EXPECT_EQ(verdict({{{{2, 3}}}}, {{2, 3}, {2, 3}}, 0), "");
  EXPECT_EQ(verdict({{{{0, 0}}}}, {{0, 0}}, 0), "");
  EXPECT_EQ(verdict({{{{2, 3}}}}, {{2, 3 + hair}}, 0), "inside coverage");
  expect_cover_radius({{{{0, 0}, {3, 0}}}}, {{1, 0}, {2, 0}}, 1);
  const Parts spiked{{{{0, 0}, {1, 0}, {1, 1}, {4, 5}, {1, 1}, {0, 1}}}};
  expect_cover_radius(spiked, {{1, 1}}, 5);
  EXPECT_EQ(outside(spiked, Ring{{2.5, 3}, {2.5, 3 + hair}, {0, 3}}, 1e-9),
            (std::vector<std::size_t>{1, 2}));
}

TEST(Degenerate, AGapInALakeDoesNotCountUnlessAnotherPartFillsIt) {
  Parts atoll{{circle(40, 1.1), {circle(40, 0.9)}}};
  EXPECT_FALSE(uncovered_point(atoll, circle(40, 1), 0.3));
  atoll.push_back({circle(40, 1)});
  expect_cover_radius(atoll, circle(40, 1), 1);
}

TEST(Degenerate, PilesLinesAndCirclesOfCenters) {
  Random random(1);
  Ring piles;
  Ring line;
  for (int i = 0; i < 2000; ++i) {
    const Point corner = square[0].outer[i % 4];
    piles.push_back({corner.x + 1e-12 * random.unit(), corner.y + 1e-12 * random.unit()});
    line.push_back({i / 1999.0, i / 1999.0});
  }
  expect_cover_radius(square, piles, sqrt2 / 2);
  expect_cover_radius(square, line, std::hypot(sqrt2 / 2, sqrt2 / 2 / 1999));
  expect_cover_radius({{circle(1000, 1)}}, circle(1000, 1), 1);
  EXPECT_EQ(groups(piles, 0.99)[1999], 3U);
}

// A second method, too slow for use: an uncovered patch has a corner at a vertex of the region,
// where a circle crosses a side, or where two circles cross.
bool covered_by_crossings(const Parts& region, const Ring& centers, double radius) {
  using Complex = std::complex<double>;
  const auto complex = [](Point p) { return Complex(p.x, p.y); };
  const double drawn = radius * (1 + 1e-10);
  Ring corners = vertices(region);
  const auto add_both = [&](Complex middle, Complex way, double apart) {
    if (apart >= drawn) return;
    const Complex half = way / std::abs(way) * std::sqrt(drawn * drawn - apart * apart);
    for (const Complex z : {middle + half, middle - half}) corners.push_back({z.real(), z.imag()});
  };
  for (const Point center : centers) {
    const Complex c = complex(center);
    for (const Point other : centers) {
      const Complex d = complex(other);
      if (c != d) add_both((c + d) / 2.0, (d - c) * Complex(0, 1), std::abs(d - c) / 2);
    }
    (void)with_rings(closed(region), [&](const Ring& ring) {
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const Complex a = complex(ring[i - 1]);
        const Complex way = complex(ring[i]) - a;
        const Complex foot = a + ((c - a) / way).real() * way;
        add_both(foot, way, std::abs(foot - c));
      }
    });
  }
  std::erase_if(corners, [&](Point p) {
    return std::any_of(centers.begin(), centers.end(), [&](Point c) {
      return std::norm(complex(p) - complex(c)) <= radius * radius;
    });
  });
  return outside(region, corners, 1e-13).size() == corners.size();
}

TEST(Coverage, AgreesWithCrossingCircles) {
  Random random(2);
  for (std::size_t round = 0; round < 10 * families().size(); ++round) {
    const Family& family = families()[round % families().size()];
    const Parts region = generate(family, 16, round);
    // Centers on the outline move the worst gap inland.
    Ring centers = vertices(roughened(region, random.below(12), random));
    const Ring corners = vertices(region);
    for (Point& center : centers) {
      const Point other = random.pick(corners);
      const double share = random.uniform(0.01, round % 3 == 0 ? 1 : 0.2);
      center = {center.x + share * (other.x - center.x), center.y + share * (other.y - center.y)};
    }
    double low = 0;
    double high = measure(region).diameter;
    while (high - low > 1e-9 * high) {
      const double middle = (low + high) / 2;
      (uncovered_point(region, centers, middle) ? low : high) = middle;
    }
    EXPECT_TRUE(covered_by_crossings(region, centers, high * (1 + hair))) << family.name << round;
    EXPECT_FALSE(covered_by_crossings(region, centers, low * (1 - hair))) << family.name << round;
  }
}

TEST(Bounds, EachOneWinsSomewhere) {
  const double gain = pi / 3 + sqrt3 / 2;
  EXPECT_NEAR(lower_bound({{circle(3, 2)}}, 1), 2, 1e-14);
  EXPECT_NEAR(lower_bound({{{{0, 0}, {4, 0}, {1, 1}}}}, 1), 2, 1e-14);
  EXPECT_NEAR(lower_bound(square, 100), std::sqrt(1 / (pi + 99 * gain)), 1e-14);
  EXPECT_NEAR(lower_bound(square, 2), 4 / (2 * (pi + 1)), 1e-14);
  EXPECT_NEAR(lower_bound({{{{0, 0}, {3, 4}}}}, 9, 7), 5.0 / 18, 1e-14);
  EXPECT_NEAR(lower_bound({{{{0, 0}}}, {{{3, 4}}}}, 2, 7), 5.0 / 9, 1e-14);
  EXPECT_NEAR(lower_bound(square, 100, 2), std::sqrt(1 / (150 * sqrt3)), 1e-14);
  const Parts heptagon{{circle(7, 1)}};
  EXPECT_NEAR(lower_bound(heptagon, 100, 2), std::sqrt(measure(heptagon).area / (100 * pi)), 1e-14);
}

TEST(Bounds, OverlappingPartsCountOnce) {
  EXPECT_LE(lower_bound({square[0], square[0]}, 100), lower_bound(square, 100));
  EXPECT_EQ(measure({square[0], moved(square, {1, 0})[0]}).area, 2);
}

TEST(Bounds, TheDiameterIsTheLongestChord) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Parts region = turned(generate(families()[seed % families().size()], seed, seed), 0.3);
    const Ring corners = vertices(region);
    double longest = 0;
    for (const Point a : corners) {
      for (const Point b : corners) longest = std::max(longest, std::hypot(a.x - b.x, a.y - b.y));
    }
    EXPECT_DOUBLE_EQ(measure(region).diameter, longest);
    // Jung's theorem.
    EXPECT_GE(lower_bound(region, 1), longest / 2 * (1 - 1e-15));
    EXPECT_LE(lower_bound(region, 1), longest / sqrt3 * (1 + 1e-15));
  }
}

TEST(Convexity, AllowsRoundingAndNoMore) {
  const auto dented = [](double depth) {
    return Parts{{{{0, 0}, {0.5, depth}, {1, 0}, {1, 1}, {0, 1}}}};
  };
  EXPECT_TRUE(is_convex(dented(0x1p-51)));
  EXPECT_FALSE(is_convex(dented(0x1p-49)));
  EXPECT_TRUE(is_convex({{{{0, 0}, {2, 2}, {1, 1}}}}));
  EXPECT_FALSE(is_convex({{{{0, 0}, {1, 0}, {0, 1}, {0, 0}, {0, 1}, {1, 0}}}}));
  EXPECT_FALSE(is_convex({square[0], square[0]}));
  // A chevron: its inner vertex is 1 ulp from the hull, and 7 from the side that it dents.
  EXPECT_FALSE(is_convex({{{{0, 0}, {0.5, 7 * 0x1p-52}, {1, 0}, {0.5, 8 * 0x1p-52}}}}));
}

}  // namespace
}  // namespace cdcp::oracle
