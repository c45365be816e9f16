#include "support/files.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <string>
#include <type_traits>

#include "cdcp/job.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

constexpr std::array all_formats = {Format::text, Format::json, Format::geojson, Format::csv,
                                    Format::kml,  Format::svg,  Format::wkt};

void expect_printable(std::string_view text, std::string_view claim) {
  if (printable(text) != text) fail(claim, printable(text));
}

// The call's result, or std::nullopt if it refuses its input in the proper way.
template <class Call>
std::optional<std::invoke_result_t<Call>> unless_refused(const Call& call) {
  try {
    return call();
  } catch (const InputError& error) {
    expect(!error.cause().empty(), "a refusal names its cause");
    expect_printable(error.what(), "a refusal is one printable line");
    return std::nullopt;
  }
}

void check_source(const Source& source) {
  expect_printable(source.crs_name, "the name of a CRS is printable");
  for (const std::string& note : source.notes) expect_printable(note, "a note is printable");
}

// Put before every name. No writer has such an element, so finding it in XML shows a missed escape.
constexpr std::string_view markup = "<zz ";

void check_escaped(Format format, const std::string& text) {
  if (format != Format::svg && format != Format::kml) return;
  expect(text.find(markup) == std::string::npos, "names stay text in XML");
}

double slack(const Region& region, double radius) { return region.slack(radius); }
double slack(const GeoRegion& region, double /*radius*/) { return region.tolerance(); }

template <class AnyRegion>
void check_answer(const AnyRegion& region, const Labels& labels, std::size_t choice) {
  const std::size_t k = 1 + choice % 5;
  const Options options = {
      .method = Method::strips, .link_ratio = choice % 3 == 0 ? 2.0 : 1.0, .threads = 1};
  const Note note([&] {
    return "-k " + std::to_string(k) + " --method strips --link-ratio " +
           to_text(options.link_ratio);
  });
  Cover cover = solve(region, k, options);
  expect(verify(region, cover, 1).ok(), "the answer for a file keeps its promises");
  expect_at_most(lower_bound(region, k, options.link_ratio),
                 cover.radius + slack(region, cover.radius),
                 "the lower bound is at most a radius that was reached");
  if (choice % 4 == 0 && cover.radius > 0) {
    const double radius = 1.5 * cover.radius;
    cover = fewest_disks(region, radius, options);
    expect_at_most(cover.radius, radius, "fewest_disks keeps to the radius");
  }

  const Format format = all_formats[choice % all_formats.size()];
  const auto written = unless_refused([&] {
    std::ostringstream out;
    write_cover(out, format, region, cover, labels);
    return out.str();
  });
  constexpr bool on_earth = std::is_same_v<AnyRegion, GeoRegion>;
  // That is converted, if it lies within the range of the projection.
  if (!on_earth && format == Format::kml && !labels.crs_name.empty()) return;
  expect(written.has_value() == (format != Format::wkt && (on_earth || format != Format::kml)),
         "an answer is written in the formats that io.hpp lists");
  if (!written) return;
  check_escaped(format, *written);
  if (format == Format::text || format == Format::svg) return;
  const auto layout = unless_refused([&] { return read_layout(*written); });
  if (!layout || layout->centers != cover.centers) {
    fail("a written answer reads back unchanged", printable(*written).substr(0, 2000));
  }
  expect(layout->radius == cover.radius && layout->link_ratio == cover.link_ratio,
         "a written answer keeps its radius and link ratio");
}

template <class AnyRegion>
void check_verdict(const Layout& layout, const Labels& labels, std::size_t choice) {
  // A triangle at the first center, so that other centers fall inside and outside.
  const Point at = layout.centers[0];
  const double side = std::is_same_v<AnyRegion, GeoRegion> ? 0.001 : 8;
  const auto region = unless_refused([&] {
    return AnyRegion::hull_of(Ring{at, {at.x + side, at.y}, {at.x, at.y + side}});
  });
  if (!region) return;
  const double link_ratio = layout.link_ratio.value_or(1);
  const std::optional<double> radius = choice % 2 == 0 ? layout.radius : layout.radius.value_or(2);
  const auto verdict =
      unless_refused([&] { return verify(*region, layout.centers, radius, link_ratio, 1); });
  if (!verdict) return;
  expect(radius || (verdict->covered && verdict->connected), "the needed radius suffices");
  const Format format =
      std::array{Format::text, Format::json, Format::svg, Format::csv}[choice / 2 % 4];
  const auto written = unless_refused([&] {
    std::ostringstream out;
    write_verdict(out, format, *region, layout.centers, link_ratio, *verdict, labels);
    return out.str();
  });
  expect(written.has_value() == (format != Format::csv),
         "a verdict is written in the formats that io.hpp lists");
  if (written) check_escaped(format, *written);
}

template <class AnyRegion>
void check_feature(const Feature& feature, const Labels& labels, std::size_t choice) {
  const Note note([&] {
    return (std::is_same_v<AnyRegion, GeoRegion> ? "lon/lat " : "planar ") + to_wkt(feature.parts);
  });
  std::optional<AnyRegion> region = unless_refused([&] { return AnyRegion(feature.parts); });
  if (!region) region = unless_refused([&] { return AnyRegion::hull_of(feature.parts[0].outer); });
  if (region) check_answer(*region, labels, choice);
}

