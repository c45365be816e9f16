// KML 2.2 (OGC 07-147r2) and its forerunners. Namespaces are ignored, and no entity is fetched.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <pugixml.hpp>
#include <utility>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

bool is(pugi::xml_node node, std::string_view local_name) {
  const std::string_view name = node.name();
  return node.type() == pugi::node_element && name.substr(name.find(':') + 1) == local_name;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view local_name) {
  return parent.find_child([&](pugi::xml_node node) { return is(node, local_name); });
}

// Comments and CDATA sections break an element's text into pieces.
std::string text_of(pugi::xml_node element) {
  std::string text = element.value();
  for (const pugi::xml_node piece : element) text += piece.value();
  return text;
}

template <typename Visit>
void for_each_datum(pugi::xml_node feature, Visit visit) {
  for (const pugi::xml_node data : child(feature, "ExtendedData")) {
    if (is(data, "Data"))
      visit(data.attribute("name").value(), trim(text_of(child(data, "value"))));
    for (const pugi::xml_node field : data) {
      if (is(field, "SimpleData")) visit(field.attribute("name").value(), trim(text_of(field)));
    }
  }
}

// Finding its line takes a pass over the file, so that waits until the fault is reported.
struct Fault {
  const char* place;
  std::string cause;
};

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

class KmlReader {
 public:
  explicit KmlReader(Contents& contents)
      : contents_(contents), in_layer_(contents.options.settings.layer.empty()) {}

  void visit(pugi::xml_node node, std::size_t depth, bool in_placemark, bool hidden) {
    if (depth > max_nesting) {
      fail(node, fmt::format("nested deeper than the limit of {}", max_nesting));
    }
    const bool placemark = is(node, "Placemark");
    const std::size_t shapes_before = contents_.shape_count();
    const std::size_t kept_before = kept_count();
    const std::size_t lines_before = contents_.lines.size();
    if (placemark || is(node, "Folder") || is(node, "Document")) {
      const std::string visibility = text_of(child(node, "visibility"));
      hidden = hidden || trim(visibility) == "0" || trim(visibility) == "false";
    }
    if (is(node, "Document")) read_claims(node);
    if (is(node, "Folder")) return visit_folder(node, depth, in_placemark, hidden);
    if (!in_layer_ && (placemark || is(node, "Polygon") || is(node, "LinearRing") ||
                       is(node, "Point") || is(node, "LineString") || is(node, "Track")))
      return;
    if (is(node, "Polygon") || is(node, "LinearRing")) {
      add_polygon(node);
      if (!in_placemark) contents_.end_feature("");
    } else if (is(node, "Point")) {
      // An overlay's Point places a picture.
      if (!is(node.parent(), "PhotoOverlay")) add_point(node);
    } else if (is(node, "LineString") || is(node, "Track")) {
      add_line(node);
    } else if (is(node, "NetworkLink")) {
      const pugi::xml_node link = child(node, child(node, "Link") ? "Link" : "Url");
      contents_.tally("a NetworkLink is never followed, so give the file that it names; links",
                      text_of(child(link, "href")));
    } else {
      for (const pugi::xml_node inner : node) {
        if (inner.type() != pugi::node_element) continue;
        visit(inner, depth + 1, in_placemark || placemark, hidden);
      }
    }
    if (!placemark) return;
    const Properties properties = properties_of(node);
    if (contents_.shape_count() == shapes_before) {
      contents_.skip(child(node, "address")
                         ? "placemarks with an address but no coordinates are skipped"
                         : "placemarks with no coordinates are skipped",
                     properties.name);
    } else if (hidden && kept_count() > kept_before) {
      contents_.tally("hidden placemarks (visibility 0) count like the others", properties.name);
    }
    contents_.end_feature(properties);
    if (kept_count() + contents_.lines.size() > kept_before + lines_before && !folder_.empty())
      contents_.used_layer(folder_);
  }

