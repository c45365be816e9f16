// Measures any layout exactly: nothing is sampled, and no disk is turned into a polygon.
//
//   cdcp::Verdict verdict = cdcp::verify(region, centers, 250.0);
//   if (!verdict.covered) move_a_mast_towards(verdict.worst_gap);
//
// Centers may repeat, line up or lie outside. No centers, too many, a coordinate that is not finite
// or is too large, or a bad radius or link ratio throws InputError. Large layouts are measured on
// `threads` threads, where 0 is one for each core; the verdict does not depend on their number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cdcp/region.hpp"
#include "cdcp/solve.hpp"

namespace cdcp {

struct Verdict {
  // The promises, at `radius` and within the region's slack.
  double radius = 0;
  bool covered = false;
  bool connected = false;
  bool inside = false;

  double cover_radius = 0;  // the least radius that covers the region
  Point worst_gap = {};     // a point of the region that is that far from every center
  double longest_link = 0;  // of `links`; no spanning tree has a shorter longest link
  double needed_radius =
      0;  // max(cover_radius, longest_link / link_ratio), by the best choice of sites

  std::vector<Link> links = {};             // a minimum spanning tree
  std::vector<std::uint32_t> outside = {};  // the centers that are not in the region, ascending
  // For each center, its group of centers that reach each other at `radius`. Groups are numbered
  // from the largest down, so all but group 0 are cut off.
  std::vector<std::uint32_t> group = {};
  std::size_t group_count = 0;

  // With a Siting, the indices above count siting.sites_in_use(unused) first, and then the new
  // centers. `links` leaves out the wires, and the long links that further networks spare.
  Siting siting = {};
  std::size_t existing = 0;
  std::vector<std::uint32_t> unused = {};
  // How far each of `outside` is from where it may stand. It is 0 for a second center on an allowed
  // point, under `backup` or `survive`.
  std::vector<double> outside_by = {};
  std::vector<std::uint32_t> hops = {};  // with gateways: each center's fewest links to one
  // False if there were too many choices of existing sites to try, and another may do better.
  bool best_choice = true;

  // Under Siting::share, `covered` and cover_radius are about that share, and under `backup` about
  // the (backup + 1)-th nearest center; the radius is infinite if there are too few. `connected`
  // also needs these two. longest_link is then the least length with which all of it holds.
  bool survives = true;
  bool within_hops = true;
  Analysis analysis = {};
  ProofCheck proofs = {};  // a job checks those of an answer

  [[nodiscard]] bool ok() const {
    return covered && connected && inside && proofs.status != ProofCheck::Status::fails;
  }
  friend bool operator==(const Verdict&, const Verdict&) = default;
};

// Judges the centers at `radius`, or at the radius that they need if that is std::nullopt.
[[nodiscard]] Verdict verify(const Region& region, std::span<const Point> centers,
                             std::optional<double> radius, double link_ratio = 1,
                             unsigned threads = 0);

// Judges new centers together with the existing sites. Those that no link reaches are left out,
// unless they can be networks of their own. Only new centers have to be on allowed ground, and
// there need be none. Among very many such networks the search for the best choice is cut short,
// as Verdict::best_choice then says.
[[nodiscard]] Verdict verify(const Region& region, std::span<const Point> centers,
                             std::optional<double> radius, double link_ratio, const Siting& siting,
                             unsigned threads = 0);

// Judges an answer, under the siting that it carries. `connected` also requires its own links to
// be a short enough spanning forest, and `inside` that its existing sites have not moved.
[[nodiscard]] Verdict verify(const Region& region, const Cover& cover, unsigned threads = 0);

// The same as verify(region, cover).ok(), and as exact. It measures nothing, and so is several
// times quicker on a large answer that holds.
[[nodiscard]] bool confirm(const Region& region, const Cover& cover, unsigned threads = 0);

}  // namespace cdcp
