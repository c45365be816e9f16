// From users' files, or geometry in memory, to a checked answer in one coordinate system.
//
//   cdcp::Notes notes;
//   cdcp::Job job = cdcp::load_job({"park.kmz"}, {.radius = cdcp::parse_length("250m")}, notes);
//   cdcp::JobRegion region = cdcp::make_region(job, notes);
//   cdcp::Cover masts = cdcp::solve_job(job, region, std::nullopt, {});
//
// Nothing is dropped or guessed in silence: each call appends what it skipped, repaired or assumed
// to `notes`, which keeps them if the call then throws. Every refusal is an InputError that starts
// with the name of the file. Remedies are worded as the command's flags.
//
// A lon/lat job is held in WGS 84 and metres, whatever its file's datum. A planar job is held in
// its file's own system and unit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "cdcp/io.hpp"
#include "cdcp/lonlat.hpp"

namespace cdcp {

using Notes = std::vector<std::string>;

// A file holds several features, and none was chosen.
class ChoiceError : public InputError {
 public:
  ChoiceError(const std::string& cause, std::vector<std::string> choices)
      : InputError(Kind::choice, cause), choices_(std::move(choices)) {}

  // A line for each of the first features: its index, its name and its place.
  [[nodiscard]] const std::vector<std::string>& choices() const { return choices_; }

 private:
  std::vector<std::string> choices_;
};

struct Length {
  double value = 0;
  bool in_metres = false;  // on the ground; otherwise in the region's own unit
  std::string text = {};   // as the user wrote it, for messages
};

// Reads "12.5", "250m" or "0.5 nautical miles". Throws InputError for anything else.
[[nodiscard]] Length parse_length(std::string_view text);

// A file, or geometry in memory.
struct Input {
  std::string path = {};  // "-" is standard input; beside `shapes` it only names them in messages
  // Their system is source.crs_name, such as "EPSG:2263" or a definition in WKT, or else
  // source.crs.
  std::optional<Shapes> shapes = std::nullopt;
  FileSettings settings = {};
  std::vector<Input> more = {};  // further inputs of a siting option, which add to this one
};

// Reads "FILE,layer=masts,where=status=built". A file that has the whole text for its name wins.
[[nodiscard]] Input parse_input(const std::string& text);

// The file and those that belong with it, such as a shapefile's .dbf, whether or not they exist.
[[nodiscard]] std::vector<std::string> files_of(const std::string& path);

// One line that says how an input was read.
[[nodiscard]] std::string describe(const Reading& reading);

struct JobOptions {
  // "planar", "lonlat", "latlon" or a code such as "EPSG:2263". It describes any input that does
  // not say. It overrides what the region says, unless there is such an input for it to describe.
  std::string crs = {};
  std::optional<Sides> sides = std::nullopt;          // overrides the formats
  std::optional<std::string> feature = std::nullopt;  // an index, a name, an id or "all"
  // With Wanted::everything: the outlines, or failing those the lines, or else the points.
  Wanted cover = Wanted::everything;
  bool hull = false;                           // take the convex hull
  bool repair = false;                         // even where that changes the area by over 0.1%
  std::optional<Input> layout = std::nullopt;  // centers to verify
  std::optional<Length> radius = std::nullopt;
  std::optional<double> link_ratio = std::nullopt;

  // As in Siting. With existing sites or gateways, verify_job() needs no layout.
  std::optional<Input> existing = std::nullopt;
  std::optional<Input> gateways = std::nullopt;
  std::optional<Input> allowed = std::nullopt;
  bool anywhere = false;
  std::optional<Input> avoid = std::nullopt;
  std::optional<std::size_t> networks = std::nullopt;  // by default 1, or what the layout claims
  bool need_gateways = false;
  std::optional<std::string> title = std::nullopt;  // by default the name of the region's feature
  std::optional<Input> background = std::nullopt;   // outlines and lines, for pictures

