#include "methods/exact/formulation.hpp"

#include <algorithm>

#include "certify/coverage.hpp"
#include "certify/site_choice.hpp"
#include "certify/weighing.hpp"
#include "methods/exact/choices.hpp"
#include "methods/exact/separators.hpp"
#include "methods/exact/tuning.hpp"

namespace cdcp::detail {
namespace {

class Formulation {
 public:
  using Node = Choices::Node;

  Formulation(const Problem& problem, const Question& question, std::vector<Point>& gaps, Run& run)
      : problem_(problem),
        rule_(problem.rule),
        question_(question),
        gaps_(gaps),
        choices_(problem, question.radius, question.weight_unit || problem.demand.share < 1, gaps,
                 run) {}

  double solve() {
    add_sites();
    add_patches();
    // A patch that must be covered is a better anchor than a root.
    if (choices_.links_matter() && !rule_.rooted && (rule_.networks > 1 || choices_.is_partial()))
      add_roots();
    if (counts_hops()) add_layers();
    program_.separate = [this](std::span<const double> values, bool is_whole) {
      return separate(values, is_whole);
    };
    program_.judge = [this](std::span<const double> values) {
      return question_.judge(choices_.layout_of(chosen(values)));
    };
    return minimise(std::move(program_), question_.branching);
  }

 private:
  [[nodiscard]] bool counts_hops() const {
    return choices_.links_matter() && rule_.max_hops < problem_.disk_count() - rule_.gateways;
  }

  std::uint32_t add_column(const Column& column) {
    program_.columns.push_back(column);
    return static_cast<std::uint32_t>(program_.columns.size() - 1);
  }

  [[nodiscard]] std::vector<bool> chosen(std::span<const double> values) const {
    std::vector<bool> is_chosen;
    for (Node node = 0; node < choices_.size(); ++node) is_chosen.push_back(values[node] > 0.5);
    return is_chosen;
  }

  static Inequality sum_of(std::span<const Node> nodes, double least) {
    Inequality row = {{}, least};
    for (const Node node : nodes) row.terms.push_back({node, 1});
    return row;
  }

  // The nodes add up to so many times a column.
  static Inequality sum_of(std::span<const Node> nodes, double times, std::uint32_t column) {
    Inequality row = sum_of(nodes, 0);
    row.terms.push_back({column, -times});
    return row;
  }

  void add_sites() {
    Inequality some = {{}, 1};
    Inequality budget = {{}, -static_cast<double>(problem_.k)};
    for (Node node = 0; node < choices_.size(); ++node) {
      const bool is_new = choices_.is_new(node);
      const bool is_sure = (rule_.rooted && node < rule_.gateways) ||
                           (!is_new && !choices_.links_matter() && !rule_.is_strict());
      add_column({is_new && !question_.weight_unit ? 1.0 : 0.0, true, is_sure ? 1.0 : 0.0,
                  choices_.is_dropped(node) ? 0.0 : 1.0});
      some.terms.push_back({node, 1});
      if (is_new) budget.terms.push_back({node, -1});
    }
    program_.lazy_rows.push_back(std::move(some));
    // For a count, the cutoff does that. GLPK needs a row, if only an empty one.
    program_.rows.push_back(question_.weight_unit ? std::move(budget) : Inequality{{}, 0});
  }

  void add_patches() {
    const double need = problem_.demand.need;
    if (!choices_.is_partial()) {
      for (const Choices::Patch& patch : choices_.patches())
        program_.lazy_rows.push_back(sum_of(patch.coverers, need));
      return;
    }
    plan_.patches = static_cast<std::uint32_t>(program_.columns.size());
    // On the scale of the other rows, and a hair short. The judge has the last word.
    const double scale = static_cast<double>(choices_.patches().size() + 1);
    const double total = Weighing(problem_).total;
    Inequality share = {{}, (problem_.demand.share - 1e-8) * scale};
    for (const Choices::Patch& patch : choices_.patches()) {
      const std::uint32_t column =
          add_column({question_.weight_unit ? -patch.weight / *question_.weight_unit : 0});
      program_.lazy_rows.push_back(sum_of(patch.coverers, need, column));
      // Factors that are far apart would upset the simplex method.
      const double factor = patch.weight / total * scale;
      if (factor > 1e-6) share.terms.push_back({column, factor});
      if (factor <= 1e-6) share.least -= factor;
    }
    if (!question_.weight_unit) program_.rows.push_back(std::move(share));
  }

  // Roots may be fractions: each network still takes a whole one.
  void add_roots() {
    plan_.roots = static_cast<std::uint32_t>(program_.columns.size());
    Inequality networks = {{}, -static_cast<double>(rule_.networks)};
    for (Node node = 0; node < choices_.size(); ++node) {
      const std::uint32_t root = add_column({.high = choices_.is_dropped(node) ? 0.0 : 1.0});
      networks.terms.push_back({root, -1});
      program_.lazy_rows.push_back({{{node, 1}, {root, -1}}, 0});
    }
    program_.rows.push_back(std::move(networks));
  }

