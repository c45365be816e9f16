// Existing sites and allowed points at one radius, with every link between them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "certify/site_pool.hpp"
#include "geometry/point_grid.hpp"

namespace cdcp::detail {

using SiteList = std::vector<std::uint32_t>;

// The existing sites come first, and of those the gateways.
class SiteNet {
 public:
  // Throws TooCostly if the links alone take more work.
  SiteNet(const Problem& problem, double radius, double most_work);

  [[nodiscard]] const SitePool& pool() const { return pool_; }
  [[nodiscard]] std::span<const Point> sites() const { return sites_; }
  [[nodiscard]] bool is_fixed(std::uint32_t site) const { return site < pool_.fixed.size(); }
  [[nodiscard]] const SiteList& links(std::uint32_t site) const { return links_[site]; }

  // The sites that cover a place, or without one a gateway.
  [[nodiscard]] SiteList covering(std::optional<Point> place);
  // How many allowed points a place needs that these sites cover.
  [[nodiscard]] std::uint32_t demand(const SiteList& covering) const;
  // How many a separator needs that lies between those two.
  [[nodiscard]] std::uint32_t demand(const SiteList& cut, const SiteList& from, const SiteList& to);

  // For each site, whether links lead to it from those without passing the cut. The sites of the
  // cut that they lead to count too.
  [[nodiscard]] std::vector<char> reached(const SiteList& from, const SiteList& cut);

  // So far, in steps of about a nanosecond.
  [[nodiscard]] double work() const { return work_; }
  void add_work(double steps) { work_ += steps; }

 private:
  [[nodiscard]] std::vector<char> marks(const SiteList& list);

  SitePool pool_;
  std::uint32_t need_;
  bool survive_;
  std::vector<Point> sites_;
  PointGrid grid_;
  std::vector<SiteList> links_;
  double work_ = 0;
};

}  // namespace cdcp::detail
