// GeoJSON (RFC 7946, with the `crs` member of 2008), sequences of it (RFC 8142), and our own
// answers. The text is read as events, since a tree of it would take ten times the memory.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "io/readers.hpp"
#include "io/table/table.hpp"
#include "io/write/writers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// Leaves a record of how far the parser has read, for line numbers and for sequences.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  const char** reached;

  reference operator*() const { return *at; }
  Cursor& operator++() {
    *reached = ++at;
    return *this;
  }
  bool operator==(const Cursor& other) const { return at == other.at; }
};

// Nested arrays of positions. Members come in any order, so their type may not be known yet.
struct NestedPositions {
  std::size_t depth = 0;  // 1 for a Point, up to 4 for a MultiPolygon; 0 until a number is seen
  std::vector<Polygon> polygons;
  Polygon polygon;
  Ring positions;
  std::size_t deepest_empty = 0;  // the level of an empty array
};

// What an open array or object is to us.
enum class Role {
  ignored,
  object,
  objects,
  properties,
  crs,
  summary,
  names,
  coordinates,
  certificate
};

struct Object {
  std::string type;
  Properties properties;
  std::size_t shapes_before = 0;
  std::optional<NestedPositions> coordinates;
  bool is_feature = false;  // a member of `features`, or the whole document
  bool is_answer = false;
};

// Our answers in JSON have none, and GeoJSON may have any foreign member.
bool has_type(const Object& object) {
  return object.type.starts_with("feature") || object.type.ends_with("polygon");
}

// The events of nlohmann::json::sax_parse.
class Reader {
 public:
  // `cell` is where the text stands in a table, or null if it is the file.
  Reader(Contents& contents, const char* const& reached, const char* cell = nullptr)
      : contents_(contents), reached_(reached), cell_(cell) {}

  // Even a null one, which means that no CRS can be assumed.
  [[nodiscard]] bool has_crs() const { return has_crs_; }

  [[nodiscard]] bool has_esri_members() const { return has_esri_members_; }

  bool key(std::string& name) {
    key_ = name;
    has_esri_members_ = has_esri_members_ || at("rings") || at("paths") || at("spatialReference");
    has_crs_ = has_crs_ || at("crs");
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    Role role = Role::ignored;
    if (roles_.empty() || in(Role::objects) || at("geometry") || at("geojson")) {
      role = Role::object;
      const bool is_part = in(Role::objects) ? parts_level_ != 0 : !roles_.empty();
      objects_.emplace_back().is_feature = !is_part && cell_ == nullptr;
      objects_.back().shapes_before = contents_.shape_count();
      if (objects_.back().is_feature) objects_.back().properties = contents_.new_properties();
    } else if (roles_.size() == 1 && at("cdcp")) {
      role = Role::summary;
      contents_.source.is_answer = true;
    } else if (roles_.size() == 1 && at("certificate") && cell_ == nullptr) {
      role = Role::certificate;
      certificate_ = {reached_ - 1, 1};
    } else if (at("properties")) {
      role = Role::properties;
    } else if (at("crs") || in(Role::crs)) {
      role = Role::crs;
    }
    if (role != Role::certificate) see_claim("{");
    refuse_in_coordinates("an object");
    return open(role);
  }

  bool end_object() {
    if (in(Role::certificate)) certificate_ = {certificate_.data(), reached_};
    if (in(Role::object)) {
      finish(objects_.back());
      objects_.pop_back();
    }
    roles_.pop_back();
    return true;
  }

  bool start_array(std::size_t /*size*/) {
    see_claim("[");
    if (at("coordinates") || (roles_.size() == 1 && at("centers") && !has_type(objects_[0]))) {
      if (objects_.back().coordinates) fail("an object has two lists of coordinates");
      objects_.back().coordinates.emplace();
      objects_.back().is_answer = key_ == "centers";
    } else if (roles_.size() == 1 && at("names") && contents_.keeps_points()) {
      return open(Role::names);
    } else if (!in(Role::coordinates)) {
      if (at("geometries") && parts_level_ == 0) parts_level_ = roles_.size() + 1;
      const bool lists = roles_.empty() || at("features") || at("geometries");
      return open(lists ? Role::objects : Role::ignored);
    }
    if (++level_ > 4 || ordinates_ > 0) fail("coordinates are nested too deeply");
    just_opened_ = true;
    return open(Role::coordinates);
  }

  bool end_array() {
    if (in(Role::coordinates)) end_coordinates(*objects_.back().coordinates);
    if (roles_.size() == parts_level_) parts_level_ = 0;
    roles_.pop_back();
    return true;
  }

