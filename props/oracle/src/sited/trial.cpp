// Tries every choice of sites. A choice is a set of bits: the existing sites, then the candidates.
#include <algorithm>
#include <bit>
#include <map>

#include "patches.hpp"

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
    const auto is_open = [&](const Need& gap) { return !gap.is_met_by(choice); };
    if (std::any_of(gaps_.begin(), gaps_.end(), is_open) || !is_joined(choice)) return false;
    if (task_.is_partial()) return share(choice) >= task_.siting.share && keeps_rules(choice);
    if (!keeps_rules(choice)) return false;
    const std::optional<Point> gap = task_.gap(centers(choice), radius_);
    if (!gap) return true;
    int more = static_cast<int>(task_.siting.backup) + 1;
    for (const Point center : required_) more -= task_.apart(center, *gap) <= radius_ ? 1 : 0;
    gaps_.push_back({near(*gap, radius_), more});
    return false;
  }

  [[nodiscard]] bool is_joined(Choice choice) const {
    const Choice gateways = (Choice{1} << task_.siting.gateways.size()) - 1;
    return (!task_.needs_gateways() || (choice & gateways) == gateways) &&
           networks(choice) <= task_.networks();
  }

  [[nodiscard]] bool keeps_rules(Choice choice) const {
    return !task_.limits_links() ||
           is_acceptable(task_, centers(choice), task_.siting.gateways.size(),
                         task_.link_ratio * radius_, 4 * task_.slack(radius_));
  }

  // What the choice surely covers.
  [[nodiscard]] double share(Choice choice) {
    if (!weighing_) weigh();
    Real covered = 0;
    for (const auto& [need, weight] : patches_) covered += need.is_met_by(choice) ? weight : 0;
    return weighing_->least(covered);
  }

 private:
  // A place is covered if so many more of these sites are chosen.
  struct Need {
    Choice coverers;
    int more;
    [[nodiscard]] bool is_met_by(Choice choice) const {
      return std::popcount(coverers & choice) >= more;
    }
    friend bool operator<(const Need& a, const Need& b) {
      return a.coverers != b.coverers ? a.coverers < b.coverers : a.more < b.more;
    }
  };

  [[nodiscard]] std::vector<Point> centers(Choice choice) const {
    std::vector<Point> chosen;
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      if ((choice >> i & 1) != 0) chosen.push_back(sites_[i]);
    }
    chosen.insert(chosen.end(), required_.begin(), required_.end());
    return chosen;
  }

  void weigh() {
    weighing_ = for_each_patch(task_, centers(~Choice{0}), radius_, Lean::less, false,
                               [&](const Patch& patch) {
                                 Need need = {0, static_cast<int>(task_.siting.backup) + 1};
                                 for (const std::uint32_t i : patch.coverers) {
                                   if (i < sites_.size()) need.coverers |= Choice{1} << i;
                                   if (i >= sites_.size()) --need.more;
                                 }
                                 patches_[need] += patch.weight;
                               });
  }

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
  std::vector<Need> gaps_;  // a gap in one choice rules out many more
  std::map<Need, Real> patches_;
  std::optional<Weighing> weighing_;
};

}  // namespace

std::optional<std::size_t> fewest_by_trial(const Task& task, std::span<const Point> required,
                                           std::span<const Point> candidates, double radius) {
  if (radius < 0) return std::nullopt;
  Trial trial(task, required, candidates, radius);
  const std::size_t free = task.sites().size();
  std::optional<std::size_t> fewest;
  for (Choice choice = Choice{1} << (free + candidates.size()); choice-- > 0;) {
    const auto count = static_cast<std::size_t>(std::popcount(choice >> free));
    if ((!fewest || count < *fewest) && trial.works(choice)) fewest = count;
  }
  return fewest;
}

double most_by_trial(const Task& task, std::span<const Point> candidates, std::size_t k,
                     double radius) {
  Trial trial(task, {}, candidates, radius);
  const std::size_t free = task.sites().size();
  double most = 0;
  for (Choice choice = Choice{1} << (free + candidates.size()); choice-- > 0;) {
    if (static_cast<std::size_t>(std::popcount(choice >> free)) > k || !trial.is_joined(choice))
      continue;
    const double share = trial.share(choice);
    if (share > most && trial.keeps_rules(choice)) most = share;
  }
  return most;
}

}  // namespace cdcp::oracle::sited
