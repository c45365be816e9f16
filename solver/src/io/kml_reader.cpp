// KML 2.2 (OGC 07-147r2) and its forerunners. Namespaces are ignored, and no entity is fetched.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <pugixml.hpp>
#include <utility>

#include "io/readers.hpp"
#include "io/text.hpp"

namespace cdcp::io {
namespace {

// Each costs about 64 bytes in the parser's tree, and so does the text round it: 1 to 3 GB in all.
constexpr std::size_t max_tags_and_attributes = 16'000'000;

bool is(pugi::xml_node node, std::string_view local_name) {
  const std::string_view name = node.name();
  return node.type() == pugi::node_element && name.substr(name.find(':') + 1) == local_name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view local_name) {
  return parent.find_child([&](pugi::xml_node node) { return is(node, local_name); });
}

// Comments and CDATA sections break an element's text into pieces.
std::string text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node piece : element) text += piece.value();
  return text;
}

// Numbers that stand in a row, taken `width` at a time.
struct Grouping {
  const std::vector<double>& numbers;
  std::size_t width;

  [[nodiscard]] bool fits() const { return numbers.size() % width == 0; }

  [[nodiscard]] bool closes() const {
    const std::size_t last = numbers.size() - width;
    return fits() && numbers[0] == numbers[last] && numbers[1] == numbers[last + 1];
  }

  // A wrong grouping mixes longitudes, latitudes and altitudes, and so leaps about.
  [[nodiscard]] bool stays_close() const {
    constexpr double longest_step = 5;  // degrees
    for (std::size_t i = width; i < numbers.size(); ++i) {
      const double step = std::remainder(numbers[i] - numbers[i - width], 360);
      if (i % width < 2 && std::abs(step) > longest_step) return false;
    }
    return fits();
  }
};

class Reader {
 public:
  explicit Reader(Contents& contents) : contents_(contents) {}

  void visit(pugi::xml_node node, std::size_t depth, bool in_placemark) {
    if (depth > max_nesting) {
      fail(node, fmt::format("nested deeper than the limit of {}", max_nesting));
    }
    const bool placemark = is(node, "Placemark");
    if (is(node, "Polygon") || is(node, "LinearRing")) {
      add_polygon(node);
      if (!in_placemark) contents_.end_feature("");
    } else if (is(node, "Point") && contents_.wanted == Wanted::outlines) {
      contents_.add_point({});  // only counted, so a fault in it need not stop us
    } else if (is(node, "Point")) {
      const Ring points = positions(node);
      if (points.size() > 1) fail(node, "a Point has several positions; are there decimal commas?");
      // An overlay's Point places a picture.
      if (!points.empty() && !is(node.parent(), "PhotoOverlay")) contents_.add_point(points[0]);
    } else if (is(node, "LineString") || is(node, "Track")) {
      contents_.add_line();
    } else {
      for (const pugi::xml_node inner : node) {
        if (inner.type() == pugi::node_element) visit(inner, depth + 1, in_placemark || placemark);
      }
    }
    if (placemark)
      contents_.end_feature(text_of(child(node, "name")), node.attribute("id").value());
  }

 private:
  [[nodiscard]] const char* place(pugi::xml_node node) const {
    return contents_.text.data() + std::max<std::ptrdiff_t>(node.offset_debug(), 0);
  }

  [[noreturn]] void fail(pugi::xml_node node, std::string_view cause) const {
    contents_.fail(place(node), cause);
  }

  // The standard joins a tuple with commas and parts tuples with blanks. Files also put blanks
  // round the commas, or use one separator throughout.
  [[nodiscard]] Ring positions(pugi::xml_node geometry) const {
    const pugi::xml_node element = child(geometry, "coordinates");
    if (!element) fail(geometry, fmt::format("{} has no coordinates", quoted(geometry.name())));
    const std::string text = text_of(element);
    const char* const start = place(element);
    Ring points;
    std::vector<double> tuple;
    bool has_comma = false;
    for (std::string_view rest = trim(text); !rest.empty();) {
      std::size_t length = 0;
      while (length < rest.size() && rest[length] != ',' && !blank_length(rest.substr(length))) {
        ++length;
      }
      if (length == 0) fail(element, "a number is missing between commas");
      if (tuple.size() > 3 * max_disks) fail(element, "more coordinates than the limit allows");
      tuple.push_back(contents_.coordinate(rest.substr(0, length), start));
      rest = trim(rest.substr(length));
      if (rest.starts_with(',')) {
        has_comma = true;
        rest = trim(rest.substr(1));
      } else if (has_comma && (!rest.empty() || !points.empty())) {
        add_tuple(points, tuple, element);
      }
    }
    if (points.empty() && tuple.size() > 3) return regroup(tuple, element);
    if (!tuple.empty()) add_tuple(points, tuple, element);
    return points;
  }