  bool number_integer(std::int64_t value) { return whole_number(value); }
  bool number_unsigned(std::uint64_t value) { return whole_number(value); }
  bool number_float(double value, const std::string& text) {
    return in(Role::properties) ? label(text) : number(value);
  }

  bool string(std::string& value) {
    if (in(Role::names)) return add_name(value);
    if (in(Role::coordinates)) refuse_in_coordinates("the string " + io::quoted(value));
    if (at("type")) objects_.back().type = lower(trim(value));
    if (at("type") && objects_.back().type == "topology" && cell_ == nullptr)
      throw ForGdal{"topojson"};
    see_claim(value);
    if (in_summary() && key_ == "system") system_ = value;
    if (in_summary() && key_ == "unit") unit_ = value;
    if (in_summary() && key_ == "sides") sides_ = value;
    if ((at("crs") || (in(Role::summary) && key_ == "crs")) &&
        (value == "planar" || value == "lonlat")) {
      contents_.source.crs = value == "planar" ? Crs::planar : Crs::lonlat;
    } else if (at("crs") || (in(Role::crs) && (key_ == "name" || key_ == "href"))) {
      name_crs(value);
    } else if (in(Role::crs) && key_ == "code") {
      name_crs("EPSG:" + value);
    }
    return label(value);
  }

