// The links that a descent holds short so that no one failure splits a network. They are taken
// shortest first, as in least_survival(), and the taut ones that later links replace are let go.
#pragma once

#include <cstdint>
#include <vector>

#include "certify/survival.hpp"
#include "methods/search/moving_mesh.hpp"

namespace cdcp::detail {

class Bracing {
 public:
  Bracing() = default;
  // `given` are links that cost nothing, with their ends counted from the center `first`. They may
  // lead past the last center, to nodes that have no place.
  Bracing(std::span<const Link> given, std::uint32_t first, std::size_t networks);

  // Fills `links` with those that are not given. Returns its work, as in Stress::work().
  std::size_t find(const MovingMesh& mesh, double reach, std::vector<Link>& links);

 private:
  void list_links(const MovingMesh& mesh, double low, double high);

  std::vector<Link> given_;  // each from its higher end, unlike the others
  std::size_t size_ = 0;
  std::size_t networks_ = 1;
  std::vector<MeasuredLink> listed_;  // by the squares of their lengths
  std::vector<std::uint32_t> near_;
};

}  // namespace cdcp::detail
