// Well-known binary (OGC 06-103r4, section 8) and PostGIS's extension of it, in hexadecimal.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

std::string_view without_prefix(std::string_view text) {
  return text.starts_with("\\x") || text.starts_with("0x") ? text.substr(2) : text;
}

class Parser {
 public:
  Parser(std::string_view cell, Contents& contents)
      : cell_(cell), rest_(without_prefix(cell)), contents_(contents) {}

  void read() {
    const std::size_t before = contents_.shape_count();
    geometry(1);
    if (!rest_.empty()) fail("goes on after its geometry");
    if (contents_.shape_count() == before) contents_.skip("empty geometries are skipped");
  }

 private:
  enum Type { point = 1, line = 2, polygon = 3, points = 4, collection = 7 };

  [[noreturn]] void fail(std::string_view cause) const {
    contents_.fail(cell_.data(), fmt::format("the WKB {}", cause));
  }

  std::uint64_t take(std::size_t bytes) {
    if (rest_.size() < 2 * bytes) fail("is cut short, as a spreadsheet does to a long cell");
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i) {
      const char* digits = rest_.data() + 2 * (little_endian_ ? bytes - 1 - i : i);
      std::uint8_t byte = 0;
      if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2)
        fail("is not hexadecimal");
      value = value << 8 | byte;
    }
    rest_.remove_prefix(2 * bytes);
    return value;
  }

  Point position() {
    const Point xy = {std::bit_cast<double>(take(8)), std::bit_cast<double>(take(8))};
    for (std::size_t i = 0; i < extra_ordinates_; ++i) take(8);
    return xy;
  }

  [[nodiscard]] Point finite(Point xy) const {
    if (!std::isfinite(xy.x) || !std::isfinite(xy.y)) fail("has a coordinate that is not finite");
    return xy;
  }

  Ring path() {
    Ring result;
    for (std::uint64_t left = take(4); left > 0; --left) {
      contents_.append(result, finite(position()), cell_.data());
    }
    return result;
  }

  // Returns the type. ISO adds thousands to it for Z and M, and PostGIS sets its highest bits.
  std::uint64_t header() {
    const std::uint64_t order = take(1);
    if (order > 1) fail("has no byte order");
    little_endian_ = order == 1;
    const std::uint64_t word = take(4);
    const std::uint64_t code = word & 0x1FFF'FFFF;
    if (code >= 4000) fail("has an unknown type");
    extra_ordinates_ = std::popcount(word >> 30 | code / 1000);
    if ((word & 0x2000'0000) != 0) {
      const auto srid = static_cast<std::int32_t>(take(4));
      if (srid > 0) contents_.name_system(fmt::format("EPSG:{}", srid), cell_.data());
    }
    return code % 1000;
  }

  void geometry(std::size_t depth) {
    if (depth > max_nesting)
      fail(fmt::format("is nested deeper than the limit of {}", max_nesting));
    const std::uint64_t type = header();
    if (type == point) {
      const Point xy = position();
      if (!std::isnan(xy.x) || !std::isnan(xy.y))
        contents_.add_point(finite(xy));  // or it is empty
    } else if (type == line) {
      if (Ring ring = path(); !ring.empty()) contents_.add_line(std::move(ring));
    } else if (type == polygon) {
      Polygon result;
      for (std::uint64_t left = take(4); left > 0; --left) {
        Ring ring = path();
        if (ring.empty()) fail("has an empty ring");
        contents_.add_ring(result, std::move(ring));
      }
      if (!result.outer.empty()) contents_.add_polygon(std::move(result));
    } else if (type >= points && type <= collection) {
      for (std::uint64_t left = take(4); left > 0; --left) geometry(depth + 1);
    } else {
      fail("holds a curve or a surface; convert it with ogr2ogr -nlt MULTIPOLYGON");
    }
  }

  std::string_view cell_, rest_;
  Contents& contents_;
  bool little_endian_ = true;
  std::size_t extra_ordinates_ = 0;
};

}  // namespace

// Long enough for a point, and with a type that fits, so that no id or hash is taken for it.
bool looks_like_hex_wkb(std::string_view text) {
  text = without_prefix(text);
  if (text.size() < 42 ||
      text.find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos) {
    return false;
  }
  return (text.starts_with("01") && text[4] == '0' && text.substr(6, 2) == "00" &&
          text[9] == '0') ||
         (text.starts_with("00") && text.substr(3, 4) == "0000" && text.substr(7, 3) != "000");
}

void read_wkb_cell(std::string_view cell, Contents& contents) { Parser(cell, contents).read(); }

}  // namespace cdcp::io
