// Shares, budgets and strict rules among a few allowed points, against trying every choice.
#include <gmock/gmock.h>

#include <span>

#include "cdcp/prepared.hpp"
#include "specimens.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

constexpr double town_radius = 0.36;
constexpr std::uint32_t pole_count = 9;

struct SmallTown {
  // Each bit of `kind` switches one option on.
  SmallTown(std::uint32_t kind, std::uint64_t seed) {
    Dice dice(seed);
    for (int i = 0; i < 14; ++i) {
      homes.push_back({dice.unit(), dice.unit()});
      siting.weights.push_back(std::floor(1 + 20 * dice.unit()));
    }
    for (std::uint32_t i = 0; i < pole_count; ++i)
      siting.allowed.points.push_back({{dice.unit(), dice.unit()}});
    siting.share = 0;
    siting.survive = kind & 1U;
    siting.backup = (kind >> 1U) & 1U;
    if ((kind & 4U) != 0) siting.existing = {{{dice.unit(), dice.unit()}}};
    if ((kind & 8U) != 0) siting.gateways = {{{0.5, 0.5}}};
    if ((kind & 12U) == 12U) siting.max_hops = 2;
  }

  // For each count, the most weight of any valid choice of at most so many poles.
  [[nodiscard]] std::vector<double> best_weights(const PreparedProblem& problem) const {
    std::vector<double> best(pole_count + 1);
    for (std::uint32_t choice = 1; choice < 1U << pole_count; ++choice) {
      std::vector<Point> centers;
      for (std::uint32_t i = 0; i < pole_count; ++i) {
        if (((choice >> i) & 1U) != 0) centers.push_back(siting.allowed.points[i].place);
      }
      const Verdict verdict = problem.verify(centers, town_radius, 1.2, 1);
      for (std::size_t k = centers.size(); verdict.connected && k <= pole_count; ++k)
        best[k] = std::max(best[k], verdict.analysis.covered_weight);
    }
    return best;
  }

  std::vector<Point> homes;
  Siting siting;
};

TEST(Shares, BudgetsAndCountsAreTheBestOfEveryChoice) {
  const Options options = {.link_ratio = 1.2, .effort = 0.1, .threads = 1};
  for (std::uint32_t kind = 0; kind < 16; ++kind) {
    SCOPED_TRACE(kind);
    SmallTown town(kind, kind + 1);
    const Region region = Region::of_points(town.homes);
    const PreparedProblem problem(region, town.siting);
    const std::vector<double> best = town.best_weights(problem);
    const Cover most = problem.most_covered(4, town_radius, options);
    EXPECT_TRUE(problem.verify(most).ok());
    EXPECT_EQ(most.analysis.covered_weight, best[4]);
    EXPECT_EQ(problem.reachable(town_radius, 1.2).analysis.covered_share,
              best.back() / most.analysis.total_weight);
    town.siting.share = most.analysis.covered_share;
    const Cover fewest = PreparedProblem(region, town.siting).fewest_disks(town_radius, options);
    const std::size_t count = fewest.centers.size() - fewest.existing;
    EXPECT_GE(fewest.analysis.covered_weight, best[4]);
    EXPECT_TRUE(count <= 1 || best[count - 1] < best[4]);
  }
}

TEST(Shares, EachPrefixIsLinkedAndCoversItsGains) {
  const Siting siting = {.existing = {{{9, 1}}}, .gateways = {{{1, 8}}}, .share = 0.9};
  const PreparedProblem problem(ell(), siting);
  const Cover cover = problem.fewest_disks(1.5, {.effort = 0.02, .threads = 1});
  const std::span<const Point> added = std::span(cover.centers).subspan(cover.existing);
  ASSERT_EQ(cover.analysis.gains.size(), added.size());
  double weight = problem.verify(added.first(0), cover.radius).analysis.covered_weight;
  for (std::size_t count = 1; count <= added.size(); ++count) {
    const Verdict prefix = problem.verify(added.first(count), cover.radius);
    EXPECT_TRUE(prefix.connected) << count;
    weight += cover.analysis.gains[count - 1];
    EXPECT_NEAR(prefix.analysis.covered_weight, weight, 1e-8) << count;
  }
  EXPECT_GE(weight, 0.9 * 60 - 1e-7);
}

TEST(Shares, WeightsAndDistancesFollowThePointsAsGiven) {
  const Region homes =
      Region::of_points(std::vector<Point>{{9, 0}, {0, 0}, {5, 5}, {1, 0}, {8, 9}});
  const PreparedProblem problem(homes, {.share = 0, .weights = {1, 2, 4, 8, 16}});
  const std::vector<Point> centers = {{0, 0}};
  const Analysis analysis = problem.analysed(problem.verify(centers, 1), centers, 1, true).analysis;
  EXPECT_EQ(analysis.covered_weight, 10);
  EXPECT_THAT(analysis.distances,
              testing::Pointwise(testing::DoubleNear(1e-12),
                                 {9.0, 0.0, std::sqrt(50.0), 1.0, std::sqrt(145.0)}));
}

