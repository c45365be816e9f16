// Certificates: the bounds behind them against every choice of sites, and their check.
#include <gmock/gmock.h>

#include <bit>
#include <random>

#include "cdcp/prepared.hpp"
#include "certify/disk_runs.hpp"
#include "certify/layer_bound.hpp"
#include "certify/patch_graph.hpp"
#include "certify/proof.hpp"
#include "certify/share_bound.hpp"
#include "certify/witness_bound.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

using namespace detail;
using Outcome = ProofCheck::Status;

Ring scattered(std::mt19937& random, std::size_t count, Point box, double step = 0.125) {
  Ring points;
  const auto along = [&](double length) {
    return step * static_cast<double>(random() % static_cast<unsigned>(length / step + 1));
  };
  while (points.size() < count) {
    const Point p = {along(box.x), along(box.y)};
    if (std::find(points.begin(), points.end(), p) == points.end()) points.push_back(p);
  }
  return points;
}

std::vector<Site> as_sites(const Ring& places) {
  std::vector<Site> sites;
  for (const Point p : places) sites.push_back({p});
  return sites;
}

// A few points to cover from nine allowed ones at radius 1, on a grid where ties are common.
struct Hamlet {
  Hamlet(unsigned seed, std::optional<double> share) {
    std::mt19937 random(seed);
    const Point box = {3, 1};
    allowed = scattered(random, 9, box);
    homes = scattered(random, 7, box);
    link_ratio = std::array{0.75, 1.0, 1.25}[random() % 3];
    siting = {.existing = as_sites(scattered(random, random() % 3, box)),
              .gateways = as_sites(scattered(random, random() % 3, box)),
              .allowed = {.points = as_sites(allowed)},
              .survive = random() % 4 == 0 ? 1U : 0U,
              .backup = random() % 4 == 0 ? 1U : 0U,
              .share = share};
    if (!siting.gateways.empty()) siting.need_gateways = random() % 2 == 0;
    if (!siting.gateways.empty() && random() % 3 == 0) siting.max_hops = 2;
    if (siting.survive == 0 && siting.gateways.empty() && seed % 2 == 0 && share)
      siting.networks = any_networks;
    for (std::size_t i = 0; share && i < homes.size(); ++i)
      siting.weights.push_back(static_cast<double>(1 + random() % 9) / (seed % 3 == 0 ? 7 : 1));
  }

  // Calls visit(count, verdict) for each choice whose links are right.
  template <class Visit>
  void try_all(const PreparedProblem& problem, int most, Visit visit) const {
    for (unsigned set = siting.sites_in_use({}).empty() ? 1 : 0; set < 1U << 9U; ++set) {
      if (std::popcount(set) > most) continue;
      Ring centers;
      for (unsigned i = 0; i < 9; ++i) centers.insert(centers.end(), set >> i & 1U, allowed[i]);
      const Verdict verdict = problem.verify(centers, 1.0, link_ratio, 1);
      if (verdict.connected) visit(centers.size(), verdict);
    }
  }

  Ring allowed;
  Ring homes;
  double link_ratio;
  Siting siting;
};

// What is proven of radius 1, by a prover that takes `enough` for the count that was reached.
Cover counted(const PreparedProblem& problem, double link_ratio, std::size_t enough) {
  const Model& model = Model::of(problem);
  Bounds bounds(model.problem(0, link_ratio, 1));
  Cover cover = {.radius = 1,
                 .link_ratio = link_ratio,
                 .min_disks = bounds.problem().fixed.empty() ? 1 : 0,
                 .problem = model.digest(link_ratio, true),
                 .budget = enough,
                 .count_radius = 1};
  prove_count(bounds, enough, model.shape().frame().to_local(1.0), {0.2}, cover);
  return cover;
}

