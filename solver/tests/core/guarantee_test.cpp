// The finite part of the proof in docs/guarantee.md, and what that proof takes from the code.
#include <algorithm>
#include <array>
#include <random>
#include <vector>

#include "cdcp/verify.hpp"
#include "methods/rows.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

using detail::plan_comb;
using detail::Rows;

// Holds a real number for certain. IEEE 754 rounds + − × / and √ to a neighbour of the true result,
// so one step outward is enough. Only numbers that are not negative are multiplied or divided.
struct Interval {
  double low;
  double high;

  Interval(double exact) : low(exact), high(exact) {}  // NOLINT(google-explicit-constructor)
  Interval(double from, double to)
      : low(std::nextafter(from, -HUGE_VAL)), high(std::nextafter(to, HUGE_VAL)) {}

  [[nodiscard]] Interval at_least(Interval other) const {
    other.low = std::max(low, other.low);
    other.high = std::max(high, other.high);
    return other;
  }
  [[nodiscard]] double size() const { return std::max(low, 0.0); }
  [[nodiscard]] Interval root() const { return {std::sqrt(size()), std::sqrt(high)}; }
  [[nodiscard]] Interval squared() const { return *this * *this; }

  friend Interval operator+(Interval a, Interval b) { return {a.low + b.low, a.high + b.high}; }
  friend Interval operator-(Interval a, Interval b) { return {a.low - b.high, a.high - b.low}; }
  friend Interval operator*(Interval a, Interval b) {
    return {a.size() * b.size(), a.high * b.high};
  }
  friend Interval operator/(Interval a, Interval b) {
    return {a.size() / b.high, a.high / b.size()};
  }
  // True only if it is so for certain.
  friend bool operator<=(Interval a, Interval b) { return a.high <= b.low; }
};

Interval thousandths(double count) { return Interval(count) / 1000; }
Interval certain_pi() { return {std::numbers::pi, std::numbers::pi}; }
Interval lune_gain() { return certain_pi() / 3 + Interval(3).root() / 2; }

// B(K, h) of Lemma 1.
Interval proof_bound(std::size_t count, Interval h) {
  const Interval k = static_cast<double>(count);
  return (h / (2 * (certain_pi() + (k - 1) * lune_gain())))
      .root()
      .at_least((1 + h.squared()).root() / (certain_pi() + k - 1))
      .at_least(1 / (k + 1));
}

// α(K), which is 0.001 less than the ratio that is promised.
Interval proof_ratio(std::size_t k) {
  const Interval large =
      thousandths(1749) + thousandths(1600) / Interval(static_cast<double>(k)).root();
  return large <= thousandths(1919) ? large : thousandths(1919);
}

// Whether a layout of this kind and these counts serves 1 × h, by Lemma 2 or 3.
bool serves(const Rows& rows, std::size_t k, Interval h, Interval r, double link_ratio = 1) {
  const std::size_t relays = rows.relayed ? 1 : 0;
  if (rows.count == 0 || rows.count * (rows.per_row + relays) > k + relays) return false;
  const Interval c = static_cast<double>(rows.per_row);
  const Interval m = static_cast<double>(rows.count);
  if (rows.sway > 0)
    return ((1 / (c - 1)).squared() + (h / 3).squared()).root() <= r * std::min(link_ratio, 1.0);
  const auto margin = [&](Interval side, Interval stops, double links) {
    return (side / stops).at_least(side - (stops - 1) * links * link_ratio * r) / 2;
  };
  const Interval x = margin(rows.upright ? h : 1, c, 1);
  const Interval y = margin(rows.upright ? 1 : h, m, rows.relayed ? 2 : 1);
  return x.squared() + y.squared() <= r.squared();
}

// Whether the ratio holds for every h from 0 to 1. The layout for the top of a range serves all of
// it, and the bound at its bottom holds for all of it.
testing::AssertionResult is_proven(std::size_t k, Interval ratio) {
  std::vector<double> tops = {1};
  for (double bottom = 0; !tops.empty();) {
    const double top = tops.back();
    const Rows rows = plan_comb(1, top, k, 1, HUGE_VAL);
    const double radius = rows.radius * (1 + 1e-9);
    if (!serves(rows, k, top, radius))
      return testing::AssertionFailure() << "no cover at K = " << k << ", h = " << top;
    if (radius <= ratio * proof_bound(k, bottom)) {
      bottom = top;
      tops.pop_back();
    } else if (top - bottom > 1e-9 * top && top > 1e-15) {
      tops.push_back((bottom + top) / 2);
    } else {
      return testing::AssertionFailure() << "too large at K = " << k << ", h = " << top;
    }
  }
  return testing::AssertionSuccess();
}

// Every layout of the family, by its kind and counts alone.
std::vector<Rows> comb_family(std::size_t k) {
  std::vector<Rows> family = {{.count = 1, .per_row = k}, {.count = 1, .per_row = k, .sway = 1}};
  for (std::size_t m = 2; 2 * m <= k; ++m) {
    for (std::size_t c = 2; m * c <= k; ++c) {
      for (const int kind : {0, 1, 2, 3})
        family.push_back({.count = m, .per_row = c, .relayed = kind % 2 == 1, .upright = kind > 1});
    }
  }
  return family;
}

}  // namespace

