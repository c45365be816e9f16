// Well-known text (OGC 06-103r4, section 7), with PostGIS's SRID or GeoSPARQL's <address> before
// it.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "gis/systems.hpp"
#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp {
namespace io {
namespace {

enum class Kind { point, line, polygon, points, lines, polygons, collection, unsupported };

struct Tag {
  Kind kind;
  std::size_t ordinates;  // 0 if the tag does not say
};

// Reads "polygon", and also "polygonz" as some databases write it.
std::optional<Tag> tag_named(std::string_view word) {
  using Entry = std::pair<std::string_view, Kind>;
  static constexpr std::array kinds = {Entry{"point", Kind::point},
                                       Entry{"linestring", Kind::line},
                                       Entry{"polygon", Kind::polygon},
                                       Entry{"triangle", Kind::polygon},
                                       Entry{"multipoint", Kind::points},
                                       Entry{"multilinestring", Kind::lines},
                                       Entry{"multipolygon", Kind::polygons},
                                       Entry{"geometrycollection", Kind::collection},
                                       Entry{"circularstring", Kind::unsupported},
                                       Entry{"compoundcurve", Kind::unsupported},
                                       Entry{"curvepolygon", Kind::unsupported},
                                       Entry{"multicurve", Kind::unsupported},
                                       Entry{"multisurface", Kind::unsupported},
                                       Entry{"polyhedralsurface", Kind::unsupported},
                                       Entry{"tin", Kind::unsupported}};
  const std::string name = lower(word.substr(0, 32));
  for (const Entry& entry : kinds) {
    if (!name.starts_with(entry.first)) continue;
    const std::string_view rest = std::string_view(name).substr(entry.first.size());
    if (rest.empty()) return Tag{entry.second, 0};
    if (rest == "z" || rest == "m" || rest == "zm") return Tag{entry.second, 2 + rest.size()};
  }
  return std::nullopt;
}

bool is_address(std::string_view word) {
  return (word.starts_with("<http") || word.starts_with("<urn:")) && word.ends_with('>');
}

// Splits text into words, numbers and single punctuation marks. '#' starts a comment.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { take(); }

  // Empty at the end.
  [[nodiscard]] std::string_view next() const { return next_; }
  [[nodiscard]] bool at_word() const { return !next_.empty() && !is_mark(next_[0]); }

  std::string_view take() {
    while (true) {
      while (const std::size_t length = blank_length(rest_)) rest_.remove_prefix(length);
      if (!rest_.starts_with('#')) break;
      rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_of("\r\n")));
    }
    std::size_t length = 0;
    while (length < rest_.size() && !is_mark(rest_[length]) &&
           blank_length(rest_.substr(length)) == 0) {
      ++length;
    }
    const std::string_view token = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token.size());
    return std::exchange(next_, token);
  }

  bool accept(std::string_view word) {
    if (next_.size() != word.size() || (next_ != word && lower(next_) != word)) return false;
    take();
    return true;
  }

 private:
  static bool is_mark(char c) { return c == '(' || c == ')' || c == ',' || c == ';' || c == '='; }

  std::string_view rest_;
  std::string_view next_;
};

class WktParser {
 public:
  WktParser(std::string_view text, Contents& contents) : tokens_(text), contents_(contents) {}

  [[nodiscard]] bool done() const { return tokens_.next().empty(); }

  void statement() {
    north_first_ = false;
    if (tokens_.accept("srid")) srid();
    if (is_address(tokens_.next())) address();
    const std::size_t before = contents_.shape_count();
    geometry(1);
    if (contents_.shape_count() == before) contents_.skip("empty geometries are skipped");
    tokens_.accept(";");
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    fail(fmt::format("expected {} but found {}", wanted,
                     done() ? "the end of the text" : quoted(tokens_.next())));
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    contents_.fail(tokens_.next().data(), cause);
  }

  void expect(std::string_view mark) {
    if (!tokens_.accept(mark)) unexpected(quoted(mark));
  }

  void srid() {
    expect("=");
    const std::string_view code = tokens_.next();
    if (code.size() > 9 || !to_number(code)) unexpected("the number of an SRID");
    // 0 and -1 mean unknown.
    if (*to_number(code) > 0) contents_.name_system(fmt::format("EPSG:{}", code), code.data());
    tokens_.take();
    expect(";");
  }

  // Unlike an SRID, an address brings its system's own order of axes.
  void address() {
    const std::string_view word = tokens_.next();
    contents_.name_system(word.substr(1, word.size() - 2), word.data());
    if (!contents_.north_first) {
      const std::optional<gis::System> system = gis::find_system(contents_.source.crs_name);
      if (!system) {
        fail(fmt::format(
            "the order of the axes of {} is not known; remove the address, and use --crs",
            gis::title_of(contents_.source.crs_name)));
      }
      contents_.north_first = system->north_first;
    }
    north_first_ = *contents_.north_first;
    tokens_.take();
  }

  template <typename Item>
  void list(Item item) {
    if (tokens_.accept("empty")) return;
    expect("(");
    do item();
    while (tokens_.accept(","));
    if (!tokens_.accept(")")) unexpected("',' or ')'");
  }

