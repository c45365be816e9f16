// A Siting as the algorithms see it: checked, and in the local frame of the region.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "cdcp/siting.hpp"
#include "geometry/shape.hpp"
#include "problem/ground.hpp"
#include "problem/link_rule.hpp"

namespace cdcp::detail {

struct Constraints {
  std::vector<Point> fixed;  // the gateways, then the other existing sites; they may repeat
  LinkRule rule;
  std::shared_ptr<const Ground> ground;  // never null
};

// None if the siting is the default and the shape is an area. Throws InputError for a bad
// coordinate or polygon, for no networks, and past the limits.
std::optional<Constraints> constraints_of(const Shape& shape, const Siting& siting);

}  // namespace cdcp::detail
