// The patterns and the descents for survival and backup, against trying every failure.
#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "cdcp/prepared.hpp"
#include "certify/service.hpp"
#include "methods/loops/skeleton.hpp"
#include "methods/search/stress.hpp"
#include "specimens.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

// For each node, the first that it is joined to once `lost` has failed.
std::vector<std::uint32_t> pieces_after(std::size_t size, std::span<const Link> links,
                                        std::size_t lost) {
  detail::DisjointSets sets(size);
  for (const Link link : links) {
    if (link.from != lost && link.to != lost) sets.unite(link.from, link.to);
  }
  std::vector<std::uint32_t> firsts;
  for (std::uint32_t i = 0; i < size; ++i) firsts.push_back(sets.find(i));
  return firsts;
}

std::vector<Link> random_graph(std::uint32_t size, std::size_t count, Dice& dice) {
  std::vector<Link> links;
  while (links.size() < count) {
    const Link link = {static_cast<std::uint32_t>(dice.unit() * size),
                       static_cast<std::uint32_t>(dice.unit() * size)};
    if (link.from != link.to) links.push_back(link);
  }
  return links;
}

// Which of the first `kept` nodes stay joined, for each failure that parts them in another way.
std::vector<std::vector<std::uint32_t>> partings(std::size_t size, std::span<const Link> links,
                                                 std::size_t kept) {
  std::vector<std::vector<std::uint32_t>> all;
  for (std::size_t lost = 0; lost < kept; ++lost) {
    all.push_back(pieces_after(size, links, lost));
    all.back().resize(kept);
  }
  return all;
}

std::size_t count_cut_sites(std::size_t size, std::span<const Link> links) {
  const auto count_pieces = [&](std::size_t lost) {
    const std::vector<std::uint32_t> firsts = pieces_after(size, links, lost);
    std::size_t count = 0;
    for (std::size_t i = 0; i < size; ++i) count += firsts[i] == i && i != lost ? 1 : 0;
    return count;
  };
  const std::size_t networks = count_pieces(size);
  std::size_t cuts = 0;
  for (std::size_t lost = 0; lost < size; ++lost) cuts += count_pieces(lost) > networks ? 1 : 0;
  return cuts;
}

// By every pair of centers, and by the distances from the region's vertices.
void expect_to_hold(const Region& region, const Siting& siting, const Cover& cover) {
  const double slack = region.slack(cover.radius);
  const std::vector<Point>& centers = cover.centers;
  std::vector<Link> links;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    for (std::uint32_t j = 0; j < i; ++j) {
      if (i < siting.gateways.size() ||
          detail::world_distance(centers[i], centers[j]) <= cover.link_ratio * cover.radius + slack)
        links.push_back({j, i});
    }
  }
  if (siting.networks == 1) {
    EXPECT_THAT(pieces_after(centers.size(), links, centers.size()), testing::Each(0));
    EXPECT_TRUE(siting.survive == 0 || count_cut_sites(centers.size(), links) == 0);
  }
  for (const Polygon& part : region.parts()) {
    for (const Point p : part.outer) {
      EXPECT_GT(std::count_if(centers.begin(), centers.end(),
                              [&](Point center) {
                                return detail::world_distance(p, center) <= cover.radius + slack;
                              }),
                siting.backup);
    }
  }
  EXPECT_TRUE(PreparedProblem(region, siting).verify(cover).ok());
}

const std::vector<Siting>& strict_sitings() {
  static const std::vector<Siting> all = {
      {.survive = 1}, {.backup = 1}, {.backup = 2}, {.survive = 1, .backup = 1}};
  return all;
}

Options by_strips(double link_ratio = 1) {
  return {.method = Method::strips, .link_ratio = link_ratio, .threads = 1};
}

TEST(Skeleton, DropsJustTheLinksThatNoFailureNeeds) {
  Dice dice(1);
  std::size_t dropped = 0;
  for (std::uint32_t trial = 0; trial < 150; ++trial) {
    const std::uint32_t size = 3 + trial % 9;
    const std::vector<Link> links = random_graph(size, size + trial % 11, dice);
    std::vector<Link> fewer = links;
    detail::drop_redundant(size, fewer, 2);
    dropped += links.size() - fewer.size();
    ASSERT_EQ(partings(size, fewer, size), partings(size, links, size)) << trial;
    EXPECT_TRUE(std::equal(links.begin(), links.begin() + 2, fewer.begin()));
  }
  EXPECT_GT(dropped, 150U);
  std::vector<Link> chorded = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}};
  detail::drop_redundant(4, chorded, 0);
  EXPECT_THAT(chorded, testing::ElementsAre(Link{0, 1}, Link{1, 2}, Link{2, 3}, Link{3, 0}));
}

