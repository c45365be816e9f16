// What a layout serves and where it is weak. Each figure must lie between those of disks and links
// that are a little too small and a little too large.
#include <algorithm>
#include <numeric>

#include "../text.hpp"
#include "backup.hpp"
#include "patches.hpp"

namespace cdcp::oracle::sited {
namespace {

// Below this a double loses digits, and only the share can be judged.
constexpr double least_weight = std::numeric_limits<double>::min();

// Shares of the weight, under one way of leaning.
struct Service {
  double covered = 0;
  double left = 0;              // after the worst loss
  std::vector<double> loads;    // for each center
  std::vector<double> running;  // after so many new centers are built
  Weighing weighing;
};

class Audit {
 public:
  Audit(const Task& task, Centers centers, std::size_t existing, const Indices& unused,
        double radius, const Analysis& analysis)
      : task_(task),
        centers_(centers),
        existing_(existing),
        wired_(!unused.empty() && unused[0] == 0 ? 0 : task.siting.gateways.size()),
        radius_(radius),
        slack_(task.slack(radius)),
        said_(analysis) {}

  Finding run(bool is_ordered, bool is_weighed) {
    if (Finding fault = check_cut_sites()) return fault;
    if (Finding fault = check_nearest()) return fault;
    if (!said_.covered_share)
      return is_weighed ? wrong("the covered share is missing") : std::nullopt;
    if (is_ordered) {
      if (Finding fault = check_order()) return fault;
    }
    const Service least = serve(Lean::less, is_ordered);
    const Service most = serve(Lean::more, is_ordered);
    if (Finding fault = check_shares(least, most)) return fault;
    if (is_ordered) {
      if (Finding fault = check_gains(least, most)) return fault;
    }
    return check_uncovered();
  }

 private:
  template <typename... Words>
  static Finding wrong(const Words&... words) {
    return Fault{Promise::coverage, text(words...)};
  }
  template <typename... Words>
  static Finding weak(const Words&... words) {
    return Fault{Promise::connectivity, text(words...)};
  }

  [[nodiscard]] double reach(Lean lean) const {
    const double link = task_.link_ratio * radius_;
    return lean == Lean::more ? link * (1 + 1e-10) + 1.5 * slack_
                              : link * (1 - 1e-10) - task_.link_ratio * task_.tolerance;
  }

  // The sites that lose their way with this one. Of two largest pieces, either may be kept.
  [[nodiscard]] Indices cut_off(Graph graph, std::uint32_t site, bool& is_tied) const {
    const Indices joined = graph.hops_to({site});
    graph.fail(site);
    std::vector<Indices> pieces = graph.pieces();
    std::erase_if(pieces, [&](const Indices& piece) { return joined[piece[0]] == no_gateway; });
    auto kept = pieces.begin();
    is_tied = false;
    if (wired_ == 1 && site == 0) {
      kept = pieces.emplace(pieces.begin());  // with the lone gateway, all are lost
    } else if (pieces[0][0] >= wired_) {
      kept = std::max_element(pieces.begin(), pieces.end(), [](const Indices& a, const Indices& b) {
        return a.size() < b.size();
      });
      is_tied = std::any_of(kept + 1, pieces.end(),
                            [&](const Indices& piece) { return piece.size() == kept->size(); });
    }
    pieces.erase(kept);
    Indices lost;
    for (const Indices& piece : pieces) lost.insert(lost.end(), piece.begin(), piece.end());
    return lost;
  }

