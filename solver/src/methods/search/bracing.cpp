#include "methods/search/bracing.hpp"

#include <algorithm>
#include <iterator>

#include "methods/loops/skeleton.hpp"
#include "methods/loops/tuning.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {

Bracing::Bracing(std::span<const Link> given, std::uint32_t first, std::size_t networks)
    : networks_(networks) {
  for (const Link link : given) {
    given_.push_back({first + std::max(link.from, link.to), first + std::min(link.from, link.to)});
    size_ = std::max<std::size_t>(size_, given_.back().from + 1);
  }
}

// A link that a failure calls for is an edge of the mesh, or else its circle holds the lost center.
void Bracing::list_links(const MovingMesh& mesh, double low, double high) {
  const auto begin = std::ssize(listed_);
  const auto offer = [&](std::uint32_t a, std::uint32_t b) {
    const double length2 = norm2(mesh.point(a) - mesh.point(b));
    if (length2 > low && length2 <= high)
      listed_.push_back({length2, {std::min(a, b), std::max(a, b)}});
  };
  for (std::uint32_t center = 0; center < mesh.center_count(); ++center) {
    const Point p = mesh.point(center);
    near_.clear();
    mesh.for_each_neighbor(center, [&](std::uint32_t other) {
      if (!mesh.is_center(other) || norm2(mesh.point(other) - p) > high) return;
      if (other > center) offer(center, other);
      for (const std::uint32_t earlier : near_) {
        if (dot(mesh.point(earlier) - p, mesh.point(other) - p) <= 0) offer(earlier, other);
      }
      near_.push_back(other);
    });
  }
  // Libraries sort ties differently.
  std::sort(listed_.begin() + begin, listed_.end(),
            [](const MeasuredLink& a, const MeasuredLink& b) {
              if (a.length != b.length) return a.length < b.length;
              return a.link.from != b.link.from ? a.link.from < b.link.from : a.link.to < b.link.to;
            });
}

std::size_t Bracing::find(const MovingMesh& mesh, double reach, std::vector<Link>& links) {
  const std::size_t size = std::max<std::size_t>(size_, mesh.center_count());
  listed_.clear();
  for (const Link link : given_) listed_.push_back({0, link});
  std::size_t steps = 0;
  Survival found;
  double low = -1;
  for (const double band : {tuning::short_link, loop_tuning::long_link, infinity}) {
    list_links(mesh, low, square(band * reach));
    low = square(band * reach);
    found = least_survival(size, listed_, networks_);
    steps += size + 2 * listed_.size();
    if (found.longest < infinity) break;
  }
  const auto length2 = [&](Link link) {
    return norm2(mesh.point(link.from) - mesh.point(link.to));
  };
  const auto is_given = [](Link link) { return link.from > link.to; };
  std::erase_if(found.forest, is_given);
  std::erase_if(found.spare, is_given);
  links = given_;
  std::merge(found.forest.begin(), found.forest.end(), found.spare.begin(), found.spare.end(),
             std::back_inserter(links), [&](Link a, Link b) { return length2(a) < length2(b); });
  const auto taut = std::partition_point(
      links.begin() + std::ssize(given_), links.end(),
      [&](Link link) { return length2(link) < square(loop_tuning::nearly_taut * reach); });
  steps += drop_redundant(size, links, static_cast<std::size_t>(taut - links.begin())) / 2;
  links.erase(links.begin(), links.begin() + std::ssize(given_));
  return steps;
}

}  // namespace cdcp::detail
