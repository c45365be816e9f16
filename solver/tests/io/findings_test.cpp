// What the writers make of an analysis and a certificate, and what the readers get back.
#include <gmock/gmock.h>

#include <limits>
#include <sstream>

#include "cdcp/io.hpp"

namespace cdcp {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const Region hamlet = Region::of_points(std::vector<Point>{{0, 0}, {3, 4}, {6, 8}, {40, 0}});

Cover budgeted() {
  return {.radius = 5,
          .centers = {{0, 0}, {3, 4}, {6, 8}},
          .links = {{0, 1}, {1, 2}},
          .siting = {.gateways = {{{0, 0}}},
                     .networks = any_networks,
                     .need_gateways = true,
                     .backup = 1,
                     .max_hops = 4,
                     .share = 0.8,
                     .weights = {10, 50, 20, 20}},
          .existing = 1,
          .hops = {0, 1, 2},
          .analysis = {.has_cut_sites = true,
                       .cut_sites = {1},
                       .worst_loss = Loss{1, 1, 20},
                       .covered_share = 0.8,
                       .covered_weight = 80,
                       .total_weight = 100,
                       .loads = {10, 50, 20},
                       .uncovered = {{40, 0}},
                       .gains = {50, 20}},
          .problem = 0xF0000000000000A1,
          .budget = 2,
          .share_bound = 0.90001,
          .share_argument = "prices"};
}

std::string spelt(Format format, const Cover& cover) {
  std::ostringstream out;
  write_cover(out, format, hamlet, cover, {.weight = "=souls"});
  return out.str();
}

TEST(Findings, AreSaidInWordsAndTables) {
  EXPECT_THAT(
      spelt(Format::text, budgeted()),
      AllOf(HasSubstr("80%: 80 of 100 by =souls (at most 90.01% is possible with 2 new sites)"),
            HasSubstr("losing site 1 cuts off 1 site, and loses 20 of the weight"),
            HasSubstr("up to 2 to a gateway"), Not(HasSubstr("lower bound"))));
  EXPECT_THAT(spelt(Format::csv, budgeted()),
              AllOf(HasSubstr(",name,link_length,hops,cut_site,gain,share,load,"),
                    HasSubstr(",new,,5,2,false,20,0.8,20,"), HasSubstr(",\"'=souls\"\n")));
}

TEST(Findings, OnlyAllIsAHundredPercent) {
  Cover cover = budgeted();
  cover.analysis.covered_share = 1 - 1e-15;
  EXPECT_THAT(spelt(Format::text, cover), HasSubstr("covered      99.99%"));
}

TEST(Findings, OfOtherCentersAreRefused) {
  Cover cover = budgeted();
  cover.analysis.spare_links = {{0, 3}};
  EXPECT_THROW(spelt(Format::svg, cover), InputError);
}

TEST(Terms, AreReadBackFromEveryFormat) {
  for (const Format format : {Format::json, Format::geojson, Format::csv}) {
    const Terms terms = read_shapes(spelt(format, budgeted()), Wanted::points).terms;
    EXPECT_TRUE(terms.need_gateways);
    EXPECT_EQ(terms.backup, 1U);
    EXPECT_EQ(terms.max_hops, 4U);
    EXPECT_EQ(terms.share, 0.8);
    EXPECT_EQ(terms.weight, "=souls");
  }
}

TEST(Certificates, AreReadBackBitForBit) {
  constexpr std::uint32_t most = std::numeric_limits<std::uint32_t>::max();
  Cover cover = budgeted();
  cover.lower_bound = 0.1 + 0.2;
  cover.bound = "layers";
  cover.certificate = {.widening = 1e-300, .layering = {{1.0 / 3, -2}, 7}, .radius = 0.3};
  cover.min_disks = 2;
  cover.count_radius = 5.000000000000001;
  cover.count_bound = "separators";
  cover.count_certificate = {
      .witnesses = {{{0.1, 1e99}, most}, {{3, 4}, 0}},
      .separators = {{{{1, 2}, {3, 4}}, Point{5, 6}, {7, 8}, 9}, {.to = {1, 1}, .weight = 1}},
      .unit = 65535};
  cover.share_certificate.multipliers = {0, 65535, 3, 4};
  const Cover read = read_shapes(spelt(Format::json, cover), Wanted::points).proofs.value();
  // Only the layout is not read.
  cover.centers.clear();
  cover.links.clear();
  cover.hops.clear();
  cover.existing = 0;
  cover.analysis = {};
  cover.siting = {.networks = any_networks};
  EXPECT_EQ(read, cover);
}

}  // namespace
}  // namespace cdcp
