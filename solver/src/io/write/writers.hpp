// What every writer is given, and the writers themselves. write.cpp picks one by format.
#pragma once

#include <fmt/format.h>

#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/io.hpp"
#include "io/write/sites.hpp"

namespace cdcp::gis {
class Conversion;
}

namespace cdcp::io {

// The "version" of answers and verdicts in JSON. Adding a key does not change it.
inline constexpr int answer_version = 1;

// Passes text on in pieces, so that no output is ever held whole.
class Sink {
 public:
  explicit Sink(std::ostream& out) : out_(out) {}

  template <typename... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
#if FMT_VERSION >= 100000  // get() came in fmt 10, and the conversion is deprecated in 12
    append(format.get(), fmt::make_format_args(arguments...));
#else
    append(format, fmt::make_format_args(arguments...));
#endif
  }
  void flush();

 private:
  void append(fmt::string_view format, fmt::format_args arguments);

  std::ostream& out_;
  std::string pending_;
};

// An answer or a judged layout: exactly one of `cover` and `verdict` is set.
struct Scene {
  const Region& plane;
  const GeoRegion* ground;  // null for planar coordinates
  const Labels& labels;
  std::span<const Point> centers;
  std::span<const Link> links;
  double radius;
  double link_ratio;
  const Cover* cover;
  const Verdict* verdict;
  bool in_degrees = ground != nullptr;  // a planar answer is too, once it is converted for KML
  // If the centers have been converted to another datum: how, and what they were in WGS 84.
  const gis::Conversion* datum = nullptr;
  std::span<const Point> unconverted = centers;
  const Sites* sites = nullptr;  // only under siting options, or for lines or points
  std::span<const Point> uncovered = analysis().uncovered;  // converted like the centers

  [[nodiscard]] const Analysis& analysis() const {
    return cover != nullptr ? cover->analysis : verdict->analysis;
  }
  [[nodiscard]] const Siting& siting() const {
    return cover != nullptr ? cover->siting : verdict->siting;
  }
  [[nodiscard]] const std::vector<std::uint32_t>& hops() const {
    return cover != nullptr ? cover->hops : verdict->hops;
  }
  // With a blank before it, if there is one.
  [[nodiscard]] std::string unit() const;
  // A code, "custom", or nothing if the system is not known.
  [[nodiscard]] std::string_view system() const;
  // Nothing if the region is planar.
  [[nodiscard]] std::string_view sides() const;
  // Of the nth of verdict->outside.
  [[nodiscard]] double outside_by(std::size_t nth) const;
  // Among existing sites, a verdict calls each center by its place in its own file.
  [[nodiscard]] bool numbers_by_row() const {
    return verdict != nullptr && sites != nullptr && sites->existing + sites->unused.size() > 0;
  }
  [[nodiscard]] std::string row_title(std::size_t center) const {
    return numbers_by_row() ? sites->records.title(center) : "";
  }

  [[nodiscard]] std::string_view name(std::size_t center) const {
    if (sites != nullptr) return sites->names[center];
    return center < labels.names.size() ? labels.names[center] : std::string_view();
  }
};

// On the ground, if there is one.
double distance_outside(const Region& plane, const GeoRegion* ground, Point center);

std::string xml_escaped(std::string_view text);
std::string json_escaped(std::string_view text);

// Quoted, and so that no spreadsheet can take it for a formula.
std::string text_cell(std::string_view text);

// The cells of a site's record as members of an object, each after a comma.
std::string json_record(const Sites& sites, std::size_t site);

// To six significant digits.
double rounded(double value);
std::string shown_ratio(const Cover& cover);
// Six significant digits, rounded up so that a radius copied from the text still holds.
std::string rounded_up(double length);
// "1 disk", "2 disks"
std::string counted(std::size_t count, std::string_view noun);
// "covered and connected", or what is wrong
std::string outcome(const Verdict& verdict);
// Whether it is not connected, other than for want of survival or by too many hops.
bool is_split(const Verdict& verdict);
// The members of every group but the largest, ascending; none if there may be so many.
std::vector<std::vector<std::uint32_t>> cut_off_groups(const Verdict& verdict);

// For each center, the next on its way along the links to a gateway or center 0, or to one center
// of any other tree; itself if there is none.
std::vector<std::uint32_t> parents(const Scene& scene);

// The members that JSON and GeoJSON share, from "version" on, without a comma at the end.
void write_json_summary(Sink& out, const Scene& scene);

// The object that lets anyone check the bounds of an answer.
void write_certificate(Sink& out, const Scene& scene);

void write_text(Sink& out, const Scene& scene);
void write_json(Sink& out, const Scene& scene);
void write_csv(Sink& out, const Scene& scene);
void write_nearest(Sink& out, const Scene& scene);
void write_geojson(Sink& out, const Scene& scene);
void write_kml(Sink& out, const Scene& scene);
void write_svg(Sink& out, const Scene& scene);

}  // namespace cdcp::io