  bool null() {
    return in(Role::names) ? add_name({}) : ordinates_ >= 2 || refuse_in_coordinates("null");
  }
  bool boolean(bool value) {
    see_claim(value ? "true" : "false");
    return in(Role::properties) ? label(value ? "true" : "false")
                                : refuse_in_coordinates("true or false");
  }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return true; }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    // The library's message repeats the place and quotes the input at any length.
    std::string_view cause = error.what();
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) {
      cause = cause.substr(dash + 3, cause.find("; last read") - dash - 3);
    } else {
      cause = "a number is too large to be finite";
    }
    if (cell_ != nullptr) fail(fmt::format("invalid JSON in a cell: {}", printable(cause)));
    const std::string_view text = contents_.text;
    std::string_view rest = text.substr(static_cast<std::size_t>(reached_ - 1 - text.data()));
    rest = rest.substr(0, rest.find_first_of("\r\n"));
    fail(fmt::format("invalid JSON at {}: {}", io::quoted(rest), printable(cause)));
  }

 private:
  [[nodiscard]] const char* place() const { return cell_ != nullptr ? cell_ : reached_ - 1; }
  [[noreturn]] void fail(std::string_view cause) const { contents_.fail(place(), cause); }
  [[nodiscard]] bool in_summary() const {
    return in(Role::summary) || (roles_.size() == 1 && in(Role::object));
  }
  [[nodiscard]] bool in(Role role) const { return !roles_.empty() && roles_.back() == role; }
  [[nodiscard]] bool at(std::string_view member) const {
    return in(Role::object) && key_ == member;
  }

  bool open(Role role) {
    if (roles_.size() == max_nesting) {
      fail(fmt::format("nested deeper than the limit of {}", max_nesting));
    }
    roles_.push_back(role);
    return true;
  }

  bool refuse_in_coordinates(std::string_view found) const {
    if (in(Role::coordinates)) fail(fmt::format("coordinates must be numbers, not {}", found));
    return true;
  }

  void name_crs(const std::string& name) { contents_.name_system(name, place()); }

  void see_claim(std::string_view value) {
    if (!in_summary()) return;
    if (lists(" lower_bound min_disks share_bound optimal certificate ", key_) ||
        std::count(term_keys.begin(), term_keys.end(), key_) > 0)
      claims_[key_] = value;
  }

  // An answer has no more names than sites.
  bool add_name(std::string_view name) {
    if (names_.size() < 2 * max_sites) names_.push_back(printable(name));
    return true;
  }

  bool label(std::string_view value) {
    if (at("id")) objects_.back().properties.id = value;
    // Circles and geocoders' replies keep these beside the geometry.
    if (in(Role::properties) || at("radius") || at("display_name")) {
      objects_.back().properties.see(key_, value);
    }
    return true;
  }

  // An attribute keeps all its digits.
  bool whole_number(auto value) {
    return in(Role::properties) ? label(std::to_string(value)) : number(static_cast<double>(value));
  }

  bool number(double value) {
    if (in(Role::coordinates)) {
      NestedPositions& coordinates = *objects_.back().coordinates;
      if (coordinates.depth == 0) coordinates.depth = level_;
      if (coordinates.depth != level_) fail("coordinates are nested unevenly");
      if (ordinates_ < 2) (ordinates_ == 0 ? position_.x : position_.y) = value;
      ++ordinates_;
      just_opened_ = false;
      return true;
    }
    if (in_summary()) see_claim(fmt::format("{}", value));
    if (in_summary() && key_ == "radius") radius_ = value;
    if (in_summary() && key_ == "link_ratio") link_ratio_ = value;
    if (in_summary() && key_ == "networks") networks_ = value;
    if (in_summary() && key_ == "existing") existing_ = value;
    if (in_summary() && key_ == "gateways") gateways_ = value;
    if (in_summary() && key_ == "version") version_ = value;
    if (in(Role::crs) && key_ == "code") name_crs(fmt::format("EPSG:{}", value));
    return in(Role::ignored) || label(fmt::format("{}", value));
  }

  void end_coordinates(NestedPositions& coordinates) {
    const std::size_t level = level_--;
    if (std::exchange(just_opened_, false)) {
      coordinates.deepest_empty = std::max(coordinates.deepest_empty, level);
    } else if (level == coordinates.depth) {
      if (ordinates_ < 2 || ordinates_ > 4) {
        fail(fmt::format("a position needs 2 to 4 numbers, but has {}", ordinates_));
      }
      contents_.append(coordinates.positions, position_, place());
      ordinates_ = 0;
    } else if (level + 1 == coordinates.depth && level > 1 && !coordinates.positions.empty()) {
      contents_.add_ring(coordinates.polygon, std::exchange(coordinates.positions, {}));
    } else if (level + 2 == coordinates.depth && !coordinates.polygon.outer.empty()) {
      coordinates.polygons.push_back(std::exchange(coordinates.polygon, {}));
    }
  }

  void add_geometry(const std::string& type, NestedPositions& coordinates) {
    const std::size_t depth = type == "point" || type == "circle"              ? 1
                              : type == "multipoint" || type == "linestring"   ? 2
                              : type == "multilinestring" || type == "polygon" ? 3
                              : type == "multipolygon"                         ? 4
                                                                               : 0;
    if (type.empty()) fail("an object has coordinates but no \"type\"");
    if (depth == 0) fail(fmt::format("{} is not a type of geometry", io::quoted(type)));
    if (coordinates.depth == 0) return;
    if (coordinates.deepest_empty > 0) {
      if (coordinates.deepest_empty > 2 || !type.starts_with("multi"))
        fail("a ring or position is empty");
      contents_.skip("empty geometries are skipped");
    }
    if (coordinates.depth != depth) {
      fail(fmt::format("the coordinates of a {} need {} levels of brackets, but have {}", type,
                       depth, coordinates.depth));
    }
    if (depth == 1 || type == "multipoint") {
      for (const Point point : coordinates.positions) contents_.add_point(point);
    } else if (type.ends_with("polygon")) {
      for (Polygon& polygon : coordinates.polygons) contents_.add_polygon(std::move(polygon));
    } else if (depth == 2) {
      contents_.add_line(std::move(coordinates.positions));
    } else {
      for (Polygon& lines : coordinates.polygons) {
        contents_.add_line(std::move(lines.outer));
        for (Ring& line : lines.holes) contents_.add_line(std::move(line));
      }
    }
  }

  void take_proofs() {
    const auto figure = [&](const std::string& key, double most) -> std::optional<double> {
      const auto found = claims_.find(key);
      if (found == claims_.end()) return std::nullopt;
      const double value = to_number(found->second).value_or(NAN);
      if (!(value >= 0 && value <= most) || (key == "min_disks" && value != std::floor(value)))
        fail(fmt::format("this answer's {} cannot be {}", key, io::quoted(found->second)));
      return value;
    };
    Cover& proofs = contents_.proofs.emplace();
    proofs.radius = radius_.value_or(0);
    proofs.lower_bound = figure("lower_bound", HUGE_VAL).value_or(0);
    proofs.share_bound = figure("share_bound", HUGE_VAL);
    if (const std::optional<double> count = figure("min_disks", 1e15))
      proofs.min_disks = static_cast<std::size_t>(*count);
    contents_.terms.optimal = claims_["optimal"] == "true";
    if (claims_.contains("certificate")) fail("this answer's certificate is not an object");
    if (!certificate_.empty()) read_certificate(certificate_, contents_, proofs);
  }

  void take_summary() {
    if (version_ > answer_version) {
      fail(fmt::format("this answer has format version {}; use a newer cdcp", version_));
    }
    Source& source = contents_.source;
    contents_.radius = radius_;
    contents_.link_ratio = link_ratio_;
    if (source.crs_name.empty() && !system_.empty()) name_crs(system_);
    if (source.crs == Crs::planar) source.unit = printable(unit_);
    state_sides(source, sides_);
    if (networks_) contents_.claim_networks(*networks_, place());
    for (const auto& [key, value] : claims_) contents_.claim_term(key, value, place());
    // In GeoJSON each feature has its own status, which outlasts sorting and deleting.
    if (source.format != Format::json || !contents_.keeps_points()) return;
    if (!(gateways_ >= 0 && gateways_ <= existing_ &&
          existing_ <= static_cast<double>(contents_.points.size()))) {
      fail(fmt::format("this answer counts {} gateways and {} existing sites among {} centers",
                       gateways_, existing_, contents_.points.size()));
    }
    take_proofs();
    if (names_.size() == contents_.points.size()) contents_.names = std::move(names_);
    contents_.statuses.assign(static_cast<std::size_t>(gateways_), SiteStatus::gateway);
    contents_.statuses.resize(static_cast<std::size_t>(existing_), SiteStatus::existing);
  }

  void finish(Object& object) {
    if (object.is_answer && !has_type(object)) {
      contents_.source.is_answer = true;
      contents_.source.format = Format::json;
      object.type = "multipoint";
    }
    // A Feature may carry foreign members of any name.
    if (object.coordinates && !object.type.starts_with("feature")) {
      add_geometry(object.type, *object.coordinates);
    }
    if (contents_.source.is_answer && objects_.size() == 1) take_summary();
    if (!object.is_feature) {
      if (objects_.size() > 1 && object.properties.radius) {
        objects_[objects_.size() - 2].properties.radius = object.properties.radius;
      }
      return;
    }
    if (object.type == "feature" && contents_.shape_count() == object.shapes_before &&
        contents_.options.settings.x.empty()) {
      contents_.skip("features with an empty geometry or none are skipped", object.properties.name);
    }
    contents_.end_feature(object.properties);
  }

  Contents& contents_;
  const char* const& reached_;
  const char* cell_;
  std::vector<Role> roles_;
  std::vector<Object> objects_;
  std::string key_;
  std::size_t parts_level_ = 0;  // of the outermost open `geometries`
  bool has_crs_ = false;
  bool has_esri_members_ = false;
  // Of what may turn out to be an answer:
  double version_ = 0;
  std::optional<double> radius_, link_ratio_, networks_;
  double existing_ = 0;
  double gateways_ = 0;
  std::string system_, unit_, sides_;
  std::vector<std::string> names_;
  std::map<std::string, std::string> claims_;
  std::string_view certificate_;
  // Within `coordinates`:
  std::size_t level_ = 0;
  std::size_t ordinates_ = 0;
  bool just_opened_ = false;
  Point position_;
};

}  // namespace

