#include "support.hpp"

namespace cdcp::test {

TEST(Verify, FindsEachKindOfCorner) {
  const Ring corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  const Verdict interior = verify(unit_square(), corners, std::nullopt);
  EXPECT_EQ(interior.worst_gap, (Point{0.5, 0.5}));
  EXPECT_DOUBLE_EQ(interior.cover_radius, std::sqrt(0.5));
  EXPECT_EQ(interior.needed_radius, 1);
  EXPECT_TRUE(interior.ok());
  EXPECT_EQ(verify(unit_square(), Ring{{0, 0.25}, {1, 0.25}}, 1).worst_gap, (Point{0.5, 1}));
  EXPECT_EQ(verify(unit_square(), Ring{{0.25, 0.25}}, 1).worst_gap, (Point{1, 1}));
}

TEST(Verify, DrawsTheLineAtTheSlack) {
  const Region segment({{0, 0}, {4, 0}});
  const Ring centers = {{1, 0}, {3, 0}};
  EXPECT_TRUE(verify(segment, centers, 1 - 0.9e-9, 3).covered);
  EXPECT_FALSE(verify(segment, centers, 1 - 1.1e-9, 3).covered);
  EXPECT_TRUE(verify(segment, centers, 2 - 1.9e-9).connected);
  EXPECT_FALSE(verify(segment, centers, 2 - 2.1e-9).connected);
  EXPECT_TRUE(verify(segment, Ring{{2, 1.9e-9}}, 2).inside);
  EXPECT_FALSE(verify(segment, Ring{{2, 2.1e-9}}, 2).inside);
}

TEST(Verify, TheCircleRoundThreeOuterCentersIsNoGap) {
  // Its middle is in the region, but the fourth center is nearer.
  const std::vector<Point> centers = {{10.5, 0.5}, {-5.5, 8.5}, {-5.5, -7.5}, {0.5, 0.5}};
  EXPECT_DOUBLE_EQ(verify(unit_square(), centers, std::nullopt).cover_radius, std::sqrt(0.5));
}

TEST(Verify, NumbersGroupsFromTheLargest) {
  const Verdict verdict = verify(ell(), Ring{{9, 1}, {1, 1}, {1, 1}, {6, 6}, {2, 1}}, 1);
  EXPECT_EQ(verdict.group, (std::vector<std::uint32_t>{1, 0, 0, 2, 0}));
  EXPECT_EQ(verdict.group_count, 3U);
  EXPECT_EQ(verdict.outside, std::vector<std::uint32_t>{3});
}

TEST(Verify, ChecksAnAnswersOwnLinks) {
  Cover cover = {.radius = 1, .centers = {{1, 0}, {2, 0}, {3, 0}}, .links = {{0, 1}, {1, 2}}};
  const Region segment({{0, 0}, {4, 0}});
  EXPECT_TRUE(verify(segment, cover).ok());
  for (const std::vector<Link>& links : std::vector<std::vector<Link>>{
           {{0, 1}, {0, 2}}, {{0, 1}, {1, 0}}, {{0, 1}, {1, 7}}, {{0, 1}, {1, 2}, {2, 1}}}) {
    cover.links = links;
    EXPECT_FALSE(verify(segment, cover).connected);
  }
}

TEST(Verify, OneFarStrayBlursNothingElse) {
  const Verdict verdict =
      verify(unit_square(), Ring{{0.1, 0.5}, {0.9, 0.5}, {1e80, 0}, {0.5, 0.5}}, 0.55);
  EXPECT_EQ(verdict.group, (std::vector<std::uint32_t>{0, 0, 1, 0}));
  EXPECT_DOUBLE_EQ(verdict.cover_radius, std::hypot(0.2, 0.5));
  EXPECT_EQ(verdict.longest_link, 1e80);
}

TEST(Verify, SeesACenterSquareToTheTipOfANeedle) {
  const Region needle({{0, 0},
                       {2.721096512975864e-15, 4.990729049439895e-15},
                       {0.09574007220216611, 0.17559566787003622}});
  EXPECT_FALSE(verify(needle, Ring{{-0.08779783393501805, 0.047870036101083036}}, 1).inside);
}

TEST(Verify, ALargeLayoutGetsOneVerdictOnAnyThreads) {
  Ring grid;
  constexpr int side = 256;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      if (row != 100 || column != 127) grid.push_back({(column + 0.5) / side, (row + 0.5) / side});
    }
  }
  const Verdict verdict = verify(unit_square(), grid, std::nullopt, 1, 3);
  EXPECT_EQ(verdict.worst_gap, (Point{127.5 / side, 100.5 / side}));
  EXPECT_EQ(verdict.longest_link, 1.0 / side);
  EXPECT_TRUE(verdict == verify(unit_square(), grid, std::nullopt, 1, 1));
}

TEST(Verify, RefusesBadArguments) {
  EXPECT_TRUE(refuses("at least one", [] { return verify(ell(), Ring{}, 1); }));
  EXPECT_TRUE(refuses("radius", [] { return verify(ell(), Ring{{0, 0}}, -1); }));
  EXPECT_TRUE(refuses("center 0", [] { return verify(ell(), Ring{{std::nan(""), 0}}, 1); }));
}

}  // namespace cdcp::test
