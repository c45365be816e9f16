// Tracks the readers. The files are written here, so that they are the same for every commit.
#include <array>
#include <charconv>
#include <string_view>

#include "cdcp/io.hpp"
#include "workloads/catalog.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

// What goes round and between the features of a file, and the positions of a feature.
struct Syntax {
  std::string_view start;
  std::string_view before_name;
  std::string_view after_name;
  std::string_view between_positions;
  std::string_view after_feature;
  std::string_view between_features;
  std::string_view end;
};

constexpr std::string_view collection = R"({"type": "FeatureCollection", "features": [)";
constexpr std::string_view feature = R"({"type": "Feature", "properties": {"name": ")";
constexpr std::string_view document = R"(<kml xmlns="http://www.opengis.net/kml/2.2"><Document>)";

struct FileKind {
  std::string_view subject;
  Syntax outlines;
  Syntax points;
};

constexpr std::array<FileKind, 2> maps = {{
    {"geojson",
     {collection, feature, R"("}, "geometry": {"type": "Polygon", "coordinates": [[[)", "], [",
      "]]]}}", ",\n", "]}"},
     {collection, feature, R"("}, "geometry": {"type": "Point", "coordinates": [)", "", "]}}",
      ",\n", "]}"}},
    {"kml",
     {document, "<Placemark><name>", "</name><Polygon><outerBoundaryIs><LinearRing><coordinates>",
      " ", "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>", "\n",
      "</Document></kml>"},
     {document, "<Placemark><name>", "</name><Point><coordinates>", "",
      "</coordinates></Point></Placemark>", "\n", "</Document></kml>"}},
}};

// Seven decimals, as most maps have.
void append(std::string& text, Point point) {
  for (const double* number : {&point.x, &point.y}) {
    std::array<char, 32> digits{};
    if (number == &point.y) text += ',';
    text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *number,
                                             std::chars_format::fixed, 7)
                                   .ptr);
  }
}

std::string map_of(const std::vector<Ring>& features, const Syntax& syntax) {
  std::string text(syntax.start);
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (i > 0) text += syntax.between_features;
    text.append(syntax.before_name).append("site " + std::to_string(i)).append(syntax.after_name);
    for (const Point& point : features[i]) {
      if (&point != features[i].data()) text += syntax.between_positions;
      append(text, point);
    }
    text += syntax.after_feature;
  }
  return text.append(syntax.end);
}

std::string table_of(const std::vector<Ring>& features, std::string_view name_column) {
  std::string text = std::string(name_column) + ",lon,lat\n";
  for (std::size_t i = 0; i < features.size(); ++i) {
    for (const Point point : features[i]) {
      text += "site " + std::to_string(i) + ",";
      append(text, point);
      text += '\n';
    }
  }
  return text;
}

std::vector<Ring> closed_rings(std::size_t count, std::size_t n) {
  std::vector<Ring> rings;
  for (std::size_t i = 0; i < count; ++i) {
    Ring ring = in_degrees(outline("ellipse", n, i), {14.4, 46}, 0.1)[0].outer;
    ring.push_back(ring.front());
    rings.push_back(ring);
  }
  return rings;
}

std::vector<Ring> single_points(std::size_t count) {
  std::vector<Ring> features;
  const std::vector<Ring> rings = closed_rings(1, count - 1);
  for (const Point point : rings[0]) features.push_back({point});
  return features;
}

Job outlines_job(const std::string& text) {
  return {fingerprint_of(text), [text] {
            double vertices = 0;
            for (const Feature& one : read_outlines(text).features) {
              vertices += static_cast<double>(one.parts.at(0).outer.size());
            }
            return vertices;
          }};
}

Job layout_job(const std::string& text) {
  return {fingerprint_of(text),
          [text] { return static_cast<double>(read_layout(text).centers.size()); }};
}

void add_format(std::vector<Tracked>& all, std::string_view subject,
                const std::function<std::string(const std::vector<Ring>&)>& outlines,
                const std::function<std::string(const std::vector<Ring>&)>& points) {
  const std::string name = "cost/" + std::string(subject);
  all.push_back(
      {name + "/one-ring", [=] { return outlines_job(outlines(closed_rings(1, 10'000))); }});
  all.push_back(
      {name + "/parcels", [=] { return outlines_job(outlines(closed_rings(1'000, 6))); }});
  all.push_back({name + "/points", [=] { return layout_job(points(single_points(3'000))); }});
}

}  // namespace

void add_readers(std::vector<Tracked>& all) {
  for (const FileKind& kind : maps) {
    add_format(
        all, kind.subject, [=](const auto& features) { return map_of(features, kind.outlines); },
        [=](const auto& features) { return map_of(features, kind.points); });
  }
  add_format(
      all, "csv", [](const auto& features) { return table_of(features, "polygon"); },
      [](const auto& features) { return table_of(features, "name"); });
}

}  // namespace cdcp::bench
