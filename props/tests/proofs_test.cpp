#include "cdcp_oracle/proofs.hpp"

#include <gtest/gtest.h>

#include <numbers>

namespace cdcp::oracle {
namespace {

using std::numbers::pi;

Polygon box(double left, double right) { return {{{left, 0}, {right, 0}, {right, 1}, {left, 1}}}; }

TEST(Straits, AreThoseOfASpanningTree) {
  const Polygon inside = {{{0.5, 0.5}}};
  const Polygon across = {{{3.5, -1}, {3.5, 2}}};
  EXPECT_EQ(straits({box(0, 1), box(9, 10), inside, box(3, 4), across, box(4, 5)}),
            (std::vector<double>{4, 2}));
  Polygon lake = {{{-9, -9}, {9, -9}, {9, 9}, {-9, 9}}, {{{-3, -3}, {5, -3}, {5, 5}, {-3, 5}}}};
  EXPECT_EQ(strait_bound({lake, box(0, 1)}, 2), 1.5);
  EXPECT_EQ(strait_bound({lake}, 1), 0);
}

TEST(WidenedArea, IsJustAboveSteiners) {
  const auto steiner = [](double delta) { return 5 + 12 * delta + pi * delta * delta; };
  for (const double delta : {0.05, 0.7, 30.0}) {
    const double area = widened_area({box(0, 3), box(2, 5)}, delta);
    EXPECT_GE(area, steiner(delta));
    EXPECT_LE(area, steiner(1.032 * delta));
  }
  // The root of 40 + 4π = π (r + 2)² + 8 lune(r + 2, r) is 0.693.
  const double bound = widened_bound({{{{0, 0}, {10, 0}}}}, 9, 1, 2);
  EXPECT_GE(bound, 0.693);
  EXPECT_LE(bound, 0.71);
}

TEST(Layers, AreHeldToTheirClaim) {
  // Nine disks of radius 1 cover a segment of length 10, and a hop of 1 goes 11 cells.
  const Parts segment = {{{{0, 0}, {10, 0}}}};
  const Certificate layers = {.layering = {{0, 0}, 10}};
  EXPECT_FALSE(check_certificate(segment, layers, 8, 1, 1));
  EXPECT_TRUE(check_certificate(segment, layers, 9, 1, 1));
  EXPECT_TRUE(check_certificate(segment, layers, 8, 1, 2));
  EXPECT_TRUE(check_certificate(segment, layers, 8, 1, 1, {.networks = 2}));
  EXPECT_TRUE(check_certificate(segment, {.layering = {{-5, 0}, 10}}, 8, 1, 1));
  EXPECT_TRUE(check_certificate(segment, {}, 8, 1, 1));
}

TEST(Witnesses, AreHeldToTheirClaim) {
  const Parts hook = {{{{0, 1}, {0, 0}, {1, 0}, {1, 1}, {1, 0}, {0, 0}}}};
  const std::vector<Witness> tips = {{{0, 1}, 1}, {{1, 1}, 1}};
  EXPECT_FALSE(check_witnesses(hook, tips, 1, 0.999));
  EXPECT_TRUE(check_witnesses(hook, tips, 1, 1.001));
  EXPECT_TRUE(check_witnesses(hook, tips, 2, 0.1));
  EXPECT_TRUE(check_witnesses(hook, {}, 1, 0.1));
  EXPECT_TRUE(check_witnesses(hook, {{{{0, 1}, 1}, {{2, 1}, 1}}}, 1, 0.1));

  Siting siting = {.allowed = {.anywhere = true}};
  EXPECT_FALSE(check_witnesses(hook, tips, 1, 0.499, siting));
  EXPECT_TRUE(check_witnesses(hook, tips, 1, 0.501, siting));
  siting.avoid = {{{{0.4, -5}, {0.6, -5}, {0.6, 5}, {0.4, 5}}}};
  EXPECT_FALSE(check_witnesses(hook, tips, 1, 0.599, siting));
  EXPECT_TRUE(check_witnesses(hook, tips, 1, 0.601, siting));
  siting = {.existing = {{{0, 1.3}}}, .allowed = {.points = {{{1, 0.8}}}}};
  EXPECT_FALSE(check_witnesses(hook, tips, 1, 0.299, siting));
  EXPECT_TRUE(check_witnesses(hook, tips, 1, 0.301, siting));
}

}  // namespace
}  // namespace cdcp::oracle
