// Each round solves the program roughly, drops separators that have long been weightless, and adds
// those that its fractional layout crosses too thinly.
#include "certify/separator_bound.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>

#include "certify/covering_program.hpp"
#include "certify/scarce_places.hpp"
#include "certify/vertex_cut.hpp"

namespace cdcp::detail {
namespace {

constexpr std::uint32_t row_unit = 1U << 16U;

// These decide how good the bound is, and never whether it holds.
constexpr double least_work_per_site = 2e4;
constexpr int steps_per_round = 100;
constexpr int flow_unit = 64;
constexpr double thin_cut = 0.95;  // of its demand
constexpr int nested_cuts = 3;
constexpr int idle_rounds = 3;
constexpr std::size_t trend_rounds = 6;
constexpr int radius_tries = 5;

class RowSearch {
 public:
  RowSearch(const Problem& problem, double radius, double work)
      : problem_(problem),
        net_(problem, radius, work / 8),
        places_(scarce_places(problem.shape, net_, work / 4)),
        x_(net_.sites().size()) {
    for (std::size_t i = 0; i < places_.size(); ++i) {
      SiteList sites = places_[i].sites;
      const std::uint32_t demand = net_.demand(sites);
      std::erase_if(sites, [&](std::uint32_t site) { return net_.is_fixed(site); });
      if (demand > 0) add_row({std::move(sites), demand}, {i, i});
    }
  }

  [[nodiscard]] double work() const { return net_.work(); }

  double weigh(int steps) {
    net_.add_work(improve_cover(rows_, x_, net_.pool().copies, steps));
    return proven_by(rows_, x_.size(), net_.pool().copies);
  }

  // Tries pairs of ends for about so much work, and returns how many rows that adds.
  std::size_t separate(double work) {
    drop_idle_rows();
    std::vector<int> capacities;
    for (std::uint32_t j = 0; j < x_.size(); ++j)
      capacities.push_back(net_.is_fixed(j) ? VertexCut::unlimited
                                            : static_cast<int>(std::lround(x_[j] * flow_unit)));
    const std::size_t before = rows_.size();
    const double end = net_.work() + work;
    const std::size_t count = places_.size();
    for (std::size_t i = 0; i < 4 * count && net_.work() < end && rows_.size() < before + x_.size();
         ++i) {
      const bool from_gateways = problem_.rule.rooted && random_() % 2 == 0;
      const Ends ends = {from_gateways ? count : random_() % count, random_() % count};
      if (ends.from != ends.to) cut_between(ends, capacities);
    }
    return rows_.size() - before;
  }

  [[nodiscard]] Certificate certificate(double radius) const {
    Certificate certificate = {.radius = radius, .unit = row_unit};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const auto weight =
          static_cast<std::uint32_t>(std::lround(std::min(rows_[i].weight, 3e4) * row_unit));
      if (weight == 0) continue;
      const Ends ends = ends_[i];
      if (ends.from == ends.to) {
        certificate.witnesses.push_back({places_[ends.to].place, weight});
        continue;
      }
      Separator separator = {{}, place_of(ends.from), places_[ends.to].place, weight};
      for (const std::uint32_t j : rows_[i].sites) separator.sites.push_back(net_.sites()[j]);
      certificate.separators.push_back(std::move(separator));
    }
    return certificate;
  }

 private:
  // Among the places; one past them is the gateways. A witness has the same at both ends.
  struct Ends {
    std::size_t from;
    std::size_t to;
    int idle = 0;  // the rounds for which the row has had no weight
  };

  [[nodiscard]] std::optional<Point> place_of(std::size_t end) const {
    return end < places_.size() ? std::optional(places_[end].place) : std::nullopt;
  }

  void add_row(CoverRow row, Ends ends) {
    if (!known_.insert({row.sites, row.demand}).second) return;
    rows_.push_back(std::move(row));
    ends_.push_back(ends);
  }

  void drop_idle_rows() {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      Ends& ends = ends_[i];
      ends.idle = rows_[i].weight > 0 || ends.from == ends.to ? 0 : ends.idle + 1;
      if (ends.idle == idle_rounds) {
        known_.erase({rows_[i].sites, rows_[i].demand});
        continue;
      }
      std::swap(rows_[kept], rows_[i]);
      ends_[kept++] = ends;
    }
    rows_.resize(kept);
    ends_.resize(kept);
  }

  void cut_between(Ends ends, std::vector<int> capacities) {
    const SiteList from = ends.from < places_.size() ? places_[ends.from].sites : SiteList{0};
    const SiteList& to = places_[ends.to].sites;
    // Without backup, only a cut that keeps off both ends needs two sites.
    const bool twice = problem_.rule.survive && (problem_.demand.need > 1 || random_() % 4 != 0);
    for (const SiteList* end : {&from, &to}) {
      if (!twice || problem_.demand.need > 1) break;
      for (const std::uint32_t site : *end) capacities[site] = VertexCut::unlimited;
    }
    const bool backwards = random_() % 2 == 0;
    VertexCut cuts(net_, std::move(capacities), backwards ? to : from, backwards ? from : to);
    for (int i = 0; i < nested_cuts; ++i) {
      std::optional<SiteList> cut =
          cuts.next(static_cast<int>(thin_cut * flow_unit * (twice ? 2 : 1)));
      if (!cut) return;
      const std::uint32_t demand = net_.demand(*cut, from, to);
      net_.add_work(500);
      add_row({std::move(*cut), demand}, ends);
    }
  }