TEST(Proofs, OfACountNeverBeatTheBestChoice) {
  std::map<std::string, int> exact;
  for (unsigned seed = 0; seed < 90; ++seed) {
    const Hamlet hamlet(seed, seed % 3 == 0 ? std::optional(0.8) : std::nullopt);
    const PreparedProblem problem(Region::of_points(hamlet.homes), hamlet.siting);
    std::size_t fewest = 99;
    hamlet.try_all(problem, 6, [&](std::size_t count, const Verdict& verdict) {
      if (verdict.covered) fewest = std::min(fewest, count);
    });
    if (fewest == 99) continue;
    Cover cover = counted(problem, hamlet.link_ratio, fewest + 3);
    ASSERT_LE(cover.min_disks, fewest) << seed;
    ASSERT_EQ(problem.check_proofs(cover).status, Outcome::holds) << seed;
    exact[cover.count_bound] += cover.min_disks == fewest ? 1 : 0;
    cover.min_disks = fewest + 1;
    ASSERT_EQ(problem.check_proofs(cover).status, Outcome::fails) << seed;
    if (fewest == 0) continue;
    Bounds bounds(Model::of(problem).problem(0, hamlet.link_ratio, 1));
    cover.min_disks.reset();
    prove_radius(bounds, fewest, bounds.problem().shape.frame().to_local(1.3), {0.2}, cover);
    ASSERT_LE(cover.lower_bound, 1) << seed;
    ASSERT_EQ(problem.check_proofs(cover).status, Outcome::holds) << seed;
  }
  for (const char* kind : {"separators", "witnesses", "multipliers"})
    EXPECT_GE(exact[kind], 4) << kind;
}

Cover shared(const PreparedProblem& problem, std::size_t k, double radius, double link_ratio,
             double reached) {
  const Model& model = Model::of(problem);
  Cover cover = {
      .radius = radius, .link_ratio = link_ratio, .analysis = {.covered_share = reached}};
  prove_share(model, k, model.shape().frame().to_local(radius), {0.2}, cover);
  return cover;
}

TEST(Proofs, OfAShareNeverBeatTheBestChoice) {
  int exact = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Hamlet hamlet(seed, 0);
    const PreparedProblem problem(Region::of_points(hamlet.homes), hamlet.siting);
    const int k = 1 + static_cast<int>(seed / 2 % 2);
    double most = 0;
    hamlet.try_all(problem, k, [&](std::size_t /*count*/, const Verdict& verdict) {
      most = std::max(most, verdict.analysis.covered_share.value());
    });
    Cover cover = shared(problem, k, 1, hamlet.link_ratio, 0.9 * most);
    ASSERT_GE(cover.share_bound, most - 1e-15) << seed;
    ASSERT_EQ(problem.check_proofs(cover).status, Outcome::holds) << seed;
    exact += most < 1 && cover.share_bound < most + 0.01 ? 1 : 0;
    cover.share_bound = most - 1e-6;
    ASSERT_EQ(problem.check_proofs(cover).status, Outcome::fails) << seed;
  }
  EXPECT_GE(exact, 10);
}

TEST(Proofs, OfAShareHoldWhereSitesStandAnywhere) {
  const Siting siting = {.networks = any_networks, .allowed = {.anywhere = true}, .share = 0};
  // Rows of 5, 4, 3 and 2 points, each as long as a disk is wide.
  Ring rows;
  for (int row = 2; row <= 5; ++row) {
    for (int i = 0; i < row; ++i) rows.push_back({2.0 * i / (row - 1), 5.0 * row});
  }
  const PreparedProblem few(Region::of_points(rows), siting);
  EXPECT_EQ(shared(few, 2, 1, 1, 0.5).share_bound, 9.0 / 14);
  EXPECT_EQ(shared(few, 2, 0.99, 1, 0.4).share_bound, 7.0 / 14);
  // Too crowded for a sweep.
  std::mt19937 random(1);
  const Ring crowd = scattered(random, 4000, {4, 4}, 0x1p-10);
  const PreparedProblem many(Region::of_points(crowd), siting);
  const double reached = many.verify(Ring{{2, 2}}, 1.0).analysis.covered_share.value();
  const Cover cover = shared(many, 1, 1, 1, reached);
  EXPECT_GE(cover.share_bound, reached);
  EXPECT_LE(cover.share_bound, 1.15 * reached);
  EXPECT_EQ(many.check_proofs(cover).status, Outcome::holds);
}

