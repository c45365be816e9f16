// Moves shapes from one system to another, with enough vertices for their sides to keep their way.
#pragma once

#include <string>

#include "cdcp/io.hpp"

namespace cdcp::gis {

// Where coordinates lie, and how a side runs between them.
struct Space {
  Crs crs;
  std::string system;  // empty for WGS 84; a projection must be named
  Sides sides;
};

// A side strays from its way by 1 mm or 1e-7 of its length at most. Between equal spaces nothing
// changes. Throws InputError if a point cannot be converted, or max_vertices would be added.
void reproject(Shapes& shapes, const Space& from, const Space& to);

}  // namespace cdcp::gis
