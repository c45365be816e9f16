// KML 2.2, with a styled folder each for centers, links and disks.
#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/vec.hpp"
#include "io/write/findings.hpp"
#include "io/write/map_shapes.hpp"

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

constexpr std::string_view siting_styles =
    R"(<Style id="new"><IconStyle><color>ffff9030</color><scale>0.8</scale></IconStyle></Style>
<Style id="existing"><IconStyle><color>ff404040</color><scale>0.8</scale></IconStyle></Style>
<Style id="gateway"><IconStyle><color>ffff40d0</color><scale>1.1</scale></IconStyle></Style>
<Style id="unused"><IconStyle><color>80ffffff</color><scale>0.5</scale></IconStyle></Style>
<Style id="avoid">
 <LineStyle><color>ff2a22d6</color><width>1.5</width></LineStyle>
 <PolyStyle><color>602a22d6</color></PolyStyle>
</Style>
)";

constexpr std::string_view failure_styles =
    R"(<Style id="cut_site"><IconStyle><color>ff0c79e8</color><scale>0.8</scale></IconStyle></Style>
<Style id="spare_link"><LineStyle><color>ff99850c</color><width>1.5</width></LineStyle></Style>
)";

// Some readers drop a number that has an exponent.
std::string decimal(double value) {
  std::string text = fmt::format("{}", value);
  if (text.find('e') == std::string::npos) return text;
  text = fmt::format("{:.{}f}", value,
                     std::clamp(17 - static_cast<int>(std::log10(std::abs(value))), 0, 40));
  return text;
}

void write_coordinates(Sink& out, const Ring& points) {
  out.print("<coordinates>");
  for (const Point& point : points)
    out.print("{}{},{}", &point == points.data() ? "" : " ", decimal(point.x), decimal(point.y));
  out.print("</coordinates>");
}