  // As in Siting. By default each is what the layout claims.
  std::optional<std::uint32_t> survive = std::nullopt;
  std::optional<std::uint32_t> backup = std::nullopt;
  std::optional<std::uint32_t> max_hops = std::nullopt;
  std::optional<double> share = std::nullopt;
  bool reachable = false;    // the share is the largest that any count reaches at the radius
  bool seeks_share = false;  // solve_job() covers the most with k new centers of the radius
  // The region's column of weights. All its features are then taken, unless `feature` picks one.
  // Shapes in memory must carry their weights.
  std::string weight = {};
  // Polygons that need no cover. What weight lies there is lost, and new centers may still stand
  // there.
  std::optional<Input> skip = std::nullopt;
  bool nearest = false;  // fill in Analysis::nearest, for Format::nearest
};

// Reads "0.95", "95%" or "reachable" into the options. Throws InputError for anything else.
void set_share(std::string_view text, JobOptions& options);

// The least and the most units of a job's coordinates that a metre of its ground takes.
struct Scale {
  double least = 1;
  double most = 1;
};

struct Job {
  std::string path;
  JobOptions options;  // as given, but for the shapes of its inputs
  Crs crs = Crs::planar;
  Sides sides = Sides::geodesic;
  Labels labels;

  // What to cover. A line is a part whose ring is its path, and a point is a part of one vertex.
  std::vector<Polygon> parts;
  Wanted cover = Wanted::outlines;  // which of the three that is

  std::optional<double> radius;        // in the job's unit, and no longer on the ground than asked
  std::optional<double> ample_radius;  // the same, but no shorter
  double link_ratio = 1;
  Siting siting;

  // Of the layout to verify, without its existing sites.
  std::vector<Point> centers;
  Source layout;
  bool claims_networks = false;  // as an answer does that was found under siting options
  double rounding = 0;           // how far rounding to the written digits may have moved a center
  Terms terms = {};
  std::optional<Cover> proofs = std::nullopt;
};

[[nodiscard]] Job load_job(const Input& region, const JobOptions& options, Notes& notes);

// Any further input, such as existing sites, in the job's system and with the job's kind of sides.
[[nodiscard]] Shapes load_shapes(const Input& input, Wanted wanted, const Job& job, Notes& notes);

// Over the region, its layout, and the sites and ground within reach. 1 for lon/lat. Coordinates of
// an unknown unit are taken to be metres, with a note.
[[nodiscard]] Scale scale_of(const Job& job, Notes& notes);

// The job's points as its region's file would give them, which differs only for another datum.
[[nodiscard]] std::vector<Point> as_in_file(const Job& job, std::vector<Point> points);

using JobRegion = std::variant<Region, GeoRegion>;

// The job's region. Shared sides are dissolved and faults repaired, as far as GEOS and the options
// allow. A "hole" outside its polygon becomes a part.
[[nodiscard]] JobRegion make_region(const Job& job, Notes& notes);
// The same for other polygons from load_shapes(), such as ground to avoid. `path` names them.
[[nodiscard]] JobRegion make_region(const Job& job, const std::vector<Polygon>& parts,
                                    const std::string& path, Notes& notes);

// k new centers, or without k as few as reach the job's radius, at its link ratio and siting. The
// answer is verified and analysed, and std::logic_error is thrown if it fails.
[[nodiscard]] Cover solve_job(const Job& job, const JobRegion& region, std::optional<std::size_t> k,
                              Options options);

// A layout that covers all that any can at the job's radius, for a picture with
// Labels::shows_reach.
[[nodiscard]] Cover reach_of_job(const Job& job, const JobRegion& region);

// What its user should know of an answer, such as that no site reaches a gateway.
void note_answer(const Job& job, std::optional<std::size_t> k, const Cover& cover, Notes& notes);

// Judges the job's layout. Unlike verify(), it forgives with a note what the rounding of the
// written centers explains, up to 0.1% of the radius. The verdict is analysed, and an answer's
// proofs are checked.
[[nodiscard]] Verdict verify_job(const Job& job, const JobRegion& region, unsigned threads,
                                 Notes& notes);

}  // namespace cdcp
