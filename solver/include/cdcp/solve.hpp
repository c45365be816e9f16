// Places centers in a region so that equal disks cover it and short links connect them.
//
//   cdcp::Cover cover = cdcp::solve(region, 20);
//   cdcp::Cover masts = cdcp::fewest_disks(region, 250.0, {.link_ratio = 2});
//
// With slack = region.slack(radius), every Cover keeps four promises:
//   1. every point of the region is within radius + slack of a center;
//   2. `links` is a spanning tree of the centers, none longer than link_ratio × radius + slack;
//   3. every center is within slack of the region;
//   4. lower_bound is at most the optimum, and for a convex region with link_ratio 1,
//      radius ≤ 1.92 × lower_bound + slack, or 2.81 × with the paper's methods.
// With a Siting, k and min_disks count new centers, `links` is a forest that makes at most
// siting.networks networks, new centers are on allowed ground, and no ratio is promised.
// The same region, options and seed give the same bits at any thread count, unless the search is
// cut short. Bad arguments throw InputError. Any number of threads may call these at once.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/analysis.hpp"
#include "cdcp/region.hpp"
#include "cdcp/siting.hpp"

namespace cdcp {

// The approximation ratio that Xu, Peng, Wang and Zhu (2017) prove for their Algorithm 1.
inline constexpr double guaranteed_ratio = 2.81;
// The ratio that docs/guarantee.md proves for `strips` and `search`.
inline constexpr double guaranteed_strips_ratio = 1.92;

enum class Method {
  paper_plain,  // Algorithm 1 in Θ(Kn); convex regions only
  paper,        // the same answer in O(n + K log n)
  strips,       // a lattice of linked rows; near-linear, and never worse than `paper`
  search,       // descents from many starts; never worse than `strips`
  exact,        // `search`, and then branch and cut; among allowed points only
};

struct MethodInfo {
  Method method;
  std::string_view name;  // as on the command line, such as "paper-plain"
  bool needs_convex;
  bool uses_effort;  // whether effort and seed change the answer
  // The powers at which its work grows, logarithms aside: with K, with n, and with K = n.
  double k_exponent;
  double n_exponent;
  double joint_exponent;
  bool follows_paper = false;    // whether its answer is that of Algorithm 1
  bool supports_siting = false;  // Options::siting, and lines or points to cover
  bool needs_allowed_points = false;
};

// Whether this build can load GLPK, which Method::exact needs.
[[nodiscard]] bool has_exact();
// The most allowed points and existing sites together that Method::exact takes.
inline constexpr std::size_t max_exact_sites = 2000;

// The methods that take any convex area, in the order of the enum. The harness tests whatever is
// listed here. method_info() and method_named() know Method::exact too.
[[nodiscard]] std::span<const MethodInfo> methods();
[[nodiscard]] const MethodInfo& method_info(Method method);
[[nodiscard]] std::optional<Method> method_named(std::string_view name);

struct Progress {
  double fraction;  // of the planned work, from 0 to 1
  std::size_t k;    // the number of disks being tried
  double radius;    // the best so far with that many
};

struct Options {
  Method method = Method::search;
  double link_ratio = 1;  // ρ: links may be this many radii long
  std::uint64_t seed = 0;
  double effort = 1;  // scales the work of `search`, which is counted in steps, not in seconds
  // Past this time, the best answer so far is returned. The first answer is always finished.
  std::optional<std::chrono::duration<double>> time_limit = std::nullopt;
  unsigned threads = 0;  // 0 is one for each core
  // Called now and then on the calling thread.
  std::function<void(const Progress&)> progress = nullptr;
  // Polled often, by one thread at a time. Returning true acts like reaching the time limit.
  std::function<bool()> stop = nullptr;
  Siting siting = {};
  // Without it Method::exact has no answer to beat, which shows what that answer is worth.
  bool starts_from_search = true;
};

// A point of the region, with a weight.
struct Witness {
  Point place;
  std::uint32_t weight = 0;
  friend bool operator==(const Witness&, const Witness&) = default;
};

// How a region is cut into layers, by the number of links that it takes to get to a root.
struct Layering {
  Point root = {};
  std::uint32_t cells = 0;  // of the grid on which links are counted, to max(link_ratio, 1) radii
  friend bool operator==(const Layering&, const Layering&) = default;
};

// Allowed points without which no links lead from a site that covers `from` to one that covers
// `to`.
struct Separator {
  std::vector<Point> sites = {};
  std::optional<Point> from = std::nullopt;  // or else from the gateways, which are needed
  Point to = {};
  std::uint32_t weight = 0;

