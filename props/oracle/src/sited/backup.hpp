// Cover by several disks at once, in the plane.
#pragma once

#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {

// A point of the region that is within radius + slack of no more than `backup` centers.
std::optional<Point> thinly_covered(const Parts& region, std::span<const Point> centers,
                                    double radius, std::size_t backup);

// The distance to the nearest center but for the task's backup. Infinite if there are too few.
double depth_of(const Task& task, std::span<const Point> centers, Point place);

}  // namespace cdcp::oracle::sited