TEST(Shares, OneDiskCoversItsAreaAndMoreWouldAddNothing) {
  const PreparedProblem square(unit_square(), {.share = 0});
  const Options quick = {.effort = 0.02, .threads = 1};
  EXPECT_NEAR(square.most_covered(1, 0.25, quick).analysis.covered_weight, std::numbers::pi / 16,
              1e-8);
  const Cover whole = square.most_covered(9, 0.75, quick);
  EXPECT_EQ(whole.centers.size(), 1U);
  EXPECT_EQ(whole.analysis.covered_share, 1);
}

TEST(Shares, CentersAHairApartAreMeasuredLikeOne) {
  std::vector<Point> centers;
  centers.reserve(20);
  for (int i = 0; i < 20; ++i) centers.push_back({0.5 + 1e-13 * i, 0.5 + 2e-13 * i});
  const Verdict verdict = verify(unit_square(), centers, 0.25, 1, {.backup = 1, .share = 0.1});
  EXPECT_NEAR(verdict.analysis.covered_weight, std::numbers::pi / 16, 1e-8);
}

TEST(Shares, OfExistingNetworksTheOneThatServesMostIsKept) {
  const Siting siting = {.existing = {{{5, 5}}, {{5.1, 5}}, {{0.5, 0.5}}}, .share = 0.1};
  const Verdict verdict = verify(unit_square(), {}, 0.25, 1, siting);
  EXPECT_TRUE(verdict.ok());
  EXPECT_THAT(verdict.unused, testing::ElementsAre(0, 1));
}

TEST(StrictRules, AnAllowedPointCountsOnce) {
  const Siting siting = {.allowed = {.points = {{{0.5, 0.5}}, {{0.5, 0.6}}}}, .backup = 1};
  const PreparedProblem problem(unit_square(), siting);
  EXPECT_TRUE(problem.verify(std::vector<Point>{{0.5, 0.5}, {0.5, 0.6}}, 1).ok());
  EXPECT_THAT(problem.verify(std::vector<Point>{{0.5, 0.5}, {0.5, 0.5}}, 1).outside,
              testing::ElementsAre(1));
  EXPECT_TRUE(refuses("takes 2 sites", [&] { return problem.solve(1); }));
  const Region farms = Region::of_points(std::vector<Point>{{0, 0}, {1, 0}});
  EXPECT_TRUE(refuses("takes 3 sites", [&] { return solve(farms, 9, {.siting = {.backup = 2}}); }));
}

TEST(StrictRules, ARefusalNamesThePlaceAndWhatWouldDo) {
  const Region homes = Region::of_points(std::vector<Point>{{0, 0}, {4, 0}});
  Siting siting = {
      .allowed =
          {.points = {{{0.9, 0}}, {{1, 0.1}}, {{1.9, 0}}, {{2.8, 0.1}}, {{2.8, -0.1}}, {{3.1, 0}}}},
      .survive = 1};

  const auto refusal = [&] {
    try {
      static_cast<void>(fewest_disks(homes, 1.01, {.siting = siting}));
    } catch (const InputError& error) {
      return error;
    }
    return InputError("it was accepted");
  };
  EXPECT_THAT(refusal().what(), testing::HasSubstr("go through the one site at (1.9, 0)"));
  EXPECT_EQ(refusal().remedy().share, 0.5);
  siting.survive = 0;
  siting.gateways = {{{0, 0}}};
  siting.max_hops = 2;
  EXPECT_EQ(refusal().remedy().max_hops, 4U);
  EXPECT_TRUE(refuses("--max-hops", [] {
    return fewest_disks(unit_square(), 0.2,
                        {.siting = {.gateways = {{{0.5, 0.5}}}, .max_hops = 1}});
  }));
}

TEST(StrictRules, ALargeNetworkKeepsThemThroughLocalChecks) {
  Dice dice(5);
  Siting siting = {
      .gateways = {{{0.3, 0.3}}, {{0.7, 0.7}}}, .survive = 1, .max_hops = 20, .share = 0.9};
  for (int i = 0; i < 4000; ++i) siting.allowed.points.push_back({{dice.unit(), dice.unit()}});
  const Cover cover = fewest_disks(unit_square(), 0.05, {.effort = 0.02, .siting = siting});
  EXPECT_TRUE(verify(unit_square(), cover).ok());
  EXPECT_THAT(cover.analysis.cut_sites, testing::IsEmpty());
  // Half of a disk is new along a chain of taut links, and rather less among scattered poles.
  EXPECT_LT(cover.centers.size(), 0.9 / (std::numbers::pi * 0.05 * 0.05) / 0.35);
  EXPECT_GT(cover.centers.size(), 160U);
}

}  // namespace
}  // namespace cdcp::test