 private:
  // A folder is a layer, and holds those within it.
  void visit_folder(pugi::xml_node folder, std::size_t depth, bool in_placemark, bool hidden) {
    const std::string name(trim(text_of(child(folder, "name"))));
    const bool is_wanted = contents_.wants_layer(name);
    const bool was_in_layer = std::exchange(in_layer_, in_layer_ || is_wanted);
    const std::string outer = std::exchange(folder_, is_wanted ? name : folder_);
    for (const pugi::xml_node inner : folder) {
      if (inner.type() == pugi::node_element) visit(inner, depth + 1, in_placemark, hidden);
    }
    in_layer_ = was_in_layer;
    folder_ = outer;
  }

  [[nodiscard]] const char* place(pugi::xml_node node) const {
    return contents_.text.data() + std::max<std::ptrdiff_t>(node.offset_debug(), 0);
  }

  [[noreturn]] void fail(pugi::xml_node node, std::string_view cause) const {
    throw Fault{place(node), std::string(cause)};
  }

  [[nodiscard]] std::size_t kept_count() const {
    return (contents_.keeps_polygons() ? contents_.polygon_count : 0) + contents_.points.size();
  }

  [[nodiscard]] Properties properties_of(pugi::xml_node placemark) const {
    Properties properties = contents_.new_properties();
    properties.id = placemark.attribute("id").value();
    properties.see("name", trim(text_of(child(placemark, "name"))));
    for_each_datum(placemark, [&](std::string_view key, std::string_view value) {
      properties.see(key, value);
    });
    return properties;
  }

  // Our own answers keep these in their Document.
  void read_claims(pugi::xml_node document) {
    std::optional<double> radius;
    std::optional<double> link_ratio;
    std::optional<double> networks;
    std::string sides;
    for_each_datum(document, [&](std::string_view key, std::string_view value) {
      if (key == "radius") radius = to_number(value);
      if (key == "link_ratio") link_ratio = to_number(value);
      if (key == "networks") networks = to_number(value);
      if (key == "sides") sides = value;
    });
    if (!radius || !link_ratio) return;
    contents_.radius = radius;
    contents_.link_ratio = link_ratio;
    contents_.source.is_answer = true;
    if (networks) contents_.claim_networks(*networks, nullptr);
    state_sides(contents_.source, sides);
    for_each_datum(document, [&](std::string_view key, std::string_view value) {
      contents_.claim_term(key, value, nullptr);
    });
  }

  // A fault in a shape that is not asked for need not stop us.
  template <typename Read>
  Ring read_if(bool is_asked_for, Read read) {
    try {
      return read();
    } catch (const Fault&) {
      if (is_asked_for) throw;
      return {};
    }
  }

  void add_point(pugi::xml_node node) {
    const Ring points = read_if(contents_.keeps_points(), [&] {
      Ring found = positions(node);
      if (found.size() > 1) fail(node, "a Point has several positions; are there decimal commas?");
      return found;
    });
    if (!points.empty()) contents_.add_point(points[0]);
  }

  void add_line(pugi::xml_node node) {
    if (contents_.wanted == Wanted::points) return contents_.add_line({});
    contents_.add_line(read_if(contents_.wanted != Wanted::outlines, [&] {
      if (!is(node, "Track")) return positions(node);
      Ring path;
      for (const pugi::xml_node fix : node) {
        if (!is(fix, "coord")) continue;
        for (const Point point : positions_in(fix)) contents_.append(path, point, place(fix));
      }
      return path;
    }));
  }

  Ring positions(pugi::xml_node geometry) { return positions_in(child(geometry, "coordinates")); }

