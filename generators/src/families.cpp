#include "cdcp_generators/families.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "makers.hpp"

namespace cdcp::generators {
namespace {

constexpr std::size_t million = 1'000'000;

// name, description, convex, exact, least n, greatest n, maker
constexpr Family all_families[] = {
    {"valtr", "uniformly random convex polygon in a square", true, true, 3, 10'000, valtr},
    {"ellipse", "points on an ellipse", true, true, 3, million, ellipse},
    {"cloud", "hull of n points in a square, a disk or a bell", true, false, 3, million, cloud},
    {"regular", "regular polygon", true, true, 3, million, regular},
    {"triangle", "right, isosceles, obtuse or any triangle", true, true, 3, 3, triangle},
    {"box", "rectangle, often a square or in a round ratio", true, true, 4, 4, box},
    {"sliver", "100 to 1e9 times as long as it is wide", true, true, 3, million, sliver},
    {"lattice", "convex, with small integer coordinates", true, true, 3, 10'000, lattice},
    {"star", "arms of uneven length", false, true, 6, million, star},
    {"comb", "teeth of uneven length on a bar", false, true, 8, million, comb},
    {"spiral", "a band wound up to five times", false, true, 16, million, spiral},
    {"corridor", "a winding passage with wider rooms", false, true, 6, million, corridor},
    {"holes", "a field with lakes", false, true, 7, million, holes},
    {"archipelago", "islands of very different sizes", false, true, 6, million, archipelago},
    {"tiles", "square parts that share sides and corners", false, false, 12, 10'000, tiles},
    {"overlaps", "convex parts that overlap", false, true, 6, million, overlaps},
    {"spikes", "an outline with spikes of no width", false, true, 5, million, spikes},
    {"coast", "a fractal island; n only adds detail", false, true, 10, 5 * million, coast},
};

}  // namespace

std::span<const Family> families() { return all_families; }

const Family& family_named(std::string_view name) {
  std::string names;
  for (const Family& family : families()) {
    if (family.name == name) return family;
    names.append(" ").append(family.name);
  }
  throw std::invalid_argument("no family is named '" + std::string(name) + "'; there are:" + names);
}

Parts generate(const Family& family, std::size_t n, std::uint64_t seed) {
  Random random(seed);
  return family.make(std::clamp(n, family.min_vertices, family.max_vertices), random);
}

std::vector<Point> vertices(const Parts& parts) {
  std::vector<Point> all;
  for (const Polygon& part : parts) {
    all.insert(all.end(), part.outer.begin(), part.outer.end());
    for (const Ring& hole : part.holes) all.insert(all.end(), hole.begin(), hole.end());
  }
  return all;
}

}  // namespace cdcp::generators
