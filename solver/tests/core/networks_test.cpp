// Rules of the network, prepared problems, and the remedies of refusals.
#include <gmock/gmock.h>

#include "cdcp/prepared.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

const Options quickly = {.effort = 0.02, .threads = 1};
const Region lane{{0, 0}, {2, 0}};

TEST(NeedGateways, RelaysLeadToAGatewayThatWouldBeLeftOut) {
  Siting siting = {.gateways = {{{6, 0}}}, .allowed = {.anywhere = true}};
  const Cover apart = PreparedProblem(lane, siting).fewest_disks(1, quickly);
  EXPECT_THAT(apart.unused, testing::ElementsAre(0));
  EXPECT_THAT(apart.hops, testing::ElementsAre(no_gateway));

  siting.need_gateways = true;
  const PreparedProblem problem(lane, siting);
  EXPECT_FALSE(problem.verify(apart.centers, 1).connected);
  const Cover joined = problem.fewest_disks(1.01, quickly);
  EXPECT_THAT(joined.hops, testing::UnorderedElementsAre(0, 1, 2, 3, 4, 5));
  EXPECT_EQ(joined.min_disks, 5U);
  EXPECT_TRUE(refuses("--gateways", [] { return PreparedProblem(lane, {.need_gateways = true}); }));
}

TEST(NeedGateways, LinksTakeTheFewestHopsAndNotTheShortestTree) {
  const Siting siting = {.existing = {{{0.5, 0}}, {{1, 0}}, {{1.5, 0}}}, .gateways = {{{0, 0}}}};
  const Region yard{{0, 0}, {2.5, 0}};
  const Cover cover = PreparedProblem(yard, siting).solve(0, quickly);
  EXPECT_EQ(cover.radius, 1);
  EXPECT_THAT(cover.hops, testing::ElementsAre(0, 1, 1, 2));
  EXPECT_THAT(cover.links, testing::Contains(Link{2, 0}));
}

TEST(PreparedProblem, GivesWhatTheFreeFunctionsGive) {
  Options options = quickly;
  options.siting = {.existing = {{{1, 1}}}, .avoid = {{{{2, 2}, {9, 2}, {2, 8}}}}};
  const PreparedProblem problem(ell(), options.siting);
  for (const std::size_t k : {6, 3, 6}) {
    const Cover cover = problem.solve(k, quickly);
    EXPECT_EQ(cover, solve(ell(), k, options));
    EXPECT_EQ(problem.verify(cover), verify(ell(), cover));
  }
  options.siting.avoid.clear();
  EXPECT_TRUE(refuses("prepared with", [&] { return problem.solve(3, options); }));
}

TEST(Remedy, IsDataThatWorks) {
  const Region islands = wkt("MULTIPOLYGON (((0 0,1 0,1 1,0 1,0 0)), ((9 0,10 0,10 1,9 1,9 0)))");
  InputError::Remedy remedy;
  try {
    (void)fewest_disks(islands, 2, quickly);
  } catch (const InputError& error) {
    remedy = error.remedy();
  }
  EXPECT_EQ(remedy.networks, 2U);
  EXPECT_NEAR(remedy.radius.value_or(0), 8, 0.01);
  EXPECT_NO_THROW((void)fewest_disks(islands, remedy.radius.value_or(0), quickly));
}

}  // namespace
}  // namespace cdcp::test
