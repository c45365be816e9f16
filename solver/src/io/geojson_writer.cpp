// A FeatureCollection (RFC 7946) of centers, links and disks, told apart by the property "kind".
#include "io/map_shapes.hpp"

namespace cdcp::io {
namespace {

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
    out.print("{}{}", &piece == pieces.data() ? "" : ",", polygon ? "[[" : "[");
    for (const Point& point : piece) {
      out.print("{}[{},{}]", &point == piece.data() ? "" : ",", point.x, point.y);
    }
    out.print("{}", polygon ? "]]" : "]");
  }
  out.print("{}}}}}", multi ? "]" : "");
}

}  // namespace

void write_geojson(Sink& out, const Scene& scene) {
  out.print("{{\"type\": \"FeatureCollection\",\n");
  if (scene.ground == nullptr) write_crs(out, scene.labels.crs_name);
  if (scene.datum != nullptr) write_crs(out, scene.labels.datum);
  out.print(" \"cdcp\": {{");
  write_json_summary(out, scene);
  out.print("}},\n \"features\": [");

  constexpr std::string_view feature = "\n  {\"type\": \"Feature\", \"properties\": {\"kind\": ";
  const std::string radius = fmt::format("{}", scene.radius);
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    out.print(R"({}{}"center", "center": {}, "radius": {}}}, )", i == 0 ? "" : ",", feature, i,
              radius);
    out.print(R"("geometry": {{"type": "Point", "coordinates": [{},{}]}}}})", scene.centers[i].x,
              scene.centers[i].y);
  }
  for (const Link link : scene.links) {
    out.print(R"(,{}"link", "from": {}, "to": {}}}, )", feature, link.from, link.to);
    write_geometry(out, "LineString", link_lines(scene, link));
  }
  for (std::size_t i = 0; i < scene.centers.size() && maps_disks(scene); ++i) {
    out.print(R"(,{}"disk", "center": {}, "radius": {}}}, )", feature, i, radius);
    write_geometry(out, "Polygon", disk_rings(scene, i));
  }
  out.print("]}}\n");
}

}  // namespace cdcp::io
