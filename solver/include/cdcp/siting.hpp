// The constraints of a real network: the sites that exist, and where new ones may stand.
//
//   cdcp::Siting siting{.existing = {{{120, 40}, "Water tower"}}, .allowed = {.points = rooftops}};
//   cdcp::Cover plan = cdcp::fewest_disks(district, 250.0, {.siting = siting});
//
// Coordinates are those of the region. The default constrains nothing further: new centers stand
// in the region and form one network. docs/planning.md works through a job.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp {

// As Siting::networks: plain covering, which needs no links.
inline constexpr std::size_t any_networks = std::numeric_limits<std::size_t>::max();

// With a Siting, or lines or points to cover: the most existing sites, and the most new ones.
inline constexpr std::size_t max_sites = 100'000;

// Among the hops of a layout: no links lead from this center to a gateway.
inline constexpr std::uint32_t no_gateway = std::numeric_limits<std::uint32_t>::max();

struct Site {
  Point place;
  std::string name = {};
  friend bool operator==(const Site&, const Site&) = default;
};

// The union of what it lists. If that is nothing, it is the region.
struct Allowed {
  std::vector<Polygon> polygons = {};
  std::vector<Line> lines = {};
  std::vector<Site> points = {};  // a center at one of them has its very coordinates
  bool anywhere = false;
  friend bool operator==(const Allowed&, const Allowed&) = default;
};

struct Siting {
  // They cost nothing, never move, cover and relay, and may be outside the region. One that is of
  // no use without relays to reach it is left out.
  std::vector<Site> existing = {};
  // Existing sites that are already joined to each other, and so are in one network.
  std::vector<Site> gateways = {};
  std::size_t networks = 1;  // at most
  Allowed allowed = {};      // for new centers
  // No new center stands inside these, though it may on their outline. They are still covered.
  std::vector<Polygon> avoid = {};
  // The gateways are in use, and links lead from every center to one, by relays if need be.
  bool need_gateways = false;

  // Each of the following implies need_gateways, if there are gateways. An existing site that would
  // break `survive` or `max_hops` is left out.

  // 1: each network stays in one piece when any one site fails, a gateway too. Wires do not fail.
  std::uint32_t survive = 0;
  std::uint32_t backup = 0;  // up to 2: a place is covered only by so many more sites than one
  std::optional<std::uint32_t> max_hops = std::nullopt;  // from every site to a gateway
  // The least share of the region's weight to cover. Only a layout that covers all has a share
  // of 1.
  std::optional<double> share = std::nullopt;
  // What each of the region's parts() counts for, spread evenly over it. By default a point counts
  // 1, lines their length, and areas that of their union.
  std::vector<double> weights = {};

  [[nodiscard]] bool is_default() const;
  [[nodiscard]] bool needs_gateways() const;  // as it is said, or implied

  // The gateways and then the existing sites, without those at the given indices of that list.
  [[nodiscard]] std::vector<Site> sites_in_use(std::span<const std::uint32_t> unused) const;

  friend bool operator==(const Siting&, const Siting&) = default;
};

}  // namespace cdcp