  const Problem& problem_;
  SiteNet net_;
  std::vector<ScarcePlace> places_;
  std::vector<double> x_;
  std::vector<CoverRow> rows_;
  std::vector<Ends> ends_;
  std::set<std::pair<SiteList, std::uint32_t>> known_;
  std::mt19937 random_{1};
};

SeparatorProof search_rows(const Problem& problem, std::size_t wanted, double radius,
                           const ProofWork& effort) {
  RowSearch search(problem, radius, effort.work);
  SeparatorProof best;
  std::vector<double> history;
  for (double round_work = 0; search.work() + round_work < effort.work && !effort.must_stop();) {
    const double before = search.work();
    const double proven = search.weigh(steps_per_round);
    if (proven > best.disks) best = {proven, search.certificate(radius)};
    history.push_back(best.disks);
    if (best.count() >= wanted) break;
    // It gains less and less, and at this rate the next whole number is far off.
    if (history.size() > 2 * trend_rounds &&
        best.disks + 4 * (best.disks - history[history.size() - 1 - trend_rounds]) <
            static_cast<double>(best.count()))
      break;
    search.separate(search.work() - before);
    round_work = search.work() - before;
  }
  return best;
}

}  // namespace

RowCount count_by_rows(const Problem& problem, const Certificate& certificate, double tolerance) {
  SiteNet net(problem, certificate.radius, most_check_work);
  const std::span<const Point> sites = net.sites();
  const std::size_t fixed = net.pool().fixed.size();
  const PointGrid allowed(sites.subspan(fixed), tolerance);
  // A row costs several steps for each of its sites, so under the limit no sum overflows.
  std::vector<std::uint64_t> loads(sites.size());
  std::uint64_t total = 0;
  const auto add = [&](const SiteList& row, std::uint64_t demand, std::uint32_t weight) {
    total += demand * weight;
    for (const std::uint32_t site : row) loads[site] += net.is_fixed(site) ? 0 : weight;
    limit_check(net.work());
  };
  for (const Witness& witness : certificate.witnesses) {
    const SiteList row = net.covering(witness.place);
    add(row, net.demand(row), witness.weight);
  }
  for (std::size_t i = 0; i < certificate.separators.size(); ++i) {
    const Separator& separator = certificate.separators[i];
    const auto faulty = [&](std::string_view why) {
      return RowCount{0, fmt::format("separator {} {}", i, why)};
    };
    if (!separator.from && !problem.rule.rooted)
      return faulty("starts at the gateways, which are not needed");
    SiteList cut;
    for (const Point place : separator.sites) {
      std::optional<std::uint32_t> nearest;
      const std::size_t looked = allowed.for_each_near(place, [&](std::uint32_t j) {
        const auto site = static_cast<std::uint32_t>(fixed + j);
        if (!nearest || norm2(sites[site] - place) < norm2(sites[*nearest] - place)) nearest = site;
      });
      net.add_work(100 + 4 * static_cast<double>(looked));
      limit_check(net.work());
      if (!nearest) return faulty("has a site that is no allowed point in reach");
      cut.push_back(*nearest);
    }
    std::sort(cut.begin(), cut.end());
    cut.erase(std::unique(cut.begin(), cut.end()), cut.end());
    const SiteList from = net.covering(separator.from);
    const SiteList to = net.covering(separator.to);
    std::vector<char> reached = net.reached(from, cut);
    for (const std::uint32_t site : cut) reached[site] = 0;
    if (std::any_of(to.begin(), to.end(), [&](std::uint32_t site) { return reached[site] != 0; }))
      return faulty("does not part its ends");
    add(cut, net.demand(cut, from, to), separator.weight);
  }
  const std::uint64_t unit = certificate.unit;
  for (const std::uint64_t load : loads)
    total -= std::min(total, net.pool().copies * (load - std::min(load, unit)));
  return {unit == 0 ? 0 : static_cast<std::size_t>((total + unit - 1) / unit)};
}

SeparatorProof separator_count(const Problem& problem, std::size_t wanted, double radius,
                               const ProofWork& effort) {
  if (!takes_separators(problem)) return {};
  const auto sites = static_cast<double>(problem.ground.edges().size() + problem.fixed.size());
  if (effort.work < least_work_per_site * sites) return {};
  try {
    return search_rows(problem, wanted, radius, effort);
  } catch (const TooCostly&) {
    return {};
  }
}

Certificate separator_radius(const Problem& problem, double floor, double reached,
                             const ProofWork& effort) {
  const auto k = static_cast<double>(problem.k);
  Certificate best;
  // Among points the bound moves in steps, so the layout's own radius may be within reach.
  double radius = reached * (1 - 5e-7);
  for (int i = 0; i < radius_tries && radius > floor; ++i) {
    SeparatorProof proof =
        separator_count(problem, problem.k + 1, radius, {effort.work / radius_tries, effort.stop});
    if (proof.disks == 0) break;
    if (proof.count() > problem.k) {
      best = std::move(proof.certificate);
      floor = radius;
      if (i == 0) break;
    } else {
      reached = radius;
    }
    // The count falls about as the square of the radius.
    const double guess = reached * std::sqrt(proof.disks / (k + 0.5));
    radius = best.radius == 0 && guess > floor ? guess : (floor + reached) / 2;
  }
  return best;
}

}  // namespace cdcp::detail
