// The places of a shape that the fewest sites cover.
#pragma once

#include <vector>

#include "certify/site_net.hpp"

namespace cdcp::detail {

struct ScarcePlace {
  Point place;
  SiteList sites;  // that cover it, ascending
};

// No place's sites include all of another's. It tries the vertices, points along the sides and the
// corners between disks, as far as `work` goes, which it charges to the net.
std::vector<ScarcePlace> scarce_places(const Shape& shape, SiteNet& net, double work);

}  // namespace cdcp::detail