void read_json_cell(std::string_view cell, Contents& contents) {
  std::string text = cell.find("{\"\"") == std::string_view::npos &&
                             cell.find("\"\"type") == std::string_view::npos
                         ? std::string(cell)
                         : unescaped(cell);
  // Python prints a geometry with single quotes.
  if (text.find('"') == std::string::npos) std::replace(text.begin(), text.end(), '\'', '"');
  const char* reached = text.data() + 1;
  Reader reader(contents, reached, cell.data());
  nlohmann::json::sax_parse(Cursor{text.data(), &reached},
                            Cursor{text.data() + text.size(), &reached}, &reader);
  contents.source.crs = Crs::lonlat;
  contents.source.sides = Sides::straight;
}

void read_json(Contents& contents) {
  contents.source.format = Format::geojson;
  contents.source.sides = Sides::straight;
  bool has_crs = false;
  bool has_esri_members = false;
  std::string_view rest = trim(contents.text);
  const char* const end = rest.data() + rest.size();
  while (!rest.empty()) {
    const char* reached = rest.data() + 1;
    if (rest[0] != '\x1E') {
      Reader reader(contents, reached);
      nlohmann::json::sax_parse(Cursor{rest.data(), &reached}, Cursor{end, &reached}, &reader,
                                nlohmann::json::input_format_t::json, /*strict=*/false,
                                /*ignore_comments=*/true);
      has_crs = has_crs || reader.has_crs();
      has_esri_members = has_esri_members || reader.has_esri_members();
    }
    rest = trim({reached, end});
  }
  if (has_esri_members && contents.shape_count() == 0) {
    throw InputError(InputError::Kind::foreign_format,
                     convert_it("Esri JSON", contents.options.name));
  }
  if (contents.source.format == Format::geojson && !has_crs) contents.source.crs = Crs::lonlat;
}

}  // namespace cdcp::io