TEST(Skeleton, ShowsAWindowWhetherItsLinksWillDo) {
  Dice dice(2);
  std::size_t verdicts[2] = {};
  for (std::uint32_t trial = 0; trial < 300; ++trial) {
    // A ring with chords, of which the window sees four nodes and has had all links among them.
    constexpr std::uint32_t seen = 4;
    const std::uint32_t size = 6 + trial % 7;
    std::vector<Link> outer = random_graph(size, trial % 4, dice);
    for (std::uint32_t i = 0; i < size; ++i) outer.push_back({i, (i + 1) % size});
    std::erase_if(outer, [](Link link) { return std::max(link.from, link.to) < seen; });
    std::vector<char> kept(size);
    std::fill_n(kept.begin(), seen, 1);
    std::vector<Link> drawn = detail::as_seen_from(outer, kept);
    for (const Link link : random_graph(seen, 3 + trial % 4, dice)) {
      outer.push_back(link);
      drawn.push_back(link);
    }
    if (pieces_after(size, outer, size) != std::vector<std::uint32_t>(size)) continue;
    const bool survives = count_cut_sites(size, outer) == 0;
    ++verdicts[survives ? 1 : 0];
    EXPECT_EQ(count_cut_sites(size, drawn) == 0, survives) << trial;
  }
  EXPECT_GT(std::min(verdicts[0], verdicts[1]), 50U);
}

TEST(StressWithBackup, FindsTheWidestGapAndItsSlope) {
  const detail::Shape& shape = detail::Shape::of(specimen("lake"));
  Dice dice(3);
  for (std::uint32_t trial = 0; trial < 40; ++trial) {
    detail::Problem problem(shape, 3 + trial, 2, 1);
    problem.rule.networks = any_networks;
    problem.demand.need = 2 + trial % 2;
    std::vector<Point> centers = dice.many_in(problem.k, detail::box_of(shape.hull()));
    const detail::Weighing weighing(problem);
    const double widest = detail::Service(problem, weighing, centers).widest().distance;
    const detail::Terrain terrain(problem, shape.outline().rings, 1);
    detail::Stress stress(terrain, problem.k, problem.link_ratio);
    std::vector<Point> gradient(problem.k);
    const double radius = widest / 2;
    const double penalty = stress.evaluate(centers, radius, true, gradient).penalty;
    double excess = 0;
    for (const detail::Violation& one : stress.violations()) excess = std::max(excess, one.excess);
    EXPECT_NEAR(radius + excess, widest, 1e-9) << trial;

    double slope = 0;
    for (std::size_t i = 0; i < problem.k; ++i) {
      const Point step = dice.in({{-1e-8, -1e-8}, {1e-8, 1e-8}});
      centers[i] += step;
      slope += detail::dot(step, gradient[i]);
    }
    EXPECT_NEAR(stress.evaluate(centers, radius, false, gradient).penalty - penalty, slope, 1e-11)
        << trial;
  }
}

TEST(Loops, HoldOnEveryShapeAndAreNoWorseThanCopies) {
  std::size_t turn = 0;
  for (const Specimen& one : specimens()) {
    if (one.region.kind() == Region::Kind::points || one.name == "point") continue;
    for (const Siting& siting : strict_sitings()) {
      const std::size_t k = std::array{3, 7, 12, 25, 48}[turn % 5];
      const Options options = by_strips(std::array{1.0, 0.4, 1.8}[turn++ % 3]);
      SCOPED_TRACE(one.name + ", turn " + std::to_string(turn));
      const Cover cover = PreparedProblem(one.region, siting).solve(k, options);
      EXPECT_EQ(cover.centers.size(), k);
      expect_to_hold(one.region, siting, cover);
      // On lines a plain answer is more than its pattern.
      if (one.region.kind() == Region::Kind::lines) continue;
      const double copied = solve(one.region, k / std::max(siting.backup + 1, 2U), options).radius;
      EXPECT_LE(cover.radius, copied + 2 * one.region.slack(copied) / options.link_ratio);
    }
  }
}

// Rows cost 1.866 r² a disk, and each layer of a honeycomb 2.598 r².
TEST(Loops, ApproachTheDensitiesOfTheirPatterns) {
  for (const Region& region : {unit_square(), ell()}) {
    for (const Siting& siting : strict_sitings()) {
      const std::size_t k = siting.backup == 0 ? 6000 : 600;
      const double cell = siting.backup == 0 ? 1.866 : 2.598 / (siting.backup + 1);
      const double radius = PreparedProblem(region, siting).solve(k, by_strips()).radius;
      EXPECT_LT(radius, (siting.backup == 0 ? 1.03 : 1.1) *
                            std::sqrt(region.area() / cell / static_cast<double>(k)));
    }
  }
}

