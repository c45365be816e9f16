#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gis/systems.hpp"
#include "io/readers.hpp"
#include "io/write/sites.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp::io {
namespace {

std::string too_many(Wanted wanted) {
  return wanted == Wanted::outlines
             ? fmt::format("more than the limit of {} vertices", max_vertices)
             : fmt::format("more than the limit of {} points", max_disks);
}

std::size_t open_size(const Ring& ring) {
  return ring.size() > 1 && ring.front() == ring.back() ? ring.size() - 1 : ring.size();
}

int rank_as_name(const std::string& key) {
  if (key == "name") return 4;
  if (key == "title" || key == "label") return 3;
  if (key.starts_with("name")) return 2;
  return key.ends_with("name") ? 1 : 0;
}

// What a list takes for each member, with its spare room, and what the allocator adds to a block.
template <typename Member>
constexpr std::size_t listed_size = sizeof(Member) * 3 / 2;
constexpr std::size_t block_size = 16;

}  // namespace

void Properties::see(std::string_view key, std::string_view value) {
  if (keeps_all) all.emplace_back(key, value);
  if (value.empty()) return;
  const std::string word = lower(key);
  if (word == "id" && id.empty()) id = value;
  if (word == "status") status = status_named(value).value_or(SiteStatus::added);
  if (const int rank = rank_as_name(word); rank > name_rank) {
    name = value;
    name_rank = rank;
  }
  if (word.ends_with("unit") || word.ends_with("units")) {
    if (word.starts_with("unit") || word.starts_with("radius")) metres_in_unit = metres_in(value);
  }
  if (word.find("ra") == std::string::npos && word.find("reach") == std::string::npos) return;
  if (mentions(key, " range radius reach coverage ") && is_digit(value[0])) range_key = key;
  for (const std::string_view start : {"radius", "_radius", "_mradius"}) {
    if (!word.starts_with(start)) continue;
    std::string unit = word.substr(start.size());
    std::erase_if(unit, [](char c) { return !is_letter(c); });
    if (const std::optional<Length> length = to_length(std::string(value) + unit)) radius = length;
  }
}

void state_sides(Source& source, std::string_view sides) {
  if (sides != "straight" && sides != "geodesic") return;
  source.sides = sides == "straight" ? Sides::straight : Sides::geodesic;
  source.states_sides = true;
}

Contents::Contents(std::string_view file, Wanted kind, ReadOptions given)
    : text(file), wanted(kind), options(std::move(given)) {
  const FileSettings& settings = options.settings;
  needs_attributes_ = options.most_records > 0 || !settings.where.empty() ||
                      !settings.name.empty() || !settings.x.empty() || !options.weight.empty();
  allow_for(file.size());
}

// With the file itself and one copy of it, this stays under ten times a large file.
void Contents::allow_for(std::size_t file_size) {
  allowance_ = std::max(std::size_t{128} << 20, 7 * file_size);
}

void Contents::charge(std::size_t bytes) {
  if (bytes > allowance_) {
    throw InputError(InputError::Kind::limit,
                     "the file has so many tiny items that reading it would pass the limit of 10 "
                     "times its size in memory; remove those that are not needed");
  }
  allowance_ -= bytes;
}

void Contents::fail(const char* place, std::string_view cause) const {
  if (place == nullptr) throw InputError(std::string(cause));
  const auto offset = static_cast<std::size_t>(place - text.data());
  const std::size_t line = line_at(text, offset);
  throw InputError(lists_records
                       ? fmt::format("record {}: {}", std::max<std::size_t>(line - 1, 1), cause)
                       : fmt::format("line {}: {}", line, cause));
}

double Contents::coordinate(std::string_view token, const char* place) const {
  const std::optional<double> value = to_number(token);
  if (!value) fail(place, fmt::format("{} is not a number", io::quoted(token)));
  if (!std::isfinite(*value)) {
    fail(place, fmt::format("the coordinate {} is {}, not a finite number", io::quoted(token),
                            std::isnan(*value) ? "NaN" : "infinity"));
  }
  return *value;
}

void Contents::see_digit(double last_digit) {
  if (source.last_digit == 0 || last_digit < source.last_digit) source.last_digit = last_digit;
}

void Contents::append(Ring& positions, Point point, const char* place) {
  // One more than the limit may be the vertex that closes a ring.
  if (positions.size() > (wanted == Wanted::outlines ? max_vertices : max_disks)) {
    fail(place, too_many(wanted));
  }
  charge(listed_size<Point>);
  positions.push_back(point);
}

void Contents::add_ring(Polygon& polygon, Ring ring) {
  if (keeps_polygons()) vertex_count_ += open_size(ring);
  if (vertex_count_ > max_vertices) throw InputError(too_many(Wanted::outlines));
  charge(listed_size<Polygon> + block_size);
  if (polygon.outer.empty()) {
    polygon.outer = std::move(ring);
  } else if (wanted != Wanted::points) {
    polygon.holes.push_back(std::move(ring));
  }
}

void Contents::add_polygon(Polygon polygon, std::optional<Sides> sides) {
  ++polygon_count;
  if (!keeps_polygons()) return;
  // A feature has one kind of sides, and the format's own comes first.
  sides_ = parts_.empty() || sides == sides_ ? sides : std::nullopt;
  parts_.push_back(std::move(polygon));
}

void Contents::add_point(Point point) {
  ++point_count;
  last_point_ = point;
  if (!keeps_points()) return;
  if (points.size() == max_disks) throw InputError(too_many(wanted));
  charge(listed_size<Point>);
  points.push_back(point);
}