  void add_tuple(Ring& points, std::vector<double>& tuple, pugi::xml_node element) const {
    if (tuple.size() < 2 || tuple.size() > 3) {
      fail(element, fmt::format("position {} has {} numbers; write lon,lat or lon,lat,altitude "
                                "with decimal points, and blanks between positions",
                                points.size() + 1, tuple.size()));
    }
    contents_.append(points, {tuple[0], tuple[1]}, place(element));
    tuple.clear();
  }

  [[nodiscard]] Ring regroup(const std::vector<double>& numbers, pugi::xml_node element) const {
    const Grouping pairs{numbers, 2};
    const Grouping triples{numbers, 3};
    const bool by_closing = pairs.closes() != triples.closes();
    if (!by_closing && pairs.stays_close() == triples.stays_close()) {
      fail(element, fmt::format("cannot tell whether these {} numbers are pairs or triples; put "
                                "commas within a position and blanks between positions",
                                numbers.size()));
    }
    const std::size_t width = (by_closing ? pairs.closes() : pairs.stays_close()) ? 2 : 3;
    Ring points;
    for (std::size_t i = 0; i < numbers.size(); i += width) {
      contents_.append(points, {numbers[i], numbers[i + 1]}, place(element));
    }
    return points;
  }

  void add_ring(Polygon& polygon, pugi::xml_node ring) {
    Ring points = positions(ring);
    if (points.empty()) fail(ring, "a ring is empty");
    contents_.add_ring(polygon, std::move(points));
  }

  void add_polygon(pugi::xml_node node) {
    Polygon polygon;
    if (contents_.wanted == Wanted::points) return contents_.add_polygon(polygon);
    if (is(node, "LinearRing")) add_ring(polygon, node);
    // Google Earth puts several rings in one innerBoundaryIs.
    for (const std::string_view kind : {"outerBoundaryIs", "innerBoundaryIs"}) {
      for (const pugi::xml_node boundary : node) {
        if (!is(boundary, kind)) continue;
        for (const pugi::xml_node ring : boundary) {
          if (is(ring, "coordinates")) fail(ring, "coordinates need a LinearRing round them");
          if (!is(ring, "LinearRing")) continue;
          if (kind == "outerBoundaryIs" && !polygon.outer.empty()) {
            fail(ring, "a Polygon has two outer rings; use a MultiGeometry");
          }
          add_ring(polygon, ring);
        }
      }
      if (polygon.outer.empty()) fail(node, "a Polygon has no outerBoundaryIs with a LinearRing");
    }
    contents_.add_polygon(std::move(polygon));
  }

  Contents& contents_;
};

void check_size(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    count += text[i] == '=' || (text[i] == '<' && text[i + 1] != '/') ? 1 : 0;
  }
  if (count > max_tags_and_attributes) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("more than the limit of {} XML tags and attributes", max_tags_and_attributes));
  }
}

}  // namespace

void read_kml(Contents& contents) {
  const std::string_view text = contents.text;
  check_size(text);
  pugi::xml_document document;
  // Blanks that stand alone between two comments or CDATA sections still part positions.
  constexpr unsigned options = pugi::parse_default | pugi::parse_ws_pcdata;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), options, pugi::encoding_utf8);
  if (!result) {
    contents.fail(text.data() + std::min(text.size(), static_cast<std::size_t>(result.offset)),
                  fmt::format("invalid XML: {}", lower(result.description())));
  }
  const pugi::xml_node root = document.document_element();
  if (is(root, "gpx")) throw InputError(InputError::Kind::foreign_format, convert_it("GPX"));
  if (is(root, "FeatureCollection"))
    throw InputError(InputError::Kind::foreign_format, convert_it("GML"));
  if (is(root, "svg") || is(root, "html")) {
    throw InputError(fmt::format("this is {}, not KML", is(root, "svg") ? "SVG" : "a web page"));
  }
  contents.source.crs = Crs::lonlat;
  Reader(contents).visit(document, 0, false);
}

}  // namespace cdcp::io