TEST(Loops, CloseARingRoadAndDoubleALane) {
  const Region road({Polygon{regular(40, 1), {regular(40, 0.99)}}});
  EXPECT_LT(PreparedProblem(road, {.survive = 1}).solve(60, by_strips()).radius,
            1.15 * 2 * std::numbers::pi / 60);
  // A cycle of K links spans all but a radius at each end.
  const Options options = {.effort = 0.05, .threads = 1};
  EXPECT_NEAR(PreparedProblem(Region{{0, 0}, {7, 0}}, {.survive = 1}).solve(10, options).radius, 1,
              1e-4);
}

TEST(Loops, AreImprovedInWindowsWhateverTheThreads) {
  for (const Siting& siting : strict_sitings()) {
    const Region region = ell();
    const PreparedProblem problem(region, siting);
    const double effort = 0.01 * (siting.backup + 1) * (siting.backup + 1);
    const Cover cover = problem.solve(60, {.effort = effort, .threads = 1});
    expect_to_hold(region, siting, cover);
    EXPECT_LT(cover.radius, problem.solve(60, by_strips()).radius);
    EXPECT_EQ(cover.centers, problem.solve(60, {.effort = effort, .threads = 3}).centers);
  }
}

TEST(Loops, TakeInGatewaysAndExistingSites) {
  const Region region = ell();
  for (Siting siting : strict_sitings()) {
    const Options options = {.effort = 0.02, .threads = 1};
    const double alone = PreparedProblem(region, siting).solve(20, options).radius;
    siting.gateways = {{{1, 1}}, {{9, 2}}};
    siting.existing = {{{2, 7}}, {{5, 2}}, {{2, 4}}, {{90, 90}}};
    const Cover cover = PreparedProblem(region, siting).solve(20, options);
    expect_to_hold(region, siting, cover);
    EXPECT_THAT(cover.unused, testing::ElementsAre(5));
    EXPECT_LT(cover.radius, alone);
  }
}

TEST(Spokes, BringEveryCenterWithinTheHopsAtLittleCost) {
  const Region region = ell();
  for (Siting siting : {Siting{}, Siting{.survive = 1}, Siting{.backup = 1}}) {
    siting.gateways = {{{1, 8}}, {{3, 6}}};
    const double free =
        solve(region, 1000 / (siting.backup + 1), by_strips(siting.backup + 1)).radius;
    // The way to (10, 0) is 9.3 long, and no pattern's own rows take it so directly.
    siting.max_hops = static_cast<std::uint32_t>(1.1 * 9.3 / free);
    const Cover cover = PreparedProblem(region, siting).solve(1000, by_strips());
    expect_to_hold(region, siting, cover);
    EXPECT_EQ(cover.centers.size(), 1002U);
    EXPECT_THAT(cover.hops, testing::Each(testing::Le(*siting.max_hops)));
    EXPECT_LT(cover.radius, 1.15 * free);
  }
}

// The link between the two triangles is longer than their sides by less than the slack.
TEST(Loops, SurviveApartBesideALinkThatWouldJoinThem) {
  const Region yard({{0, 0}, {3.5, 0}, {3.5, 0.5}, {0, 0.5}});
  const std::vector<Point> centers = {{0, 0},         {1, 0}, {0.5, 0.5},
                                      {2 + 1e-14, 0}, {3, 0}, {2.5, 0.5}};
  const Verdict verdict = PreparedProblem(yard, {.networks = 2, .survive = 1}).verify(centers, 1);
  EXPECT_TRUE(verdict.ok());
  EXPECT_EQ(verdict.group_count, 2U);
  EXPECT_EQ(verdict.analysis.spare_links.size(), 2U);
}

TEST(Loops, ReachARadiusWithFewDisks) {
  const Region region = unit_square();
  for (const Siting& siting : strict_sitings()) {
    const PreparedProblem problem(region, siting);
    const Options options = {.effort = 0.02, .threads = 1};
    EXPECT_EQ(problem.fewest_disks(0.75, options).centers.size(), siting.backup + 1);
    const double radius = 1.03 * problem.solve(24, options).radius;
    const Cover cover = problem.fewest_disks(radius, options);
    expect_to_hold(region, siting, cover);
    EXPECT_LE(cover.radius, radius);
    EXPECT_LE(cover.centers.size(), 24U);
  }
}

}  // namespace
}  // namespace cdcp::test
