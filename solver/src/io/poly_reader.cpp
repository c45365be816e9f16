// The polygon filter format of Osmosis: a name, sections of "lon lat" that each close with END, and
// a last END. A section whose name starts with ! is a hole.
#include <algorithm>
#include <utility>

#include "io/readers.hpp"
#include "io/table/table.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

bool is_end(const Row& row) { return row.width() == 1 && lower(row.cell(0)) == "end"; }

bool is_position(const Row& row) {
  return row.width() == 2 && to_number(row.cell(0)) && to_number(row.cell(1));
}

bool encloses(const Ring& ring, Point point) {
  bool inside = false;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point a = ring[i];
    const Point b = ring[(i + 1) % ring.size()];
    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
      inside = !inside;
    }
  }
  return inside;
}

// A hole may follow any number of other rings. The search is bounded, to keep the reading linear.
Polygon& owner_of(const Ring& hole, std::vector<Polygon>& parts, std::size_t& steps_left) {
  for (auto part = parts.rbegin(); part != parts.rend() && parts.size() > 1; ++part) {
    if (part->outer.size() > steps_left) {
      throw InputError(
          InputError::Kind::limit,
          "matching so many holes to their rings is past the limit; convert the file to GeoJSON");
    }
    steps_left -= part->outer.size();
    if (encloses(part->outer, hole[0]) || encloses(part->outer, hole[hole.size() / 2]))
      return *part;
  }
  return parts.back();
}

}  // namespace

bool looks_like_poly(std::string_view text) {
  if (text.size() < 8 || lower(text.substr(text.size() - 3)) != "end") return false;
  Rows rows(text, ' ');
  Row row;
  for (int heads = 0; heads < 3 && rows.next(row); ++heads) {
    if (!is_position(row)) continue;
    while (rows.next(row) && is_position(row)) {
    }
    return heads > 0 && (heads == 2 || (is_end(row) && rows.next(row)));
  }
  return false;
}

void read_poly(Contents& contents) {
  contents.source.crs = Crs::lonlat;
  contents.source.sides = Sides::straight;
  Rows rows(contents.text, ' ');
  Row row;
  rows.next(row);
  std::string_view name = row.line;
  // The name may be blank, and then the first section has begun.
  bool has_section = Rows(rows).next(row) && is_position(row);
  if (has_section) name = {};

  std::vector<Polygon> parts;
  std::size_t steps_left = 200'000'000;
  bool ended = false;
  while (std::exchange(has_section, false) || (rows.next(row) && !(ended = is_end(row)))) {
    const bool is_hole = row.cell(0).starts_with('!');
    const char* const section = row.line.data();
    Ring ring;
    while (rows.next(row) && !is_end(row)) {
      const char* const place = row.line.data();
      if (row.width() != 2) contents.fail(place, "expected a longitude and a latitude, or END");
      contents.append(
          ring, {contents.coordinate(row.cell(0), place), contents.coordinate(row.cell(1), place)},
          place);
    }
    if (ring.empty()) {
      contents.tally("empty geometries are skipped");
    } else if (is_hole && parts.empty()) {
      contents.fail(section, "a hole comes before any outer ring");
    } else {
      Polygon& part = is_hole ? owner_of(ring, parts, steps_left) : parts.emplace_back();
      contents.add_ring(part, std::move(ring));
    }
  }
  if (!ended) throw InputError("the boundary lacks its last END; is the file cut short?");
  if (rows.next(row)) contents.fail(row.line.data(), "text follows the last END");
  for (Polygon& part : parts) contents.add_polygon(std::move(part));
  contents.end_feature(name);
}

}  // namespace cdcp::io
