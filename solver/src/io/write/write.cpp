// Picks a writer, and holds what the writers share.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "cdcp/lonlat.hpp"
#include "gis/reproject.hpp"
#include "gis/systems.hpp"
#include "io/write/writers.hpp"
#include "lonlat/earth.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp {
namespace io {
namespace {

void write_as_is(std::ostream& stream, Format format, const Scene& scene) {
  Sink out(stream);
  switch (format) {
    case Format::text:
      write_text(out, scene);
      break;
    case Format::json:
      write_json(out, scene);
      break;
    case Format::geojson:
      write_geojson(out, scene);
      break;
    case Format::csv:
      write_csv(out, scene);
      break;
    case Format::kml:
      write_kml(out, scene);
      break;
    case Format::svg:
      write_svg(out, scene);
      break;
    case Format::nearest:
      write_nearest(out, scene);
      break;
    case Format::wkt:
      throw InputError("an answer cannot be written as WKT");
    case Format::poly:
    case Format::gdal:
      throw InputError("an answer cannot be written in that format");
  }
  out.flush();
}

// The sites of a scene, with the places that maps draw converted. Maps join vertices by straight
// lines, so other sides get more of them.
Sites converted(Sites sites, const gis::Space& from, const gis::Space& to) {
  Shapes shapes = {.features = {{std::move(sites.avoid)}}};
  for (const Site& site : sites.unused) shapes.points.push_back(site.place);
  gis::reproject(shapes, from, to);
  for (std::size_t i = 0; i < sites.unused.size(); ++i) {
    sites.unused[i].place = {std::remainder(shapes.points[i].x, 360), shapes.points[i].y};
  }
  sites.avoid = std::move(shapes.features[0].parts);
  return sites;
}

// The radius becomes the most that it can be on the ground.
void write_kml_of_projection(std::ostream& stream, Scene scene) {
  if (!can_be_placed(scene.labels))
    throw InputError("KML needs longitude and latitude, and this region is planar");
  const gis::Conversion conversion(scene.labels.crs_name);
  Ring centers(scene.centers.begin(), scene.centers.end());
  conversion.to_wgs84(centers);
  scene.centers = scene.unconverted = centers;
  scene.radius /= conversion.scale_in(scene.plane.bounds()).least;
  scene.in_degrees = true;
  Sites sites;
  if (scene.sites != nullptr) {
    sites = converted(*scene.sites, {Crs::planar, scene.labels.crs_name, Sides::straight},
                      {Crs::lonlat, "", Sides::straight});
    scene.sites = &sites;
  }
  write_as_is(stream, Format::kml, scene);
}

// Maps have longitudes up to 180, whatever digits a site was given with.
void write_in_datum(std::ostream& stream, Format format, const std::string& datum, Scene scene) {
  const gis::Conversion conversion(datum);
  const bool is_map = format == Format::kml || format == Format::geojson;
  Ring centers(scene.centers.begin(), scene.centers.end());
  conversion.from_wgs84(centers);
  for (Point& center : centers) center.x = is_map ? std::remainder(center.x, 360) : center.x;
  scene.centers = centers;
  if (!datum.empty()) scene.datum = &conversion;
  Sites sites;
  if (scene.sites != nullptr && is_map) {
    sites = converted(*scene.sites, {Crs::lonlat, "", scene.ground->sides()},
                      {Crs::lonlat, datum, Sides::straight});
    scene.sites = &sites;
  }
  Ring uncovered(scene.uncovered.begin(), scene.uncovered.end());
  conversion.from_wgs84(uncovered);
  scene.uncovered = uncovered;
  Verdict verdict;
  if (scene.verdict != nullptr) {
    verdict = *scene.verdict;
    conversion.from_wgs84({&verdict.worst_gap, 1});
    scene.verdict = &verdict;
  }
  write_as_is(stream, format, scene);
}

bool fits_centers(const Scene& scene) {
  const Analysis& analysis = scene.analysis();
  const std::size_t count = scene.centers.size();
  const auto all_exist = [&](const std::vector<std::uint32_t>& centers) {
    return centers.empty() || *std::max_element(centers.begin(), centers.end()) < count;
  };
  return all_exist(analysis.cut_sites) && analysis.gains.size() <= count &&
         (!analysis.worst_loss || analysis.worst_loss->site < count) &&
         std::all_of(analysis.spare_links.begin(), analysis.spare_links.end(),
                     [&](Link link) { return std::max(link.from, link.to) < count; });
}

void write(std::ostream& stream, Format format, const Scene& scene) {
  const std::size_t count = scene.centers.size();
  const auto dangles = [&](Link link) { return std::max(link.from, link.to) >= count; };
  if ((count == 0 && !scene.siting().share) ||
      std::any_of(scene.links.begin(), scene.links.end(), dangles) || !fits_centers(scene) ||
      (scene.verdict != nullptr && scene.verdict->group.size() != count)) {
    throw InputError("the links or the verdict do not belong to these centers");
  }
  if (scene.verdict != nullptr && format != Format::text && format != Format::json &&
      format != Format::svg && format != Format::nearest) {
    throw InputError("a verdict can be written as text, json or svg");
  }
  if (format == Format::kml && !scene.in_degrees) return write_kml_of_projection(stream, scene);
  const std::string datum =
      format == Format::kml || format == Format::svg ? "" : scene.labels.datum;
  const bool maps_sites =
      scene.sites != nullptr && (format == Format::kml || format == Format::geojson);
  if (scene.in_degrees && (!datum.empty() || maps_sites))
    return write_in_datum(stream, format, datum, scene);
  write_as_is(stream, format, scene);
}

void write_answer(std::ostream& stream, Format format, const Region& plane, const GeoRegion* ground,
                  const Cover& cover, const Labels& labels) {
  Scene scene = {plane,        ground,           labels, cover.centers, cover.links,
                 cover.radius, cover.link_ratio, &cover, nullptr};
  Sites sites;
  if ((!cover.siting.is_default() || plane.kind() != Region::Kind::area)) {
    sites = sites_of(cover.siting, cover.unused, cover.networks, cover.centers, {}, labels);
    scene.sites = &sites;
  }
  write(stream, format, scene);
}

void write_findings(std::ostream& stream, Format format, const Region& plane,
                    const GeoRegion* ground, std::span<const Point> centers, double link_ratio,
                    const Verdict& verdict, const Labels& labels) {
  std::vector<Point> all;
  if (verdict.existing > 0 && centers.size() != verdict.group.size()) {
    for (const Site& site : verdict.siting.sites_in_use(verdict.unused)) all.push_back(site.place);
    all.insert(all.end(), centers.begin(), centers.end());
    centers = all;
  }
  Scene scene = {plane,          ground,     labels,  centers, verdict.links,
                 verdict.radius, link_ratio, nullptr, &verdict};
  Sites sites;
  if ((!verdict.siting.is_default() || plane.kind() != Region::Kind::area)) {
    sites = sites_of(verdict.siting, verdict.unused, verdict.group_count, centers, labels.names,
                     labels);
    scene.sites = &sites;
  }
  write(stream, format, scene);
}

}  // namespace

std::string Scene::unit() const {
  if (in_degrees) return " m";
  const std::optional<double> metres = metres_in(labels.unit);
  return metres ? fmt::format(" {}", unit_of(*metres)) : "";
}

std::string_view Scene::system() const {
  const std::string& name = in_degrees ? labels.datum : labels.crs_name;
  if (name.empty()) return in_degrees ? "EPSG:4326" : "";
  return gis::is_code(name) ? std::string_view(name) : gis::custom_system;
}

std::string_view Scene::sides() const {
  if (ground == nullptr) return {};
  return ground->sides() == Sides::straight ? "straight" : "geodesic";
}

double Scene::outside_by(std::size_t nth) const {
  if (nth < verdict->outside_by.size()) return verdict->outside_by[nth];
  return distance_outside(plane, ground, unconverted[verdict->outside[nth]]);
}

double distance_outside(const Region& plane, const GeoRegion* ground, Point center) {
  if (ground == nullptr) return lonlat::plane_distance(center, plane.nearest(center));
  const Point nearest = ground->to_lonlat(plane.nearest(ground->to_plane(center)));
  return lonlat::course(lonlat::canonical(center), nearest).length;
}

void Sink::append(fmt::string_view format, fmt::format_args arguments) {
  constexpr std::size_t piece = 1 << 16;
  if (!out_) return;
  fmt::vformat_to(std::back_inserter(pending_), format, arguments);
  if (pending_.size() >= piece) flush();
}

void Sink::flush() {
  out_.write(pending_.data(), std::ssize(pending_));
  pending_.clear();
}

std::string xml_escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      default:
        result += c;
    }
  }
  return result;
}

