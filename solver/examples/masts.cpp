// Reads a lon/lat outline from standard input, and writes masts of 400 m reach as KML.
#include <cdcp/cdcp.hpp>
#include <iostream>
#include <sstream>

int main() try {
  std::ostringstream bytes;
  bytes << std::cin.rdbuf();
  const cdcp::Outlines file = cdcp::read_outlines(bytes.str());
  const cdcp::Feature& feature = file.features.front();
  const cdcp::GeoRegion region(feature.parts, feature.sides.value_or(file.source.sides));
  const cdcp::Cover masts = cdcp::fewest_disks(region, 400, {.method = cdcp::Method::strips});
  cdcp::write_cover(std::cout, cdcp::Format::kml, region, masts, {.title = feature.name});
  return cdcp::verify(region, masts).ok() ? 0 : 1;
} catch (const cdcp::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
