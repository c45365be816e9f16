// What the writers draw of an answer.
#include <algorithm>
#include <sstream>

#include "cdcp/io.hpp"
#include "drawings/drawings.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

// A map takes 64 vertices for each disk.
constexpr std::size_t most_mapped = 300;
// Past this, an SVG may leave out the centers.
constexpr std::size_t most_dots = 1000;

template <typename AnyTrial>
std::string written(const AnyTrial& trial, Format format) {
  Cover cover = trial.cover;
  if (trial.tampering.drawn) trial.tampering.drawn(cover, format);
  std::ostringstream text;
  write_cover(text, format, trial.region, cover);
  return text.str();
}

}  // namespace

bool draws_geojson(const PlaneView& trial, Random& /*random*/) {
  if (trial.input.k > most_mapped) return false;
  check_planar_map(parse_geojson(written(trial, Format::geojson), trial.cover), trial.cover);
  return true;
}

bool draws_svg(const PlaneView& trial, Random& /*random*/) {
  // A picture that is a few ulp across is mostly rounding.
  if (trial.input.k > most_dots || trial.measures.diameter < roomy_ulps * trial.ulp) return false;
  check_svg(written(trial, Format::svg), trial.cover, trial.region.bounds());
  return true;
}

bool ground_draws_geojson(const GroundView& trial, Random& /*random*/) {
  check_ground_map(parse_geojson(written(trial, Format::geojson), trial.cover), trial.cover);
  return true;
}

bool ground_draws_kml(const GroundView& trial, Random& /*random*/) {
  check_ground_map(parse_kml(written(trial, Format::kml)), trial.cover);
  return true;
}

// GEOS calls rings that touch or have spikes invalid, which ground may rightly have.
bool gdal_reads_map(const Trial& trial, Random& random) {
  const auto* region = std::get_if<GeoRegion>(&trial.region);
  const auto is_simple = [&](const Polygon& polygon) {
    return std::abs(polygon.outer[0].y) < 85 && is_valid_to_geos(polygon);
  };
  const std::vector<Polygon>& avoid = trial.task.siting.avoid;
  if (region == nullptr || trial.k > most_mapped ||
      !std::all_of(avoid.begin(), avoid.end(), is_simple))
    return false;
  const Format format = random.chance(0.5) ? Format::kml : Format::geojson;
  std::ostringstream text;
  write_cover(text, format, *region, trial.cover);
  // A degree of longitude is over 9 km up to that latitude, and a map's sides stray by under 1 mm.
  return check_by_gdal(text.str(), format, trial.cover, (0.002 + 8 * region->tolerance()) / 9000);
}

bool ground_draws_svg(const GroundView& trial, Random& /*random*/) {
  const GeoRegion& region = trial.region;
  if (region.plane().diameter() < roomy_ulps * region.tolerance()) return false;
  const oracle::ground::Chart chart{region.to_lonlat({})};
  Cover flat = trial.cover;
  for (Point& center : flat.centers) center = chart.to_plane(center);
  check_svg(written(trial, Format::svg), flat, region.plane().bounds());
  return true;
}

}  // namespace cdcp::props
