// Two ways to the same answer: `paper` against `paper-plain`, and verify() against the oracle on
// layouts that no solver would give.
#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "cdcp/io.hpp"
#include "cdcp/verify.hpp"
#include "cdcp_oracle/oracle.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

using oracle::Parts;

double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::size_t count_groups(const std::vector<Point>& centers, double reach) {
  if (reach < 0) return centers.size();
  const std::vector<std::size_t> groups = oracle::groups(centers, reach);
  return std::set(groups.begin(), groups.end()).size();
}

void compare_papers(const Region& region, std::size_t k, double link_ratio) {
  const Note note([&] { return "-k " + std::to_string(k); });
  const Cover plain =
      solve(region, k, {.method = Method::paper_plain, .link_ratio = link_ratio, .threads = 1});
  const Cover fast =
      solve(region, k, {.method = Method::paper, .link_ratio = link_ratio, .threads = 1});
  expect(plain.radius == fast.radius && plain.lower_bound == fast.lower_bound,
         "paper has the radius of paper-plain");
  expect(plain.links == fast.links && plain.centers.size() == fast.centers.size(),
         "paper has the links of paper-plain");
  for (std::size_t i = 0; i < fast.centers.size(); ++i) {
    expect_at_most(distance(plain.centers[i], fast.centers[i]), region.slack(fast.radius),
                   "paper has the centers of paper-plain");
  }
}

// The oracle bounds the covering radius from above, and the worst gap proves it from below.
void compare_cover_radius(const Parts& parts, const std::vector<Point>& centers,
                          const Verdict& verdict) {
  const Note note([&] {
    return "verify gives " + to_text(verdict.cover_radius) + " at " + to_text(verdict.worst_gap.x) +
           " " + to_text(verdict.worst_gap.y);
  });
  const double slack = oracle::slack(parts, verdict.cover_radius);
  expect(!oracle::uncovered_point(parts, centers, verdict.cover_radius),
         "the covering radius covers");
  expect_at_most(oracle::distance(parts, verdict.worst_gap), slack,
                 "the worst gap is in the region");
  double gap = std::numeric_limits<double>::infinity();
  for (const Point center : centers) gap = std::min(gap, distance(center, verdict.worst_gap));
  expect_at_most(verdict.cover_radius, gap + slack, "the worst gap needs the covering radius");
  if (std::abs(verdict.radius - verdict.cover_radius) > 2 * slack) {
    expect(verdict.covered == (verdict.radius > verdict.cover_radius),
           "covered follows the radius");
  }
}

void compare_links(const Parts& parts, const std::vector<Point>& centers, double link_ratio,
                   const Verdict& verdict) {
  const double longest = verdict.longest_link;
  const double margin = oracle::slack(parts, longest);
  expect(verdict.links.size() + 1 == centers.size(),
         "a spanning tree has one link less than centers");
  for (const Link link : verdict.links) {
    expect_at_most(distance(centers.at(link.from), centers.at(link.to)), longest + margin,
                   "no link is longer than the longest");
  }
  expect(count_groups(centers, longest + margin) == 1, "the longest link connects the centers");
  expect(longest <= margin || count_groups(centers, longest - margin) > 1,
         "no shorter link connects the centers");

  const double reach = link_ratio * verdict.radius;
  const double slack = oracle::slack(parts, verdict.radius);
  expect(count_groups(centers, reach + 2 * slack) <= verdict.group_count &&
             verdict.group_count <= count_groups(centers, reach + slack / 2),
         "the groups are the oracle's");
  expect(verdict.connected == (verdict.group_count == 1), "connected means one group");
}

void compare_outside(const Parts& parts, const std::vector<Point>& centers,
                     const Verdict& verdict) {
  const double slack = oracle::slack(parts, verdict.radius);
  const std::vector<std::size_t> surely = oracle::outside(parts, centers, 2 * slack);
  const std::vector<std::size_t> perhaps = oracle::outside(parts, centers, slack / 2);
  const std::vector<std::size_t> found(verdict.outside.begin(), verdict.outside.end());
  expect(std::includes(found.begin(), found.end(), surely.begin(), surely.end()) &&
             std::includes(perhaps.begin(), perhaps.end(), found.begin(), found.end()),
         "the centers outside are the oracle's");
  expect(verdict.inside == found.empty(), "inside means that no center is outside");
}

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  const std::size_t k = decode_disk_count(bytes);
  const double link_ratio = decode_link_ratio(bytes);
  const int radius_code = bytes.byte();
  const bool convex = bytes.byte() < 128;
  const Canvas canvas(bytes);
  const std::vector<Point> centers = decode_points(bytes, canvas, 120);
  const Parts parts = convex ? roughened_hull(decode_points(bytes, canvas, 300), bytes)
                             : canvas.place(decode_drawing(bytes, canvas));
  const Note note([&] { return to_wkt(parts) + " --link-ratio " + to_text(link_ratio); });
  const std::optional<Region> region = make_region(parts, convex);
  if (!region) return;
  if (region->is_convex()) compare_papers(*region, k, link_ratio);
  if (!within_limits(centers)) return;

  std::optional<double> radius;
  if (radius_code > 0) radius = region->diameter() * (radius_code - 1) / 256;
  const Note layout([&] {
    std::string text = "verify at radius " + (radius ? to_text(*radius) : "none") + ", centers";
    for (const Point center : centers)
      text += " (" + to_text(center.x) + " " + to_text(center.y) + ")";
    return text;
  });
  const Verdict verdict = verify(*region, centers, radius, link_ratio, 1);
  expect(radius || (verdict.covered && verdict.connected), "the needed radius suffices");
  compare_cover_radius(parts, centers, verdict);
  compare_links(parts, centers, link_ratio, verdict);
  compare_outside(parts, centers, verdict);
}

const Target target("differential", run);

}  // namespace
}  // namespace cdcp::fuzz
