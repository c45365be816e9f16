// Method::exact, against verify() on every choice of a few allowed points.
#include <bit>
#include <random>

#include "cdcp/prepared.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

constexpr unsigned villages = 40;
constexpr double never = HUGE_VAL;

Options exactly(bool starts_from_search, double link_ratio = 1) {
  return {.method = Method::exact,
          .link_ratio = link_ratio,
          .effort = 0.001,
          .threads = 1,
          .starts_from_search = starts_from_search};
}

// A small problem with any mix of options. Half are on a grid, where lengths tie.
class Village {
 public:
  Village(unsigned seed, bool seeks_share) : random_(seed), on_grid_(seed % 2 == 0) {
    const unsigned kind = seeks_share ? 0 : below(5);
    const bool on_earth = below(4) == 0;
    scale_ = on_earth ? 0.01 : 1;
    origin_ = on_earth ? Point{8, 20} : Point{};
    radius = (on_grid_ ? 2 + below(2) : 1.6 + 0.15 * below(10)) * (on_earth ? 1100 : 1);
    link_ratio = std::array{0.7, 1.0, 1.0, 1.5}[below(4)];
    k = 1 + below(4);
    while (siting_.allowed.points.size() < 8) {
      if (const Site site = {place()}; std::count(sites().begin(), sites().end(), site) == 0)
        siting_.allowed.points.push_back(site);
    }
    for (unsigned i = below(2) * below(4); i > 0; --i) siting_.existing.push_back({place()});
    for (unsigned i = below(2) * below(4); i > 0; --i) siting_.gateways.push_back({place()});
    siting_.networks = std::array<std::size_t, 5>{1, 1, 1, 2, any_networks}[below(5)];
    siting_.backup = below(3) == 0 ? 1 + below(4) / 3 : 0;
    siting_.survive = siting_.networks != any_networks && below(3) == 0 ? 1 : 0;
    siting_.need_gateways = !siting_.gateways.empty() && below(3) == 0;
    if (!siting_.gateways.empty() && below(3) == 0) siting_.max_hops = 1 + below(3);
    std::vector<Point> homes;
    while (homes.size() < 10) {
      if (const Point p = place(); std::count(homes.begin(), homes.end(), p) == 0)
        homes.push_back(p);
    }
    if (seeks_share || (kind < 3 && below(3) == 0)) {
      siting_.share = 0.5 + 0.1 * below(5);
      const double step = below(2) == 0 ? 1 : 0.37;
      for (std::size_t i = 0; i < homes.size(); ++i)
        siting_.weights.push_back(step * (below(9) + (i == 0 ? 1 : 0)));
    }
    const Ring ell = {at(1, 1), at(5, 1), at(5, 2), at(3, 2), at(3, 4), at(1, 4)};
    const std::vector<Line> road = {{homes[0], homes[1], homes[2]}};
    const auto prepare = [&]<class Kind>(const Kind* /*kind*/) {
      problem.emplace(kind < 3    ? Kind::of_points(homes)
                      : kind == 3 ? Kind::of_lines(road)
                                  : Kind(std::vector<Polygon>{{ell}}),
                      siting_);
    };
    on_earth ? prepare(static_cast<GeoRegion*>(nullptr)) : prepare(static_cast<Region*>(nullptr));
  }

  // The least figure over every choice of up to `most` allowed points.
  template <class Figure>
  double least(std::size_t most, Figure figure) const {
    double best = never;
    const bool may_be_none = !siting_.existing.empty() || !siting_.gateways.empty();
    for (unsigned set = may_be_none ? 0 : 1; set < 1U << sites().size(); ++set) {
      std::vector<Point> centers;
      for (std::size_t i = 0; i < sites().size(); ++i) {
        if ((set >> i & 1U) != 0) centers.push_back(sites()[i].place);
      }
      if (centers.size() <= most) best = std::min(best, figure(centers, best));
    }
    return best;
  }

  [[nodiscard]] Verdict verify(const std::vector<Point>& centers, std::optional<double> at,
                               double ratio) const {
    Verdict verdict = problem->verify(centers, at, ratio, 1);
    is_sure = is_sure && verdict.best_choice;
    return verdict;
  }

  // False once verify() has not tried every choice of existing sites, and may have missed the best.
  mutable bool is_sure = true;
  double radius, link_ratio;
  std::size_t k;
  std::optional<PreparedProblem> problem;

 private:
  [[nodiscard]] const std::vector<Site>& sites() const { return siting_.allowed.points; }
  unsigned below(unsigned count) { return random_() % count; }
  [[nodiscard]] Point at(double x, double y) const {
    return {origin_.x + scale_ * x, origin_.y + scale_ * y};
  }
  Point place() {
    const double x = on_grid_ ? below(7) : below(6000) / 1000.0;
    return at(x, on_grid_ ? below(5) : below(4500) / 1000.0);
  }

  std::mt19937 random_;
  bool on_grid_;
  double scale_;
  Point origin_;
  Siting siting_;
};

class Exact : public testing::Test {
 protected:
  void SetUp() override {
    if (!has_exact()) GTEST_SKIP() << "this build has no GLPK";
  }
};

TEST_F(Exact, FindsAndProvesTheFewestSites) {
  unsigned solved = 0;
  for (unsigned seed = 0; seed < 2 * villages; ++seed) {
    SCOPED_TRACE(seed);
    const Village village(seed, false);
    const PreparedProblem& problem = *village.problem;
    const double fewest = village.least(8, [&](const std::vector<Point>& centers, double best) {
      const auto count = static_cast<double>(centers.size());
      return count < best && village.verify(centers, village.radius, village.link_ratio).ok()
                 ? count
                 : never;
    });
    if (fewest == never) continue;
    ++solved;
    for (const bool from_search : {false, true}) {
      const Cover cover =
          problem.fewest_disks(village.radius, exactly(from_search, village.link_ratio));
      EXPECT_TRUE(problem.verify(cover).ok());
      EXPECT_LE(cover.radius, village.radius);
      const auto count = static_cast<double>(cover.centers.size() - cover.existing);
      EXPECT_TRUE(count == fewest || (count < fewest && !village.is_sure)) << count;
      EXPECT_EQ(cover.min_disks, count);
    }
  }
  EXPECT_GT(solved, villages / 2);
}

