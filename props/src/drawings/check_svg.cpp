// Measures the picture as its reader would: by its scale bar.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <pugixml.hpp>
#include <sstream>

#include "drawings/drawings.hpp"
#include "family/violation.hpp"

namespace cdcp::props {
namespace {

// In pixels.
constexpr double rounding = 0.015;  // of two numbers with two decimals, each way
constexpr double least_disk = 1.5;
constexpr double finest_detail = 0.15;

// The bar is at least 48 pixels long, and is rounded too.
constexpr double scale_error = 1.1e-4;

double pixels_per_unit(const pugi::xml_document& svg) {
  for (const pugi::xml_node path : svg.child("svg").children("path")) {
    double pixels = 0;
    if (std::sscanf(path.attribute("d").value(), "M%*f %*fv5h%lf", &pixels) != 1) continue;
    char* unit = nullptr;
    const double length = std::strtod(path.next_sibling("text").child_value(), &unit);
    return pixels / length / (std::string_view(unit) == " km" ? 1000 : 1);
  }
  throw Violation{"the picture has no scale bar"};
}

// The points of the paths that match, which may use only M, L and Z.
std::vector<Point> path_points(const pugi::xml_document& svg, const char* query) {
  std::vector<Point> points;
  for (const pugi::xpath_node& path : svg.select_nodes(query)) {
    std::istringstream data(path.node().attribute("d").value());
    for (char verb = 0; data >> verb;) {
      if (verb == 'Z') continue;
      Point& point = points.emplace_back();
      require((verb == 'M' || verb == 'L') && data >> point.x >> point.y, "a path is malformed");
    }
  }
  return points;
}

// Ties the page to the plane at one point.
struct Page {
  Point anchor, drawn_at;
  double scale;

  void require_at(std::string_view what, Point drawn, Point point, double leeway = 0) const {
    const Point step{(point.x - anchor.x) * scale, (anchor.y - point.y) * scale};
    const double off = std::hypot(drawn.x - drawn_at.x - step.x, drawn.y - drawn_at.y - step.y);
    if (off <= rounding + leeway + scale_error * std::hypot(step.x, step.y)) return;
    throw Violation{fmt::format("{} is drawn {:.3f} pixels from its place", what, off)};
  }
};

Box box_of(const std::vector<Point>& points) {
  Box box{points.at(0), points[0]};
  for (const auto [x, y] : points) {
    box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
           {std::max(box.max.x, x), std::max(box.max.y, y)}};
  }
  return box;
}

Point center_of(pugi::xml_node circle) {
  return {circle.attribute("cx").as_double(), circle.attribute("cy").as_double()};
}

}  // namespace

void check_svg(const std::string& text, const Cover& cover, Box bounds) {
  pugi::xml_document svg;
  require(static_cast<bool>(svg.load_string(text.c_str())), "the SVG is malformed");
  const double scale = pixels_per_unit(svg);
  const double radius = cover.radius * scale;
  // Each layer has one circle for every center: the disks, and then the dots.
  const pugi::xpath_node_set layers = svg.select_nodes("/svg/g[circle]");
  require(layers.size() >= (radius > 1.001 * least_disk ? 2 : 1),
          "the disks or the centers are missing");
  const Page page{cover.centers.at(0), center_of(layers[0].node().child("circle")), scale};
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    std::size_t count = 0;
    for (const pugi::xml_node circle : layers[layer].node().children("circle")) {
      require(count < cover.centers.size(), "there are more circles than centers");
      page.require_at("a center", center_of(circle), cover.centers[count++]);
      const double drawn = circle.attribute("r").as_double();
      if (layer + 1 < layers.size())
        require_near("a disk's radius in pixels", drawn, radius, rounding + scale_error * radius);
      require(drawn > 0, "a circle cannot be seen");
    }
    require(count == cover.centers.size(), "{} circles are drawn, not {}", count,
            cover.centers.size());
  }

  const std::vector<Point> ends = path_points(svg, "/svg/g/path");
  require(ends.size() == 2 * cover.links.size(), "{} links are drawn, not {}", ends.size() / 2,
          cover.links.size());
  for (std::size_t i = 0; i < cover.links.size(); ++i) {
    page.require_at("a link's start", ends[2 * i], cover.centers[cover.links[i].from]);
    page.require_at("a link's end", ends[2 * i + 1], cover.centers[cover.links[i].to]);
  }

  const std::vector<Point> outline = path_points(svg, "/svg/path[@fill-rule]");
  require(!outline.empty(), "the region is missing");
  const Box land = box_of(outline);
  page.require_at("the region's upper left", land.min, {bounds.min.x, bounds.max.y},
                  2 * finest_detail);
  page.require_at("the region's lower right", land.max, {bounds.max.x, bounds.min.y},
                  2 * finest_detail);
  const pugi::xml_node root = svg.child("svg");
  require(land.min.x >= 0 && land.min.y >= 0 && land.max.x <= root.attribute("width").as_double() &&
              land.max.y <= root.attribute("height").as_double(),
          "the region leaves the page");
}

}  // namespace cdcp::props