// Ends a placemark with the pieces, each between `open` and `close`.
void write_pieces(Sink& out, std::string_view open, std::string_view close,
                  const std::vector<Ring>& pieces) {
  if (pieces.size() != 1) out.print("<MultiGeometry>");
  for (const Ring& piece : pieces) {
    out.print("{}", open);
    write_coordinates(out, piece);
    out.print("{}", close);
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

void write_datum(Sink& out, std::string_view key, std::string_view value) {
  if (!value.empty())
    out.print("<Data name=\"{}\"><value>{}</value></Data>", without_markup(key),
              without_markup(value));
}

bool is_cut_site(const Scene& scene, std::size_t index) {
  const std::vector<std::uint32_t>& sites = scene.analysis().cut_sites;
  return std::binary_search(sites.begin(), sites.end(), index);
}

void write_links(Sink& out, const Scene& scene, std::span<const Link> links,
                 std::string_view style) {
  for (const Link link : links) {
    out.print("<Placemark><name>{}-{}</name><styleUrl>#{}</styleUrl>", link.from, link.to, style);
    write_pieces(out, "<LineString><tessellate>1</tessellate>", "</LineString>",
                 link_lines(scene, link));
  }
}

void write_site(Sink& out, const Scene& scene, const SiteFigures& figures, std::size_t index,
                Point place, SiteStatus status, std::string_view name) {
  const auto datum = [&](std::string_view key, std::string_view value) {
    write_datum(out, key, value);
  };
  out.print(
      "<Placemark><name>{}</name><styleUrl>#{}</styleUrl><ExtendedData>", without_markup(name),
      status != SiteStatus::gateway && is_cut_site(scene, index) ? "cut_site" : word_for(status));
  datum("status", word_for(status));
  datum("radius", decimal(scene.radius));
  if (index < scene.centers.size()) {
    datum("center", std::to_string(index));
    for (const Datum& figure : figures.of(index)) datum(figure.key, figure.value);
  }
  const std::vector<std::string> cells = scene.sites->records.cells(index);
  for (std::size_t i = 0; i < cells.size(); ++i) datum(scene.sites->records.columns()[i], cells[i]);
  out.print("</ExtendedData><Point><coordinates>{},{}</coordinates></Point></Placemark>\n",
            decimal(place.x), decimal(place.y));
}

// A folder for each kind of site that there is, and one for forbidden ground. The last stays open.
void write_siting_folders(Sink& out, const Scene& scene) {
  const Sites& sites = *scene.sites;
  constexpr std::array titles = {"New sites", "Existing sites", "Gateways"};
  const SiteFigures figures(scene);
  if (scene.centers.empty()) out.print("<Folder><name>{}</name>\n", titles[0]);
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    const SiteStatus status = sites.status(i);
    if (i == 0 || status != sites.status(i - 1)) {
      out.print("{}<Folder><name>{}</name>\n", i == 0 ? "" : "</Folder>\n",
                titles.at(static_cast<std::size_t>(status)));
    }
    write_site(out, scene, figures, i, scene.centers[i], status,
               scene.name(i).empty() ? std::to_string(i) : scene.name(i));
  }
  if (!sites.unused.empty()) out.print("</Folder>\n<Folder><name>Left out</name>\n");
  for (std::size_t i = 0; i < sites.unused.size(); ++i) {
    write_site(out, scene, figures, scene.centers.size() + i, sites.unused[i].place,
               sites.status_of_unused(i), sites.unused[i].name);
  }
  if (!sites.avoid.empty()) out.print("</Folder>\n<Folder><name>Forbidden ground</name>\n");
  for (const Polygon& avoided : sites.avoid) {
    for (const Polygon& part : map_polygons(scene, avoided)) {
      out.print("<Placemark><styleUrl>#avoid</styleUrl><Polygon>");
      detail::for_each_ring(part, [&](const Ring& ring) {
        const std::string_view boundary =
            &ring == &part.outer ? "outerBoundaryIs" : "innerBoundaryIs";
        out.print("<{}><LinearRing>", boundary);
        write_coordinates(out, ring);
        out.print("</LinearRing></{}>", boundary);
      });
      out.print("</Polygon></Placemark>\n");
    }
  }
}

void write_centers(Sink& out, const Scene& scene) {
  out.print("<Folder><name>Centers</name>\n");
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    out.print(
        "<Placemark><name>{}</name><styleUrl>#{}</styleUrl>"
        "<Point><coordinates>{},{}</coordinates></Point></Placemark>\n",
        i, is_cut_site(scene, i) ? "cut_site" : "center", decimal(scene.centers[i].x),
        decimal(scene.centers[i].y));
  }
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
  if (scene.sites != nullptr) out.print("{}", siting_styles);
  if (scene.analysis().has_cut_sites) out.print("{}", failure_styles);
  out.print(
      "<ExtendedData>\n <Data name=\"radius\"><value>{}</value></Data>\n"
      " <Data name=\"link_ratio\"><value>{}</value></Data>\n",
      scene.radius, scene.link_ratio);
  if (scene.sites != nullptr)
    out.print(" <Data name=\"networks\"><value>{}</value></Data>\n", scene.sites->networks);
  for (const Datum& term : terms_of(scene)) write_datum(out, term.key, term.value);
  if (!scene.sides().empty())
    out.print(" <Data name=\"sides\"><value>{}</value></Data>\n", scene.sides());
  out.print(" <Data name=\"system\"><value>EPSG:4326</value></Data>\n</ExtendedData>\n");

  (scene.sites != nullptr ? write_siting_folders : write_centers)(out, scene);
  out.print("</Folder>\n<Folder><name>Links</name>\n");
  write_links(out, scene, scene.links, "link");
  if (!scene.analysis().spare_links.empty())
    out.print("</Folder>\n<Folder><name>Spare links</name>\n");
  write_links(out, scene, scene.analysis().spare_links, "spare_link");
  if (maps_disks(scene)) out.print("</Folder>\n<Folder><name>Disks</name>\n");
  for (std::size_t i = 0; i < scene.centers.size() && maps_disks(scene); ++i) {
    out.print("<Placemark><name>{}</name><styleUrl>#disk</styleUrl>", i);
    write_pieces(out, "<Polygon><outerBoundaryIs><LinearRing>",
                 "</LinearRing></outerBoundaryIs></Polygon>", disk_rings(scene, i));
  }
  out.print("</Folder>\n</Document>\n</kml>\n");
}

}  // namespace cdcp::io