TEST(Guarantee, HoldsBelowAHundredDisks) {
  for (std::size_t k = 2; k < 100; ++k) EXPECT_TRUE(is_proven(k, proof_ratio(k)));
  EXPECT_EQ(guaranteed_strips_ratio, 1.92);
}

TEST(Guarantee, CannotProveLess) {
  EXPECT_FALSE(is_proven(3, thousandths(1916)));
  EXPECT_FALSE(is_proven(1'000'000, thousandths(1700)));
}

TEST(Guarantee, TheFiguresOfTheClosedFormAreRight) {
  const Interval g = lune_gain();
  const Interval least = thousandths(1749);
  const Interval a = 9 * g / Interval(32).root();
  EXPECT_TRUE(g <= 2 && g <= certain_pi() && certain_pi() <= 2 * g);
  EXPECT_TRUE(a <= thousandths(3044));
  EXPECT_TRUE(2 * a / (2 * g).root() <= thousandths(3113));
  EXPECT_TRUE(thousandths(3044) <= least.squared());
  EXPECT_TRUE(thousandths(3044) <=
              thousandths(1909) * (thousandths(1909) - thousandths(3113) / 10));
  EXPECT_TRUE(thousandths(1909) / (200 * g).root() <= thousandths(100));
  EXPECT_TRUE(2 * g / least.squared() <= thousandths(1251));
  EXPECT_TRUE(Interval(202) / 97 <= thousandths(2083));
  for (const Interval u : {least, thousandths(2083)})
    EXPECT_TRUE((101 / (99 * u)).squared() + (thousandths(1251) * u / 3).squared() <= 1);
}

TEST(Guarantee, TheConstructionKeepsToTheClosedForm) {
  for (const std::size_t k : {100U, 101U, 257U, 1000U, 30'000U, 1'000'000U})
    EXPECT_TRUE(is_proven(k, proof_ratio(k)));
}

TEST(Comb, IsTheBestOfItsFamilyAndIsLaidAsPlanned) {
  std::mt19937 random(1);
  for (std::size_t i = 0; i < 600; ++i) {
    const std::size_t k = 2 + i % 60;
    const double h = static_cast<double>(1 + random() % 64) / (i % 7 == 0 ? 1024 : 64);
    const double link_ratio = std::array{1.0, 1.0, 0.1, 0.7, 1.5, 3.0}[random() % 6];
    SCOPED_TRACE(testing::Message() << "K " << k << ", h " << h << ", link ratio " << link_ratio);
    const Rows rows = plan_comb(1, h, k, link_ratio, HUGE_VAL);
    for (const Rows& other : comb_family(k))
      ASSERT_FALSE(serves(other, k, h, rows.radius * (1 - 1e-9), link_ratio));
    EXPECT_EQ(plan_comb(1, h, k, link_ratio, rows.radius * (1 + 1e-9)).radius, rows.radius);
    EXPECT_EQ(plan_comb(1, h, k, link_ratio, rows.radius).count, 0U);

    const detail::Rectangle box = {{1, 2}, {0.6, 0.8}, 1, h};
    const detail::Placement laid = lay_rows(box, rows, k);
    const Cover cover = {.radius = laid.radius,
                         .centers = laid.centers,
                         .links = laid.links,
                         .link_ratio = link_ratio};
    EXPECT_LE(cover.centers.size(), k);
    EXPECT_TRUE(
        verify(Region({box.at(0, 0), box.at(1, 0), box.at(1, h), box.at(0, h)}), cover).ok());
    ASSERT_EQ(laid.links.size() + 1, laid.centers.size());
    for (std::size_t j = 0; j < laid.links.size(); ++j) {
      const Link link = laid.links[j];
      ASSERT_TRUE(link.from < link.to && link.to == j + 1);  // so they make a tree
      const Point step = laid.centers[link.to] - laid.centers[link.from];
      EXPECT_LE(std::hypot(step.x, step.y), link_ratio * laid.radius * (1 + 1e-12));
    }
  }
}

// A rhombus has the least area and perimeter for its h, and an ellipse gains least by projection.
TEST(Guarantee, AnswersLieBetweenTheBoundAndTheComb) {
  for (const int sides : {4, 16}) {
    for (const double h : {0.0, 1e-9, 1e-3, 0.05, 0.3, 0.5, 0.74, 0.9, 1.0}) {
      Ring ring = regular(sides, 0.5);
      for (Point& p : ring) p.y *= h;
      const Region region = Region::hull_of(ring);
      for (const std::size_t k : {1U, 2U, 3U, 4U, 5U, 7U, 13U, 40U, 3001U, 9000U}) {
        SCOPED_TRACE(testing::Message() << sides << " sides, h " << h << ", K " << k);
        const Cover cover = solve(region, k, {.method = Method::strips, .threads = 1});
        EXPECT_TRUE(verify(region, cover).ok());
        EXPECT_GE(cover.lower_bound, proof_bound(k, h).low * (1 - 1e-12));
        const double most = k == 1 ? 0.5 : plan_comb(1, h, k, 1, HUGE_VAL).radius;
        EXPECT_LE(cover.radius, most * (1 + 1e-12));
        if (k > 13) continue;
        EXPECT_LE(solve(region, k, {.effort = 1e-4, .threads = 1}).radius, most * (1 + 1e-12));
      }
    }
  }
}

}  // namespace cdcp::test
