// A picture for a report: a heading, the region with its disks and links, a scale and a key.
// It uses plain shapes and attributes only, which word processors render as browsers do.
#include <algorithm>
#include <cmath>
#include <functional>

#include "cdcp/lonlat.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/silhouette.hpp"
#include "geometry/simplify.hpp"
#include "gis/reproject.hpp"
#include "io/write/findings.hpp"
#include "io/write/picture_findings.hpp"
#include "io/write/picture_labels.hpp"
#include "io/write/picture_siting.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::io {
namespace svg {
namespace {

using detail::for_each_ring;
using lonlat::halfway;
using lonlat::plane_distance;

// In pixels.
constexpr double tallest_map = 700;
constexpr double least_disk = 1.5;  // smaller disks would only tint the page

// Viewers refuse a very long attribute, so paths are split after this many pieces.
constexpr std::size_t pieces_per_path = 2000;

class Picture {
 public:
  Picture(Sink& out, const Scene& scene)
      : out_(out), scene_(scene), reach_(std::isfinite(scene.radius) ? scene.radius : 0) {
    centers_.reserve(scene.centers.size());
    for (const Point center : scene.centers) centers_.push_back(in_plane(center));
    fit();
    for (Point& center : centers_) center = on_page(center);
    radius_ = std::min(reach_ * scale_, 100 * page_width);
    dot_ = std::clamp(radius_ / 6, 0.3, 3.5);
    if (sparse()) dot_ = std::max(dot_, 1.5);
  }

  void draw() {
    const double findings_height = has_findings_key(scene_) ? findings_key_height : 0;
    const double foot = std::ceil(heading_height + map_height_ + key_height + findings_height +
                                  (scene_.sites != nullptr ? siting_key_height : 0));
    const bool shows_plan = !scene_.labels.shows_reach;
    begin_page(out_, scene_, foot + (has_plot(scene_) ? plot_height : 0));
    trace_region();
    if (scene_.sites != nullptr || !scene_.labels.background.empty())
      out_.print(
          "<clipPath id=\"cdcp-map\"><rect y=\"{}\" width=\"{}\" height=\"{:.2f}\"/></clipPath>\n",
          heading_height, page_width, map_height_);
    // Beneath the land, the disks show only where they reach past it.
    if (radius_ >= least_disk && shows_plan) {
      out_.print("<g fill=\"{}\">\n", pale_blue);
      draw_circles(radius_, [&](std::size_t center) { return group(center) == 0; });
      out_.print("</g>\n");
    }
    const bool has_gaps =
        is_partial(scene_) || (scene_.verdict != nullptr && !scene_.verdict->covered);
    if (scene_.plane.kind() == Region::Kind::area && has_gaps && radius_ >= least_disk) {
      // What the disks leave uncovered stays red.
      draw_region(fmt::format(R"(fill="{}")", gap_red));
      out_.print("<clipPath id=\"cdcp-region\">\n");
      draw_region(R"(clip-rule="evenodd")");
      out_.print("</clipPath>\n<g clip-path=\"url(#cdcp-region)\" fill=\"{}\">\n", land);
      draw_cover();
      out_.print("</g>\n");
    } else if (scene_.plane.kind() == Region::Kind::area) {
      draw_region(fmt::format(R"(fill="{}")", land));
    }
    draw_background();
    if (scene_.sites != nullptr) draw_ground(*scene_.sites);
    if (shows_plan)
      for_each_colour(
          [&](std::string_view colour, auto has_colour) { draw_disks(colour, has_colour); });
    draw_outline(has_gaps);
    if (shows_plan) {
      draw_weakness();
      for_each_colour(
          [&](std::string_view colour, auto has_colour) { draw_network(colour, has_colour); });
    } else {
      draw_out_of_reach();
    }
    if (scene_.sites != nullptr) {
      draw_sites(*scene_.sites);
      draw_siting_key(out_, scene_, foot - 20 - findings_height - siting_key_height);
    }
    if (findings_height > 0) draw_findings_key(out_, scene_, foot - 20 - findings_height);
    if (scene_.verdict != nullptr) draw_findings(*scene_.verdict);
    if (shows_plan &&
        (scene_.verdict != nullptr || scene_.sites != nullptr || !scene_.labels.inputs.empty()))
      draw_labels();
    if (has_plot(scene_)) draw_plot(out_, scene_, foot - 8);
    end_page(out_, scene_, foot, scale_);
  }