  // Points of one geometry must agree in length, or a lost comma would pass for Z and M.
  Point position() {
    const char* place = tokens_.next().data();
    std::array<double, 2> xy = {};
    std::size_t count = 0;
    for (; tokens_.at_word(); ++count) {
      const std::string_view token = tokens_.take();
      // Only x and y need be finite: databases write NaN for a missing measure.
      if (count < 2 || !to_number(token)) xy[count % 2] = contents_.coordinate(token, token.data());
      if (count < 2 && contents_.wanted == Wanted::points)
        contents_.see_digit(last_digit_of(token));
    }
    if (count == 0) unexpected("a number");
    if (count == 1) {
      contents_.fail(place,
                     "a point has only one number; WKT has a blank between x and y, "
                     "a comma between points and no decimal commas");
    }
    if (ordinates_ == 0) ordinates_ = std::min<std::size_t>(count, 4);
    if (count != ordinates_) {
      contents_.fail(place, fmt::format("a point has {} numbers where {} are expected; "
                                        "is a comma missing?",
                                        count, ordinates_));
    }
    return north_first_ ? Point{xy[1], xy[0]} : Point{xy[0], xy[1]};
  }

  void polygon() {
    Polygon result;
    list([&] {
      if (to_number(tokens_.next())) {
        fail(
            "parentheses are missing round the ring; write POLYGON ((x y, x y, ...)) "
            "or MULTIPOLYGON (((x y, x y, ...)))");
      }
      Ring ring;
      list([&] {
        if (ring.empty() && tokens_.next() == ")") fail("a ring is empty");
        contents_.append(ring, position(), tokens_.next().data());
      });
      if (ring.empty()) fail("a ring is empty");
      contents_.add_ring(result, std::move(ring));
    });
    if (!result.outer.empty()) contents_.add_polygon(std::move(result));
  }

  void point() {
    if (tokens_.accept("empty")) return;
    expect("(");
    contents_.add_point(position());
    expect(")");
  }

  void line() {
    Ring path;
    list([&] { contents_.append(path, position(), tokens_.next().data()); });
    if (!path.empty()) contents_.add_line(std::move(path));
  }

  void geometry(std::size_t depth) {
    if (depth > max_nesting) fail(fmt::format("nested deeper than the limit of {}", max_nesting));
    const std::optional<Tag> tag = tag_named(tokens_.next());
    if (!tag) unexpected("a geometry such as POLYGON");
    const std::string_view name = tokens_.take();
    ordinates_ = tag->ordinates;
    if (tokens_.accept("z") || tokens_.accept("m")) ordinates_ = 3;
    if (tokens_.accept("zm")) ordinates_ = 4;
    switch (tag->kind) {
      case Kind::point:
        return point();
      case Kind::line:
        return line();
      case Kind::polygon:
        return polygon();
      case Kind::lines:
        return list([&] { line(); });
      case Kind::polygons:
        return list([&] { polygon(); });
      case Kind::collection:
        return list([&] { geometry(depth + 1); });
      case Kind::points:  // with or without parentheses round each
        return list([&] { to_number(tokens_.next()) ? contents_.add_point(position()) : point(); });
      case Kind::unsupported:
        fail(fmt::format("{} is not supported; convert it with ogr2ogr -nlt MULTIPOLYGON",
                         quoted(name)));
    }
  }

  Tokens tokens_;
  Contents& contents_;
  std::size_t ordinates_ = 0;
  bool north_first_ = false;
};

void append_ring(std::string& out, const Ring& ring) {
  if (ring.empty()) {
    out += "EMPTY";
    return;
  }
  const std::size_t closed = ring.size() + (ring.front() == ring.back() ? 0 : 1);
  for (std::size_t i = 0; i < std::max<std::size_t>(closed, 4); ++i) {
    const Point point = ring[i < ring.size() ? i : 0];
    fmt::format_to(std::back_inserter(out), "{}{} {}", i == 0 ? "(" : ", ", point.x, point.y);
  }
  out += ')';
}

}  // namespace

// A table's title may start with "Polygon (", so look as far as the first number.
bool looks_like_wkt(std::string_view text) {
  Tokens tokens(text);
  if (tokens.accept("srid")) return tokens.accept("=");
  if (is_address(tokens.next())) tokens.take();
  if (!tag_named(tokens.take())) return false;
  for (const std::string_view suffix : {"z", "m", "zm"}) tokens.accept(suffix);
  if (tokens.next().empty() || tokens.accept("empty")) return true;
  if (to_number(tokens.next())) return !tokens.take().empty() && to_number(tokens.next());
  return tokens.accept("(") && (!tokens.at_word() || to_number(tokens.next()) ||
                                tag_named(tokens.next()) || tokens.accept("empty"));
}

void read_wkt_cell(std::string_view cell, Contents& contents) {
  WktParser parser(cell, contents);
  parser.statement();
  if (!parser.done()) parser.unexpected("the end of the geometry");
}

void read_wkt(Contents& contents) {
  WktParser parser(contents.text, contents);
  do {
    parser.statement();
    contents.end_feature("");
  } while (!parser.done());
}

}  // namespace io

std::vector<Polygon> parse_wkt(std::string_view text) {
  io::Contents contents(text, Wanted::outlines);
  io::read_wkt_cell(text, contents);
  contents.end_feature("");
  if (contents.features.empty())
    throw InputError(InputError::Kind::empty, "the geometry is empty or holds no polygon");
  return std::move(contents.features.front().parts);
}

std::string to_wkt(const std::vector<Polygon>& parts) {
  if (parts.empty()) return "POLYGON EMPTY";
  std::string out = parts.size() > 1 ? "MULTIPOLYGON (" : "POLYGON ";
  for (const Polygon& part : parts) {
    out += &part == parts.data() ? "(" : ", (";
    io::append_ring(out, part.outer);
    for (const Ring& hole : part.holes) io::append_ring(out += ", ", hole);
    out += ')';
  }
  if (parts.size() > 1) out += ')';
  return out;
}

}  // namespace cdcp
