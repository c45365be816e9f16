// Degenerate convex polygons through every method and option, judged by the oracle.
#include "cdcp/io.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  const Request request = decode_request(bytes);
  const Canvas canvas(bytes);
  const std::vector<Polygon> parts = roughened_hull(decode_points(bytes, canvas, 300), bytes);
  const Note note([&] { return to_wkt(parts); });
  const std::optional<Region> region = make_region(parts, true);
  if (!region) return;
  expect(region->is_convex(), "dents within rounding count as convex");
  check_request(parts, *region, request);
}

const Target target("convex", run);

}  // namespace
}  // namespace cdcp::fuzz
