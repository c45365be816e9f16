#include "methods/search/windows.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "methods/search/moves.hpp"
#include "methods/search/survey.hpp"
#include "methods/search/tuning.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// One way to fill a window.
struct Offer {
  Candidate layout;
  double penalty = infinity;
  std::vector<Link> links = {};
};

// What all the windows of a sweep share.
struct Terms {
  const Terrain& terrain;
  double link_ratio;
  Run& run;
  double radius;
  double worth;  // about what one disk takes off the penalty
};

// Finds a window's best offers with as many disks as it has, with one more, and with one fewer.
class Bidder {
 public:
  Bidder(const Terms& terms, const Window& window, std::span<const Point> centers, Random random)
      : terms_(terms), window_(window), random_(random) {
    for (const std::uint32_t center : window.free) same.layout.centers.push_back(centers[center]);
  }

  void rearrange() {
    if (terms_.run.must_stop()) return;
    offer(same, same.layout.centers, infinity);
    if (!window_.relays.empty() && same.penalty < infinity) {
      std::vector<Point> centers = window_.relays;
      jiggle(centers, random_);
      centers.insert(centers.end(), same.layout.centers.begin(), same.layout.centers.end());
      offer(more, std::move(centers), same.penalty + window_.relief);
      more.penalty -= window_.relief;
      return;
    }
    for (int i = 0; i < window_hops && is_strained(); ++i) {
      offer(same, hop_nearby(same.layout, random_), same.penalty);
    }
    if (!is_strained()) return;
    std::vector<Point> centers = same.layout.centers;
    centers.push_back(strained_place(same.layout, random_));
    offer(more, std::move(centers), same.penalty);
  }

  void give_one_up(double most) {
    if (same.penalty == infinity || window_.free.size() < 2 || terms_.run.was_stopped()) return;
    std::vector<Point> centers = same.layout.centers;
    // One of the inner half, whose neighbours are free to close the hole.
    centers[idle_center(same.layout, centers.size() / 2 + 1, random_)] = centers.back();
    centers.pop_back();
    offer(fewer, std::move(centers), same.penalty + most);
  }

  [[nodiscard]] double gain() const {
    return more.penalty < infinity ? same.penalty - more.penalty : 0;
  }
  [[nodiscard]] double loss() const {
    return fewer.penalty < infinity ? fewer.penalty - same.penalty : infinity;
  }

  Offer same;
  Offer more;
  Offer fewer;
  double work = 0;

 private:
  [[nodiscard]] bool is_strained() const {
    return same.penalty < infinity && same.penalty > slack_penalty * terms_.worth &&
           !same.layout.violations.empty();
  }

  void offer(Offer& best, std::vector<Point> centers, double limit) {
    Descent descent(terms_.terrain, centers.size(), terms_.link_ratio, terms_.run, &window_.patch);
    Candidate trial = {std::move(centers), terms_.radius};
    const double penalty = descent.relax(trial, settled_gain * terms_.worth, limit);
    work += descent.work();
    if (penalty < limit) best = {std::move(trial), penalty, descent.stress().links()};
  }

  const Terms& terms_;
  const Window& window_;
  Random random_;
};

// Each window keeps the layout linked if the others stay as they are, but two that change which
// rows they join may cut it between them. This takes only changes that do not.
class Ledger {
 public:
  Ledger(const Survey& survey, std::span<const Window> windows, std::size_t pieces)
      : survey_(survey), windows_(windows), pieces_(pieces), taken_(windows.size()) {
    for (const Window& window : windows) joins_.push_back(window.joins);
    if (!survey.must_survive()) networks_ = count_networks();
  }

  struct Change {
    std::size_t window;
    const Offer* offer;
  };
  bool take(const std::vector<Change>& changes) {
    std::vector<std::vector<Link>> before;
    for (const auto& [i, offer] : changes) {
      before.push_back(std::exchange(
          joins_[i], survey_.joins(windows_[i], offer->layout.centers.size(), offer->links)));
    }
    const bool linked =
        survey_.must_survive() ? survey_.survives(joins_) : count_networks() <= networks_;
    auto old = before.begin();
    for (const auto& [i, offer] : changes) {
      if (linked) taken_[i] = offer;
      if (!linked) joins_[i] = std::move(*old++);
    }
    return linked;
  }

