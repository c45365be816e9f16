// The exact predicates, next to ties and against whole numbers of 128 bits.
#include "geometry/predicates.hpp"

#include <algorithm>
#include <array>

#include "methods/search/random.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

using namespace detail;
__extension__ using Whole = __int128;

Whole whole(double x) { return static_cast<Whole>(x); }

Whole cross_from(Point o, Point a, Point b) {
  return (whole(a.x) - whole(o.x)) * (whole(b.y) - whole(o.y)) -
         (whole(a.y) - whole(o.y)) * (whole(b.x) - whole(o.x));
}

Whole distance2(Point a, Point b) {
  const Whole x = whole(a.x) - whole(b.x);
  const Whole y = whole(a.y) - whole(b.y);
  return x * x + y * y;
}

Point rounded(Point p) { return {std::round(p.x), std::round(p.y)}; }

Point within(Random& random, double size) {
  const double x = random.uniform(-size, size);
  return rounded({x, random.uniform(-size, size)});
}

TEST(Predicates, OrientIsExactNextToALine) {
  for (int i = -8; i <= 8; ++i) {
    for (int j = -8; j <= 8; ++j) {
      const double turn = orient({0.75 + i * 0x1p-53, 0.75 + j * 0x1p-53}, {12, 12}, {24, 24});
      EXPECT_EQ(turn > 0, j > i);
      EXPECT_EQ(turn < 0, j < i);
    }
  }
}

TEST(Predicates, TheCircleThroughAFlatTriangleIsAccurate) {
  for (const double bend : {1, 3, -7}) {
    const Point a = {0, 0};
    const Point b = {1e15 + 37, 7e14 + 11};
    const Point c = {2 * b.x, 2 * b.y + bend};
    const double radius =
        norm(b) * norm(c) * norm(c - b) / std::abs(2 * static_cast<double>(cross_from(a, b, c)));
    for (const double scale : {0x1p-70, 0x1p-50, 1.0}) {
      EXPECT_NEAR(norm(circumcircle(a, scale * b, scale * c).offset) / (scale * radius), 1, 1e-13);
    }
  }
}

TEST(Predicates, InCircleAndCloserAreExactNextToATie) {
  constexpr double s = 100'000'007;
  for (const double toward : {0.0, 7 * s, 1e300}) {
    const Point d = {std::nextafter(7 * s, toward), -24 * s};
    EXPECT_EQ(in_circle({25 * s, 0}, {15 * s, 20 * s}, {-24 * s, 7 * s}, d), toward == 0);
    EXPECT_EQ(closer({0, 0}, d, {15 * s, 20 * s}), toward == 0);
  }
}

TEST(Predicates, OrientAndCloserAgreeWithWholeNumbers) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    // Ends of different sizes make differences that round.
    const Point a = within(random, std::ldexp(1, 60 - i % 13));
    const Point b = within(random, std::ldexp(1, 60 - i % 37));
    const Point c = rounded(between(a, b, random.uniform(-0.5, 1.5)));
    const auto area = static_cast<double>(cross_from(a, b, c));
    ASSERT_NEAR(exact_orient(a, b, c), area, 4 * epsilon * std::abs(area));
    ASSERT_EQ(orient(a, b, c) > 0, area > 0);
    const Point p = rounded(between(a, b, 0.5) + random.uniform(-1, 1) * left_of(b - a));
    ASSERT_EQ(closer(p, a, b), distance2(p, a) < distance2(p, b));
  }
}

// Nudged rectangles and trapezoids, whose corners are nearly on a circle, in every order.
TEST(Predicates, InCircleAgreesWithWholeNumbers) {
  Random random(2);
  for (int i = 0; i < 3'000; ++i) {
    const double size = i % 2 == 0 ? 3 : 0x1p28;
    const Point p = within(random, size);
    const Point q = within(random, size);
    std::array corners = {p, Point{-p.x, p.y}, q, Point{-q.x, q.y}};
    const Point shift = within(random, size);
    for (Point& corner : corners) {
      corner = (i % 3 == 0 ? left_of(corner) : corner) + shift;
      if (random.uniform(0, 1) < 0.4) corner += within(random, 1);
    }
    std::ranges::sort(corners, xy_less);
    do {
      const auto [a, b, c, d] = corners;
      if (cross_from(a, b, c) <= 0) continue;
      const bool inside = distance2(a, d) * cross_from(d, b, c) +
                              distance2(b, d) * cross_from(d, c, a) +
                              distance2(c, d) * cross_from(d, a, b) >
                          0;
      ASSERT_EQ(in_circle(a, b, c, d), inside);
      ASSERT_EQ(exact_in_circle(a, b, c, d), inside);
    } while (std::ranges::next_permutation(corners, xy_less).found);
  }
}

}  // namespace
}  // namespace cdcp::test
