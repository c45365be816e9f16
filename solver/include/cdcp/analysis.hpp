// What a layout serves, and where it is weak, at its stated radius. Centers are counted as in the
// Cover or the Verdict that holds it.
//
// It is filled in under `survive`, `backup`, `max_hops`, `share` or `weights`, and otherwise by
// PreparedProblem::analysed(), which jobs call.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp {

// Larger layouts are not analysed, but under those options.
inline constexpr std::size_t max_analysed = 200'000;

// What the failure of one site cuts off from the gateways, or else from the largest piece.
struct Loss {
  std::uint32_t site = 0;
  std::size_t sites = 0;
  double weight = 0;  // that is then no longer covered; only with Siting::weights or `share`

  friend bool operator==(const Loss&, const Loss&) = default;
};

struct Analysis {
  bool has_cut_sites = false;                 // whether they were sought
  std::vector<std::uint32_t> cut_sites = {};  // whose failure splits their network, ascending
  std::optional<Loss> worst_loss = std::nullopt;
  std::vector<Link> spare_links = {};  // under `survive`: with these the forest of links survives

  // Of every analysed verdict, and of answers under `share` or `weights`. They are exact to
  // rounding in the plane and for points. Areas and lines on the Earth are measured in the
  // projection.
  std::optional<double> covered_share = std::nullopt;
  double covered_weight = 0;
  double total_weight = 0;
  std::vector<double> loads = {};  // for each center, the covered weight to which it is nearest
  // Points that are not covered, or the widest gap beside each center; the farthest 10,000 of them.
  std::vector<Point> uncovered = {};
  // In such answers, for each new center: the weight that it adds to those before it, with the
  // existing sites that it links in. New centers then come in an order of building.
  std::vector<double> gains = {};
  // For each point to cover, its nearest center and how far that is, if they were asked for.
  std::vector<std::uint32_t> nearest = {};
  std::vector<double> distances = {};

  friend bool operator==(const Analysis&, const Analysis&) = default;
};

}  // namespace cdcp
