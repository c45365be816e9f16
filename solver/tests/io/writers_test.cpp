// Worked examples of what the writers say. The properties check what they draw.
#include <gmock/gmock.h>

#include <sstream>

#include "cdcp/cdcp.hpp"
#include "io/write/writers.hpp"
#include "text/units.hpp"

namespace cdcp {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const Region yard({{0, 0}, {8, 0}, {8, 2}, {0, 2}});

// A gateway, a site in use, a site left out, and one new center on an allowed point.
Cover planned() {
  return {.radius = 2.0000004,
          .lower_bound = 1.6,
          .centers = {{1, 1}, {4, 1}, {7, 1}},
          .links = {{0, 1}, {2, 1}},
          .link_ratio = 1.5,
          .min_disks = 1,
          .bound = "area",
          .siting = {.existing = {{{90, 1}, "Far"}, {{4, 1}, "=A; +b"}},
                     .gateways = {{{1, 1}, "<Gate> & \"co\""}},
                     .allowed = {.points = {{{7, 1}, "Roof"}}}},
          .existing = 2,
          .unused = {1}};
}

std::string written(Format format, const Cover& cover, const Labels& labels = {}) {
  std::ostringstream out;
  write_cover(out, format, yard, cover, labels);
  return out.str();
}

std::string judged(Format format, const Ring& centers, double radius, const Labels& labels = {}) {
  std::ostringstream out;
  write_verdict(out, format, yard, centers, 1, verify(yard, centers, radius), labels);
  return out.str();
}

TEST(Writers, AnAnswerAsText) {
  EXPECT_THAT(
      written(Format::text, planned(), {.title = "Yard", .unit = "feet"}),
      AllOf(
          HasSubstr("region       Yard: convex, area 16\n"),
          HasSubstr("3: 1 gateway, 1 existing, 1 new (optimal: no layout has fewer than 1 new)\n"),
          HasSubstr("radius       2.00001 ft\n"), HasSubstr("link ratio   1.5\n"),
          HasSubstr("(Far), which no link reaches\n"),
          HasSubstr("1.6 ft (the radius is at most 1.250 times the optimum)\n"),
          HasSubstr("proven by    area\n"), HasSubstr("  1                  3  new       Roof\n")));
}

TEST(Writers, AnAnswerAsATable) {
  EXPECT_THAT(written(Format::csv, planned()),
              AllOf(HasSubstr("\n0,1,1,2.0000004,,1.5,,,1,gateway,\"<Gate> & \"\"co\"\"\""),
                    HasSubstr("\n1,4,1,2.0000004,0,1.5,,,1,existing,\"'=A; '+b\""),
                    HasSubstr("\n2,7,1,2.0000004,1,1.5,,,1,new,\"Roof\"")));
}

TEST(Writers, AnAnswerAsJson) {
  EXPECT_THAT(written(Format::json, planned(), {.crs_name = "EPSG:32632", .unit = "m"}),
              AllOf(HasSubstr(R"("k": 3, "link_ratio": 1.5, "crs": "planar")"),
                    HasSubstr(R"("system": "EPSG:32632", "unit": "m", "area": 16)"),
                    HasSubstr(R"("existing": 2, "gateways": 1, "networks": 1, "unused": [1])"),
                    HasSubstr(R"("lower_bound": 1.6, "ratio": 1.25000024)"),
                    HasSubstr(R"("names": ["<Gate> & \"co\"", "=A; +b", "Roof"])")));
}

TEST(Writers, NamesStayTextInAPicture) {
  EXPECT_THAT(written(Format::svg, planned(), {.title = "<b>" + std::string(70, 'c')}),
              AllOf(HasSubstr("&lt;Gate&gt; &amp; &quot;co&quot;"), Not(HasSubstr("<b>")),
                    HasSubstr("&lt;b&gt;" + std::string(57, 'c') + "…<"), HasSubstr(">gateway<"),
                    HasSubstr(">left out<"), HasSubstr(">allowed<"), Not(HasSubstr("forbidden"))));
}

TEST(Writers, AVerdictNamesEachFault) {
  const Ring centers = {{1, 1}, {2, 1}, {7, 5}};
  EXPECT_THAT(
      judged(Format::text, centers, 1.5, {.names = {"", "", "Hill"}}),
      AllOf(HasSubstr("worst gap    5.09902 from the nearest center, at (8, 0)\n"),
            HasSubstr("longest link 6.40313\n"), HasSubstr("cut off      center 2 (Hill)\n"),
            HasSubstr("farthest out center 2, by 3\n"),
            HasSubstr("FAILED       not covered, not connected, 1 center outside at radius 1.5")));
  EXPECT_THAT(judged(Format::json, centers, 1.5),
              AllOf(HasSubstr(R"("outside": [2], "outside_by": [3])"),
                    HasSubstr(R"("group_count": 2, "cut_off": [[2]])")));
  EXPECT_THAT(
      judged(Format::svg, centers, 1.5),
      AllOf(HasSubstr(">uncovered<"), HasSubstr(">link too long<"), HasSubstr(">outside<")));
  EXPECT_THAT(judged(Format::svg, {{4, 1}}, 5),
              AllOf(HasSubstr("covered and connected"), Not(HasSubstr("uncovered"))));
}

TEST(Writers, LongListsAreCutAfterTwenty) {
  Ring apart;
  for (int i = 0; i < 23; ++i) apart.push_back({i / 4.0, 3});
  EXPECT_THAT(judged(Format::text, apart, 0.1),
              AllOf(HasSubstr("cut off      2 more groups\n"), HasSubstr(" 19 and 3 more\n")));
}

TEST(Writers, RefuseWhatDoesNotBelongTogether) {
  Cover dangling = planned();
  dangling.links.push_back({3, 0});
  EXPECT_THROW(written(Format::json, dangling), InputError);
  EXPECT_THROW(written(Format::kml, planned()), InputError);
  EXPECT_THROW(written(Format::wkt, planned()), InputError);
}

TEST(Units, HaveTheirDefinedLengths) {
  const std::pair<const char*, double> lengths[] = {
      {"1m", 1},         {"1 Kilometres", 1000}, {"1dm", 0.1},
      {"1cm", 0.01},     {"1mm", 0.001},         {"1 inches", 0.0254},
      {"1'", 0.3048},    {"1 yds.", 0.9144},     {"1ftUS", 1200.0 / 3937},
      {"1mi", 1609.344}, {"1nm", 1852},          {"1 US-survey_feet", 1200.0 / 3937}};
  for (const auto& [text, metres] : lengths) {
    EXPECT_DOUBLE_EQ(io::to_length(text).value().value, metres) << text;
    EXPECT_EQ(io::metres_in(io::unit_of(metres)), io::to_length(text)->value) << text;
  }
  EXPECT_FALSE(io::to_length("2.").value().in_metres);
  for (const char* text : {"1ms", "-1", "m", "1e999", "1 furlong"})
    EXPECT_FALSE(io::to_length(text)) << text;
}

TEST(Units, AShownRadiusIsNeverTooSmall) {
  EXPECT_EQ(io::rounded_up(1), "1");
  EXPECT_EQ(io::rounded_up(1.0000001), "1.00001");
  EXPECT_EQ(io::rounded_up(9.999994), "10");
  EXPECT_EQ(io::rounded_up(1.2345649e-7), "1.23457e-07");
}

}  // namespace
}  // namespace cdcp