 private:
  [[nodiscard]] Point in_plane(Point point) const {
    return scene_.ground != nullptr ? scene_.ground->to_plane(point) : point;
  }

  [[nodiscard]] Point on_page(Point point) const {
    return {page_width / 2 + (point.x - middle_.x) * scale_,
            heading_height + map_height_ / 2 - (point.y - middle_.y) * scale_};
  }

  void fit() {
    Box box = scene_.plane.bounds();
    // An existing site may be in use far from the region and its relays, as a wired gateway is.
    const std::size_t existing = scene_.sites != nullptr ? scene_.sites->existing : 0;
    Box plan = box;
    for (std::size_t i = existing; i < centers_.size(); ++i) detail::extend(plan, centers_[i]);
    const double far = 2 * reach_;
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      const Point center = centers_[i];
      is_far_.push_back(i < existing && detail::distance2_to_box(center, plan) > far * far);
      if (is_far_.back()) continue;
      box.min = {std::min(box.min.x, center.x - reach_), std::min(box.min.y, center.y - reach_)};
      box.max = {std::max(box.max.x, center.x + reach_), std::max(box.max.y, center.y + reach_)};
    }
    // A background is shown whole, unless the plan would then be too small to read.
    Box wider = box;
    for (const Line& line : scene_.labels.background) {
      for (const Point vertex : line) detail::extend(wider, in_plane(vertex));
    }
    if (detail::extent(wider) < 4 * detail::extent(box)) box = wider;
    middle_ = halfway(box.min, box.max);
    const double height = box.max.y - box.min.y;
    scale_ = std::min((page_width - 2 * margin) / (box.max.x - box.min.x), tallest_map / height);
    if (!std::isfinite(scale_)) scale_ = 1;
    map_height_ = std::max(height * scale_, 2 * margin);
  }

  [[nodiscard]] bool is_broken() const {
    return scene_.verdict != nullptr && is_split(*scene_.verdict);
  }

  [[nodiscard]] std::uint32_t group(std::size_t center) const {
    return is_broken() ? scene_.verdict->group[center] : 0;
  }

  // Calls `draw` with each colour in use and a test for the centers that have it.
  template <typename Draw>
  void for_each_colour(Draw draw) const {
    const std::size_t groups = is_broken() ? scene_.verdict->group_count : 1;
    for (std::size_t shade = 0; shade < std::min(groups, cut_off_colours.size() + 1); ++shade) {
      draw(shade == 0 ? blue : cut_off_colours[shade - 1], [this, shade](std::size_t center) {
        return shade == (group(center) == 0 ? 0 : 1 + (group(center) - 1) % cut_off_colours.size());
      });
    }
  }

  void draw_ring(const Ring& ring) {
    constexpr double least_step = 0.15;  // finer detail cannot be seen, even in print
    Point last = on_page(ring[0]);
    out_.print("M{:.2f} {:.2f}", last.x, last.y);
    for (const Point vertex : ring) {
      const Point next = on_page(vertex);
      if (plane_distance(last, next) < least_step) continue;
      out_.print("L{:.2f} {:.2f}", next.x, next.y);
      last = next;
    }
    out_.print("Z");
  }

  // Viewers refuse very long paths, so what they could not show is left out.
  void trace_region() {
    constexpr std::size_t most_vertices = 100'000;
    parts_ = scene_.plane.parts();
    if (scene_.plane.vertex_count() <= most_vertices) return;
    std::vector<Ring> rings;
    for_each_ring(parts_, [&](Ring& ring) { rings.push_back(std::move(ring)); });
    const detail::Simplified thinned = detail::simplify(rings, 0.3 / scale_);
    if (scene_.plane.kind() == Region::Kind::points) {
      Ring points;
      for (const Ring& ring : rings) points.push_back(ring[0]);
      parts_.clear();
      for (const Point point : detail::one_per_cell(points, 2 / scale_))
        parts_.push_back({{point}});
    } else if (thinned.side_count() > most_vertices) {
      parts_ = detail::silhouette(rings, 1.5 / scale_);
    } else {
      auto next = thinned.rings.begin();
      for_each_ring(parts_, [&](Ring& ring) { ring = *next++; });
    }
  }

