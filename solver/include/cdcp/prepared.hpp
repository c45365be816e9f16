// A region and its siting, checked and indexed once for many calls.
//
//   cdcp::PreparedProblem town(region, {.allowed = {.points = poles}});
//   for (std::size_t k = 10; k <= 50; k += 10) plans.push_back(town.solve(k));
//
// It is immutable, cheap to copy and safe to share between threads. Each member gives what the free
// function of its name does. Options and answers must carry this siting or the default one.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "cdcp/lonlat.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace cdcp {

namespace detail {
class Model;
}

class PreparedProblem {
 public:
  explicit PreparedProblem(const Region& region, const Siting& siting = {});
  explicit PreparedProblem(const GeoRegion& region, const Siting& siting = {});
  // Declared so that moving copies, and leaves nothing empty behind.
  PreparedProblem(const PreparedProblem&) = default;
  PreparedProblem& operator=(const PreparedProblem&) = default;

  [[nodiscard]] const Siting& siting() const;

  [[nodiscard]] Cover solve(std::size_t k, const Options& options = {}) const;
  [[nodiscard]] Cover fewest_disks(double radius, const Options& options = {}) const;
  // At most k new centers that cover as large a share as the method finds; fewer if more would add
  // nothing. The siting must have a `share`, which is not looked at: the answer's is the one
  // reached.
  [[nodiscard]] Cover most_covered(std::size_t k, double radius, const Options& options = {}) const;
  // The largest share that any number of new centers reaches. For lines and areas beside allowed
  // lines and polygons it is taken at 0.99 × radius. The layout is for a map of what is out of
  // reach.
  [[nodiscard]] Cover reachable(double radius, double link_ratio = 1) const;
  [[nodiscard]] double lower_bound(std::size_t k, double link_ratio = 1) const;

  [[nodiscard]] Verdict verify(std::span<const Point> centers, std::optional<double> radius,
                               double link_ratio = 1, unsigned threads = 0) const;
  [[nodiscard]] Verdict verify(const Cover& cover, unsigned threads = 0) const;
  [[nodiscard]] bool confirm(const Cover& cover, unsigned threads = 0) const;

  // By their certificates, with no search. Of the layout only the number of new centers is read.
  [[nodiscard]] ProofCheck check_proofs(const Cover& claims) const;

  // With its Analysis. `centers` are the new ones that the verdict is about.
  [[nodiscard]] Cover analysed(Cover cover, bool with_nearest = false) const;
  [[nodiscard]] Verdict analysed(Verdict verdict, std::span<const Point> centers, double link_ratio,
                                 bool with_nearest = false) const;

 private:
  friend class detail::Model;
  std::shared_ptr<const detail::Model> model_;
};

}  // namespace cdcp