std::string json_escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result;
}

double rounded(double value) { return to_number(fmt::format("{:.5e}", value)).value_or(value); }

std::string shown_ratio(const Cover& cover) {
  // Lower bounds are shaded down for rounding, which need not show.
  return fmt::format("{:.3f}", std::ceil(cover.ratio() * 1000 - 1e-3) / 1000);
}

std::string rounded_up(double length) {
  if (std::isinf(length)) return "infinite";
  double shown = rounded(length);
  if (shown < length) shown = rounded(shown + std::pow(10, std::floor(std::log10(length)) - 5));
  return fmt::format("{}", shown);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string outcome(const Verdict& verdict) {
  const std::string_view kept = verdict.siting.share.value_or(1) < 1
                                    ? "the share is covered, and connected"
                                    : "covered and connected";
  if (verdict.ok() && verdict.unused.empty()) return std::string(kept);
  if (verdict.ok())
    return fmt::format("{}, but with {} left out,", kept,
                       counted(verdict.unused.size(), "existing site"));
  std::string faults;
  if (!verdict.covered) faults += ", not covered";
  if (is_split(verdict)) faults += ", not connected";
  if (!verdict.survives) faults += ", not surviving a failure";
  if (!verdict.within_hops) faults += ", too many hops";
  if (verdict.proofs.status == ProofCheck::Status::fails) faults += ", with a false claim";
  if (!verdict.inside)
    faults += fmt::format(", {} {}", counted(verdict.outside.size(), "center"),
                          verdict.siting.is_default() ? "outside" : "off allowed ground");
  return faults.substr(2);
}

bool is_split(const Verdict& verdict) {
  return !verdict.connected && ((verdict.survives && verdict.within_hops) ||
                                verdict.group_count > verdict.siting.networks);
}

std::vector<std::vector<std::uint32_t>> cut_off_groups(const Verdict& verdict) {
  if (!is_split(verdict)) return {};
  std::vector<std::vector<std::uint32_t>> groups(std::max<std::size_t>(verdict.group_count, 1) - 1);
  for (std::uint32_t i = 0; i < verdict.group.size(); ++i) {
    if (verdict.group[i] > 0) groups.at(verdict.group[i] - 1).push_back(i);
  }
  return groups;
}

}  // namespace io

bool can_be_placed(const Labels& labels) {
  const std::optional<gis::System> system = gis::find_system(labels.crs_name);
  return system && system->crs == Crs::planar && system->on_earth;
}

void write_cover(std::ostream& out, Format format, const Region& region, const Cover& cover,
                 const Labels& labels) {
  io::write_answer(out, format, region, nullptr, cover, labels);
}

void write_cover(std::ostream& out, Format format, const GeoRegion& region, const Cover& cover,
                 const Labels& labels) {
  io::write_answer(out, format, region.plane(), &region, cover, labels);
}

void write_verdict(std::ostream& out, Format format, const Region& region,
                   std::span<const Point> centers, double link_ratio, const Verdict& verdict,
                   const Labels& labels) {
  io::write_findings(out, format, region, nullptr, centers, link_ratio, verdict, labels);
}

void write_verdict(std::ostream& out, Format format, const GeoRegion& region,
                   std::span<const Point> centers, double link_ratio, const Verdict& verdict,
                   const Labels& labels) {
  io::write_findings(out, format, region.plane(), &region, centers, link_ratio, verdict, labels);
}

}  // namespace cdcp