  template <typename Test>
  void draw_parts(std::string_view style, Test chosen) {
    for (const Polygon& part : parts_) {
      if (!chosen(part)) continue;
      out_.print(R"(<path {} fill-rule="evenodd" d=")", style);
      for_each_ring(part, [&](const Ring& ring) { draw_ring(ring); });
      out_.print("\"/>\n");
    }
  }

  void draw_region(std::string_view style) {
    draw_parts(style, [](const Polygon&) { return true; });
  }

  // All that counts as covered, as shapes to fill or to clip by.
  void draw_cover() {
    if (scene_.siting().backup == 0 && !scene_.labels.shows_reach)
      return draw_circles(radius_, [](std::size_t) { return true; });
    draw_served(out_, centers_, radius_, scene_.siting().backup + 1,
                {{0, heading_height}, {page_width, heading_height + map_height_}});
  }

  // Each has an area that shows its weight.
  template <typename Test>
  void draw_points(std::string_view colour, double width, Test chosen) {
    const std::vector<double>& weights = scene_.siting().weights;
    if (weights.size() != parts_.size() || weights.empty())
      return draw_parts(stroke(colour, width), chosen);
    const double heaviest = *std::max_element(weights.begin(), weights.end());
    const double largest = weights.size() > 5000 ? 3 : 7;
    out_.print("<g fill=\"{}\" fill-opacity=\"{}\">\n", colour == ink ? faint_ink : colour,
               colour == ink ? 0.35 : 0.7);
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!chosen(parts_[i])) continue;
      const Point at = on_page(parts_[i].outer[0]);
      out_.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.2f}\"/>\n", at.x, at.y,
                 std::max(1.2, largest * std::sqrt(weights[i] / heaviest)));
    }
    out_.print("</g>\n");
  }

  static std::string stroke(std::string_view colour, double width) {
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}")", colour, width);
  }

  // Lines and points are red where no disk holds them.
  void draw_outline(bool has_gaps) {
    const Region::Kind kind = scene_.plane.kind();
    if (kind == Region::Kind::points) {
      if (!has_gaps) return draw_points(ink, 3, [](const Polygon&) { return true; });
      const detail::PointGrid disks(centers_, radius_ * (1 + 1e-6));
      const auto is_covered = [&](const Polygon& part) {
        std::size_t found = 0;
        disks.for_each_near(on_page(part.outer[0]), [&](std::uint32_t /*disk*/) { ++found; });
        return found > scene_.siting().backup;
      };
      draw_points(ink, 3, is_covered);
      return draw_points(red, 4, std::not_fn(is_covered));
    }
    if (!has_gaps || kind == Region::Kind::area)
      return draw_region(stroke(ink, scene_.siting().weights.size() > 20 ? 0.6 : 1.4));
    draw_region(stroke(red, 1.4));
    out_.print("<clipPath id=\"cdcp-disks\">\n");
    draw_cover();
    out_.print("</clipPath>\n<g clip-path=\"url(#cdcp-disks)\">\n");
    draw_region(stroke(ink, 1.6));
    out_.print("</g>\n");
  }

  void draw_background() {
    for (const Line& line : scene_.labels.background) {
      out_.print("<path fill=\"none\" stroke=\"#b8c0c8\" clip-path=\"url(#cdcp-map)\" d=\"");
      draw_ring_of_job(detail::there_and_back(line));
      out_.print("\"/>\n");
    }
  }

  [[nodiscard]] bool is_on_map(Point at) const {
    return at.x >= 0 && at.x <= page_width && at.y >= heading_height &&
           at.y <= heading_height + map_height_;
  }

  void draw_ring_of_job(Ring ring) {
    if (scene_.ground != nullptr && !ring.empty()) {
      // Sides of either kind bow in the picture, and going over to the other kind follows them.
      const Sides own = scene_.ground->sides();
      Shapes shapes = {.features = {{{{std::move(ring)}}}}};
      gis::reproject(shapes, {Crs::lonlat, "", own},
                     {Crs::lonlat, "", own == Sides::straight ? Sides::geodesic : Sides::straight});
      ring = std::move(shapes.features[0].parts[0].outer);
    }
    for (Point& vertex : ring) vertex = in_plane(vertex);
    if (ring.size() > 100'000) ring = detail::simplify({&ring, 1}, 0.5 / scale_).rings[0];
    if (!ring.empty()) draw_ring(ring);
  }

  void draw_areas(const std::vector<Polygon>& polygons, std::string_view style) {
    for (const Polygon& polygon : polygons) {
      out_.print(R"(<path {} fill-rule="evenodd" d=")", style);
      for_each_ring(polygon, [&](const Ring& ring) { draw_ring_of_job(ring); });
      out_.print("\"/>\n");
    }
  }

  void draw_ground(const Sites& sites) {
    constexpr std::size_t most_points = 20'000;  // more would only tint the page
    out_.print("<g clip-path=\"url(#cdcp-map)\">\n");
    draw_areas(scene_.labels.skipped, skipped_style);
    const Allowed none;
    const Allowed& allowed = scene_.labels.allows_skipped ? none : *sites.allowed;
    draw_areas(allowed.polygons, allowed_style);
    for (const Line& line : allowed.lines) {
      out_.print(R"(<path fill="none" stroke="{}" stroke-width="2" stroke-opacity="0.6" d=")",
                 allowed_ink);
      draw_ring_of_job(detail::there_and_back(line));
      out_.print("\"/>\n");
    }
    draw_areas(sites.avoid, avoided_style);
    out_.print("<g fill=\"{}\" fill-opacity=\"{}\">\n", allowed_ink,
               allowed.points.size() > 1000 ? 0.3 : 0.7);
    const std::vector<Site>& points = allowed.points;
    for (std::size_t i = 0; i < points.size() && points.size() <= most_points; ++i) {
      const Point at = on_page(in_plane(points[i].place));
      if (is_on_map(at))
        out_.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{}\"/>\n", at.x, at.y,
                   points.size() > 1000 ? 1 : 2);
    }
    out_.print("</g>\n</g>\n");
  }

  void draw_sites(const Sites& sites) {
    for (const Site& site : sites.unused) {
      const Point at = on_page(in_plane(site.place));
      if (is_on_map(at)) mark_site(out_, at, SiteStatus::unused);
    }
    for (std::size_t i = 0; i < sites.existing; ++i) {
      if (is_on_map(centers_[i])) mark_site(out_, centers_[i], sites.status(i));
    }
  }

  template <typename Test>
  void draw_circles(double radius, Test chosen) {
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      if (!chosen(i) || is_far_[i]) continue;
      out_.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.2f}\"/>\n", centers_[i].x,
                 centers_[i].y, radius);
    }
  }

  template <typename Test>
  void draw_disks(std::string_view colour, Test chosen) {
    if (radius_ < least_disk) return;
    out_.print(
        "<g fill=\"{}\" fill-opacity=\"0.12\" stroke=\"{}\" stroke-opacity=\"0.4\" "
        "stroke-width=\"{:.2f}\">\n",
        colour == blue ? "none" : colour, colour, std::min(0.8, radius_ / 25));
    draw_circles(radius_, chosen);
    out_.print("</g>\n");
  }

  // `piece(i)` gives the ends of a stroke, or nothing.
  template <typename Piece>
  void draw_strokes(std::string_view style, std::size_t count, Piece piece) {
    out_.print("<g fill=\"none\" {}>\n<path d=\"", style);
    for (std::size_t i = 0, drawn = 0; i < count; ++i) {
      const std::optional<Link> link = piece(i);
      if (!link || (is_far_[link->from] && is_far_[link->to])) continue;
      if (++drawn % pieces_per_path == 0) out_.print("\"/>\n<path d=\"");
      const Point a = centers_[link->from];
      const Point b = centers_[link->to];
      out_.print("M{:.2f} {:.2f}L{:.2f} {:.2f}", a.x, a.y, b.x, b.y);
    }
    out_.print("\"/>\n</g>\n");
  }

  template <typename Test>
  void draw_network(std::string_view colour, Test chosen) {
    draw_strokes(
        fmt::format(R"(stroke="{}" stroke-width="{:.2f}")", colour, std::min(1.5, dot_ / 2)),
        scene_.links.size(), [&](std::size_t i) {
          const Link link = scene_.links[i];
          const bool holds = group(link.from) == group(link.to);
          return holds && chosen(link.from) ? std::optional(link) : std::nullopt;
        });
    // Where disks are too small to draw, the links alone show the main group.
    out_.print("<g fill=\"{}\">\n", colour);
    draw_circles(dot_, [&](std::size_t i) {
      return chosen(i) && (radius_ >= least_disk || sparse() || group(i) > 0);
    });
    out_.print("</g>\n");
  }

  void draw_weakness() {
    const Analysis& analysis = scene_.analysis();
    if (!analysis.spare_links.empty() && (sparse() || radius_ >= 10)) {
      draw_strokes(spare_link_style, analysis.spare_links.size(),
                   [&](std::size_t i) { return std::optional(analysis.spare_links[i]); });
    }
    if (!shows_cut_sites(scene_)) return;
    for (const std::uint32_t site : analysis.cut_sites) {
      if (!is_far_[site]) mark_cut_site(out_, centers_[site], dot_);
    }
  }

  // A gap may be too small to see. Those that are close share a mark.
  void draw_out_of_reach() {
    constexpr std::size_t most_marks = 30;
    constexpr double least_apart = 16;
    Ring marks;
    for (const Point gap : scene_.uncovered) {
      const Point at = on_page(in_plane(gap));
      const auto is_close = [&](Point mark) { return plane_distance(mark, at) < least_apart; };
      if (marks.size() < most_marks && std::none_of(marks.begin(), marks.end(), is_close))
        marks.push_back(at);
    }
    for (const Point at : marks) mark_out_of_reach(out_, at);
  }

  [[nodiscard]] bool sparse() const { return centers_.size() <= 1000; }

  void draw_findings(const Verdict& verdict) {
    draw_strokes(broken_link_style(), scene_.links.size(), [&](std::size_t i) {
      const Link link = scene_.links[i];
      return group(link.from) != group(link.to) ? std::optional(link) : std::nullopt;
    });
    for (const std::uint32_t index : verdict.outside) mark_outside(out_, centers_.at(index));
    mark_gap(out_, on_page(in_plane(verdict.worst_gap)), verdict);
  }

  // New sites have the numbers of the table, and come first. The others have their names.
  void draw_labels() {
    if (centers_.size() > most_labels) return;
    Labeller labeller(out_,
                      {{0, heading_height - 10}, {page_width, heading_height + map_height_ + 10}},
                      centers_);
    const std::size_t existing = scene_.sites != nullptr ? scene_.sites->existing : 0;
    const bool with_hops = shows_hops(scene_);
    for (std::size_t n = 0; n < centers_.size(); ++n) {
      const std::size_t i = (n + existing) % centers_.size();
      std::string words = scene_.numbers_by_row() ? scene_.sites->records.number(i) : "";
      if (words.empty()) words = std::to_string(i);
      if (is_drawn_by_name(scene_, i)) words = shortened(scene_.name(i), 24);
      const std::uint32_t hops = with_hops ? scene_.hops()[i] : 0;
      if (is_on_map(centers_[i]))
        labeller.label(centers_[i], words, i >= existing && existing > 0,
                       hops == 0 || hops == no_gateway ? "" : std::to_string(hops));
    }
  }

  Sink& out_;
  const Scene& scene_;
  double reach_;                // the radius, unless that is infinite
  std::vector<Polygon> parts_;  // of the region
  std::vector<Point> centers_;  // on the page
  std::vector<bool> is_far_;    // from the plan, so that the map need not hold its disk
  Point middle_;
  double scale_ = 1;  // pixels for each unit
  double map_height_ = 0;
  double radius_ = 0;
  double dot_ = 0;
};

}  // namespace
}  // namespace svg

void write_svg(Sink& out, const Scene& scene) { svg::Picture(out, scene).draw(); }

}  // namespace cdcp::io
