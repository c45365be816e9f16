// Projects polygons, and mends what projecting breaks: rings that touched may come to cross.
#pragma once

#include <vector>

#include "cdcp/region.hpp"
#include "lonlat/tracer.hpp"

namespace cdcp::lonlat {

struct TracedArea {
  Region plane;
  double side_error;  // of chords and mending together
  double reach;       // from the middle
};

// Changes the polygons only as far as Region needs to accept them. Faults are placed in degrees.
TracedArea trace_area(std::vector<Polygon> parts, Tracer& tracer);

}  // namespace cdcp::lonlat