  Finding check_losses(const Graph& graph) {
    const Indices cut = graph.cut_sites();
    if (cut != said_.cut_sites)
      return weak("there are ", cut.size(), " cut sites, and not the ", said_.cut_sites.size(),
                  " listed");
    if (cut.empty() == said_.worst_loss.has_value())
      return weak("there are ", cut.size(), " cut sites, and the worst loss does not agree");
    if (cut.empty()) return std::nullopt;
    const Loss& worst = *said_.worst_loss;
    if (!std::binary_search(cut.begin(), cut.end(), worst.site))
      return weak("the worst loss is of site ", worst.site, ", which is no cut site");
    for (const std::uint32_t site : cut) {
      bool is_tied = false;
      const Indices lost = cut_off(graph, site, is_tied);
      if (site == worst.site ? lost.size() != worst.sites : lost.size() > worst.sites) {
        return weak("losing site ", site, " cuts off ", lost.size(),
                    ", and the worst loss is said to be ", worst.sites, ", by site ", worst.site);
      }
      if (site != worst.site || is_tied) continue;
      failed_ = lost;
      failed_.push_back(site);
    }
    return std::nullopt;
  }

  // It must be right for some length of link that the slack leaves open.
  Finding check_cut_sites() {
    if (!said_.has_cut_sites) return weak("the cut sites were not sought");
    // Networks that survive apart need not use a link that would join them.
    if (task_.siting.survive > 0 && task_.networks() > 1 && said_.cut_sites.empty() &&
        !said_.worst_loss && is_acceptable(task_, centers_, wired_, reach(Lean::more), 0))
      return std::nullopt;
    std::vector<double> lengths = {reach(Lean::less)};
    for (std::size_t a = wired_; a < centers_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const double apart = task_.apart(centers_[a], centers_[b]);
        if (apart > reach(Lean::less) && apart <= reach(Lean::more)) lengths.push_back(apart);
      }
    }
    std::sort(lengths.rbegin(), lengths.rend());
    lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
    Finding first;
    for (const double longest : lengths) {
      failed_.clear();
      const Finding fault = check_losses(Graph(task_, centers_, wired_, longest));
      if (!fault) return std::nullopt;
      if (!first) first = fault;
    }
    return first;
  }

  [[nodiscard]] Finding check_nearest() const {
    if (said_.nearest.empty() && said_.distances.empty()) return std::nullopt;
    if (said_.nearest.size() != task_.region.size() ||
        said_.distances.size() != task_.region.size())
      return wrong("not every point has its nearest center");
    for (std::size_t i = 0; i < task_.region.size(); ++i) {
      const Point place = task_.region[i].outer[0];
      double least = HUGE_VAL;
      for (const Point center : centers_) least = std::min(least, task_.apart(center, place));
      const double slack = task_.slack(least);
      if (said_.nearest[i] >= centers_.size() || !(std::abs(said_.distances[i] - least) <= slack) ||
          task_.apart(centers_[said_.nearest[i]], place) > least + slack)
        return wrong("point ", i, " is ", least, " from a center, and its nearest is misstated");
    }
    return std::nullopt;
  }

  // The links among the existing sites, and none of the new ones yet.
  [[nodiscard]] Graph unbuilt(Lean lean) const {
    Graph graph(task_, centers_, wired_, reach(lean));
    for (auto i = static_cast<std::uint32_t>(existing_); i < centers_.size(); ++i) graph.fail(i);
    return graph;
  }

  [[nodiscard]] Finding check_order() const {
    if (said_.gains.size() != centers_.size() - existing_)
      return wrong("not every new center has a gain");
    Graph graph = unbuilt(Lean::more);
    for (auto built = static_cast<std::uint32_t>(existing_); built < centers_.size(); ++built) {
      graph.mend(built);
      std::size_t networks = 0;
      for (const Indices& piece : graph.pieces())
        networks +=
            piece[0] < wired_ || *std::max_element(piece.begin(), piece.end()) >= existing_ ? 1 : 0;
      if (networks > task_.networks())
        return weak("once center ", built, " is built, there are ", networks, " networks");
      if (task_.siting.max_hops && graph.hops()[built] > *task_.siting.max_hops)
        return weak("when center ", built, " is built, it is too many hops from a gateway");
    }
    return std::nullopt;
  }