  [[nodiscard]] bool has_changed(std::size_t window) const { return taken_[window] != nullptr; }

  void apply(std::span<Point> centers) const {
    std::vector<std::uint32_t> slots;
    std::vector<Point> points;
    for (std::size_t i = 0; i < windows_.size(); ++i) {
      if (taken_[i] == nullptr) continue;
      slots.insert(slots.end(), windows_[i].free.begin(), windows_[i].free.end());
      const std::vector<Point>& fresh = taken_[i]->layout.centers;
      points.insert(points.end(), fresh.begin(), fresh.end());
    }
    for (std::size_t i = 0; i < slots.size(); ++i) centers[slots[i]] = points[i];
  }

 private:
  std::size_t count_networks() {
    sets_.reset(pieces_);
    for (const std::vector<Link>& joins : joins_) {
      for (const Link join : joins) sets_.unite(join.from, join.to);
    }
    return sets_.count();
  }

  const Survey& survey_;
  std::span<const Window> windows_;
  std::size_t pieces_;
  std::vector<const Offer*> taken_;
  std::vector<std::vector<Link>> joins_;
  DisjointSets sets_;
  std::size_t networks_ = 0;
};

// The most strained places first, in an order that chance has a part in, and then any.
std::vector<Window> cut_windows(const Terms& terms, Survey& survey, const Candidate& layout,
                                std::size_t size, std::size_t most, Random& random) {
  const std::size_t k = layout.centers.size();
  std::vector<std::pair<double, std::uint32_t>> strained;
  for (const Violation& violation : layout.violations) {
    if (violation.center >= k) continue;
    const double weight =
        square(violation.excess) * (survey.is_regular(violation.center) ? regular_weight : 1);
    if (weight > 0)
      strained.emplace_back(-std::log(1 - random.uniform()) / weight, violation.center);
  }
  const auto draws =
      std::min(most, static_cast<std::size_t>(strained_seeds * static_cast<double>(k) /
                                              static_cast<double>(size)) +
                         1);
  const auto end = strained.begin() + static_cast<std::ptrdiff_t>(std::min(draws, strained.size()));
  std::partial_sort(strained.begin(), end, strained.end());
  std::vector<Window> windows;
  for (Detour& detour : survey.find_detours(terms.link_ratio, terms.worth, random)) {
    const double relief = detour_relief * square(detour.excess);
    if (relief < least_relief * terms.worth) break;
    std::optional<Window> window = survey.cut(detour.center, size);
    if (!window) continue;
    window->relays = std::move(detour.relays);
    window->relief = relief;
    windows.push_back(std::move(*window));
  }
  const auto cut = [&](std::uint32_t seed) {
    if (std::optional<Window> window = survey.cut(seed, size))
      windows.push_back(std::move(*window));
  };
  for (auto seed = strained.begin(); seed != end && 2 * windows.size() < most; ++seed)
    cut(seed->second);
  for (std::size_t i = 0; i < seed_draws * (k / size + 1) && windows.size() < most; ++i) {
    const auto seed = static_cast<std::uint32_t>(random.below(k));
    if (!survey.is_regular(seed) || random.chance(regular_weight)) cut(seed);
  }
  return windows;
}

