#include "input.hpp"

#include <fmt/core.h>
#include <strings.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <memory>
#include <utility>

namespace cdcp::cli {
namespace {

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  struct stat status = {};
  if (file == nullptr || fstat(fileno(file), &status) != 0)
    throw Refusal(path, std::strerror(errno));
  const auto check = [&](std::size_t size) {
    if (size <= max_file_size) return size;
    throw Refusal(path,
                  fmt::format("the file is larger than the limit of {} MB", max_file_size >> 20));
  };
  std::string bytes;
  if (S_ISREG(status.st_mode)) bytes.reserve(check(static_cast<std::size_t>(status.st_size)));
  std::array<char, 1 << 16> piece;
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file)) {
    check(bytes.size() + count);
    bytes.append(piece.data(), count);
  }
  if (std::ferror(file) != 0) throw Refusal(path, std::strerror(errno));
  return bytes;
}

std::string shell_word(const std::string& path) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
  if (path.find_first_not_of(plain) == std::string::npos) return path;
  std::string word = "'";
  for (const char c : path) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

template <typename Reader>
auto read_file(const std::string& path, std::optional<Crs> prefer, Reader reader) {
  try {
    auto contents = reader(read_bytes(path), {.prefer = prefer});
    for (const std::string& text : contents.source.notes) note(fmt::format("{}: {}", path, text));
    return contents;
  } catch (const InputError& error) {
    // Make the ogr2ogr line ready to paste.
    std::string message = error.what();
    constexpr std::string_view blank = "FILE";
    if (error.kind() == InputError::Kind::foreign_format && message.ends_with(blank) &&
        path != "-") {
      message.replace(message.size() - blank.size(), blank.size(), shell_word(path));
    }
    throw Refusal(path, message);
  }
}

std::string listing(const std::vector<Feature>& features) {
  constexpr std::size_t longest_list = 50;
  std::string lines;
  for (std::size_t i = 0; i < std::min(features.size(), longest_list); ++i) {
    const Feature& feature = features[i];
    const Point start = feature.parts[0].outer[0];
    lines +=
        fmt::format("\n  {:>2}  {:.80}  (", i, feature.name.empty() ? "unnamed" : feature.name);
    if (!feature.id.empty()) lines += fmt::format("id {:.80}, ", feature.id);
    lines += fmt::format("at {:.9g}, {:.9g})", start.x, start.y);
  }
  if (features.size() > longest_list) {
    lines += fmt::format("\n  and {} more", features.size() - longest_list);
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

Feature choose_feature(const Arguments& arguments, std::vector<Feature> features) {
  if (!arguments.feature) {
    if (features.size() == 1) return std::move(features[0]);
    throw Refusal(arguments.file,
                  fmt::format("the file holds {} polygons; choose with --feature INDEX, "
                              "--feature NAME or --feature all:",
                              features.size()),
                  listing(features));
  }
  const std::vector<std::size_t> found = matches(features, *arguments.feature);
  if (found.size() == 1) return std::move(features[found[0]]);
  if (found.empty() && arguments.feature == "all") {
    Feature all;
    for (Feature& feature : features) {
      for (Polygon& part : feature.parts) all.parts.push_back(std::move(part));
    }
    return all;
  }
  throw Refusal(arguments.file,
                fmt::format("--feature '{}' matches {} polygons; choose one by its index:",
                            *arguments.feature, found.size()),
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

void check_same_crs(const Arguments& arguments, const Input& input, const Layout& layout) {
  const Source& source = layout.source;
  const bool fits_degrees = std::all_of(layout.centers.begin(), layout.centers.end(), [](Point p) {
    return std::abs(p.x) <= 360 && std::abs(p.y) <= 360;
  });
  if (source.crs && source.crs != input.crs && (fits_degrees || source.crs == Crs::planar)) {
    throw Refusal(arguments.layout,
                  fmt::format("the layout is {} but the region is {}; convert one, or say what "
                              "both are with --crs planar or --crs lonlat",
                              source.crs == Crs::lonlat ? "in degrees" : "planar",
                              input.crs == Crs::lonlat ? "in degrees" : "planar"));
  }
  const std::string& name = input.labels.crs_name;
  if (!name.empty() && !source.crs_name.empty() && name != source.crs_name) {
    throw Refusal(arguments.layout,
                  fmt::format("the layout is in {} but the region is in {}; convert one with "
                              "ogr2ogr -t_srs",
                              source.crs_name, name));
  }
}

}  // namespace

Input load_input(const Arguments& arguments) {
  Outlines outlines = read_file(arguments.file, arguments.crs, read_outlines);
  Feature feature = choose_feature(arguments, std::move(outlines.features));
  std::optional<Crs> crs = arguments.crs ? arguments.crs : outlines.source.crs;
  Layout layout;
  if (arguments.command == Arguments::Command::verify) {
    layout = read_file(arguments.layout, crs, read_layout);
    // An answer records what its region was taken to be.
    if (!crs && layout.source.format == Format::json) crs = layout.source.crs;
  }

  Input input;
  input.parts = std::move(feature.parts);
  input.crs = crs.value_or(Crs::planar);
  input.labels = {.title = feature.name, .names = std::move(layout.names)};
  if (input.crs == Crs::planar && outlines.source.crs == Crs::planar) {
    input.labels.crs_name = outlines.source.crs_name;
  }
  if (!arguments.crs) check_same_crs(arguments, input, layout);
  input.centers = std::move(layout.centers);
  input.radius = arguments.radius ? arguments.radius->value : layout.radius;
  input.link_ratio = arguments.link_ratio.value_or(layout.link_ratio.value_or(1));

  const bool has_unit = arguments.radius && arguments.radius->in_metres;
  if (!crs && looks_like_degrees(input.parts)) {
    if (has_unit) {
      throw Refusal(arguments.file,
                    "--radius has a unit, and the coordinates look like degrees; add --crs lonlat "
                    "if they are, or --crs planar if they are metres");
    }
    note(
        fmt::format("{}: the coordinates look like degrees but are read as planar; add --crs "
                    "lonlat if they are longitude and latitude",
                    arguments.file));
  } else if (has_unit && input.crs == Crs::planar) {
    note(fmt::format("{}: --radius has a unit, so the coordinates are taken to be metres",
                     arguments.file));
  }
  if (arguments.format == Format::kml && input.crs == Crs::planar) {
    throw Refusal(arguments.file,
                  "KML needs longitude and latitude, and the region is planar; write GeoJSON or "
                  "CSV, or add --crs lonlat if its numbers are degrees");
  }
  return input;
}

Refusal region_refusal(const Arguments& arguments, const Input& input, const InputError& error,
                       std::string_view advice) {
  std::optional<Point> place = error.place();
  if (place && input.crs == Crs::lonlat) {
    // The place has been through the projection, which blurs its last digits.
    constexpr double blur = 1e-11;
    const Point blurred = *place;
    const auto sharpen = [&](const Ring& ring) {
      for (const Point vertex : ring) {
        const double east = std::remainder(vertex.x - blurred.x, 360);
        if (std::hypot(east, vertex.y - blurred.y) < blur) place = vertex;
      }
    };
    for (const Polygon& part : input.parts) {
      sharpen(part.outer);
      for (const Ring& hole : part.holes) sharpen(hole);
    }
  }
  return {arguments.file, fmt::format("{}{}", error.at(place).what(), advice)};
}

}  // namespace cdcp::cli