TEST(Proofs, OfAShareOfAnAreaCountLinksAndBackup) {
  const auto bound = [](const Siting& siting) {
    const PreparedProblem problem(unit_square(), siting);
    const Cover cover = shared(problem, 2, 0.1, 1, 0.01);
    EXPECT_EQ(problem.check_proofs(cover).status, Outcome::holds);
    return cover.share_bound.value() / (0.01 * std::numbers::pi);
  };
  EXPECT_NEAR(bound({.networks = any_networks, .share = 0}), 2, 1e-6);
  EXPECT_NEAR(bound({.share = 0}), 4.0 / 3 + std::sqrt(0.75) / std::numbers::pi, 1e-6);
  EXPECT_NEAR(bound({.backup = 1, .share = 0}), 1, 1e-6);
}

TEST(DiskRuns, HoldJustThePointsOfEachDisk) {
  std::mt19937 random(3);
  const Ring points = scattered(random, 300, {5, 5});
  const Ring centers = scattered(random, 40, {6, 6});
  const std::vector<std::uint64_t> ones(points.size(), 1);
  for (const double reach : {1e-9, 0.3, 1.2501, 9.0}) {
    const DiskRuns disks(points, centers, reach);
    const std::vector<std::uint64_t> loads = disks.loads(ones);
    for (std::uint32_t j = 0; j < centers.size(); ++j) {
      std::vector<std::uint32_t> within;
      for (const Point p : points) within.push_back(norm(p - centers[j]) <= reach ? 1 : 0);
      ASSERT_EQ(disks.depths(std::array{j}), within);
      ASSERT_EQ(loads[j], std::count(within.begin(), within.end(), 1U));
    }
  }
}

// The least number of patches, with patch 0, that are joined and next to all others.
int fewest_patches(const PatchGraph& graph) {
  const auto grown = [&](unsigned set) {
    unsigned more = set;
    for (const auto& [a, b] : graph.joins) more |= (set >> a & 1U) << b | (set >> b & 1U) << a;
    return more;
  };
  const unsigned all = (1U << graph.layers.size()) - 1;
  int fewest = std::popcount(all);
  for (unsigned set = 1; set < all; set += 2) {
    if (std::popcount(set) >= fewest || grown(set) != all) continue;
    unsigned joined = 1;
    while ((grown(joined) & set) != joined) joined = grown(joined) & set;
    if (joined == set) fewest = std::popcount(set);
  }
  return fewest;
}

TEST(Patches, NeverNeedMoreThanTheBestChoice) {
  std::mt19937 random(4);
  int exact = 0;
  for (int trial = 0; trial < 400; ++trial) {
    PatchGraph graph = {{0}, {}};
    for (std::uint32_t begin = 0, end = 1, layer = 1; end < 11; ++layer) {
      for (auto left = 1 + random() % 3; left > 0; --left) {
        const auto parent = begin + random() % (end - begin);
        for (std::uint32_t inner = begin; inner < end; ++inner) {
          if (inner == parent || random() % 6 == 0)
            graph.joins.emplace_back(graph.layers.size(), inner);
        }
        graph.layers.push_back(layer);
      }
      begin = std::exchange(end, static_cast<std::uint32_t>(graph.layers.size()));
    }
    const int needed = static_cast<int>(patches_with_a_center(graph));
    const int fewest = fewest_patches(graph);
    ASSERT_LE(needed, fewest) << trial;
    exact += needed == fewest ? 1 : 0;
  }
  EXPECT_GE(exact, 300);
}

