// A user's program, written against the names that release 2349ce2 added: siting, jobs, proofs and
// shapes. It uses them as program.cpp does those of the first release.
//
// If it stops compiling or passing, change the library, not this file.
#include <cdcp/cdcp.hpp>
#include <cdcp/job.hpp>
#include <cdcp/siting.hpp>
#include <sstream>

#include "claims.hpp"

namespace {

using namespace cdcp;
using Points = std::span<const Point>;
using Kind = InputError::Kind;
using Parts = std::vector<Polygon>;

static_assert(numbered_in_order(Kind::other, Kind::argument, Kind::coordinate, Kind::empty,
                                Kind::crossing, Kind::misplaced_hole, Kind::not_convex, Kind::limit,
                                Kind::unreachable, Kind::foreign_format, Kind::file, Kind::choice,
                                Kind::system));
static_assert(numbered_in_order(Region::Kind::area, Region::Kind::lines, Region::Kind::points));
static_assert(numbered_in_order(Sides::geodesic, Sides::straight));
static_assert(numbered_in_order(SiteStatus::added, SiteStatus::existing, SiteStatus::gateway,
                                SiteStatus::unused));
static_assert(numbered_in_order(Wanted::outlines, Wanted::points, Wanted::lines,
                                Wanted::everything));
static_assert(static_cast<int>(Format::poly) == 7 && static_cast<int>(Format::gdal) == 8);
static_assert(max_sites >= 100'000 && any_networks > max_disks);
static_assert(std::is_same_v<Line, std::vector<Point>>);
static_assert(std::is_same_v<Notes, std::vector<std::string>>);
static_assert(std::is_same_v<JobRegion, std::variant<Region, GeoRegion>>);
static_assert(std::is_base_of_v<InputError, ChoiceError>);

static_assert(is<Region (*)(const std::vector<Line>&)>(&Region::of_lines));
static_assert(is<Region (*)(Points)>(&Region::of_points));
static_assert(is<Region::Kind (Region::*)() const>(&Region::kind));
static_assert(is<GeoRegion (*)(const Parts&, Sides)>(&GeoRegion::hull_of_parts));
static_assert(is<GeoRegion (*)(const std::vector<Line>&, Sides)>(&GeoRegion::of_lines));
static_assert(is<GeoRegion (*)(Points, Sides)>(&GeoRegion::of_points));
static_assert(is<Points (GeoRegion::*)() const>(&GeoRegion::points));
static_assert(is<Sides (GeoRegion::*)() const>(&GeoRegion::sides));
static_assert(is<const Ring* (GeoRegion::*)() const>(&GeoRegion::corners));
static_assert(is<bool (Siting::*)() const>(&Siting::is_default));
static_assert(
    is<std::vector<Site> (Siting::*)(std::span<const std::uint32_t>) const>(&Siting::sites_in_use));
static_assert(is<Kind (InputError::*)() const>(&InputError::kind));
static_assert(is<InputError (InputError::*)(std::optional<Point>) const>(&InputError::at));
static_assert(is<bool (*)(const Region&, const Cover&, unsigned)>(&confirm));
static_assert(is<bool (*)()>(&has_gdal) && is<bool (*)()>(&has_geos));
static_assert(is<Shapes (*)(std::string_view, Wanted, const ReadOptions&)>(&read_shapes));
static_assert(is<bool (*)(const Labels&)>(&can_be_placed));
static_assert(is<Length (*)(std::string_view)>(&parse_length));
static_assert(is<Job (*)(const Input&, const JobOptions&, Notes&)>(&load_job));
static_assert(is<Shapes (*)(const Input&, Wanted, const Job&, Notes&)>(&load_shapes));
static_assert(is<Scale (*)(const Job&, Notes&)>(&scale_of));
static_assert(is<std::vector<Point> (*)(const Job&, std::vector<Point>)>(&as_in_file));
static_assert(
    is<Cover (*)(const Job&, const JobRegion&, std::optional<std::size_t>, Options)>(&solve_job));
static_assert(is<Verdict (*)(const Job&, const JobRegion&, unsigned, Notes&)>(&verify_job));

const Ring strip = {{0, 0}, {4, 0}, {4, 1}, {0, 1}};

void sited_answers() {
  const Site mast = {{1, 0.5}, "Mast"};
  const Site far = {{90, 90}, "Far"};
  const Allowed roofs = {{}, {}, {{{3, 0.5}, "Roof"}, {{0, 0}}}, false};
  const Siting siting = {{mast, far}, {}, 1, roofs, {{{{-1, -1}, {0.5, -1}, {0.5, 1}, {-1, 1}}}}};
  const Options options = {Method::search, 2, 0, 0.01, std::nullopt, 1, nullptr, nullptr, siting};
  const Region region(strip);
  const Cover cover = solve(region, 1, options);
  CHECK(cover.centers == Ring{{1, 0.5}, {3, 0.5}} && near(cover.radius, std::hypot(1, 0.5)));
  CHECK(cover.existing == 1 && cover.unused == std::vector<std::uint32_t>{1});
  CHECK(cover.networks == 1 && cover.siting == siting && !cover.bound.empty());
  CHECK(siting.sites_in_use(cover.unused) == std::vector{mast} && !siting.is_default());
  CHECK(confirm(region, cover) && verify(region, cover).ok());
  CHECK(fewest_disks(region, 1.2, options).min_disks == 1);

  double (*bound)(const Region&, std::size_t, double, const Siting&) = &lower_bound;
  Verdict (*judge)(const Region&, Points, std::optional<double>, double, const Siting&, unsigned) =
      &verify;
  CHECK(bound(region, 1, 2, siting) <= cover.radius);
  const Verdict verdict = judge(region, Ring{{3, 0.25}}, std::nullopt, 2, siting, 1);
  CHECK(verdict.siting == siting && verdict.existing == 1 && verdict.unused == cover.unused);
  CHECK(verdict.outside == std::vector<std::uint32_t>{1} && near(verdict.outside_by.at(0), 0.25));

  const Certificate proof = {0.5, {{{1, 2}, 3}}, {{4, 5}, 6}};
  CHECK(proof.widening == 0.5 && proof.witnesses[0].weight == 3 && proof.layering.cells == 6);
  CHECK(proof.witnesses[0].place.y == 2 && proof.layering.root.x == 4);
  const Cover made = {1,      0.5, {}, {}, Method::strips, 1, 2, false, "area",
                      siting, 3,   {}, 4,  proof,          {}};
  CHECK(made.existing == 3 && made.networks == 4 && made.certificate == proof);
  CHECK(made.count_certificate == Certificate{});
  CHECK(method_info(Method::paper).follows_paper && method_info(Method::strips).supports_siting);
}

void lines_and_points() {
  const Options apart = {.siting = {.networks = any_networks, .allowed = {.anywhere = true}}};
  const Ring ends = {{0, 0}, {0.02, 0}};
  CHECK(near(solve(Region::of_points(ends), 1, apart).radius, 0.01, 1e-6));
  CHECK(Region::of_lines({ends}).kind() == Region::Kind::lines);
  const GeoRegion houses = GeoRegion::of_points(ends);
  const Cover cover = solve(houses, 1, apart);
  CHECK(near(cover.radius, 1113.19, 1e-4) && houses.points().size() == 2);
  CHECK(lower_bound(houses, 1, 1, apart.siting) <= cover.radius);
  CHECK(verify(houses, cover.centers, cover.radius, 1, apart.siting).ok());
  const GeoRegion box(Parts{{strip}}, Sides::straight);
  CHECK(box.sides() == Sides::straight && box.corners() != nullptr);
  CHECK(GeoRegion::of_lines({ends}).plane().kind() == Region::Kind::lines);
}

void shapes() {
  const ReadOptions options = {Format::csv, Crs::planar, nullptr};
  const Shapes table = read_shapes("name,x,y\nA,1,2\n", Wanted::points, options);
  CHECK(table.points == Ring{{1, 2}} && table.names.at(0) == "A" && table.statuses.empty());
  CHECK(read_shapes("LINESTRING (0 0, 1 1)", Wanted::lines).lines.at(0).points.size() == 2);
  const Source source = {Format::kml, Crs::lonlat, "", {}, Sides::straight, "m", 0.1, true, true};
  const Feature feature = {{{strip}}, "Strip", "7", Sides::geodesic};
  const Shapes made = {source, {feature}, {{strip, "Path"}}, strip, {}, 2, 3, 4, {}};
  CHECK(made.source.last_digit == 0.1 && made.source.is_answer && made.source.states_sides);
  CHECK(made.lines[0].name == "Path" && made.link_ratio == 3 && made.networks == 4);
  const Labels labels = {"Title", "", {}, "", "ft"};
  CHECK(labels.unit == "ft" && labels.datum.empty() && !can_be_placed(labels));
}

void jobs() {
  const Input region = {"strip", Shapes{.features = {{{{strip}}}}}};
  const Input masts = {"masts", Shapes{.points = {{1, 0.5}}, .names = {"Mast"}}};
  const Length length = parse_length("1.2");
  CHECK(length.value == 1.2 && !length.in_metres && length.text == "1.2");
  const JobOptions options = {
      "planar", {}, {}, Wanted::everything, false, false, {}, length, 2, masts, {}, {},
      true,     {}, 1};
  Notes notes;
  Job job = load_job(region, options, notes);
  CHECK(job.path == "strip" && job.crs == Crs::planar && job.cover == Wanted::outlines);
  CHECK(job.radius == 1.2 && job.ample_radius == 1.2 && job.link_ratio == 2 && job.rounding == 0);
  CHECK(job.siting.existing.at(0).name == "Mast" && job.siting.allowed.anywhere);
  CHECK(job.options.existing->path == "masts" && !job.claims_networks && job.parts.size() == 1);
  const JobRegion made = make_region(job, notes);
  const Cover cover = solve_job(job, made, std::nullopt, {.effort = 0.01});
  CHECK(cover.centers.size() == 2 && cover.existing == 1);
  CHECK(!verify_job(job, made, 1, notes).covered);
  job.centers = {cover.centers[1]};
  CHECK(verify_job(job, made, 1, notes).ok());
  CHECK(std::get<Region>(make_region(job, job.parts, "again", notes)).area() == 4);
  CHECK(load_shapes(masts, Wanted::points, job, notes).points == as_in_file(job, {{1, 0.5}}));
  const auto [least, most] = scale_of(job, notes);
  CHECK(least == 1 && most == 1);
  std::ostringstream out;
  write_cover(out, Format::csv, std::get<Region>(made), cover, job.labels);
  CHECK(read_shapes(out.str(), Wanted::points).statuses.at(0) == SiteStatus::existing);
}

void errors() {
  const InputError error(Kind::limit, "too many", Point{1, 2});
  CHECK(error.at(Point{3, 4}).place() == Point{3, 4} && error.at({}).kind() == Kind::limit);
  CHECK(ChoiceError("choose", {"one"}).choices().size() == 1);
  CHECK(refused([] { return parse_length("far"); }));
}

}  // namespace

int main() {
  sited_answers();
  lines_and_points();
  shapes();
  jobs();
  errors();
  return failures == 0 ? 0 : 1;
}
