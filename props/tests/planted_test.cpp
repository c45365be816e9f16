// Plants faults between the library and the properties, which must then fail.
#include <gtest/gtest.h>

#include <map>

#include "cdcp_oracle/oracle.hpp"
#include "shrink.hpp"
#include "subject.hpp"

namespace cdcp::props {
namespace {

// The properties that fail within a few small cases, each with its first message.
std::map<std::string, std::string> failures(Crs crs, const Tampering& tampering) {
  const Scope scope{.max_k = 6, .crs = crs, .sited = false};
  const Subject subject = library_subject(scope, true, tampering);
  std::map<std::string, std::string> found;
  for (std::size_t index = 0, left = 12; left > 0; ++index) {
    const Case input = nth_case(1, index, scope);
    // Long sides on the ground take thousands of chords.
    if (input.sides && oracle::measure(flattened(input).region).diameter > 5000) continue;
    --left;
    for (const Fault& fault : subject.evaluate(input, 60).faults)
      found.emplace(fault.property, fault.message);
  }
  return found;
}

std::string failed(Crs crs, const Tampering& tampering) {
  std::string names;
  for (const auto& [name, message] : failures(crs, tampering))
    names += (names.empty() ? "" : " ") + name;
  return names;
}

TEST(Planted, NothingFailsWithNoFault) {
  EXPECT_EQ(failed(Crs::planar, {}), "");
  EXPECT_EQ(failed(Crs::lonlat, {}), "");
}

TEST(Planted, VerifyPassesGapsOfATenthOfAPercent) {
  const auto lenient = [](Verdict& verdict) {
    verdict.covered = verdict.cover_radius <= 1.001 * verdict.radius + 1e-6;
  };
  const auto found = failures(Crs::lonlat, {.verdict = lenient});
  EXPECT_TRUE(found.contains("lonlat-edges"));
}

TEST(Planted, VerifyMeasuresGapsTooSmall) {
  for (const double factor : {0.999, 0.99999}) {
    const auto found = failures(
        Crs::lonlat, {.verdict = [=](Verdict& verdict) { verdict.cover_radius *= factor; }});
    EXPECT_TRUE(found.contains("lonlat-verify") && found.contains("lonlat-edges")) << factor;
  }
}

TEST(Planted, VerifyOverlooksCentersOutside) {
  const auto blind = [](Verdict& verdict) {
    verdict.outside.clear();
    verdict.inside = true;
  };
  EXPECT_TRUE(failures(Crs::lonlat, {.verdict = blind}).contains("lonlat-edges"));
}

TEST(Planted, AnAnswerOnTheGroundIsWrong) {
  EXPECT_EQ(failed(Crs::lonlat, {.answer = [](Cover& cover) { cover.radius *= 0.99999; }}),
            "connectivity coverage lower-bound");
  EXPECT_TRUE(failures(Crs::lonlat, {.answer = [](Cover& cover) { cover.lower_bound *= 1.001; }})
                  .contains("sound-bound"));
}

TEST(Planted, AnAnswerOnTheGroundMeetsOnlyThePapersRatio) {
  const auto loose = [](Cover& cover) { cover.radius = 2 * cover.lower_bound; };
  const Subject subject = library_subject({.crs = Crs::lonlat}, true, {.answer = loose});
  Case input{.region = {{{{0, 0}, {0.01, 0}, {0, 0.01}}}}, .k = 3};
  input.sides = Sides::geodesic;
  for (const Method method : {Method::paper, Method::strips}) {
    input.method = method;
    std::string messages;
    for (const Fault& fault : subject.evaluate(input, 60).faults) messages += fault.message;
    EXPECT_EQ(messages.find(" times the lower bound") != std::string::npos,
              method == Method::strips)
        << messages;
  }
}

TEST(Planted, OneWriterDrawsTheDisksTooSmall) {
  const auto shrunk_in = [](Format faulty) {
    return Tampering{.drawn = [=](Cover& cover, Format format) {
      cover.radius *= format == faulty ? 0.9995 : 1;
    }};
  };
  EXPECT_EQ(failed(Crs::planar, shrunk_in(Format::svg)), "svg");
  EXPECT_EQ(failed(Crs::lonlat, shrunk_in(Format::svg)), "lonlat-svg");
  EXPECT_EQ(failed(Crs::lonlat, shrunk_in(Format::kml)), "lonlat-kml");
  // By the shapes, and not by their labels.
  for (const Crs crs : {Crs::planar, Crs::lonlat}) {
    const auto found = failures(crs, shrunk_in(Format::geojson));
    ASSERT_EQ(found.size(), 1);
    EXPECT_NE(found.begin()->second.find("is drawn with a side"), std::string::npos)
        << found.begin()->second;
  }
}

TEST(Planted, TheWritersMisplaceALinkOrACenter) {
  const auto stub = [](Cover& cover, Format) {
    if (!cover.links.empty()) cover.links.back().to = cover.links.back().from;
  };
  const auto swapped = [](Cover& cover, Format) {
    std::swap(cover.centers.front(), cover.centers.back());
  };
  for (const Tampering& tampering : {Tampering{.drawn = stub}, Tampering{.drawn = swapped}}) {
    EXPECT_EQ(failed(Crs::planar, tampering), "geojson svg");
    EXPECT_EQ(failed(Crs::lonlat, tampering), "lonlat-geojson lonlat-kml lonlat-svg");
  }
}

// Whether the property fails on one of the first small cases with siting.
bool fails_with_siting(std::string_view property, const Tampering& tampering,
                       const Scope& scope = {.max_k = 4, .crs = Crs::planar, .sited = true}) {
  const Subject subject = library_subject(scope, true, tampering);
  for (std::size_t index = 0; index < 60; ++index) {
    for (const Fault& fault : subject.evaluate(nth_case(1, index, scope), 60).faults) {
      if (fault.property == property) return true;
    }
  }
  return false;
}

TEST(Planted, AnAnswerIgnoresItsSiting) {
  const std::pair<const char*, std::function<void(Cover&)>> faults[] = {
      {"coverage", [](Cover& cover) { cover.radius *= 1 - 1e-6; }},
      {"measured", [](Cover& cover) { cover.radius *= 1.001; }},
      {"count",
       [](Cover& cover) { cover.centers[0].x += cover.existing > 0 ? 1e-12 * cover.radius : 0; }},
      {"count", [](Cover& cover) { cover.unused.clear(); }},
      {"connectivity", [](Cover& cover) { cover.networks = 1; }},
      {"connectivity", [](Cover& cover) { std::reverse(cover.hops.begin(), cover.hops.end()); }},
      {"lower-bound", [](Cover& cover) { cover.lower_bound *= 1.001; }}};
  for (const auto& fault : faults)
    EXPECT_TRUE(fails_with_siting(fault.first, {.answer = fault.second})) << &fault - faults;
}

TEST(Planted, ACertificateProvesLessThanIsClaimed) {
  const auto weightless = [](Cover& cover) {
    std::vector<Witness>& witnesses = cover.count_certificate.witnesses;
    witnesses.resize(std::min<std::size_t>(witnesses.size(), 1));
  };
  const auto raised = [](Cover& cover) { cover.lower_bound *= 1.05; };
  EXPECT_TRUE(fails_with_siting("certificate", {.proof = weightless}));
  EXPECT_TRUE(fails_with_siting("certificate", {.proof = raised},
                                {.max_k = 4, .crs = Crs::lonlat, .sited = true}));
  EXPECT_TRUE(fails_with_siting("certificate", {.proof = raised},
                                {.max_k = 6, .crs = Crs::lonlat, .sited = false}));
}

// Whether a fault with these words is found in one small case that has every rule.
bool is_found_under_rules(std::string_view words, const Tampering& tampering,
                          std::uint32_t survive = 0) {
  Case input{.region = {},
             .k = 5,
             .method = Method::strips,
             .cover = Region::Kind::points,
             .most_within = 0.2};
  input.siting = {.gateways = {{{0, 0}}}, .survive = survive, .max_hops = 5, .share = 0.9};
  for (int i = 1; i <= 8; ++i) {
    input.region.push_back({{{1.0 * i, 0.1 * (i % 3)}}});
    input.siting->weights.push_back(i);
  }
  const Outcome outcome = library_subject({}, true, tampering).evaluate(input, 60);
  return std::any_of(outcome.faults.begin(), outcome.faults.end(), [&](const Fault& fault) {
    return fault.message.find(words) != std::string::npos;
  });
}

TEST(Planted, AnAnswerBreaksARuleOrMisstatesItsAnalysis) {
  EXPECT_FALSE(is_found_under_rules("", {}));
  EXPECT_FALSE(is_found_under_rules("", {}, 1));
  const std::pair<const char*, std::function<void(Cover&)>> faults[] = {
      {"cover a share of at most", [](Cover& cover) { cover.centers.back() = {}; }},
      {"the share is", [](Cover& cover) { *cover.analysis.covered_share -= 1e-6; }},
      {"the load of", [](Cover& cover) { cover.analysis.loads[0] += 1e-3; }},
      {"by the gains", [](Cover& cover) { cover.analysis.gains[0] += 1e-3; }},
      {"cut sites", [](Cover& cover) { cover.analysis.cut_sites.pop_back(); }},
      {"cuts off", [](Cover& cover) { ++cover.analysis.worst_loss->sites; }},
      {"the worst loss leaves", [](Cover& cover) { cover.analysis.worst_loss->weight += 1; }}};
  for (const auto& fault : faults)
    EXPECT_TRUE(is_found_under_rules(fault.first, {.answer = fault.second})) << fault.first;
  const auto frail = [](Cover& cover) { cover.analysis.spare_links.clear(); };
  EXPECT_TRUE(is_found_under_rules("does not survive", {.answer = frail}, 1));
  const auto modest = [](Cover& cover) {
    if (cover.share_bound) cover.share_bound = *cover.analysis.covered_share - 1e-6;
  };
  EXPECT_TRUE(is_found_under_rules("bounds the share", {.proof = modest}));
}

TEST(Planted, VerifyIgnoresTheSiting) {
  const std::function<void(Verdict&)> faults[] = {
      [](Verdict& verdict) {
        verdict.outside.clear();
        verdict.inside = true;
      },
      [](Verdict& verdict) { verdict.connected = true; },
      [](Verdict& verdict) { verdict.cover_radius *= 0.99999; }};
  for (const auto& fault : faults)
    EXPECT_TRUE(fails_with_siting("verify-layout", {.verdict = fault})) << &fault - faults;
}

}  // namespace
}  // namespace cdcp::props