TEST(Patches, CountBothSidesOfALoop) {
  const Region loop = Region::of_lines({{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}});
  const std::size_t needed =
      disks_needed(Problem(Shape::of(loop), 1, 1, 1), Layering{{0, 0}, 40}, 0.05);
  // A chain a radius apart along the 4 of length may leave one center out.
  EXPECT_LE(needed, 79U);
  EXPECT_GE(needed, 68U);
}

// Two homes 6 apart, and a ladder of allowed points between them.
class Ladder : public testing::Test {
 protected:
  static PreparedProblem prepared(Siting siting) {
    for (int x = 0; x <= 6; ++x)
      siting.allowed.points.insert(siting.allowed.points.end(), {{{x * 1.0, 0}}, {{x * 1.0, 0.2}}});
    return PreparedProblem(Region::of_points(Ring{{0, 0.1}, {6, 0.1}}), siting);
  }
};

TEST_F(Ladder, NeedsEachRungAndBothRailsToSurvive) {
  const auto least = [](const Siting& siting) {
    return counted(prepared(siting), 1.1, 20).min_disks;
  };
  EXPECT_EQ(least({}), 7U);
  EXPECT_EQ(least({.networks = 2}), 2U);
  EXPECT_EQ(least({.existing = {{{3, 0.1}}}}), 6U);
  EXPECT_EQ(least({.gateways = {{{1, 0.1}}, {{5, 0.1}}}}), 0U);
  EXPECT_EQ(least({.gateways = {{{2, 0.1}}, {{4, 0.1}}}}), 4U);
  EXPECT_EQ(least({.survive = 1}), 12U);
  EXPECT_EQ(least({.backup = 1}), 9U);
  EXPECT_EQ(least({.survive = 1, .backup = 1}), 14U);
}

TEST_F(Ladder, RefusesRowsThatAreNone) {
  const PreparedProblem problem = prepared({});
  const Cover cover = counted(problem, 1.1, 20);
  const auto reason = [&](const auto& tamper) {
    Cover claims = cover;
    tamper(claims.count_certificate);
    const ProofCheck check = problem.check_proofs(claims);
    EXPECT_EQ(check.status, Outcome::fails);
    return check.reason;
  };
  using testing::HasSubstr;
  EXPECT_THAT(reason([](Certificate& c) { c.separators[0].sites.pop_back(); }), HasSubstr("part"));
  EXPECT_THAT(reason([](Certificate& c) { c.separators[0].from = c.separators[0].to; }),
              HasSubstr("part"));
  EXPECT_THAT(reason([](Certificate& c) { c.separators[0].sites[0].y = 3; }), HasSubstr("allowed"));
  EXPECT_THAT(reason([](Certificate& c) { c.separators[0].from.reset(); }), HasSubstr("gateways"));
  EXPECT_THAT(reason([](Certificate& c) { c.separators[0].to.x += 0.01; }), HasSubstr("outside"));
  EXPECT_THAT(reason([](Certificate& c) { c.separators.clear(); }), HasSubstr("only 2"));
  EXPECT_THAT(reason([](Certificate& c) { c.unit = 0; }), HasSubstr("only 0"));
  EXPECT_THAT(reason([](Certificate& c) { c.radius = 0.9; }), HasSubstr("does not rule out"));
  Cover heavier = cover;
  heavier.min_disks = 8;
  for (Separator& separator : heavier.count_certificate.separators) separator.weight *= 3;
  EXPECT_EQ(problem.check_proofs(heavier).status, Outcome::fails);
}

class Claims : public testing::Test {
 protected:
  template <class Tamper>
  Outcome after(Tamper tamper) const {
    Cover claims = cover_;
    tamper(claims);
    return problem_.check_proofs(claims).status;
  }

  const PreparedProblem problem_{ell()};
  const Cover cover_ = problem_.fewest_disks(2.6, {.link_ratio = 2, .effort = 0.2, .threads = 1});
};

