// A user's program, written against the headers of release d56b804. It uses every public name in
// the ways that an innocent change would break: it fills aggregates by position, takes the
// addresses of functions, passes braced lists and keeps enumerators as numbers.
//
// If it stops compiling or passing, change the library, not this file.
#include <cdcp/cdcp.hpp>
#include <cdcp/error.hpp>
#include <cdcp/io.hpp>
#include <cdcp/lonlat.hpp>
#include <cdcp/point.hpp>
#include <cdcp/region.hpp>
#include <cdcp/solve.hpp>
#include <cdcp/verify.hpp>
#include <cmath>
#include <sstream>
#include <type_traits>

#include "claims.hpp"

namespace {

using namespace cdcp;
using Points = std::span<const Point>;

static_assert(numbered_in_order(Method::paper_plain, Method::paper, Method::strips,
                                Method::search));
static_assert(numbered_in_order(Crs::planar, Crs::lonlat));
static_assert(numbered_in_order(Format::text, Format::json, Format::geojson, Format::csv,
                                Format::kml, Format::svg, Format::wkt));
static_assert(max_disks >= 10'000'000 && max_vertices >= 5'000'000 && max_coordinate >= 1e100);
static_assert(min_link_ratio <= 0.1 && max_link_ratio >= 1000 && max_effort >= 1e6);
static_assert(max_file_size >= 256 << 20 && max_nesting >= 64 && max_reach >= 5e6);
static_assert(guaranteed_ratio <= 2.81);
static_assert(std::is_base_of_v<std::invalid_argument, InputError>);
static_assert(std::is_same_v<Ring, std::vector<Point>>);
static_assert(std::is_copy_assignable_v<Region> && std::is_copy_assignable_v<GeoRegion>);
static_assert(std::is_copy_assignable_v<Options> && std::is_copy_assignable_v<Cover>);

const Ring square = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
const Ring plot = {{14.41, 46.05}, {14.42, 46.05}, {14.42, 46.06}, {14.41, 46.06}};
const std::vector<Point> halves = {{0.25, 0.5}, {0.75, 0.5}};
const double two_disk_optimum = std::hypot(0.25, 0.5);

void plain_values() {
  const auto [x, y] = Point{1, 2};
  const auto [low, high] = Box{{0, 1}, {2, 3}};
  const auto [from, to] = Link{3, 4};
  CHECK(x == 1 && y == 2 && low == Point{0, 1} && high == Point{.x = 2, .y = 3});
  CHECK(from == 3 && to == 4 && Link{} == Link{.from = 0, .to = 0});
  CHECK(Polygon{square, {halves}} == Polygon{.outer = square, .holes = {halves}});
  CHECK(Polygon{square}.holes.empty());
}

void errors() {
  const InputError placed("it is bent", Point{1, 2});
  CHECK(placed.cause() == "it is bent" && placed.place() == Point{1, 2});
  CHECK(std::string(placed.what()) == "it is bent at (1, 2)");
  CHECK(!InputError("it is bent").place() && !InputError("it is bent", std::nullopt).place());
  CHECK(!InputError("it is bent", {}).place());
  CHECK(refused([] { return Region({{0, 0}, {1, 1}, {1, 0}, {0, 1}}); }));
  CHECK(refused([] { return solve(Region(square), 0); }));
  CHECK(refused([] { return verify(Region(square), {}, 1.0); }));
  CHECK(refused([] { return GeoRegion({{0, 0}, {1, 0}, {1, 91}}); }));
  CHECK(refused([] { return read_outlines("POLYGON ((0 0, 1"); }));
}

void regions() {
  const Region ell({{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}});
  CHECK(ell.vertex_count() == 6 && !ell.is_convex() && near(ell.area(), 60));
  CHECK(near(ell.diameter(), std::hypot(10, 9)) && ell.bounds() == Box{{0, 0}, {10, 9}});
  CHECK(ell.hull().is_convex() && ell.nearest({1, 1}) == Point{1, 1});
  CHECK(near(ell.nearest({12, 2}).x, 10) && near(ell.slack(1), 1e-9, 1e-3));
  const std::vector<Polygon> parts = {{square}};
  CHECK(Region(square).parts() == parts && Region(parts[0]).parts() == parts);
  CHECK(Region(parts).parts() == parts && near(Region::hull_of(square).area(), 1));
  CHECK(Region{Point{3, 4}}.diameter() == 0);
}

void method_table() {
  CHECK(methods().size() >= 4 && methods()[1].method == Method::paper);
  CHECK(method_named("paper-plain") == Method::paper_plain && !method_named("no such"));
  CHECK(method_info(Method::paper).needs_convex && !method_info(Method::strips).needs_convex);
  CHECK(method_info(Method::search).uses_effort && method_info(Method::search).name == "search");
  const MethodInfo own{Method::strips, "own", true, false, 1, 2, 3};
  CHECK(own.method == Method::strips && own.name == "own" && own.needs_convex && !own.uses_effort);
  CHECK(own.k_exponent == 1 && own.n_exponent == 2 && own.joint_exponent == 3);
}

void solving() {
  const Progress step{0.5, 7, 2};
  CHECK(step.fraction == 0.5 && step.k == 7 && step.radius == 2);
  const Options usual;
  CHECK(usual.method == Method::search && usual.link_ratio == 1 && usual.seed == 0);
  CHECK(usual.effort == 1 && !usual.time_limit && usual.threads == 0);

  int reports = 0;
  int polls = 0;
  const auto report = [&](const Progress&) { ++reports; };
  const auto never = [&] { return ++polls < 0; };
  const Options options{Method::search, 2, 5, 0.02, std::chrono::hours(1), 1, report, never};
  CHECK(options.seed == 5 && options.effort == 0.02 && options.time_limit && options.threads == 1);
  const Region region(square);
  const Cover cover = solve(region, 2, options);
  CHECK(reports > 0 && polls > 0 && !cover.cut_short && !cover.min_disks);
  CHECK(cover.method == Method::search && cover.link_ratio == 2 && cover.links.size() == 1);
  CHECK(near(cover.radius, two_disk_optimum, 1e-3) && cover.lower_bound <= two_disk_optimum);
  CHECK(near(cover.ratio(), cover.radius / cover.lower_bound));
  CHECK(cover == solve(region, 2, options));
  CHECK(solve(region, 30, {.stop = [] { return true; }}).cut_short);
  CHECK(near(solve(region, 1).radius, std::sqrt(0.5)) && solve(region, 1, {}).links.empty());
  for (const Method method : {Method::paper_plain, Method::paper, Method::strips}) {
    const Cover one = solve(region, 9, {method});
    CHECK(one.centers.size() == 9 && one.ratio() <= guaranteed_ratio && verify(region, one).ok());
  }

  const Cover few = fewest_disks(region, 0.3, {.method = Method::strips, .link_ratio = 2});
  CHECK(few.radius <= 0.3 && few.min_disks && *few.min_disks <= few.centers.size());
  CHECK(fewest_disks(region, 1).centers.size() == 1);
  CHECK(lower_bound(region, 9) >= lower_bound(region, 9, 2) && lower_bound(region, 9, 2) > 0.18);
}

void verifying() {
  const Region region(square);
  const Verdict verdict = verify(region, halves, std::nullopt);
  CHECK(verdict.ok() && near(verdict.cover_radius, two_disk_optimum));
  CHECK(near(verdict.needed_radius, verdict.radius) && near(verdict.longest_link, 0.5));
  CHECK(near(std::abs(verdict.worst_gap.y - 0.5), 0.5) && verdict.links.size() == 1);
  CHECK(verdict == verify(region, halves, {}, 1, 2));
  const Verdict apart = verify(region, halves, 0.6, 0.5);
  CHECK(apart.covered && !apart.connected && apart.group_count == 2 && apart.group.size() == 2);
  CHECK(verify(region, Ring{{2, 2}}, 9).outside == std::vector<std::uint32_t>{0});

  const Cover own{0.6, 0.4, halves, {{0, 1}}, Method::strips, 1.5, 2, true};
  CHECK(own.radius == 0.6 && own.lower_bound == 0.4 && own.method == Method::strips);
  CHECK(own.link_ratio == 1.5 && own.min_disks == 2U && own.cut_short);
  CHECK(verify(region, own).ok() && verify(region, own, 1).ok());
  CHECK(!verify(region, Cover{0.5, 0.4, halves, {{0, 1}}}).covered);

  const Verdict made{1, true, true, false, 2, {3, 4}, 5, 6, {{0, 1}}, {1}, {0, 0}, 7};
  CHECK(made.radius == 1 && made.covered && made.connected && !made.inside && !made.ok());
  CHECK(made.cover_radius == 2 && made.worst_gap == Point{3, 4} && made.longest_link == 5);
  CHECK(made.needed_radius == 6 && made.links.size() == 1 && made.outside.size() == 1);
  CHECK(made.group.size() == 2 && made.group_count == 7);
  CHECK(Verdict{1, true, true, true}.ok());
}

void on_the_earth() {
  const GeoRegion region(plot);
  CHECK(near(region.area(), 860'000, 0.01) && near(region.plane().area(), region.area(), 1e-6));
  CHECK(GeoRegion(Polygon{plot}).area() == region.area());
  CHECK(GeoRegion(std::vector<Polygon>{{plot}}).area() == region.area());
  CHECK(near(GeoRegion::hull_of(plot).area(), region.area(), 1e-6));
  CHECK(near(region.to_lonlat(region.to_plane(plot[2])).y, plot[2].y));
  CHECK(region.side_error() < region.tolerance() && near(region.max_scale(), 1, 1e-6));
  // Its sides are geodesics, so the one along 60° north bulges to 61.5°.
  const GeoRegion wide({{-20, 60}, {20, 60}, {0, 50}});
  CHECK(verify(wide, Ring{{0, 61}}, std::nullopt).inside);

  const Cover cover = solve(region, 5, {Method::strips});
  CHECK(cover.centers.size() == 5 && verify(region, cover).ok() && verify(region, cover, 1).ok());
  CHECK(verify(region, cover.centers, cover.radius).ok());
  CHECK(!verify(region, cover.centers, cover.radius / 2, 1, 1).covered);
  CHECK(lower_bound(region, 5) <= cover.radius && lower_bound(region, 5, 2) > 200);
  CHECK(fewest_disks(region, 300, {Method::strips}).radius <= 300);
  CHECK(fewest_disks(region, 2000).centers.size() == 1 && solve(region, 1).links.empty());
}

void reading() {
  CHECK(parse_wkt(to_wkt({{square}})).at(0).outer.size() == 5);
  CHECK(printable("a\nb").find('\n') == std::string::npos);

  const Outlines file = read_outlines(R"({"type": "Feature", "id": "7", "properties":
    {"name": "plot"}, "geometry": {"type": "Polygon", "coordinates":
    [[[14.41, 46.05], [14.42, 46.05], [14.42, 46.06], [14.41, 46.05]]]}})");
  CHECK(file.source.format == Format::geojson && file.source.crs == Crs::lonlat);
  CHECK(file.features.size() == 1 && file.features[0].name == "plot" && file.features[0].id == "7");
  CHECK(near(GeoRegion(file.features[0].parts).area(), 430'000, 0.01));
  const Source named = read_outlines("SRID=32633;POLYGON ((0 0, 1 0, 0 1))", {Format::wkt}).source;
  CHECK(named.crs == Crs::planar && named.crs_name == "EPSG:32633");

  const char* both = "name,lon,lat,easting,northing\nGate,14.5,46.5,500,600\n";
  const Layout table = read_layout(both, {Format::csv, Crs::planar});
  CHECK(table.centers == Ring{{500, 600}} && table.names.at(0) == "Gate" && !table.radius);
  CHECK(read_layout(both, {.prefer = Crs::lonlat}).centers == Ring{{14.5, 46.5}});

  const Source source{Format::kml, Crs::lonlat, "name", {"note"}};
  CHECK(source.format == Format::kml && source.crs_name == "name" && source.notes.size() == 1);
  const Outlines own{source, {Feature{{{square}}, "name", "id"}}};
  CHECK(own.features[0].name == "name" && own.features[0].id == "id");
  const Layout layout{source, halves, {"a", "b"}, 2.0, 3.0};
  CHECK(layout.names.size() == 2 && layout.radius == 2.0 && layout.link_ratio == 3.0);
}

template <class AnyRegion>
void writing(const AnyRegion& region, std::initializer_list<Format> tables_and_maps) {
  const Cover cover = solve(region, 2, {Method::strips, 1.5});
  const Labels labels{"Title", "", {"first", "second"}};
  CHECK(labels.title == "Title" && labels.crs_name.empty() && labels.names.size() == 2);
  for (const Format format : tables_and_maps) {
    std::ostringstream out;
    write_cover(out, format, region, cover);
    const Layout back = read_layout(out.str());
    CHECK(back.centers == cover.centers);
    CHECK(format != Format::json || (back.radius == cover.radius && back.link_ratio == 1.5));
  }
  std::ostringstream picture;
  write_cover(picture, Format::svg, region, cover, labels);
  CHECK(picture.str().find("Title") != std::string::npos);
  const Verdict verdict = verify(region, cover);
  for (const Format format : {Format::text, Format::json, Format::svg}) {
    std::ostringstream answer;
    std::ostringstream judgement;
    write_cover(answer, format, region, cover, {"Title"});
    write_verdict(judgement, format, region, cover.centers, 1.5, verdict);
    write_verdict(judgement, format, region, cover.centers, 1.5, verdict, labels);
    CHECK(!answer.str().empty() && !judgement.str().empty());
  }
}

// A new parameter changes a function's type, even with a default.
template <class AnyRegion>
void addresses_of_overloads(const AnyRegion& region) {
  Cover (*solver)(const AnyRegion&, std::size_t, const Options&) = &solve;
  Cover (*fewest)(const AnyRegion&, double, const Options&) = &fewest_disks;
  double (*bound)(const AnyRegion&, std::size_t, double) = &cdcp::lower_bound;
  Verdict (*of_centers)(const AnyRegion&, Points, std::optional<double>, double, unsigned) =
      &verify;
  Verdict (*of_cover)(const AnyRegion&, const Cover&, unsigned) = &verify;
  void (*put_cover)(std::ostream&, Format, const AnyRegion&, const Cover&, const Labels&) =
      &write_cover;
  void (*put_verdict)(std::ostream&, Format, const AnyRegion&, Points, double, const Verdict&,
                      const Labels&) = &write_verdict;

  const Cover cover = fewest(region, solver(region, 4, {Method::paper}).radius, {Method::paper});
  CHECK(of_cover(region, cover, 1).ok() && bound(region, cover.centers.size(), 1) <= cover.radius);
  std::ostringstream out;
  put_cover(out, Format::json, region, cover, {});
  put_verdict(out, Format::json, region, cover.centers, 1,
              of_centers(region, cover.centers, {}, 1, 1), {});
  CHECK(out.str().find("needed_radius") != std::string::npos);
}

static_assert(is<std::span<const MethodInfo> (*)()>(&methods));
static_assert(is<const MethodInfo& (*)(Method)>(&method_info));
static_assert(is<std::optional<Method> (*)(std::string_view)>(&method_named));
static_assert(is<std::vector<Polygon> (*)(std::string_view)>(&parse_wkt));
static_assert(is<std::string (*)(const std::vector<Polygon>&)>(&to_wkt));
static_assert(is<Outlines (*)(std::string_view, const ReadOptions&)>(&read_outlines));
static_assert(is<Layout (*)(std::string_view, const ReadOptions&)>(&read_layout));
static_assert(is<std::string (*)(std::string_view)>(&printable));
static_assert(is<Region (*)(Points)>(&Region::hull_of));
static_assert(is<Region (Region::*)() const>(&Region::hull));
static_assert(is<const std::vector<Polygon>& (Region::*)() const>(&Region::parts));
static_assert(is<std::size_t (Region::*)() const>(&Region::vertex_count));
static_assert(is<bool (Region::*)() const>(&Region::is_convex));
static_assert(is<double (Region::*)() const>(&Region::area));
static_assert(is<double (Region::*)() const>(&Region::diameter));
static_assert(is<Box (Region::*)() const>(&Region::bounds));
static_assert(is<Point (Region::*)(Point) const>(&Region::nearest));
static_assert(is<double (Region::*)(double) const>(&Region::slack));
static_assert(is<GeoRegion (*)(Points)>(&GeoRegion::hull_of));
static_assert(is<const Region& (GeoRegion::*)() const>(&GeoRegion::plane));
static_assert(is<Point (GeoRegion::*)(Point) const>(&GeoRegion::to_plane));
static_assert(is<Point (GeoRegion::*)(Point) const>(&GeoRegion::to_lonlat));
static_assert(is<double (GeoRegion::*)() const>(&GeoRegion::area));
static_assert(is<double (GeoRegion::*)() const>(&GeoRegion::tolerance));
static_assert(is<double (GeoRegion::*)() const>(&GeoRegion::side_error));
static_assert(is<double (GeoRegion::*)() const>(&GeoRegion::max_scale));
static_assert(is<double (Cover::*)() const>(&Cover::ratio));
static_assert(is<bool (Verdict::*)() const>(&Verdict::ok));
static_assert(is<std::string (InputError::*)() const>(&InputError::cause));
static_assert(is<std::optional<Point> (InputError::*)() const>(&InputError::place));

}  // namespace

int main() {
  plain_values();
  errors();
  regions();
  method_table();
  solving();
  verifying();
  on_the_earth();
  reading();
  writing(Region(square), {Format::json, Format::geojson, Format::csv});
  writing(GeoRegion(plot), {Format::json, Format::geojson, Format::csv, Format::kml});
  addresses_of_overloads(Region(square));
  addresses_of_overloads(GeoRegion(plot));
  return failures == 0 ? 0 : 1;
}