  // The standard joins a tuple with commas and parts tuples with blanks. Files also put blanks
  // round the commas, or use one separator throughout.
  Ring positions_in(pugi::xml_node element) {
    const std::string text = text_of(element);
    Ring points;
    std::vector<double> tuple;
    bool has_comma = false;
    for (std::string_view rest = trim(text); !rest.empty();) {
      std::size_t length = 0;
      while (length < rest.size() && rest[length] != ',' &&
             (is_digit(rest[length]) || !blank_length(rest.substr(length)))) {
        ++length;
      }
      if (length == 0) fail(element, "a number is missing between commas");
      if (tuple.size() > 3 * max_disks) fail(element, "more coordinates than the limit allows");
      const std::string_view token = rest.substr(0, length);
      const std::optional<double> value = to_number(token);
      if (!value || !std::isfinite(*value)) {
        fail(element, fmt::format("{} is not a {}number", quoted(token), value ? "finite " : ""));
      }
      if (tuple.size() < 2 && contents_.wanted == Wanted::points)
        contents_.see_digit(last_digit_of(token));
      if (tuple.size() > 3) contents_.charge(sizeof(double));
      tuple.push_back(*value);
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

  void add_tuple(Ring& points, std::vector<double>& tuple, pugi::xml_node element) {
    if (tuple.size() < 2 || tuple.size() > 3) {
      fail(element, fmt::format("position {} has {} numbers; write lon,lat or lon,lat,altitude "
                                "with decimal points, and blanks between positions",
                                points.size() + 1, tuple.size()));
    }
    contents_.append(points, {tuple[0], tuple[1]}, place(element));
    tuple.clear();
  }

  Ring regroup(const std::vector<double>& numbers, pugi::xml_node element) {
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

  void add_polygon(pugi::xml_node node) {
    Polygon polygon;
    if (!contents_.keeps_polygons()) return contents_.add_polygon(polygon);
    const auto add_ring = [&](pugi::xml_node ring, bool is_outer) {
      Ring points = positions(ring);
      if (points.empty()) return;
      if (is_outer != polygon.outer.empty()) {
        fail(ring, is_outer ? "a Polygon has two outer rings; use a MultiGeometry"
                            : "a Polygon has no outerBoundaryIs with a LinearRing");
      }
      contents_.add_ring(polygon, std::move(points));
    };
    if (is(node, "LinearRing")) add_ring(node, true);
    // Google Earth puts several rings in one innerBoundaryIs.
    for (const std::string_view kind : {"outerBoundaryIs", "innerBoundaryIs"}) {
      for (const pugi::xml_node boundary : node) {
        if (!is(boundary, kind)) continue;
        for (const pugi::xml_node ring : boundary) {
          if (is(ring, "coordinates")) fail(ring, "coordinates need a LinearRing round them");
          if (is(ring, "LinearRing")) add_ring(ring, kind == "outerBoundaryIs");
        }
      }
    }
    if (polygon.outer.empty()) {
      if (child(node, "LinearRing") || (is(node, "Polygon") && child(node, "coordinates"))) {
        fail(node, "a Polygon has no outerBoundaryIs with a LinearRing");
      }
      if (!is(node.parent(), "Placemark")) contents_.skip("empty geometries are skipped");
      return;
    }
    // In the air a side is straight in space, and so lies over the geodesic.
    const std::string mode = text_of(child(node, "altitudeMode"));
    const bool in_air = trim(mode) == "absolute" || trim(mode).starts_with("relativeTo");
    contents_.add_polygon(std::move(polygon),
                          in_air ? std::optional(Sides::geodesic) : std::nullopt);
  }

  Contents& contents_;
  bool in_layer_;
  std::string folder_;
};

// The name of the first element, without its namespace.
std::string_view root_name(std::string_view text) {
  for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<', at)) {
    const std::string_view tag = text.substr(++at);
    if (tag.starts_with("!--")) at = text.find("-->", at);
    if (tag.starts_with('!') || tag.starts_with('?')) continue;
    const std::string_view name = tag.substr(0, tag.find_first_of(" \t\r\n/>"));
    return name.substr(name.find(':') + 1);
  }
  return {};
}

void refuse_other_xml(std::string_view text) {
  const std::string_view root = root_name(text);
  if (root == "gpx") throw ForGdal{"gpx"};
  if (root == "svg" || root == "html") {
    throw InputError(fmt::format("this is {}, not KML", root == "svg" ? "SVG" : "a web page"));
  }
  if (root == "osm")
    throw InputError("this is OpenStreetMap XML; export the outline as GeoJSON or .poly");
  const bool names_gml = text.substr(0, 1 << 14).find("opengis.net/gml") != std::string_view::npos;
  if (root == "FeatureCollection" || (root != "kml" && names_gml)) throw ForGdal{"gml"};
}

// Blanks that stand alone between two comments or CDATA sections still part positions.
bool needs_blanks(std::string_view text) {
  for (const std::string_view end : {"-->", "]]>"}) {
    for (std::size_t at = text.find(end); at != std::string_view::npos;
         at = text.find(end, at + 1)) {
      const std::size_t next = text.find_first_not_of(" \t\r\n", at + end.size());
      if (next != std::string_view::npos && next > at + end.size() &&
          text.substr(next).starts_with("<!"))
        return true;
    }
  }
  return false;
}

// The most bytes that the parser's tree takes. An element holds the text at its start.
std::size_t tree_size(std::string_view text, bool keeps_blanks) {
  constexpr std::size_t node = 64;
  constexpr std::size_t attribute = 40;
  std::size_t size = 0;
  bool text_is_free = false;
  bool in_tag = false;
  bool opens = false;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    const char c = text[i];
    if (c == '<') {
      in_tag = true;
      opens = text[i + 1] != '/' && text[i + 1] != '!' && text[i + 1] != '?';
      size += text[i + 1] == '/' ? 0 : node;
    } else if (c == '>' && in_tag) {
      in_tag = false;
      text_is_free = opens && text[i - 1] != '/';
    } else if (c == '=') {
      size += attribute;
    } else if (!in_tag && !text_is_free && (keeps_blanks || !is_space(c))) {
      size += node;
      text_is_free = true;
    }
  }
  return size;
}

// Overwrites <a/> and <a></a>, which say nothing, so that every other byte keeps its line.
void blank_empty_elements(std::string& text) {
  for (std::size_t at = text.find('<'); at != std::string::npos; at = text.find('<', at + 1)) {
    std::size_t end = at + 1;
    while (is_letter(text[end]) || is_digit(text[end]) || text[end] == ':') ++end;
    const std::string_view name = std::string_view(text).substr(at + 1, end - at - 1);
    while (text[end] == ' ') ++end;
    const std::string_view rest = std::string_view(text).substr(end);
    if (rest.starts_with("/>")) {
      end += 2;
    } else if (rest.starts_with("></") && rest.substr(3).starts_with(name) &&
               rest.substr(3 + name.size()).starts_with('>')) {
      end += name.size() + 4;
    } else {
      continue;
    }
    text.replace(at, end - at, end - at, ' ');
  }
}

}  // namespace

void read_kml(Contents& contents) {
  refuse_other_xml(contents.text);
  std::string text(contents.text);
  const bool keeps_blanks = needs_blanks(text);
  std::size_t tree = tree_size(text, keeps_blanks);
  if (tree > contents.allowance() / 2) {
    blank_empty_elements(text);
    tree = tree_size(text, keeps_blanks);
  }
  contents.charge(tree);
  pugi::xml_document document;
  const unsigned options =
      pugi::parse_default | pugi::parse_embed_pcdata | (keeps_blanks ? pugi::parse_ws_pcdata : 0);
  const pugi::xml_parse_result result =
      document.load_buffer_inplace(text.data(), text.size(), options, pugi::encoding_utf8);
  if (!result) {
    contents.fail(
        contents.text.data() + std::min(text.size(), static_cast<std::size_t>(result.offset)),
        fmt::format("invalid XML: {}", lower(result.description())));
  }
  contents.source.crs = Crs::lonlat;
  contents.source.sides = Sides::straight;
  try {
    KmlReader(contents).visit(document, 0, false, false);
  } catch (const Fault& fault) {
    contents.fail(fault.place, fault.cause);
  }
}

}  // namespace cdcp::io
