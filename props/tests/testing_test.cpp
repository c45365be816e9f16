// cdcp::testing, as a user's tests call it.
#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <set>

#include "cdcp/testing.hpp"
#include "cdcp/testing/boost.hpp"
#include "fuzzing.hpp"

namespace cdcp::testing {
namespace {

namespace fs = std::filesystem;

Answer by_strips(const Case& given) {
  const Options options{.method = Method::strips,
                        .link_ratio = given.link_ratio,
                        .threads = 1,
                        .siting = given.siting};
  const auto run = [&](const auto& region) {
    return given.radius ? fewest_disks(region, *given.radius, options)
                        : solve(region, given.k, options);
  };
  const Cover cover = given.lonlat ? run(*given.lonlat) : run(given.region);
  return {
      cover.radius,
      {cover.centers.begin() + static_cast<std::ptrdiff_t>(cover.existing), cover.centers.end()},
      cover.min_disks.value_or(0),
      cover.unused};
}

class Testing : public ::testing::Test {
 protected:
  ~Testing() override { fs::remove_all(folder); }

  // The one property that fails, if any.
  std::string failing(const Solver& solver) {
    result = check(solver, settings);
    return result.ok() ? "" : result.failures[0].property;
  }

  fs::path folder = fs::temp_directory_path() / ("cdcp-testing-" + std::to_string(getpid()));
  Settings settings{
      .cases = 30, .max_k = 8, .jobs = 1, .timeout = 60, .output = folder / "props.json"};
  Result result;
};

TEST_F(Testing, AWrongAnswerIsShrunkSavedAndReplayed) {
  EXPECT_EQ(failing(by_strips), "");
  EXPECT_EQ(result.cases, 30U);
  const auto wrong = [](const Case& given) {
    Answer answer = by_strips(given);
    if (given.k >= 3) answer.centers.push_back(answer.centers[0]);
    return answer;
  };
  ASSERT_EQ(failing(wrong), "count");
  EXPECT_EQ(result.failures[0].message, "there are 4 centers, not 3");
  settings.replay = result.failures[0].folder;
  for (const char* file : {"region.wkt", "case.json", "answer.json", "picture.svg"})
    EXPECT_TRUE(fs::exists(settings.replay / file)) << file;
  EXPECT_EQ(failing(wrong), "count");
  EXPECT_EQ(failing(by_strips), "");
}

TEST_F(Testing, NoMisbehaviourEscapesOrPasses) {
  settings.shrink_seconds = 0;
  EXPECT_EQ(failing([](const Case&) -> Answer { throw 7; }), "no-crash");
  EXPECT_EQ(failing([](const Case&) -> Answer { _exit(0); }), "no-crash");
  EXPECT_EQ(failing([](const Case&) -> Answer {
              std::fputs("out of cheese\n", stderr);
              std::abort();
            }),
            "no-crash");
  EXPECT_TRUE(result.failures.at(0).message.ends_with("out of cheese"));
  EXPECT_TRUE(fs::exists(result.failures.at(0).folder / "stderr.txt"));
  EXPECT_EQ(failing([](const Case&) { return Answer{NAN, {{0, 0}}}; }), "output");
  EXPECT_EQ(failing([](const Case&) { return Answer{}; }), "count");
  settings.timeout = 0.05;
  EXPECT_EQ(failing([](const Case&) { return Answer{static_cast<double>(pause())}; }), "no-hang");
  settings.cases = 0;
  EXPECT_THROW(failing(by_strips), std::invalid_argument);
}

TEST_F(Testing, SitedAndLonlatCasesComeOnRequest) {
  settings.shrink_seconds = 0;
  const auto timid = [](const Case& given) {
    Answer answer = by_strips(given);
    answer.radius *= 0.99;
    return answer;
  };
  for (const auto& [siting, crs] :
       {std::pair{true, Crs::planar}, {false, Crs::lonlat}, {true, Crs::lonlat}}) {
    settings.siting = siting;
    settings.crs = crs;
    settings.cases = crs == Crs::planar ? 60 : 6;
    EXPECT_EQ(failing(by_strips), "");
    EXPECT_NE(failing(timid), "");
    EXPECT_NE(failing([](const Case& given) { return by_strips({given.region, given.k}); }), "");
  }
}

TEST_F(Testing, CasesShrinkAsGeometry) {
  const auto fails = [](const Case& given) {
    return given.k >= 5 && given.region.vertex_count() >= 5;
  };
  int shrunk = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const auto tree = cases({.max_k = 50})(rc::Random(seed), 100);
    if (!fails(tree.value())) continue;
    const Case least = rc::shrinkable::findLocalMin(tree, fails).first;
    EXPECT_EQ(least.k, 5U);
    EXPECT_EQ(least.region.vertex_count(), 5U) << least;
    EXPECT_TRUE(least.region.is_convex());
    ++shrunk;
  }
  EXPECT_GE(shrunk, 3);
  const auto any =
      rc::shrinkable::findLocalMin(regions()(rc::Random(), 0), [](auto&) { return true; });
  EXPECT_EQ(rc::toString(any.first), "POLYGON ((0 0, 1 0, 0 1, 0 0))");
}

TEST_F(Testing, BoostPolygonsKeepEveryVertex) {
  const Region square(Polygon{{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, {{{1, 1}, {2, 1}, {1, 2}}}});
  const BoostPolygon polygon = to_boost(square).at(0);
  ASSERT_EQ(polygon.outer().size(), 5U);
  EXPECT_EQ(polygon.outer()[1].y(), 4);  // clockwise
  EXPECT_EQ(from_boost(polygon).area(), 15.5);
  EXPECT_EQ(from_boost(polygon.outer()).area(), 16);
  const auto places = [](const Region& region) {
    std::multiset<std::pair<double, double>> all;
    for (const Point p : generators::vertices(region.parts())) all.emplace(p.x, p.y);
    return all;
  };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Region region = regions({.non_convex = true})(rc::Random(seed), 100).value();
    EXPECT_EQ(places(from_boost(to_boost(region))), places(region));
  }
}

TEST_F(Testing, FuzzedCasesAreOnesThatASoundSolverPasses) {
  const props::Scope scope{.outside = true, .max_k = 12, .link_ratio = 1};
  props::Mutator mutator(scope);
  generators::Random random(1);
  int dented = 0;
  int thin = 0;
  for (int i = 0; i < 3000; ++i) {
    const std::optional<props::Case> input = decode_case(mutator.next(random), scope);
    if (!input) continue;
    const Case given{Region(input->region), input->k};
    EXPECT_TRUE(judge(given, by_strips(given)).empty()) << given;
    dented += given.region.is_convex() ? 0 : 1;
    thin += given.region.area() < 1e-6 * std::pow(given.region.diameter(), 2) ? 1 : 0;
  }
  EXPECT_GT(dented, 50);
  EXPECT_GT(thin, 25);
}

}  // namespace
}  // namespace cdcp::testing
