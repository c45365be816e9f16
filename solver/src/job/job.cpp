#include "cdcp/job.hpp"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "job/files.hpp"

namespace cdcp {
namespace {

using job::about;

template <typename Reader>
auto read_file(const std::string& path, std::optional<Crs> prefer, Reader reader, Notes& notes) {
  try {
    auto contents = reader(job::read_bytes(path), {.prefer = prefer});
    for (const std::string& text : contents.source.notes) notes.push_back(about(path, text));
    return contents;
  } catch (const InputError& error) {
    throw about(path, error);
  }
}

std::vector<std::string> listing(const std::vector<Feature>& features) {
  constexpr std::size_t longest_list = 50;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < std::min(features.size(), longest_list); ++i) {
    const Feature& feature = features[i];
    const Point start = feature.parts[0].outer[0];
    std::string& line = lines.emplace_back();
    line = fmt::format("{:>2}  {:.80}  (", i, feature.name.empty() ? "unnamed" : feature.name);
    if (!feature.id.empty()) line += fmt::format("id {:.80}, ", feature.id);
    line += fmt::format("at {:.9g}, {:.9g})", start.x, start.y);
  }
  if (features.size() > longest_list) {
    lines.push_back(fmt::format("and {} more", features.size() - longest_list));
  }
  return lines;
}

// An index first, then the exact name or id, then the name in any case.
std::vector<std::size_t> matches(const std::vector<Feature>& features, const std::string& wish) {
  if (!wish.empty() && wish.size() < 10 &&
      wish.find_first_not_of("0123456789") == std::string::npos &&
      std::stoul(wish) < features.size()) {
    return {std::stoul(wish)};
  }
  std::vector<std::size_t> found;
  for (const auto compare : {std::strcmp, strcasecmp}) {
    for (std::size_t i = 0; i < features.size(); ++i) {
      if (compare(features[i].name.c_str(), wish.c_str()) == 0 || features[i].id == wish) {
        found.push_back(i);
      }
    }
    if (!found.empty()) break;
  }
  return found;
}

Feature choose_feature(const std::string& path, const JobOptions& options,
                       std::vector<Feature> features) {
  if (!options.feature) {
    if (features.size() == 1) return std::move(features[0]);
    throw ChoiceError(
        about(path, fmt::format("the file holds {} polygons; choose with --feature INDEX, "
                                "--feature NAME or --feature all:",
                                features.size())),
        listing(features));
  }
  const std::vector<std::size_t> found = matches(features, *options.feature);
  if (found.size() == 1) return std::move(features[found[0]]);
  if (found.empty() && options.feature == "all") {
    Feature all;
    for (Feature& feature : features) {
      for (Polygon& part : feature.parts) all.parts.push_back(std::move(part));
    }
    return all;
  }
  throw ChoiceError(
      about(path, fmt::format("--feature '{}' matches {} polygons; choose one by its index:",
                              *options.feature, found.size())),
      listing(features));
}

// In range, and small for its distance from (0, 0), as made-up planar shapes seldom are.
bool looks_like_degrees(const std::vector<Polygon>& parts) {
  Box box{parts[0].outer[0], parts[0].outer[0]};
  for (const Polygon& part : parts) {
    for (const Point p : part.outer) {
      if (std::abs(p.x) > 180.001 || std::abs(p.y) > 90) return false;
      box = {{std::min(box.min.x, p.x), std::min(box.min.y, p.y)},
             {std::max(box.max.x, p.x), std::max(box.max.y, p.y)}};
    }
  }
  const double distance = std::max({box.min.x, -box.max.x, box.min.y, -box.max.y});
  return distance > 1 && std::max(box.max.x - box.min.x, box.max.y - box.min.y) < 3 * distance;
}

void check_same_crs(const JobOptions& options, const Job& job, const Layout& layout) {
  const Source& source = layout.source;
  const bool fits_degrees = std::all_of(layout.centers.begin(), layout.centers.end(), [](Point p) {
    return std::abs(p.x) <= 360 && std::abs(p.y) <= 360;
  });
  if (source.crs && source.crs != job.crs && (fits_degrees || source.crs == Crs::planar)) {
    throw InputError(
        InputError::Kind::system,
        about(*options.layout,
              fmt::format("the layout is {} but the region is {}; convert one, or say what "
                          "both are with --crs planar or --crs lonlat",
                          source.crs == Crs::lonlat ? "in degrees" : "planar",
                          job.crs == Crs::lonlat ? "in degrees" : "planar")));
  }
  const std::string& name = job.labels.crs_name;
  if (!name.empty() && !source.crs_name.empty() && name != source.crs_name) {
    throw InputError(
        InputError::Kind::system,
        about(*options.layout,
              fmt::format("the layout is in {} but the region is in {}; convert one with "
                          "ogr2ogr -t_srs",
                          source.crs_name, name)));
  }
}

}  // namespace

Job load_job(const std::string& path, const JobOptions& options, Notes& notes) {
  Outlines outlines = read_file(path, options.crs, read_outlines, notes);
  Feature feature = choose_feature(path, options, std::move(outlines.features));
  std::optional<Crs> crs = options.crs ? options.crs : outlines.source.crs;
  Layout layout;
  if (options.layout) {
    layout = read_file(*options.layout, crs, read_layout, notes);
    // An answer records what its region was taken to be.
    if (!crs && layout.source.format == Format::json) crs = layout.source.crs;
  }

  Job job;
  job.parts = std::move(feature.parts);
  job.crs = crs.value_or(Crs::planar);
  job.labels = {.title = feature.name, .names = std::move(layout.names)};
  if (job.crs == Crs::planar && outlines.source.crs == Crs::planar) {
    job.labels.crs_name = outlines.source.crs_name;
  }
  if (!options.crs) check_same_crs(options, job, layout);
  job.centers = std::move(layout.centers);
  job.radius = options.radius ? options.radius->value : layout.radius;
  job.link_ratio = options.link_ratio.value_or(layout.link_ratio.value_or(1));

  const bool has_unit = options.radius && options.radius->in_metres;
  if (!crs && looks_like_degrees(job.parts)) {
    if (has_unit) {
      throw InputError(
          InputError::Kind::system,
          about(path,
                "--radius has a unit, and the coordinates look like degrees; add --crs lonlat "
                "if they are, or --crs planar if they are metres"));
    }
    notes.push_back(about(path,
                          "the coordinates look like degrees but are read as planar; add --crs "
                          "lonlat if they are longitude and latitude"));
  } else if (has_unit && job.crs == Crs::planar) {
    notes.push_back(about(path, "--radius has a unit, so the coordinates are taken to be metres"));
  }
  return job;
}

InputError as_written(const Job& job, const InputError& error) {
  std::optional<Point> place = error.place();
  if (place && job.crs == Crs::lonlat) {
    // The place has been through the projection, which blurs its last digits.
    constexpr double blur = 1e-11;
    const Point blurred = *place;
    const auto sharpen = [&](const Ring& ring) {
      for (const Point vertex : ring) {
        const double east = std::remainder(vertex.x - blurred.x, 360);
        if (std::hypot(east, vertex.y - blurred.y) < blur) place = vertex;
      }
    };
    for (const Polygon& part : job.parts) {
      sharpen(part.outer);
      for (const Ring& hole : part.holes) sharpen(hole);
    }
  }
  return error.at(place);
}

}  // namespace cdcp