  // For each center, how many new ones are built before it serves. With networks to spare, an
  // existing site may serve from the start, or wait for its link.
  [[nodiscard]] Indices stages(Lean lean) const {
    const auto count = static_cast<std::uint32_t>(centers_.size() - existing_);
    Indices stage(centers_.size(), count);
    if (task_.networks() == any_networks || (task_.networks() > 1 && lean == Lean::more))
      std::fill_n(stage.begin(), existing_, 0);
    Graph graph = unbuilt(lean);
    Indices built;
    for (std::uint32_t step = 0; step <= count; ++step) {
      if (step > 0) {
        built.push_back(static_cast<std::uint32_t>(existing_) + step - 1);
        graph.mend(built.back());
        stage[built.back()] = step;
      }
      const Indices hops = wired_ > 0 ? graph.hops() : graph.hops_to(built);
      for (std::size_t i = 0; i < existing_; ++i) {
        if (hops[i] <= task_.siting.max_hops.value_or(no_gateway - 1))
          stage[i] = std::min(stage[i], step);
      }
    }
    return stage;
  }

  [[nodiscard]] Service serve(Lean lean, bool is_ordered) const {
    const std::size_t backup = task_.siting.backup;
    const Indices stage = is_ordered ? stages(lean) : Indices(centers_.size());
    Real covered = 0;
    Real left = 0;
    std::vector<Real> loads(centers_.size());
    std::vector<Real> running(centers_.size() - existing_ + 1);
    Indices times;
    const auto add = [&](const Patch& patch) {
      if (patch.coverers.size() <= backup) return;
      covered += patch.weight;
      for (const std::uint32_t i : patch.nearest)
        loads[i] += lean == Lean::more || patch.nearest.size() == 1 ? patch.weight : 0;
      times.clear();
      std::size_t standing = 0;
      for (const std::uint32_t i : patch.coverers) {
        times.push_back(stage[i]);
        standing += std::find(failed_.begin(), failed_.end(), i) == failed_.end() ? 1 : 0;
      }
      left += standing > backup ? patch.weight : 0;
      std::sort(times.begin(), times.end());
      running[times[backup]] += patch.weight;
    };
    const double radius = radius_ + (lean == Lean::more ? slack_ / 2 : 0);
    const Weighing weighing = for_each_patch(task_, centers_, radius, lean, true, add);
    const auto share = [&](Real weight) {
      return lean == Lean::more ? weighing.most(weight) : weighing.least(weight);
    };
    std::partial_sum(running.begin(), running.end(), running.begin());
    Service service{share(covered), share(left), {}, {}, weighing};
    for (const Real load : loads) service.loads.push_back(share(load));
    for (const Real sum : running) service.running.push_back(share(sum));
    return service;
  }

  // `rounding` is for figures that are sums or differences of the solver's own.
  [[nodiscard]] Finding between(const std::string& what, double weight, double least, double most,
                                double rounding = 1e-12) const {
    const double share = weight / said_.total_weight;
    if (share >= least - rounding && share <= most + rounding) return std::nullopt;
    return wrong(what, " is ", share, " of the weight, and not from ", least, " to ", most);
  }

  [[nodiscard]] Finding check_shares(const Service& least, const Service& most) const {
    const double share = *said_.covered_share;
    if (!(share >= least.covered - 1e-12 && share <= most.covered + 1e-12))
      return wrong("the share is ", share, ", and not from ", least.covered, " to ", most.covered);
    if (const auto gap = share == 1 ? task_.gap(centers_, radius_ + slack_) : std::nullopt)
      return Fault{Promise::coverage, text("the share is 1, and ", text(*gap), " is left"), gap};
    const Weighing& whole = most.weighing;
    if (whole.error >= whole.total) return std::nullopt;  // a sliver, whose weight is all rounding
    if (!(std::abs(said_.total_weight - whole.total) <= whole.error + least_weight))
      return wrong("the total weight is ", said_.total_weight, ", not ", whole.total);
    if (whole.total < least_weight / 1e-10) return std::nullopt;
    if (Finding fault = between("the covered weight", said_.covered_weight, share, share, 1e-9))
      return fault;
    if (said_.loads.size() != centers_.size()) return wrong("not every center has a load");
    // Shares stop at 1, but a sum of the solver's may pass it by what the weighing leaves open.
    const auto uncapped = [&](double high) { return high < 1 ? high : 1 + whole.most(0); };
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      if (Finding fault = between(text("the load of center ", i), said_.loads[i], least.loads[i],
                                  uncapped(most.loads[i]), 1e-9))
        return fault;
    }
    const double sum = std::accumulate(said_.loads.begin(), said_.loads.end(), 0.0);
    if (Finding fault =
            between("the sum of the loads", sum, least.covered, uncapped(most.covered), 1e-9))
      return fault;
    if (failed_.empty() || (!task_.siting.share && task_.siting.weights.empty()))
      return std::nullopt;
    return between("what the worst loss leaves", said_.covered_weight - said_.worst_loss->weight,
                   least.left, most.left, 1e-9);
  }