// Moves disks from the windows that lose least by it to those that gain most.
void trade(std::span<const Bidder> bidders, Ledger& ledger) {
  std::vector<std::size_t> buyers(bidders.size());
  std::iota(buyers.begin(), buyers.end(), 0U);
  std::vector<std::size_t> sellers = buyers;
  std::stable_sort(buyers.begin(), buyers.end(), [&](std::size_t a, std::size_t b) {
    return bidders[a].gain() > bidders[b].gain();
  });
  std::stable_sort(sellers.begin(), sellers.end(), [&](std::size_t a, std::size_t b) {
    return bidders[a].loss() < bidders[b].loss();
  });
  for (const std::size_t buyer : buyers) {
    if (ledger.has_changed(buyer) || bidders[buyer].gain() <= 0) continue;
    const Offer& more = bidders[buyer].more;
    const std::size_t wanted =
        more.layout.centers.size() - bidders[buyer].same.layout.centers.size();
    std::vector<Ledger::Change> changes = {{buyer, &more}};
    double loss = 0;
    for (const std::size_t seller : sellers) {
      if (seller == buyer || ledger.has_changed(seller)) continue;
      loss += bidders[seller].loss();
      changes.push_back({seller, &bidders[seller].fewer});
      if (changes.size() > wanted) break;
    }
    if (changes.size() <= wanted || loss >= bidders[buyer].gain()) continue;
    if (!ledger.take(changes)) std::erase(sellers, changes.back().window);
  }
}

// Works once on windows all over the layout that `stress` has just evaluated. Returns its work.
double sweep(const Terms& terms, const Stress& stress, unsigned threads, double most_work,
             Candidate& layout, Random& random) {
  Survey survey(terms.terrain, stress, terms.radius);
  const double size =
      std::min(window_size.low * std::pow(window_size.high / window_size.low, random.uniform()),
               max_window_share * static_cast<double>(layout.centers.size()) + 1);
  const auto most = static_cast<std::size_t>(most_work / (size * window_work)) + 2;
  std::vector<Window> windows = cut_windows(terms, survey, layout, static_cast<std::size_t>(size),
                                            std::min(most, max_windows), random);
  Ledger ledger(survey, windows, survey.find_pieces(windows));
  std::vector<Bidder> bidders;
  for (const Window& window : windows) {
    bidders.emplace_back(terms, window, layout.centers, Random(random.bits()));
  }
  parallel_for(bidders.size(), threads, [&](std::size_t i) { bidders[i].rearrange(); });
  double best_gain = 0;
  for (const Bidder& bidder : bidders) best_gain = std::max(best_gain, bidder.gain());
  parallel_for(bidders.size(), threads, [&](std::size_t i) { bidders[i].give_one_up(best_gain); });
  trade(bidders, ledger);
  double work = survey.work();
  for (std::size_t i = 0; i < bidders.size(); ++i) {
    work += bidders[i].work;
    if (!ledger.has_changed(i) && bidders[i].same.penalty < infinity)
      ledger.take({{i, &bidders[i].same}});
  }
  ledger.apply(layout.centers);
  return work;
}

}  // namespace

double refine_in_windows(const Problem& problem, const Terrain& terrain, Candidate& layout,
                         double work, Random& random, Run& run,
                         const std::function<bool(const Candidate&, double)>& go_on) {
  if (!(work > 0)) return 0;
  Descent descent(terrain, problem.k, problem.link_ratio, run);
  double in_windows = 0;
  double last_sweep = work * first_descent_share / whole_share;
  // Most is gained while the layout is soft, so the pressure falls slowly at first.
  const double first_pressure = first_window_pressure * layout.radius;
  const double cooling = last_window_force / static_cast<double>(problem.k) / first_window_pressure;
  while (true) {
    const double done = std::min((in_windows + descent.work()) / work, 1.0);
    const double pressure = first_pressure * std::pow(cooling, square(done));
    // Spreads what the windows have changed over the whole layout, and finds its new radius.
    descent.descend(layout, {pressure, pressure, 1}, descent.work() + whole_share * last_sweep);
    const double spent = in_windows + descent.work();
    if (layout.radius == infinity || done == 1 || !go_on(layout, spent) || run.must_stop())
      return spent;
    const Terms terms = {terrain, problem.link_ratio, run, descent.radius(),
                         pressure * descent.radius()};
    last_sweep = sweep(terms, descent.stress(), problem.threads,
                       std::min(work / least_sweeps, max_generation_work), layout, random);
    in_windows += last_sweep;
    layout.radius = terms.radius;
  }
}

}  // namespace cdcp::detail