  // A column for each node and each number of hops that may be its fewest. It needs a neighbour
  // with one hop less.
  void add_layers() {
    const std::vector<std::uint32_t> least = choices_.hops_from(choices_.gateways());
    const auto last = [&](Node node) { return least[node] <= 1 ? least[node] : rule_.max_hops; };
    std::size_t terms = 0;
    for (Node node = 0; node < choices_.size(); ++node) {
      if (least[node] <= last(node))
        terms += (last(node) - least[node] + 1) * choices_.links()[node].size();
    }
    if (terms > exact_tuning::max_layer_terms) return;
    Lists layers(choices_.size());
    for (Node node = 0; node < choices_.size(); ++node) {
      if (least[node] == last(node)) layers[node] = {node};
      if (least[node] >= last(node)) continue;
      while (least[node] + layers[node].size() <= last(node))
        layers[node].push_back(add_column({}));
      Inequality row = sum_of(layers[node], 1, node);
      program_.lazy_rows.push_back(row);
      for (Term& term : row.terms) term.factor = -term.factor;
      program_.lazy_rows.push_back(std::move(row));
    }
    for (Node node = 0; node < choices_.size(); ++node) {
      for (std::uint32_t hops = least[node]; hops > 1 && hops <= last(node); ++hops) {
        std::vector<std::uint32_t> before;
        for (const Node other : choices_.links()[node]) {
          if (least[other] < hops && hops - 1 <= last(other))
            before.push_back(layers[other][hops - 1 - least[other]]);
        }
        program_.lazy_rows.push_back(sum_of(before, 1, layers[node][hops - least[node]]));
      }
    }
  }

  // A short way to a site that is too far out has a first node that is not chosen.
  void find_short_cuts(const std::vector<bool>& is_chosen, std::vector<Inequality>& rows) const {
    std::vector<std::uint32_t> hops(choices_.size(), no_gateway);
    std::vector<Node> open = choices_.gateways();
    for (const Node node : open) hops[node] = 0;
    for (std::size_t at = 0; at < open.size(); ++at) {
      for (const Node other : choices_.links()[open[at]]) {
        if (hops[other] != no_gateway) continue;
        hops[other] = hops[open[at]] + 1;
        if (is_chosen[other]) open.push_back(other);
      }
    }
    for (Node far = 0; far < choices_.size(); ++far) {
      if (!is_chosen[far] || hops[far] <= rule_.max_hops) continue;
      const std::vector<std::uint32_t> rest = choices_.hops_from({far});
      std::vector<Node> ways;
      for (Node node = 0; node < choices_.size(); ++node) {
        if (!is_chosen[node] && std::uint64_t{hops[node]} + rest[node] <= rule_.max_hops)
          ways.push_back(node);
      }
      rows.push_back(sum_of(ways, 1, far));
    }
  }

  // A patch that counts is still covered without its best sites, as many as back the last one up.
  void find_lone_cover(std::span<const double> values, std::vector<Inequality>& rows) const {
    for (std::uint32_t i = 0; i < choices_.patches().size(); ++i) {
      Choices::Nodes rest = choices_.patches()[i].coverers;
      for (std::uint32_t need = problem_.demand.need - 1; need > 0; --need) {
        rest.erase(std::max_element(rest.begin(), rest.end(),
                                    [&](Node a, Node b) { return values[a] < values[b]; }));
        rows.push_back(sum_of(rest, need, plan_.patches.value() + i));
      }
    }
  }

  // Under a rule of trees, an existing site that can be linked to may as well be.
  void find_idle_sites(std::span<const double> values, std::vector<Inequality>& rows) const {
    for (Node node = 0; node < problem_.fixed.size(); ++node) {
      const Choices::Nodes& near = choices_.links()[node];
      const auto best = std::max_element(near.begin(), near.end(),
                                         [&](Node a, Node b) { return values[a] < values[b]; });
      if (best != near.end()) rows.push_back({{{node, 1}, {*best, -1}}, 0});
    }
  }

  void find_gaps(const std::vector<bool>& is_chosen, std::vector<Inequality>& rows) {
    std::vector<Point> centers;
    for (Node node = 0; node < choices_.size(); ++node) {
      if (is_chosen[node]) centers.push_back(choices_.place(node));
    }
    for (const Gap& gap : widest_of_each_center(uncovered(problem_, centers, question_.radius))) {
      Choices::Nodes coverers = choices_.coverers(gap.place);
      if (std::count_if(coverers.begin(), coverers.end(),
                        [&](Node node) { return is_chosen[node]; }) >= problem_.demand.need)
        continue;
      rows.push_back(sum_of(coverers, problem_.demand.need));
      gaps_.push_back(gap.place);
      choices_.add_patch(std::move(coverers));
    }
  }

  std::vector<Inequality> separate(std::span<const double> values, bool is_whole) {
    std::vector<Inequality> rows;
    if (choices_.links_matter())
      rows = broken_separators(choices_, plan_, values, is_whole, turn_++);
    if (!rule_.is_strict()) find_idle_sites(values, rows);
    if (choices_.is_partial() && problem_.demand.need > 1) find_lone_cover(values, rows);
    if (is_whole && counts_hops()) find_short_cuts(chosen(values), rows);
    if (is_whole && !choices_.lists_all()) find_gaps(chosen(values), rows);
    return rows;
  }

  const Problem& problem_;
  const NetworkRule& rule_;
  const Question& question_;
  std::vector<Point>& gaps_;
  Choices choices_;
  ColumnPlan plan_;
  Program program_;
  std::size_t turn_ = 0;
};

}  // namespace

double least_cost(const Problem& problem, const Question& question, std::vector<Point>& gaps,
                  Run& run) {
  return Formulation(problem, question, gaps, run).solve();
}

}  // namespace cdcp::detail
