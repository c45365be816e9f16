// A Siting as the algorithms see it: checked, and in the local frame of the region.
#pragma once

#include <memory>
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

// False if the problem is the plain one: an area, with the default siting.
bool is_sited(const Region& region, const Siting& siting);

// The region, in a frame that can hold the siting. Only a single point needs another than its own.
Region framed_for(const Region& region, const Siting& siting);

// Throws InputError for a bad coordinate or polygon, for no networks, and past the limits.
Constraints constraints_of(const Shape& shape, const Siting& siting);

// Centers anywhere, and no links.
Constraints unconstrained_covering();

}  // namespace cdcp::detail
