// The one entry for answers and verdicts: with any Siting or none, in the plane or on the
// ellipsoid, with none of the solver's code. It builds no allowed ground: it only measures from a
// center to what was given.
//
//   for (const oracle::Fault& fault : sited::judge({parts, siting}, k, cover)) report(fault);
//
// Every fault reported is real. A center in avoided ground may be missed if it is within twice the
// slack of a side, unless two polygons share that stretch of it.
#pragma once

#include "cdcp/lonlat.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::oracle::sited {

struct Task {
  Parts region;  // a line is a ring that goes there and back, and a point a ring of one vertex
  Siting siting;
  double link_ratio = 1;
  // In longitude and latitude: how all sides run, and the region's tolerance.
  std::optional<Sides> sides = std::nullopt;
  double tolerance = 0;
  Region::Kind kind = Region::Kind::area;
  Point middle = {};  // of the projection in which shares of areas and lines are measured

  [[nodiscard]] double slack(double radius) const;
  [[nodiscard]] double apart(Point a, Point b) const;
  [[nodiscard]] double distance(const Parts& parts, Point point) const;
  // A point of the region that too few disks hold. On the ellipsoid it forgives only a micrometre.
  [[nodiscard]] std::optional<Point> gap(std::span<const Point> centers, double radius) const;
  // The gateways, and then the existing sites.
  [[nodiscard]] std::vector<Point> sites() const;
  // The most that there may be. Gateways are wired together, so if they are needed it is one.
  [[nodiscard]] std::size_t networks() const { return needs_gateways() ? 1 : siting.networks; }
  [[nodiscard]] bool needs_gateways() const {
    return siting.need_gateways || (has_rules() && !siting.gateways.empty());
  }
  [[nodiscard]] bool has_rules() const {
    return limits_links() || siting.backup > 0 || siting.share || !siting.weights.empty();
  }
  [[nodiscard]] bool limits_links() const { return siting.survive > 0 || siting.max_hops; }
  [[nodiscard]] bool is_partial() const { return siting.share && *siting.share < 1; }
  // The most that the solver may overstate a distance from the region to one of these places, as a
  // factor. It is 1 but for areas and lines on the ellipsoid, under backup or a share.
  [[nodiscard]] double stretch(std::span<const Point> places) const;

  // Whether the disks cover as much as is asked. Both may hold of a close call, or neither.
  [[nodiscard]] bool may_cover(std::span<const Point> centers, double radius) const;
  [[nodiscard]] bool surely_covers(std::span<const Point> centers, double radius) const;
};

// The share of the weight that is covered lies between these. The second forgives the slack.
[[nodiscard]] double least_share(const Task& task, std::span<const Point> centers, double radius);
[[nodiscard]] double most_share(const Task& task, std::span<const Point> centers, double radius);

// The region of a Task, from parts whose outer rings are open lines, or whose vertices are points.
[[nodiscard]] Parts as_rings(Parts parts, Region::Kind kind);

enum class Footing { allowed, close_call, forbidden };

// Where new centers may stand. The task must outlive it.
class Terrain {
 public:
  explicit Terrain(const Task& task);

  // `allowed` is surely within half the slack of such a place, and `forbidden` surely more than
  // `leeway` slacks from all of them.
  [[nodiscard]] Footing footing(Point point, double radius, double leeway = 2) const;
  // The same beside other new centers. Where a second site counts, an allowed point holds only one.
  [[nodiscard]] Footing footing_beside(std::span<const Point> others, Point point,
                                       double radius) const;

  // Whether only points were allowed; and those points, each once.
  [[nodiscard]] bool has_only_points() const { return !anywhere_ && shapes_.empty(); }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] bool is_listed(Point point) const;
  // Whether it finds a line or an area that is not avoided, and so room for any number of centers.
  [[nodiscard]] bool has_room() const;

 private:
  [[nodiscard]] double distance_to_allowed(Point point) const;

  const Task& task_;
  bool anywhere_;
  Parts shapes_;  // the allowed areas and lines
  std::vector<Point> points_;
  std::vector<Parts> outlines_;  // the sides of each avoided polygon
  Parts unshared_;               // those of them that have no avoided polygon on their other side
};

// At most one fault for each promise. With no k, any number of centers will do. The radius is held
// to promised_ratio() × lower_bound() in a convex planar region with no siting, at link ratio 1.
[[nodiscard]] std::vector<Fault> judge(const Task& task, std::optional<std::size_t> k,
                                       const Cover& cover);

// Whether the answer's links and the wires are a forest of cover.networks trees, which the siting
// permits, with no link longer than `reach`; and whether it keeps `survive` and `max_hops`.
[[nodiscard]] bool spans(const Task& task, const Cover& cover, double reach);

// The first thing that is wrong in what verify() said of the new centers.
[[nodiscard]] std::optional<Fault> judge(const Task& task, std::span<const Point> centers,
                                         const Verdict& verdict);

// The first thing that is wrong in an analysis. judge() asks this too, under Task::has_rules().
[[nodiscard]] std::optional<Fault> check_analysis(const Task& task, const Cover& cover);
[[nodiscard]] std::optional<Fault> check_analysis(const Task& task, std::span<const Point> centers,
                                                  const Verdict& verdict);

// Whether `reach`, `packing`, `nearby sites`, `loop` or `gateways`, if that is the name, can prove
// the bound for k new centers in the plane. Allowed lines and areas are sampled, so `reach` is
// exact only among points.
[[nodiscard]] std::optional<Fault> check_bound(const Task& task, std::size_t k,
                                               std::string_view name, double bound);

// Whether the certificate shows that k new disks of a smaller radius will not do. On the ellipsoid
// it is checked on the oracle's own chart round `middle`, to a part in 2,000, at `charted`: a
// radius there that is no less than what the chart can make of `radius` within the region.
struct Charted {
  Point middle = {};
  double radius = 0;
};
[[nodiscard]] std::optional<Fault> check_proof(const Task& task, const Certificate& certificate,
                                               std::size_t k, double radius, Charted charted);

// The least that the multipliers can be taken to bound the share of k new disks by, or 1.
[[nodiscard]] double share_by_multipliers(const Task& task, const Certificate& certificate,
                                          std::size_t k, double radius, Charted charted);

// The siting as bounds may count it: with the networks that its rule leaves, and no site twice
// unless that is of use.
[[nodiscard]] Siting for_counting(Siting siting);

// The most sites and candidates together that fewest_by_trial() should be given.
inline constexpr std::size_t most_on_trial = 20;
inline constexpr std::size_t most_on_trial_with_rules = 13;

// The fewest of the candidates that, with all of `required` and any of the existing sites, cover
// enough of the region at this radius in acceptable networks. It tries every choice.
[[nodiscard]] std::optional<std::size_t> fewest_by_trial(const Task& task,
                                                         std::span<const Point> required,
                                                         std::span<const Point> candidates,
                                                         double radius);

// The largest share that at most k of the candidates surely cover in that way, whatever share the
// task asks for. It is 0 if no choice is acceptable.
[[nodiscard]] double most_by_trial(const Task& task, std::span<const Point> candidates,
                                   std::size_t k, double radius);

}  // namespace cdcp::oracle::sited