  friend bool operator==(const Separator&, const Separator&) = default;
};

// What it takes to check without a solver that some number of disks of some radius are too few. It
// makes one argument. docs/certificates.md has them.
struct Certificate {
  double widening = 0;  // the δ of the widened area
  // Those that no existing site covers weigh more than so many disks on allowed ground can hold.
  std::vector<Witness> witnesses = {};
  Layering layering = {};
  // With any of the lists or a layering: the radius at which the argument is made, which on the
  // Earth is one in the projection.
  double radius = 0;
  // If `unit` is set, the witnesses and the separators are rows of which an allowed point may bear
  // so much weight.
  std::vector<Separator> separators = {};
  std::uint32_t unit = 0;
  // For a share: how many 65,535ths of each point's weight must be paid for by a site.
  std::vector<std::uint32_t> multipliers = {};

  friend bool operator==(const Certificate&, const Certificate&) = default;
};

struct Cover {
  double radius = 0;
  double lower_bound = 0;  // no layout of this many centers has a smaller radius
  std::vector<Point> centers = {};
  std::vector<Link> links = {};
  Method method = Method::search;
  double link_ratio = 1;
  // From fewest_disks: no layout with fewer centers reaches the radius that was asked for.
  std::optional<std::size_t> min_disks = std::nullopt;
  bool cut_short = false;  // by the time limit or by `stop`
  std::string bound = {};  // the name of the argument that proves lower_bound, such as "area"

  Siting siting = {};        // as it was given
  std::size_t existing = 0;  // this many of the first centers are siting.sites_in_use(unused)
  std::vector<std::uint32_t> unused = {};  // the sites that were left out, gateways first
  std::size_t networks = 1;                // separate ones; `links` does not list the wires

  Certificate certificate = {};  // of lower_bound, if `bound` needs one
  // That min_disks − 1 disks of the radius asked for are too few, if lower_bound() does not show
  // it.
  Certificate count_certificate = {};
  // With gateways: for each center, the fewest links to one. `links` leads there by so many.
  std::vector<std::uint32_t> hops = {};

  Analysis analysis = {};

  std::uint64_t seed = 0;  // as they were given
  double effort = 1;
  std::uint64_t problem = 0;  // a digest of what the proofs are for; 0 if it is not known
  std::size_t budget = 0;     // the number of new centers that lower_bound and share_bound are for
  // With min_disks: the radius that it is for, and the name of its argument. Under any name but
  // "branching", which rests on the search of Method::exact, a certificate needs no trust.
  double count_radius = 0;
  std::string count_bound = {};
  // From most_covered(): no `budget` new centers cover a larger share at `radius`.
  std::optional<double> share_bound = std::nullopt;
  std::string share_argument = {};
  Certificate share_certificate = {};

  // Whether the bound meets the figure that was sought: a count exactly, a radius or share to 1e-6.
  [[nodiscard]] bool optimal() const {
    if (share_bound) return *share_bound <= analysis.covered_share.value_or(0) + 1e-6;
    return min_disks ? *min_disks + existing >= centers.size() : radius <= lower_bound * (1 + 1e-6);
  }

  // A proven bound on radius / optimum.
  [[nodiscard]] double ratio() const { return radius > lower_bound ? radius / lower_bound : 1; }
  friend bool operator==(const Cover&, const Cover&) = default;
};

// What came of checking an answer's lower_bound, min_disks and share_bound.
struct ProofCheck {
  enum class Status { not_checked, holds, fails } status = Status::not_checked;
  std::string reason = {};  // one line, unless all hold

  friend bool operator==(const ProofCheck&, const ProofCheck&) = default;
};

// Exactly k new centers, with as small a radius as the method finds. Among allowed points it is at
// most k, and with existing sites k may be 0. The paper's methods lay out for link_ratio 1; below
// that, they report their radius / link_ratio, unless one disk needs less.
[[nodiscard]] Cover solve(const Region& region, std::size_t k, const Options& options = {});

// As few centers as the method finds, with Cover::radius ≤ radius. Throws InputError if that takes
// more than max_disks, or if parts of the region are too far apart for any number.
[[nodiscard]] Cover fewest_disks(const Region& region, double radius, const Options& options = {});

// A radius that no layout of k centers can beat. It never grows with k. An answer from `search` may
// prove a larger one, by layers or by weighted witnesses.
[[nodiscard]] double lower_bound(const Region& region, std::size_t k, double link_ratio = 1);
[[nodiscard]] double lower_bound(const Region& region, std::size_t k, double link_ratio,
                                 const Siting& siting);

}  // namespace cdcp
