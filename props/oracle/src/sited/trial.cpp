// Tries every choice of sites. A choice is a set of bits: the existing sites, then the candidates.
#include <algorithm>
#include <bit>

#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {
namespace {

using Choice = std::uint32_t;

// The required centers, in the groups that their own links make.
struct Knot {
  std::vector<Point> centers;
  Choice linked = 0;
};

class Trial {
 public:
  Trial(const Task& task, std::span<const Point> required, std::span<const Point> candidates,
        double radius)
      : task_(task), required_(required), radius_(radius), sites_(task.sites()) {
    sites_.insert(sites_.end(), candidates.begin(), candidates.end());
    const double link = task.link_ratio * radius;
    const std::size_t gateways = task.siting.gateways.size();
    for (std::size_t i = 0; i < sites_.size(); ++i)
      linked_.push_back(near(sites_[i], link) | (i < gateways ? (Choice{1} << gateways) - 1 : 0));
    for (const Point center : required) {
      Knot joined = {{center}, near(center, link)};
      std::erase_if(knots_, [&](const Knot& knot) {
        const auto reaches = [&](Point other) { return task.apart(center, other) <= link; };
        if (std::none_of(knot.centers.begin(), knot.centers.end(), reaches)) return false;
        joined.centers.insert(joined.centers.end(), knot.centers.begin(), knot.centers.end());
        joined.linked |= knot.linked;
        return true;
      });
      knots_.push_back(joined);
    }
  }

  [[nodiscard]] bool works(Choice choice) {
    const auto is_open = [&](Choice coverers) { return (coverers & choice) == 0; };
    if (std::any_of(gaps_.begin(), gaps_.end(), is_open) || networks(choice) > task_.networks() ||
        (task_.siting.need_gateways && (choice & 1) == 0)) {
      return false;
    }
    std::vector<Point> centers(required_.begin(), required_.end());
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      if ((choice >> i & 1) != 0) centers.push_back(sites_[i]);
    }
    const std::optional<Point> gap = task_.gap(centers, radius_);
    if (gap) gaps_.push_back(near(*gap, radius_));
    return !gap;
  }

 private:
  [[nodiscard]] Choice near(Point place, double reach) const {
    Choice found = 0;
    for (std::size_t i = 0; i < sites_.size(); ++i)
      found |= task_.apart(sites_[i], place) <= reach ? Choice{1} << i : 0;
    return found;
  }

  [[nodiscard]] std::size_t networks(Choice choice) const {
    std::size_t count = 0;
    for (const Knot& knot : knots_) count += (knot.linked & choice) == 0 ? 1 : 0;
    for (Choice left = choice; left != 0; ++count) {
      for (Choice front = left & -left; front != 0;) {
        const Choice site = front & -front;
        left &= ~site;
        front |= linked_[std::countr_zero(site)];
        for (const Knot& knot : knots_) front |= (knot.linked & site) != 0 ? knot.linked : 0;
        front &= left;
      }
    }
    return count;
  }

  const Task& task_;
  std::span<const Point> required_;
  double radius_;
  std::vector<Point> sites_;
  std::vector<Choice> linked_;
  std::vector<Knot> knots_;
  std::vector<Choice> gaps_;  // the coverers of each; a gap in one choice rules out many more
};

}  // namespace

std::optional<std::size_t> fewest_by_trial(const Task& task, std::span<const Point> required,
                                           std::span<const Point> candidates, double radius) {
  Trial trial(task, required, candidates, radius);
  const std::size_t free = task.sites().size();
  std::optional<std::size_t> fewest;
  for (Choice choice = Choice{1} << (free + candidates.size()); choice-- > 0;) {
    const auto count = static_cast<std::size_t>(std::popcount(choice >> free));
    if ((!fewest || count < *fewest) && trial.works(choice)) fewest = count;
  }
  return fewest;
}

}  // namespace cdcp::oracle::sited