void check_outlines(const Outlines& outlines, std::size_t choice) {
  check_source(outlines.source);
  expect(!outlines.features.empty(), "outlines hold a feature");
  for (const Feature& feature : outlines.features) {
    expect_printable(feature.name, "a name is printable");
    const std::string wkt = to_wkt(feature.parts);
    const auto again = unless_refused([&] { return to_wkt(parse_wkt(wkt)); });
    if (again != wkt) fail("WKT reads back unchanged", wkt);
  }
  const Feature& feature = outlines.features.front();
  const Labels labels = {std::string(markup) + feature.name, outlines.source.crs_name};
  if (outlines.source.crs == Crs::lonlat) return check_feature<GeoRegion>(feature, labels, choice);
  check_feature<Region>(feature, labels, choice);
}

void check_layout(const Layout& layout, std::size_t choice) {
  check_source(layout.source);
  expect(!layout.centers.empty(), "a layout holds a center");
  expect(layout.names.empty() || layout.names.size() == layout.centers.size(),
         "a layout names every center or none");
  Labels labels = {.crs_name = layout.source.crs_name};
  for (const std::string& name : layout.names) {
    expect_printable(name, "a name is printable");
    labels.names.push_back(std::string(markup) + name);
  }
  if (layout.source.crs == Crs::lonlat) return check_verdict<GeoRegion>(layout, labels, choice);
  check_verdict<Region>(layout, labels, choice);
}

void check_round_trip(const Job& job, const Shapes& shapes, std::size_t choice, Notes& notes) {
  const auto region = unless_refused([&] { return make_region(job, notes); });
  if (!region) return;
  const Options options = {.method = choice % 4 == 0 ? Method::paper : Method::strips,
                           .threads = 1};
  const auto cover =
      unless_refused([&] { return solve_job(job, *region, 1 + choice % 5, options); });
  if (!cover) return;
  const Format format = std::array{Format::json, Format::geojson, Format::csv}[choice % 3];
  std::ostringstream out;
  const auto write = [&](const auto& any) {
    write_cover(out, format, any, *cover, job.labels);
    return true;
  };
  // Far from its own land, a datum's shift may have no inverse.
  if (!unless_refused([&] { return std::visit(write, *region); }) || !job.labels.datum.empty())
    return;
  JobOptions again = job.options;
  again.layout = Input{"answer", read_shapes(out.str(), Wanted::points)};
  const auto verdict = unless_refused([&] {
    return verify_job(load_job({"region", shapes}, again, notes), *region, 1, notes);
  });
  if (!verdict || !verdict->ok() || verdict->radius != cover->radius) {
    fail("a job's answer passes with no more flags", printable(out.str()).substr(0, 2000));
  }
}

}  // namespace

void check_file(std::string_view bytes, Format format) {
  const Note note([&] { return "the file " + printable(bytes); });
  // The input is the file and nothing else, so that any file is a seed. Its length makes the
  // choices, and a fuzzer varies that freely with blanks.
  const std::size_t choice = bytes.size();
  const ReadOptions options = {format, choice % 2 == 0 ? std::nullopt : std::optional(Crs::planar)};
  if (const auto outlines = unless_refused([&] { return read_outlines(bytes, options); })) {
    check_outlines(*outlines, choice);
  }
  if (const auto layout = unless_refused([&] { return read_layout(bytes, options); })) {
    check_layout(*layout, choice);
  }
  const Wanted wanted = std::array{Wanted::outlines, Wanted::lines, Wanted::everything}[choice % 3];
  if (const auto detected = unless_refused([&] { return read_shapes(bytes, wanted); })) {
    check_source(detected->source);
    for (const NamedLine& line : detected->lines) {
      expect(!line.points.empty(), "a line has a vertex");
      expect_printable(line.name, "a name is printable");
    }
  }
}

void check_job(std::string_view bytes) {
  const Note note([&] { return "the files " + printable(bytes); });
  const std::size_t choice = bytes.size();
  const std::size_t split = std::min(bytes.find("\n\f\n"), bytes.size());
  Notes notes;
  const auto region =
      unless_refused([&] { return read_shapes(bytes.substr(0, split), Wanted::outlines); });
  if (!region) return;
  JobOptions options = {
      .crs = std::array{"", "", "", "", "latlon", "planar", "EPSG:3857"}[choice % 7],
      .feature = "all",
      .repair = choice % 2 == 0};
  if (split < bytes.size()) {
    unless_refused([&] {
      options.layout = Input{"layout", read_shapes(bytes.substr(split + 3), Wanted::points)};
      if (choice % 3 == 0) options.radius = parse_length("250 m");
      const Job job = load_job({"region", region}, options, notes);
      return verify_job(job, make_region(job, notes), 1, notes);
    });
  } else if (const auto job = unless_refused([&] {
               return load_job({"region", region}, options, notes);
             })) {
    check_round_trip(*job, *region, choice, notes);
  }
  for (const std::string& text : notes) expect_printable(text, "a note is printable");
}

}  // namespace cdcp::fuzz
