#include "job/siting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "geometry/contacts.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/tolerance.hpp"
#include "job/files.hpp"
#include "job/hints.hpp"
#include "job/placing.hpp"
#include "job/region.hpp"
#include "text/text.hpp"

namespace cdcp::job {
namespace {

// Two points are one site if they are within this share of the region's extent: far more than a
// conversion between systems moves them, and far less than masts stand apart.
constexpr double same_site = 1e-6;

Site site_of(const Shapes& shapes, std::size_t i) {
  return {shapes.points[i], i < shapes.names.size() ? shapes.names[i] : ""};
}

std::vector<Site> sites_of(const Shapes& shapes) {
  std::vector<Site> sites;
  for (std::size_t i = 0; i < shapes.points.size(); ++i) sites.push_back(site_of(shapes, i));
  return sites;
}

std::vector<Polygon> polygons_of(Shapes shapes, const std::string& path, const Job& job,
                                 Notes& notes) {
  std::vector<Polygon> polygons;
  for (Feature& feature : shapes.features) {
    for (Polygon& part : feature.parts) {
      std::vector<Polygon> valid = made_valid(job, std::move(part), path, notes);
      std::move(valid.begin(), valid.end(), std::back_inserter(polygons));
    }
  }
  return polygons;
}

// A vertex that was meant to lie on a neighbour's side misses it by the rounding of its digits.
void close_seams_of(Shapes& shapes, const std::string& path, Notes& notes) {
  std::vector<Ring*> rings;
  Ring vertices;
  for (Feature& feature : shapes.features) {
    for (Ring* ring : detail::rings_of(feature.parts)) {
      rings.push_back(ring);
      vertices.insert(vertices.end(), ring->begin(), ring->end());
    }
  }
  const Point half = rounding_of(vertices, shapes.source.last_digit);
  const double blur =
      2 * std::hypot(half.x, half.y) +
      4 * detail::ulp(vertices.empty() ? 0 : std::hypot(vertices[0].x, vertices[0].y));
  const auto reach = [&](Point a, Point b) {
    return std::min(blur, 1e-3 * detail::world_distance(a, b));
  };
  if (const std::size_t joined = detail::close_seams(rings, reach); joined > 0) {
    notes.push_back(
        about(path, fmt::format("vertices that lie on a neighbour's side are joined to it, "
                                "so that no center stands on the seam: {}",
                                joined)));
  }
}

// Lists of sites often hold planned and retired ones too.
void note_unbuilt(const Shapes& shapes, Notes& notes) {
  constexpr std::string_view unbuilt =
      " candidate proposed planned plan potential possible future pending design draft approved "
      "removed "
      "retired decommissioned dismantled demolished abandoned cancelled canceled dead inactive "
      "offline down ";
  const Reading& reading = shapes.source.reading;
  for (std::size_t column = 0; column < reading.header.size(); ++column) {
    if (!io::mentions(reading.header[column], " status state stage phase lifecycle type "))
      continue;
    const auto found = std::find_if(
        shapes.records.begin(), shapes.records.end(),
        [&](const Record& record) { return io::mentions(cell_of(record, column), unbuilt); });
    if (found == shapes.records.end()) continue;
    notes.push_back(
        about(reading.path,
              fmt::format(
                  "every row counts as built, even where {} is {}; choose rows with where={}=VALUE",
                  io::quoted(reading.header[column]), io::quoted(cell_of(*found, column)),
                  reading.header[column])));
  }
}

detail::PointGrid grid_of(const std::vector<Site>& sites, const Job& job) {
  std::vector<Point> places;
  for (const Site& site : sites) places.push_back(site.place);
  return {places, same_site * detail::extent(box_of(job.parts))};
}

bool is_listed(const detail::PointGrid& grid, Point place) {
  bool found = false;
  grid.for_each_near(place, [&](std::uint32_t /*site*/) { found = true; });
  return found;
}

// A plan of ours has been built, and its gateways are still gateways.
void add_existing(const Shapes& shapes, Job& job, Notes& notes) {
  Siting& siting = job.siting;
  const detail::PointGrid wired = grid_of(siting.gateways, job);
  std::size_t gateways = 0;
  for (std::size_t i = 0; i < shapes.points.size(); ++i) {
    const bool is_gateway = i < shapes.statuses.size() && shapes.statuses[i] == SiteStatus::gateway;
    gateways += is_gateway ? 1 : 0;
    if (!is_gateway || !is_listed(wired, shapes.points[i]))
      (is_gateway ? siting.gateways : siting.existing).push_back(site_of(shapes, i));
  }
  if (gateways > 0)
    notes.push_back(about(shapes.source.reading.path,
                          fmt::format("the gateways of this plan stay gateways: {}", gateways)));
}

template <class Item>
void append(std::vector<Item>& list, std::vector<Item> more) {
  if (list.empty()) return list.swap(more);
  std::move(more.begin(), more.end(), std::back_inserter(list));
}

}  // namespace

std::vector<Shapes> read_siting(const JobOptions& options, Expected expected, Notes& notes) {
  if (options.allowed && options.anywhere) {
    throw InputError(InputError::Kind::argument,
                     "--allowed is either a file or anywhere, not both");
  }
  std::vector<Shapes> all;
  const auto read = [&](const std::optional<Input>& first, const char* role, Wanted wanted) {
    expected.records = wanted == Wanted::outlines ? 0 : max_vertices;
    for (std::size_t i = 0; first && i <= first->more.size(); ++i) {
      all.push_back(read_input(i == 0 ? *first : first->more[i - 1], wanted, expected, notes));
      all.back().source.reading.role = role;
    }
  };
  read(options.gateways, "gateways", Wanted::points);
  read(options.existing, "existing", Wanted::points);
  read(options.avoid, "avoid", Wanted::outlines);
  read(options.allowed, "allowed", Wanted::everything);
  read(options.skip, "skip", Wanted::outlines);
  return all;
}

void load_siting(std::vector<Shapes> inputs, const Shapes& region, Job& job, Notes& notes) {
  const JobOptions& options = job.options;
  Siting& siting = job.siting;
  siting.networks = options.networks.value_or(1);
  siting.allowed.anywhere = options.anywhere;
  siting.need_gateways = options.need_gateways;
  for (Shapes& shapes : inputs) {
    const std::string role = shapes.source.reading.role;
    const std::string path = shapes.source.reading.path;
    if (role == "avoid") close_seams_of(shapes, path, notes);
    if ((role == "gateways" || role == "existing") && !shapes.source.is_answer &&
        shapes.statuses.empty())
      note_unbuilt(shapes, notes);
    place_in_job(shapes, path, job, notes);
    report_input(shapes, role, job);
    if (role == "gateways") append(siting.gateways, sites_of(shapes));
    if (role == "existing") add_existing(shapes, job, notes);
    if (role == "allowed") {
      append(siting.allowed.points, sites_of(shapes));
      for (NamedLine& line : shapes.lines) siting.allowed.lines.push_back(std::move(line.points));
    }
    if (role == "avoid" || role == "allowed" || role == "skip")
      append(role == "avoid"  ? siting.avoid
             : role == "skip" ? job.labels.skipped
                              : siting.allowed.polygons,
             polygons_of(std::move(shapes), path, job, notes));
  }
  if (!options.allowed && !options.anywhere && job.cover == Wanted::points && !options.hull &&
      !region.names.empty()) {
    siting.allowed.points = sites_of(region);  // as by default, but a center keeps its point's name
  }
}

void load_terms(Job& job) {
  const JobOptions& options = job.options;
  const Terms& terms = job.terms;
  Siting& siting = job.siting;
  siting.survive = options.survive.value_or(terms.survive);
  siting.backup = options.backup.value_or(terms.backup);
  siting.max_hops = options.max_hops ? options.max_hops : terms.max_hops;
  siting.share = options.reachable || options.seeks_share ? 0
                 : options.share                          ? options.share
                                                          : terms.share;
  if (terms.need_gateways || (options.skip && !siting.gateways.empty()))
    siting.need_gateways = true;
  if (options.layout && terms.share && !options.share && !options.reachable &&
      !terms.weight.empty() && options.weight.empty()) {
    throw InputError(InputError::Kind::argument,
                     about(options.layout->path,
                           fmt::format("this answer's share is one of weights; give --weight {} "
                                       "again, or another --share",
                                       shell_word(terms.weight))));
  }
}

void separate_existing(Shapes& layout, Job& job, Notes& notes) {
  Siting& siting = job.siting;
  if (!job.options.networks && layout.source.is_answer)
    siting.networks = layout.networks.value_or(1);
  job.claims_networks = layout.networks.has_value();
  const bool is_plan = layout.source.is_answer || !layout.statuses.empty();
  const std::vector<Site> listed = siting.sites_in_use({});
  if (listed.empty() && layout.statuses.empty()) return;

  const detail::PointGrid grid = grid_of(listed, job);
  layout.statuses.resize(layout.points.size());
  std::vector<Site> added;
  std::size_t unlisted = 0;
  for (std::size_t i = 0; i < layout.points.size(); ++i) {
    const SiteStatus status = layout.statuses[i];
    if (is_listed(grid, layout.points[i]) && (status != SiteStatus::added || !is_plan)) continue;
    const bool is_gateway = status == SiteStatus::gateway;
    if (status != SiteStatus::added &&
        !(is_gateway ? job.options.gateways : job.options.existing)) {
      (is_gateway ? siting.gateways : siting.existing).push_back(site_of(layout, i));
    } else if (status != SiteStatus::unused) {
      unlisted += status != SiteStatus::added ? 1 : 0;
      added.push_back(site_of(layout, i));
    }
  }
  if (unlisted > 0) {
    notes.push_back(about(job.options.layout->path,
                          fmt::format("sites that this answer takes to exist, but that --existing "
                                      "and --gateways do not list, are judged as new: {}",
                                      unlisted)));
  }
  layout.points.clear();
  layout.names.clear();
  for (Site& site : added) {
    layout.points.push_back(site.place);
    layout.names.push_back(std::move(site.name));
  }
}

}  // namespace cdcp::job
