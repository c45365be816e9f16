// A FeatureCollection (RFC 7946) of centers, links and disks, and under siting options of unused
// sites and forbidden ground, told apart by the property "kind".
#include <array>

#include "io/write/findings.hpp"
#include "io/write/map_shapes.hpp"

namespace cdcp::io {
namespace {

constexpr std::string_view feature = "\n  {\"type\": \"Feature\", \"properties\": {\"kind\": ";

void write_positions(Sink& out, const Ring& points) {
  out.print("[");
  for (const Point& point : points)
    out.print("{}[{},{}]", &point == points.data() ? "" : ",", point.x, point.y);
  out.print("]");
}

// Other systems than WGS 84 are outside the RFC, so they take the `crs` member of 2008, which GDAL
// reads.
void write_crs(Sink& out, std::string_view name) {
  if (name.empty()) return out.print(" \"crs\": null,\n");
  const bool epsg = name.starts_with("EPSG:");
  out.print(R"( "crs": {{"type": "name", "properties": {{"name": "{}{}"}}}},)"
            "\n",
            epsg ? "urn:ogc:def:crs:EPSG::" : "", json_escaped(name.substr(epsg ? 5 : 0)));
}

// Ends a feature with a geometry of that type, or its Multi form for several pieces.
void write_geometry(Sink& out, std::string_view type, const std::vector<Ring>& pieces) {
  const bool multi = pieces.size() != 1;
  const bool polygon = type == "Polygon";
  out.print(R"("geometry": {{"type": "{}{}", "coordinates": {})", multi ? "Multi" : "", type,
            multi ? "[" : "");
  for (const Ring& piece : pieces) {
    out.print("{}{}", &piece == pieces.data() ? "" : ",", polygon ? "[" : "");
    write_positions(out, piece);
    if (polygon) out.print("]");
  }
  out.print("{}}}}}", multi ? "]" : "");
}

void write_point(Sink& out, Point point) {
  out.print(R"("geometry": {{"type": "Point", "coordinates": [{},{}]}}}})", point.x, point.y);
}

// With the colour that viewers of the simplestyle convention give it.
std::string site_properties(SiteStatus status, std::string_view name) {
  constexpr std::array colours = {"#1769b5", "#212b36", "#9c36b5", "#adb5bd"};
  std::string text = fmt::format(R"(, "status": "{}", "marker-color": "{}")", word_for(status),
                                 colours.at(static_cast<std::size_t>(status)));
  if (!name.empty()) text += fmt::format(R"(, "name": "{}")", json_escaped(name));
  return text;
}

void write_siting(Sink& out, const Scene& scene) {
  const Sites& sites = *scene.sites;
  for (std::size_t i = 0; i < sites.unused.size(); ++i) {
    const Site& site = sites.unused[i];
    out.print(R"(,{}"unused"{}{}}}, )", feature,
              site_properties(sites.status_of_unused(i), site.name),
              json_record(sites, scene.centers.size() + i));
    write_point(out, site.place);
  }
  for (const Polygon& avoided : sites.avoid) {
    for (const Polygon& part : map_polygons(scene, avoided)) {
      out.print(
          R"(,{}"avoid", "fill": "#d6222a"}}, "geometry": {{"type": "Polygon", "coordinates": [)",
          feature);
      write_positions(out, part.outer);
      for (const Ring& hole : part.holes) {
        out.print(",");
        write_positions(out, hole);
      }
      out.print("]}}}}");
    }
  }
}

}  // namespace

void write_geojson(Sink& out, const Scene& scene) {
  out.print("{{\"type\": \"FeatureCollection\",\n");
  if (scene.ground == nullptr) write_crs(out, scene.labels.crs_name);
  if (scene.datum != nullptr) write_crs(out, scene.labels.datum);
  out.print(" \"cdcp\": {{");
  write_json_summary(out, scene);
  out.print("}},\n \"features\": [");

  const std::string radius = fmt::format("{}", scene.radius);
  std::optional<SiteFigures> figures;
  if (scene.sites != nullptr || scene.analysis().has_cut_sites) figures.emplace(scene);
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    std::string more;
    if (scene.sites != nullptr) more = site_properties(scene.sites->status(i), scene.name(i));
    if (figures) {
      for (const Datum& figure : figures->of(i)) more += figure.as_json();
    }
    if (scene.sites != nullptr) more += json_record(*scene.sites, i);
    out.print(R"({}{}"center", "center": {}, "radius": {}{}}}, )", i == 0 ? "" : ",", feature, i,
              radius, more);
    write_point(out, scene.centers[i]);
  }
  for (const Link link : scene.links) {
    out.print(R"(,{}"link", "from": {}, "to": {}}}, )", feature, link.from, link.to);
    write_geometry(out, "LineString", link_lines(scene, link));
  }
  for (const Link link : scene.analysis().spare_links) {
    out.print(R"(,{}"spare_link", "from": {}, "to": {}, "stroke": "#0c8599"}}, )", feature,
              link.from, link.to);
    write_geometry(out, "LineString", link_lines(scene, link));
  }
  for (std::size_t i = 0; i < scene.centers.size() && maps_disks(scene); ++i) {
    out.print(R"(,{}"disk", "center": {}, "radius": {}}}, )", feature, i, radius);
    write_geometry(out, "Polygon", disk_rings(scene, i));
  }
  if (scene.sites != nullptr && !scene.centers.empty()) write_siting(out, scene);
  out.print("]}}\n");
}

}  // namespace cdcp::io