  [[nodiscard]] Finding check_gains(const Service& least, const Service& most) const {
    if (most.weighing.error >= most.weighing.total || most.weighing.total < least_weight / 1e-10)
      return std::nullopt;
    double running = said_.covered_weight;
    for (std::size_t built = said_.gains.size(); built-- > 0;) {
      if (!(said_.gains[built] >= 0)) return wrong("gain ", built, " is ", said_.gains[built]);
      running -= said_.gains[built];
      // A difference of the solver's figures may fall below 0 by what the weighing leaves open.
      const double low = least.running[built] > 0 ? least.running[built] : -most.weighing.most(0);
      // With no gateway, what serves before the first new center may be what that one joins.
      const double high = most.running[wired_ == 0 && existing_ > 0 && built == 0 ? 1 : built];
      if (Finding fault = between(text("by the gains, what ", built, " new centers cover"), running,
                                  low, high, 1e-9))
        return fault;
    }
    return std::nullopt;
  }

  [[nodiscard]] Finding check_uncovered() const {
    const double stretch = task_.stretch(centers_);
    for (const Point place : said_.uncovered) {
      if (task_.distance(task_.region, place) > slack_ ||
          depth_of(task_, centers_, place) * stretch < radius_ - slack_)
        return Fault{Promise::coverage, text(text(place), " is listed, and is no gap"), place};
    }
    std::size_t left = 0;
    if (task_.kind == Region::Kind::points) {
      for (const Polygon& point : task_.region)
        left += depth_of(task_, centers_, point.outer[0]) > radius_ + 1.5 * slack_ ? 1 : 0;
    } else if (said_.uncovered.empty()) {
      left = task_.gap(centers_, radius_ + slack_) ? 1 : 0;
    }
    if (said_.uncovered.size() >= std::min<std::size_t>(left, 10'000)) return std::nullopt;
    return wrong("only ", said_.uncovered.size(), " of at least ", left, " gaps are listed");
  }

  const Task& task_;
  Centers centers_;
  std::size_t existing_;
  std::size_t wired_;
  double radius_;
  double slack_;
  const Analysis& said_;
  Indices failed_;  // the site of the worst loss, and those that it cuts off
};

}  // namespace

Finding check_analysis(const Task& task, const Cover& cover) {
  const bool is_weighed = task.siting.share || !task.siting.weights.empty();
  return Audit(task, cover.centers, cover.existing, cover.unused, cover.radius, cover.analysis)
      .run(is_weighed, is_weighed);
}

Finding check_analysis(const Task& task, Centers centers, const Verdict& verdict) {
  std::vector<Point> all = task.sites();
  for (auto gone = verdict.unused.rbegin(); gone != verdict.unused.rend(); ++gone)
    all.erase(all.begin() + *gone);
  all.insert(all.end(), centers.begin(), centers.end());
  return Audit(task, all, verdict.existing, verdict.unused, verdict.radius, verdict.analysis)
      .run(false, true);
}

}  // namespace cdcp::oracle::sited
