#include "lonlat/traced_area.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "lonlat/contacts.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::lonlat {

TracedArea trace_area(std::vector<Polygon> parts, Tracer& tracer) {
  const bool is_straight = tracer.sides() == Sides::straight;
  if (!is_straight) {
    for_each_ring(parts, [](Ring& ring) {
      for (Point& point : ring) point = canonical(point);
    });
  }
  enum Repair { none, near_contacts, drawn_contacts };
  const Tracer at_start = tracer;
  double reach = 0;
  std::optional<InputError> fault;
  for (const Repair repair : {none, near_contacts, drawn_contacts}) {
    if (repair == drawn_contacts && is_straight) break;
    tracer = at_start;
    std::vector<Polygon> traced = parts;
    for (Polygon& part : traced) {
      if (repair == drawn_contacts && !crosses_as_drawn(part, tracer.middle().x))
        join_drawn_contacts(part, tracer.middle().x);
      for_each_ring(part, [&](Ring& ring) {
        ring = tracer.trace(ring);
        for (const Point point : ring) reach = std::max(reach, plane_distance({}, point));
      });
    }
    double side_error = tracer.error();
    if (repair != none) {
      for (Polygon& part : traced) join_near_contacts(part, side_error + geodesic_noise);
      side_error = 2 * side_error + geodesic_noise;
    }
    try {
      return {Region(std::move(traced)), side_error, reach};
    } catch (const InputError& error) {
      if (!error.place()) throw;
      fault = error;
    }
  }
  throw fault->at(unproject(tracer.middle(), *fault->place()));
}

}  // namespace cdcp::lonlat
