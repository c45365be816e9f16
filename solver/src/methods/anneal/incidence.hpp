// Who covers which witness, and who can link to whom, at one radius. Its nodes are single sites,
// the fixed ones first: unlike set covering's groups, they keep the cut sites and the hops in
// sight.
#pragma once

#include <span>
#include <vector>

#include "certify/hitting_set.hpp"
#include "geometry/point_grid.hpp"
#include "methods/anneal/witnesses.hpp"

namespace cdcp::detail {

class Incidence {
 public:
  using Node = std::uint32_t;
  static constexpr Node none = ~0U;

  struct Sites {
    std::vector<Point> places;
    std::size_t fixed;  // so many of the first, which begin with all the gateways
  };
  struct Reaches {
    double cover;
    double link;
    double wanted = cover;  // a witness that has too few sites this near is left out
  };

  Incidence(const Problem& problem, Sites sites, Reaches reaches, const Witnesses& witnesses);

  // False, and nothing is added, if too few sites cover the place.
  bool add_witness(Point place, double weight);

  [[nodiscard]] std::size_t size() const { return sites_.places.size(); }
  [[nodiscard]] std::size_t fixed() const { return sites_.fixed; }
  [[nodiscard]] Point place(Node node) const { return sites_.places[node]; }
  [[nodiscard]] std::span<const Point> places() const { return sites_.places; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  // That of the problem, or any networks if all sites link to each other.
  [[nodiscard]] const NetworkRule& rule() const { return rule_; }
  [[nodiscard]] bool links_matter() const { return rule_.networks != any_networks; }
  [[nodiscard]] double link() const { return reaches_.link; }
  [[nodiscard]] bool are_linked(Node a, Node b) const {
    return problem_.metric.within(place(a), place(b), reaches_.link);
  }

  // Only the witnesses that count and that enough sites cover are listed.
  [[nodiscard]] std::span<const double> weights() const { return weights_; }
  [[nodiscard]] std::span<const std::uint32_t> covered_by(Node node) const { return covers_[node]; }
  [[nodiscard]] std::span<const Node> coverers(std::uint32_t witness) const {
    return coverers_[witness];
  }
  [[nodiscard]] double entries() const { return entries_; }

  // If links matter: squares as wide as a link. Each has its nodes, ascending, and its neighbours,
  // itself among them.
  [[nodiscard]] std::size_t cell_count() const { return members_.size(); }
  [[nodiscard]] std::span<const Node> members(std::uint32_t cell) const { return members_[cell]; }
  [[nodiscard]] std::uint32_t cell_of(Node node) const { return cell_[node]; }
  [[nodiscard]] std::span<const std::uint32_t> cells_around(Node node) const {
    return around_[cell_[node]];
  }
  // The wires, and the links between fixed sites; among very many, only those that are needed.
  [[nodiscard]] std::span<const Link> fixed_links() const { return fixed_links_; }

 private:
  void make_cells();
  void link_fixed();

  const Problem& problem_;
  Metric cover_metric_;
  NetworkRule rule_;
  Sites sites_;
  Reaches reaches_;
  PointGrid grid_;
  std::vector<double> weights_;
  Lists covers_, coverers_;
  double entries_ = 0;
  std::vector<std::uint32_t> cell_;
  Lists members_, around_;
  std::vector<Link> fixed_links_;
  std::vector<Node> scratch_;
};

}  // namespace cdcp::detail
