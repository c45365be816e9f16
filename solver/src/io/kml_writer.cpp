// KML 2.2, with a styled folder each for centers, links and disks.
#include "io/map_shapes.hpp"

namespace cdcp::io {
namespace {

// Colours are aabbggrr. The viewer's own icon is used, so the file refers to nothing outside it.
constexpr std::string_view styles = R"(<Style id="center">
 <IconStyle><scale>0.7</scale></IconStyle><LabelStyle><scale>0.7</scale></LabelStyle>
</Style>
<Style id="link"><LineStyle><color>ff0c59e8</color><width>2.5</width></LineStyle></Style>
<Style id="disk">
 <LineStyle><color>c0d67e1c</color><width>1</width></LineStyle>
 <PolyStyle><color>30d67e1c</color></PolyStyle>
</Style>
)";

// Ends a placemark with the pieces, each between `open` and `close`.
void write_pieces(Sink& out, std::string_view open, std::string_view close,
                  const std::vector<Ring>& pieces) {
  if (pieces.size() != 1) out.print("<MultiGeometry>");
  for (const Ring& piece : pieces) {
    out.print("{}<coordinates>", open);
    for (const Point& point : piece) {
      out.print("{}{},{}", &point == piece.data() ? "" : " ", point.x, point.y);
    }
    out.print("</coordinates>{}", close);
  }
  if (pieces.size() != 1) out.print("</MultiGeometry>");
  out.print("</Placemark>\n");
}

// Google Earth shows names and descriptions as HTML, even after XML's escapes are undone.
std::string without_markup(std::string_view text) {
  std::string result;
  for (const char c : text) result += c == '<' ? "‹" : c == '>' ? "›" : std::string(1, c);
  return xml_escaped(result);
}

}  // namespace

void write_kml(Sink& out, const Scene& scene) {
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n");
  if (!scene.labels.title.empty())
    out.print("<name>{}</name>\n", without_markup(scene.labels.title));
  out.print("<description>{} of radius {} m</description>\n{}",
            counted(scene.centers.size(), "disk"), rounded_up(scene.radius), styles);
  out.print(
      "<ExtendedData>\n <Data name=\"radius\"><value>{}</value></Data>\n"
      " <Data name=\"link_ratio\"><value>{}</value></Data>\n",
      scene.radius, scene.link_ratio);
  if (!scene.sides().empty())
    out.print(" <Data name=\"sides\"><value>{}</value></Data>\n", scene.sides());
  out.print(" <Data name=\"system\"><value>EPSG:4326</value></Data>\n</ExtendedData>\n");

  out.print("<Folder><name>Centers</name>\n");
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    out.print(
        "<Placemark><name>{}</name><styleUrl>#center</styleUrl>"
        "<Point><coordinates>{},{}</coordinates></Point></Placemark>\n",
        i, scene.centers[i].x, scene.centers[i].y);
  }
  out.print("</Folder>\n<Folder><name>Links</name>\n");
  for (const Link link : scene.links) {
    out.print("<Placemark><name>{}-{}</name><styleUrl>#link</styleUrl>", link.from, link.to);
    write_pieces(out, "<LineString><tessellate>1</tessellate>", "</LineString>",
                 link_lines(scene, link));
  }
  if (maps_disks(scene)) out.print("</Folder>\n<Folder><name>Disks</name>\n");
  for (std::size_t i = 0; i < scene.centers.size() && maps_disks(scene); ++i) {
    out.print("<Placemark><name>{}</name><styleUrl>#disk</styleUrl>", i);
    write_pieces(out, "<Polygon><outerBoundaryIs><LinearRing>",
                 "</LinearRing></outerBoundaryIs></Polygon>", disk_rings(scene, i));
  }
  out.print("</Folder>\n</Document>\n</kml>\n");
}

}  // namespace cdcp::io
