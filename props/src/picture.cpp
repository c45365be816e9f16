#include "picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/ground.hpp"
#include "cdcp_oracle/sited.hpp"

namespace cdcp::props {
namespace {

// The shortest links that join the centers. A case in degrees is measured before it is flattened.
std::vector<oracle::Edge> links_to_draw(const Tried& tried) {
  constexpr std::size_t most_drawn = 5000;
  const std::vector<Point>& centers = tried.outcome.centers;
  if (centers.size() > most_drawn) return {};
  return oracle::shortest_links(centers, 0, tried.input.sides ? oracle::ground::apart : nullptr);
}

std::string planar_picture(const Tried& tried, const std::vector<oracle::Edge>& links) {
  constexpr double canvas = 640;
  constexpr double far_off = 100 * canvas;  // viewers choke on numbers much larger
  const Outcome& outcome = tried.outcome;
  const std::vector<Point> corners = generators::vertices(tried.input.region);
  Box box{corners[0], corners[0]};
  for (const auto [x, y] : corners) {
    box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
           {std::max(box.max.x, x), std::max(box.max.y, y)}};
  }
  const Point middle{(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2};
  const double size = std::max(box.max.x - box.min.x, box.max.y - box.min.y);
  const double span = size > 0 ? 1.1 * size + 2 * std::min(outcome.radius, size) : 1;
  const auto drawn = [&](Point p) {
    return Point{canvas * (0.5 + (p.x - middle.x) / span),
                 canvas * (0.5 - (p.y - middle.y) / span)};
  };
  const auto circle = [&](Point center, double radius) {
    const Point at = drawn(center);
    if (!(std::abs(at.x) + std::abs(at.y) + radius < far_off)) return std::string();
    return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.2f}"/>)", at.x, at.y, radius);
  };

  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -30 {0} {1}" width="{0}" height="{1}">)"
      R"(<rect y="-30" width="{0}" height="{1}" fill="white"/>)"
      "\n",
      canvas, canvas + 30);
  const auto draw = [&](const Parts& parts, std::string_view fill, std::string_view stroke) {
    for (const Polygon& part : parts) {
      const bool dot = part.outer.size() == 1;
      svg += fmt::format(R"(<path fill="{}" fill-rule="evenodd" stroke="{}" {}d=")", fill, stroke,
                         dot ? R"(stroke-width="12" stroke-linecap="round" )" : "");
      for (std::size_t r = 0; r <= part.holes.size(); ++r) {
        char verb = 'M';
        for (const Point vertex : r == 0 ? part.outer : part.holes[r - 1]) {
          svg += fmt::format("{}{:.1f} {:.1f}", verb, drawn(vertex).x, drawn(vertex).y);
          verb = 'L';
        }
        svg += 'Z';
      }
      svg += "\"/>\n";
    }
  };
  const generators::Scene scene = tried.input.scene();
  const Siting& siting = scene.siting;
  draw(oracle::sited::as_rings(scene.region, scene.cover), "#f3e3b5", "#6b5416");
  draw(siting.avoid, "#d7191c33", "#d7191c");
  draw(siting.allowed.polygons, "#1a964133", "#1a9641");
  for (const Line& line : siting.allowed.lines)
    draw(oracle::sited::as_rings({{line}}, Region::Kind::lines), "none", "#1a9641");
  for (const Site& site : siting.allowed.points) draw({{{site.place}}}, "none", "#1a9641");
  for (const Site& site : siting.existing) draw({{{site.place}}}, "none", "#999999");
  for (const Site& site : siting.gateways) draw({{{site.place}}}, "none", "#7b3294");
  const double radius = canvas * (outcome.radius / span);
  svg += R"(<g fill="#2b6cb0" fill-opacity=".06" stroke="#2b6cb0" stroke-opacity=".5">)";
  for (const Point center : outcome.centers) svg += circle(center, radius);
  svg += "</g>\n<g stroke=\"#1a365d\">";
  const double reach =
      tried.input.link_ratio * outcome.radius + oracle::slack(tried.input.region, outcome.radius);
  const bool apart =
      std::any_of(outcome.faults.begin(), outcome.faults.end(),
                  [](const Fault& fault) { return fault.property == "connectivity"; });
  for (const oracle::Edge& edge : links) {
    const Point a = drawn(outcome.centers[edge.link.from]);
    const Point b = drawn(outcome.centers[edge.link.to]);
    const bool too_long = edge.length > reach;
    if ((too_long && !apart) || !(std::hypot(a.x, a.y) + std::hypot(b.x, b.y) < far_off)) continue;
    svg +=
        fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}"{}/>)", a.x, a.y, b.x, b.y,
                    too_long ? R"( stroke="#d7191c" stroke-width="2" stroke-dasharray="6 4")" : "");
  }
  svg += "</g>\n<g fill=\"#1a365d\">";
  for (const Point center : outcome.centers) svg += circle(center, std::clamp(radius / 8, 1., 3.));
  svg += "</g>\n<g fill=\"none\" stroke=\"#d7191c\" stroke-width=\"3\">";
  for (const Fault& fault : outcome.faults) {
    if (fault.place) svg += circle(*fault.place, 9);
  }
  const oracle::Measures measures = oracle::measure(tried.input.region);
  return svg +
         fmt::format(
             "</g>\n<text x=\"10\" y=\"-10\" font-family=\"sans-serif\" font-size=\"14\">"
             "{}K = {}, n = {}, {:.3g} by {:.3g}, radius {:.6g}</text></svg>\n",
             outcome.faults.empty() ? "" : outcome.faults[0].property + " fails: ", tried.input.k,
             corners.size(), measures.diameter, measures.width, outcome.radius);
}

}  // namespace

std::string picture(const Tried& tried) {
  Outcome outcome = tried.outcome;
  for (Fault& fault : outcome.faults) {
    if (!fault.place) continue;
    std::vector<Point> place{*fault.place};
    (void)flattened(tried.input, &place);
    fault.place = place[0];
  }
  Case input = flattened(tried.input, &outcome.centers);
  return planar_picture({std::move(input), std::move(outcome)}, links_to_draw(tried));
}

}  // namespace cdcp::props