TEST_F(Exact, FindsAndProvesTheLeastRadius) {
  unsigned proven = 0;
  for (unsigned seed = 0; seed < villages; ++seed) {
    SCOPED_TRACE(seed);
    const Village village(seed, false);
    const PreparedProblem& problem = *village.problem;
    const double least = village.least(village.k, [&](const std::vector<Point>& centers, double) {
      return village.verify(centers, std::nullopt, village.link_ratio).needed_radius;
    });
    if (least == never) continue;
    for (const bool from_search : {false, true}) {
      const Cover cover = problem.solve(village.k, exactly(from_search, village.link_ratio));
      EXPECT_TRUE(problem.verify(cover).ok());
      EXPECT_LE(cover.centers.size() - cover.existing, village.k);
      EXPECT_LE(cover.radius, least * (1 + 1e-6));
      EXPECT_TRUE(cover.radius >= least * (1 - 1e-6) || !village.is_sure) << cover.radius;
      EXPECT_LE(cover.lower_bound, least * (1 + 1e-9));
      EXPECT_TRUE(cover.optimal());
      proven += cover.bound == "branching" ? 1 : 0;
    }
  }
  EXPECT_GT(proven, villages / 2);
}

TEST_F(Exact, FindsAndProvesTheLargestShare) {
  unsigned partial = 0;
  for (unsigned seed = 0; seed < villages; ++seed) {
    SCOPED_TRACE(seed);
    const Village village(seed, true);
    const PreparedProblem& problem = *village.problem;
    const double radius = village.radius / 2;
    const double most = -village.least(village.k, [&](const std::vector<Point>& centers, double) {
      const Verdict verdict = village.verify(centers, radius, 2 * village.link_ratio);
      return verdict.connected ? -verdict.analysis.covered_share.value() : never;
    });
    if (most <= 0) continue;
    partial += most < 1 ? 1 : 0;
    for (const bool from_search : {false, true}) {
      const Cover cover =
          problem.most_covered(village.k, radius, exactly(from_search, 2 * village.link_ratio));
      EXPECT_TRUE(problem.verify(cover).ok());
      EXPECT_LE(cover.centers.size() - cover.existing, village.k);
      const double share = cover.analysis.covered_share.value();
      EXPECT_GE(share, most - 1e-12);
      EXPECT_TRUE(share <= most + 1e-12 || !village.is_sure) << share;
      EXPECT_GE(cover.share_bound.value(), most - 1e-12);
      EXPECT_TRUE(cover.optimal());
    }
  }
  EXPECT_GT(partial, villages / 2);
}

Siting lattice_of_sites(int side) {
  Siting siting;
  for (int i = 0; i < side * side; ++i) {
    const int row = i / side;
    siting.allowed.points.push_back({{(i % side + 0.5) / side, (row + 0.5) / side}});
  }
  return siting;
}

TEST_F(Exact, ALayoutThatOnlyTheSlackPassesIsNotRuledOut) {
  const Region ends = Region::of_points(std::vector<Point>{{0, 0}, {2, 0}});
  const PreparedProblem problem(
      ends, {.networks = any_networks, .allowed = {.points = {{{0, 0}}, {{1, 0}}, {{2, 0}}}}});
  const double radius = 1 - 0.9e-9;
  ASSERT_TRUE(problem.verify(std::vector<Point>{{1, 0}}, radius).ok());
  const Cover cover = problem.fewest_disks(radius, exactly(false));
  EXPECT_EQ(cover.centers.size(), 2U);
  EXPECT_EQ(cover.min_disks, 1U);
}

TEST_F(Exact, AStopKeepsTheAnswerAndTheBoundSoFar) {
  const PreparedProblem problem(unit_square(), lattice_of_sites(12));
  Options options = exactly(true);
  std::vector<double> fractions;
  options.progress = [&](const Progress& progress) { fractions.push_back(progress.fraction); };
  options.stop = [&] { return fractions.size() > 300; };
  const Cover cover = problem.fewest_disks(0.13, options);
  EXPECT_TRUE(cover.cut_short && !cover.optimal() && problem.verify(cover).ok());
  EXPECT_EQ(cover.count_bound, "branching");
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));

  options.stop = nullptr;
  options.progress = [calls = 0](const Progress&) mutable {
    if (++calls > 300) throw std::range_error("from the caller");
  };
  EXPECT_THROW((void)problem.fewest_disks(0.13, options), std::range_error);
}

TEST(ExactRefuses, WhatItCannotProve) {
  const auto refused = [](const char* words, const Region& region, const Siting& siting) {
    return refuses(words, [&] { return PreparedProblem(region, siting).solve(3, exactly(true)); });
  };
  EXPECT_TRUE(refused("--allowed", unit_square(), {}));
  EXPECT_TRUE(refused("at most 2000", unit_square(), lattice_of_sites(45)));
  Siting siting = lattice_of_sites(3);
  siting.share = 0.9;
  EXPECT_TRUE(refused("share of points only", unit_square(), siting));
  siting.allowed.lines = {{{0, 0}, {1, 1}}};
  EXPECT_TRUE(refused("no lines or polygons", unit_square(), siting));
}

}  // namespace
}  // namespace cdcp::test