TEST_F(Claims, FailOnceTheyAreOverstated) {
  ASSERT_EQ(cover_.bound, "witnesses");
  ASSERT_EQ(cover_.count_bound, "witnesses");
  EXPECT_EQ(after([](Cover& /*unchanged*/) {}), Outcome::holds);
  EXPECT_EQ(after([](Cover& c) { c.lower_bound *= 0.9; }), Outcome::holds);
  const std::vector<void (*)(Cover&)> forgeries = {
      [](Cover& c) { c.lower_bound *= 1 + 1e-9; },
      [](Cover& c) { c.lower_bound = std::nan(""); },
      [](Cover& c) { c.lower_bound = c.certificate.radius = 1.01 * c.radius; },
      [](Cover& c) { c.certificate.radius = infinity; },
      [](Cover& c) {
        c.certificate.witnesses.push_back({{9, 9}, 1});
      },
      [](Cover& c) { c.certificate.witnesses[0].place.x = std::nan(""); },
      [](Cover& c) { c.bound = "area"; },
      [](Cover& c) { c.bound = "separators"; },
      [](Cover& c) { c.bound = "multipliers"; },
      [](Cover& c) { c.budget += 2; },
      [](Cover& c) { c.budget = 0; },
      [](Cover& c) { c.min_disks = c.budget + 1; },
      [](Cover& c) { c.count_radius *= 1.5; },
      [](Cover& c) { c.count_bound = "measured"; },
      [](Cover& c) { c.count_bound = "none"; },
      [](Cover& c) { c.min_disks = c.budget + 1, c.count_bound = "branching"; },
      [](Cover& c) { c.min_disks = c.budget + 1, c.count_bound = "area", c.count_radius = 0.1; },
      [](Cover& c) { c.share_bound = 0.99, c.share_argument = "area"; }};
  for (std::size_t i = 0; i < forgeries.size(); ++i)
    EXPECT_EQ(after(forgeries[i]), Outcome::fails) << i;
}

TEST_F(Claims, AreNotCheckedWithoutTheirOwnProof) {
  const std::vector<void (*)(Cover&)> changes = {
      [](Cover& c) { c.problem = 0; },
      [](Cover& c) { c.link_ratio = 1; },
      [](Cover& c) { c.count_bound = "branching"; },
      [](Cover& c) { c.bound = "faith"; },
      [](Cover& c) { c.budget -= 1; },
      [](Cover& c) {
        c.bound = "layers";
        c.certificate = {.layering = {{0, 0}, 48}, .radius = 1e-4};
      }};
  for (std::size_t i = 0; i < changes.size(); ++i)
    EXPECT_EQ(after(changes[i]), Outcome::not_checked) << i;
}

TEST(Proofs, ByWitnessesCountBackupAndNoShare) {
  const auto needed = [](Siting siting) {
    siting.allowed.anywhere = true;
    const PreparedProblem problem(unit_square(), siting);
    const std::vector<Witness> corners = {{{0, 0}, 1}, {{1, 1}, 1}};
    return disks_needed(Model::of(problem).problem(1, 1, 1), corners, 0.5);
  };
  EXPECT_EQ(needed({.backup = 2}), 6U);
  EXPECT_EQ(needed({.existing = {{{0, 0}}, {{0, 0.1}}}, .backup = 2}), 4U);
  EXPECT_EQ(needed({.existing = {{{0, 0}}, {{0, 0.1}}}, .backup = 1}), 2U);
  EXPECT_EQ(needed({.share = 0.9}), 0U);
}

TEST(Proofs, OfLoopsAndHopsMeetTheOptimaOfASegment) {
  const Region segment(Line{{0, 0}, {12, 0}});
  // Two sites at each of 1, 2, … 11, but for one at either end.
  EXPECT_NEAR(lower_bound(segment, 20, 1, {.survive = 1}), 1, 1e-12);
  EXPECT_NEAR(lower_bound(segment, 20, 1, {.gateways = {{{0, 0}}}, .max_hops = 3}), 3, 1e-9);
}

}  // namespace
}  // namespace cdcp::test