void Contents::add_line(Ring path) {
  ++line_count;
  if (wanted == Wanted::points || path.empty()) return;
  charge(listed_size<NamedLine> + block_size);
  continues_line_.push_back(lines.size() > first_line_);
  lines.push_back({std::move(path)});
}

void Contents::end_feature(const Properties& properties) {
  ++row_;
  // A control code becomes a space, which may then need trimming.
  const auto name_from = [](std::string_view text) {
    return text.empty() ? std::string() : std::string(trim(printable(text)));
  };
  std::string name = name_from(properties.name);
  for (std::size_t i = 0; row_ == 1 && i < std::min<std::size_t>(properties.all.size(), 500); ++i)
    source.attributes.push_back(printable(properties.all[i].first));
  if (needs_attributes_ && !is_table) {
    if (!apply_settings(properties)) return drop_feature();
    for (const auto& [key, value] : properties.all) {
      if (!options.settings.name.empty() && column_of(key) == find_column(options.settings.name))
        name = name_from(value);
    }
    record(properties);
  }
  const std::optional<double> weight = weigh(properties);
  if (lines.size() > first_line_) lines[first_line_].weight = weight;
  if (weight && points.size() > first_point_) {
    charge((points.size() - first_point_) * listed_size<double>);
    weights.resize(points.size(), *weight / static_cast<double>(points.size() - first_point_));
  }
  if (!parts_.empty()) {
    charge(listed_size<Feature>);
    features.push_back({std::exchange(parts_, {}), name, printable(properties.id), sides_, weight});
  }
  // A name that many shapes share would tell none apart, and copying it would not be linear.
  if (lines.size() > first_line_) lines[first_line_].name = name;
  if (!name.empty() && points.size() == first_point_ + 1) {
    charge((points.size() - names.size()) * listed_size<std::string>);
    names.resize(first_point_);
    names.push_back(name);
  }
  if (properties.status != SiteStatus::added && points.size() > first_point_) {
    statuses.resize(first_point_);
    statuses.resize(points.size(), properties.status);
  }
  if (points.size() > first_point_ && !properties.range_key.empty() && !source.is_answer) {
    tally(fmt::format("every site gets the same radius, so {} is ignored; sites that have it",
                      io::quoted(properties.range_key)),
          name);
  }
  if (wanted == Wanted::outlines && point_count == points_before_ + 1 && properties.radius &&
      properties.radius->value > 0 && !source.is_answer) {
    charge(listed_size<Circle>);
    Length length = *properties.radius;
    if (!length.in_metres && properties.metres_in_unit)
      length = {length.value * *properties.metres_in_unit, true};
    circles_.push_back({last_point_, length, name, weight});
  }
  first_point_ = points.size();
  first_line_ = lines.size();
  points_before_ = point_count;
  polygons_before_ = polygon_count;
  lines_before_ = line_count;
}

void Contents::drop_feature() {
  for (const Polygon& part : std::exchange(parts_, {})) {
    vertex_count_ -= open_size(part.outer);
    for (const Ring& hole : part.holes) vertex_count_ -= open_size(hole);
  }
  points.resize(first_point_);
  lines.resize(first_line_);
  continues_line_.resize(first_line_);
  point_count = points_before_;
  polygon_count = polygons_before_;
  line_count = lines_before_;
}

void Contents::claim_networks(double count, const char* place) {
  if (!(count >= 1 && count <= static_cast<double>(max_disks) && count == std::floor(count))) {
    fail(place,
         fmt::format("the number of networks is {}, and must be a whole number from 1", count));
  }
  networks = std::min(networks.value_or(max_disks), static_cast<std::size_t>(count));
}

void Contents::claim_term(std::string_view key, std::string_view value, const char* place) {
  if (value.empty()) return;
  const std::string word = lower(value);
  const double number = word == "true" ? 1 : word == "false" ? 0 : to_number(value).value_or(NAN);
  const auto whole = [&](std::uint32_t most) {
    if (!(number >= 0 && number <= most && number == std::floor(number)))
      fail(place, fmt::format("{} is {}, and must be a whole number from 0 to {}", key,
                              io::quoted(value), most));
    return static_cast<std::uint32_t>(number);
  };
  if (key == "weight_column") terms.weight = printable(value);
  if (key == "need_gateways" && whole(1) == 1) terms.need_gateways = true;
  if (key == "survive") terms.survive = std::max(terms.survive, whole(1));
  if (key == "backup") terms.backup = std::max(terms.backup, whole(2));
  if (key == "max_hops")
    terms.max_hops = std::min(terms.max_hops.value_or(no_gateway), whole(no_gateway));
  if (key != "share") return;
  if (!(number >= 0 && number <= 1))
    fail(place, fmt::format("the share is {}, and must be from 0 to 1", io::quoted(value)));
  terms.share = std::max(terms.share.value_or(0), number);
}

void Contents::tally(const std::string& what, std::string_view name) {
  constexpr std::size_t most_kinds = 20;
  if (tallies_.size() >= most_kinds && !tallies_.contains(what)) return;
  Tally& cases = tallies_[what];
  if (cases.count++ == 0 && !trim(name).empty()) cases.first = io::quoted(trim(name));
}

void Contents::name_system(std::string_view name, const char* place) {
  constexpr std::size_t longest_name = 20'000;
  if (name == source.crs_name) return;
  const std::string code = printable(gis::code_in(name.substr(0, longest_name)));
  if (!source.crs_name.empty() && source.crs_name != code) {
    fail(place, fmt::format("the file names two different systems, {} and {}; split it, or convert "
                            "it to one",
                            gis::title_of(source.crs_name), gis::title_of(code)));
  }
  source.crs_name = code;
}

}  // namespace cdcp::io
