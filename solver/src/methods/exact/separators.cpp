#include "methods/exact/separators.hpp"

#include <algorithm>
#include <map>

#include "methods/exact/tuning.hpp"

namespace cdcp::detail {
namespace {

constexpr double no_flow = 1e-9;

// Augments along shortest paths. Demands are at most 2, so few are needed.
class FlowNetwork {
 public:
  explicit FlowNetwork(std::size_t size) : arcs_at_(size), came_by_(size) {}

  std::uint32_t add_arc(std::uint32_t from, std::uint32_t to, double capacity) {
    const auto arc = static_cast<std::uint32_t>(heads_.size());
    arcs_at_[from].push_back(arc);
    arcs_at_[to].push_back(arc + 1);
    heads_.insert(heads_.end(), {to, from});
    capacities_.insert(capacities_.end(), {capacity, 0});
    return arc;
  }

  void reset() { room_ = capacities_; }
  void set_room(std::uint32_t arc, double room) { room_[arc] = room; }
  // Shuts an arc from the source. What it carried is then owed to its head, by way of `refund`.
  void shut(std::uint32_t arc, std::uint32_t refund) {
    room_[refund] += room_[arc ^ 1U];
    room_[arc] = room_[arc ^ 1U] = 0;
  }

  // Whether so much gets through. If not, is_reached() gives the near side of a least cut.
  bool carries(std::uint32_t source, std::uint32_t sink, double demand) {
    while (demand > no_flow && search(source, sink)) {
      double flow = demand;
      for (std::uint32_t at = sink; at != source; at = heads_[came_by_[at] ^ 1U])
        flow = std::min(flow, room_[came_by_[at]]);
      for (std::uint32_t at = sink; at != source; at = heads_[came_by_[at] ^ 1U]) {
        room_[came_by_[at]] -= flow;
        room_[came_by_[at] ^ 1U] += flow;
      }
      demand -= flow;
    }
    return demand <= no_flow;
  }
  [[nodiscard]] bool is_reached(std::uint32_t vertex) const { return came_by_[vertex] != unseen; }

 private:
  static constexpr std::uint32_t unseen = ~0U;

  bool search(std::uint32_t source, std::uint32_t sink) {
    std::fill(came_by_.begin(), came_by_.end(), unseen);
    came_by_[source] = 0;
    open_.assign(1, source);
    for (std::size_t at = 0; at < open_.size(); ++at) {
      for (const std::uint32_t arc : arcs_at_[open_[at]]) {
        if (room_[arc] <= no_flow || is_reached(heads_[arc])) continue;
        came_by_[heads_[arc]] = arc;
        if (heads_[arc] == sink) return true;
        open_.push_back(heads_[arc]);
      }
    }
    return false;
  }

  Lists arcs_at_;
  std::vector<std::uint32_t> heads_, came_by_, open_;  // an arc's reverse is its number ^ 1
  std::vector<double> capacities_, room_;
};

// Flows run among the nodes with a value, each of which is an arc from its way in to its way out.
class SeparatorSearch {
 public:
  using Node = Choices::Node;

  struct End {
    Choices::Nodes nodes;
    std::optional<std::uint32_t> column;  // of whether it is present; or else it always is
    std::size_t sure = 1;                 // so many of its nodes are then chosen
    std::uint32_t step = 0;
  };

  SeparatorSearch(const Choices& choices, const ColumnPlan& plan, std::span<const double> values,
                  double tolerance)
      : choices_(choices),
        plan_(plan),
        values_(values),
        tolerance_(tolerance),
        paths_(choices.problem().rule.survive ? 2 : 1),
        index_(choices.size(), absent),
        support_(support()),
        source_(2 * static_cast<std::uint32_t>(support_.size())),
        network_(source_ + 2) {
    for (std::uint32_t i = 0; i < support_.size(); ++i) {
      arcs_.push_back({network_.add_arc(2 * i, 2 * i + 1, values[support_[i]]),
                       network_.add_arc(source_, 2 * i, 0),
                       network_.add_arc(2 * i + 1, source_ + 1, 0),
                       network_.add_arc(2 * i, source_ + 1, 0)});
    }
    for (std::uint32_t i = 0; i < support_.size(); ++i) {
      for (const Node other : choices.links()[support_[i]]) {
        if (index_[other] != absent) network_.add_arc(2 * i + 1, 2 * index_[other], infinity);
      }
    }
    for (std::uint32_t i = 0; i < choices.patches().size(); ++i) {
      End end = {choices.patches()[i].coverers, {}, choices.problem().demand.need};
      if (plan.patches) end.column = *plan.patches + i;
      if (presence(end) > no_flow) ends_.push_back(std::move(end));
    }
    for (const Node node : support_) ends_.push_back({{node}, node});
    order_ends();
  }

  // Between the anchor, or else the roots, and each other end.
  void part_from(const std::optional<End>& anchor, std::size_t turn) {
    const std::size_t enough = rows_.size() + exact_tuning::cuts_an_anchor;
    bool is_warm = false;
    for (std::size_t i = 0; i < ends_.size() && rows_.size() < enough; ++i) {
      const End& end = ends_[(i + turn * exact_tuning::cuts_an_anchor) % ends_.size()];
      if (anchor && demand(end, *anchor) <= 0) continue;
      // The last end's flow serves the next (Hao and Orlin, 1994), unless it had wider arcs.
      if (!is_warm) aim_at(anchor);
      is_warm = end.sure >= paths_;
      if (!anchor) part_from_roots(end);
      if (anchor && part(end, *anchor)) {
        aim_at(end);
        part(*anchor, end);
        is_warm = false;
      }
      for (const Node node : end.nodes) {
        if (index_[node] != absent)
          network_.shut(arcs_[index_[node]].from_source, arcs_[index_[node]].past);
      }
    }
  }

  // The nodes with the largest values, as many as there must be paths.
  [[nodiscard]] std::vector<Node> surest() const {
    std::vector<Node> nodes = support_;
    std::stable_sort(nodes.begin(), nodes.end(),
                     [&](Node a, Node b) { return values_[a] > values_[b]; });
    nodes.resize(std::min<std::size_t>(nodes.size(), paths_));
    return nodes;
  }

  [[nodiscard]] std::vector<Inequality>& rows() { return rows_; }

 private:
  static constexpr std::uint32_t absent = ~0U;
  enum class Side : char { far, near, cut, beyond, needed };
  struct Arcs {
    std::uint32_t through, from_source, to_sink, past;
  };

  std::vector<Node> support() {
    std::vector<Node> nodes;
    for (Node node = 0; node < choices_.size(); ++node) {
      if (values_[node] <= no_flow) continue;
      index_[node] = static_cast<std::uint32_t>(nodes.size());
      nodes.push_back(node);
    }
    return nodes;
  }

  // Along a walk through the support, so that each is near the last.
  void order_ends() {
    std::vector<std::uint32_t> step(choices_.size(), absent);
    std::uint32_t steps = 0;
    for (std::vector<Node> open = support_; !open.empty();) {
      const Node node = open.back();
      open.pop_back();
      if (step[node] != absent) continue;
      step[node] = steps++;
      for (const Node other : choices_.links()[node]) {
        if (index_[other] != absent && step[other] == absent) open.push_back(other);
      }
    }
    for (End& end : ends_) {
      const auto best = std::max_element(end.nodes.begin(), end.nodes.end(),
                                         [&](Node a, Node b) { return values_[a] < values_[b]; });
      if (best != end.nodes.end()) end.step = step[*best];
    }
    std::stable_sort(ends_.begin(), ends_.end(),
                     [](const End& a, const End& b) { return a.step < b.step; });
  }

  [[nodiscard]] double presence(const End& end) const {
    return end.column ? values_[*end.column] : 1;
  }

  [[nodiscard]] double factor(Node node, const End& end) const {
    return end.sure < paths_ && std::binary_search(end.nodes.begin(), end.nodes.end(), node)
               ? paths_
               : 1;
  }

  void attach(const End& end, std::uint32_t Arcs::*arc) {
    for (const Node node : end.nodes) {
      if (index_[node] == absent) continue;
      network_.set_room(arcs_[index_[node]].*arc, infinity);
      if (end.sure < paths_) network_.set_room(arcs_[index_[node]].through, paths_ * values_[node]);
    }
  }

  // After a flow that fell short: the nodes that it got through, and all that border on those.
  [[nodiscard]] std::vector<Side> sides_about(const End& from) const {
    std::vector<Side> sides(choices_.size(), Side::far);
    for (const Node node : from.nodes) sides[node] = Side::cut;
    for (std::uint32_t i = 0; i < support_.size(); ++i) {
      if (!network_.is_reached(2 * i + 1)) continue;
      sides[support_[i]] = Side::near;
      for (const Node other : choices_.links()[support_[i]]) {
        if (sides[other] == Side::far) sides[other] = Side::cut;
      }
    }
    return sides;
  }

  void add_row(std::map<std::uint32_t, double> factors, std::initializer_list<const End*> ends) {
    Inequality row = {{}, static_cast<double>(paths_)};
    for (const End* end : ends) {
      if (!end->column) continue;
      factors[*end->column] -= paths_;
      row.least -= paths_;
    }
    for (const auto& [column, value] : factors) {
      if (value != 0) row.terms.push_back({column, value});
    }
    rows_.push_back(std::move(row));
  }

  void aim_at(const std::optional<End>& end) {
    network_.reset();
    if (end) return attach(*end, &Arcs::to_sink);
    for (std::uint32_t i = 0; i < support_.size(); ++i) {
      const double root = values_[plan_.roots.value() + support_[i]];
      network_.set_room(arcs_[i].to_sink, root);
      network_.set_room(arcs_[i].past, (paths_ - 1) * root);
    }
  }

  [[nodiscard]] double demand(const End& from, const End& to) const {
    if (from.column && from.column == to.column) return 0;
    return paths_ * (presence(from) + presence(to) - 1) - tolerance_;
  }

  bool part(const End& from, const End& to) {
    attach(from, &Arcs::from_source);
    if (network_.carries(source_, source_ + 1, demand(from, to))) return false;
    // Of the cut, only what can be got to from the other end is needed.
    std::vector<Side> sides = sides_about(from);
    std::map<std::uint32_t, double> factors;
    std::vector<Node> open;
    const auto visit = [&](Node node) {
      if (sides[node] == Side::cut) {
        sides[node] = Side::needed;
        factors[node] = std::max(factor(node, from), factor(node, to));
      } else if (sides[node] == Side::far) {
        sides[node] = Side::beyond;
        open.push_back(node);
      }
    };
    std::for_each(to.nodes.begin(), to.nodes.end(), visit);
    // NOLINTNEXTLINE(modernize-loop-convert): visit() appends to it
    for (std::size_t at = 0; at < open.size(); ++at) {
      for (const Node other : choices_.links()[open[at]]) visit(other);
    }
    add_row(std::move(factors), {&from, &to});
    return true;
  }

  void part_from_roots(const End& from) {
    const std::uint32_t roots = plan_.roots.value();
    attach(from, &Arcs::from_source);
    if (network_.carries(source_, source_ + 1, paths_ * presence(from) - tolerance_)) return;
    const std::vector<Side> sides = sides_about(from);
    std::map<std::uint32_t, double> factors;
    for (Node node = 0; node < choices_.size(); ++node) {
      if (sides[node] == Side::cut) factors[node] = factor(node, from);
      if (sides[node] != Side::far)
        factors[roots + node] = sides[node] == Side::near ? paths_ : paths_ - 1;
    }
    add_row(std::move(factors), {&from});
  }

  const Choices& choices_;
  const ColumnPlan& plan_;
  std::span<const double> values_;
  double tolerance_;
  std::uint32_t paths_;               // d
  std::vector<std::uint32_t> index_;  // of each node in the support
  std::vector<Node> support_;
  std::uint32_t source_;  // the sink is next
  FlowNetwork network_;
  std::vector<Arcs> arcs_;
  std::vector<End> ends_;
  std::vector<Inequality> rows_;
};

}  // namespace

std::vector<Inequality> broken_separators(const Choices& choices, const ColumnPlan& plan,
                                          std::span<const double> values, bool is_whole,
                                          std::size_t turn) {
  using End = SeparatorSearch::End;
  using namespace exact_tuning;
  const NetworkRule& rule = choices.problem().rule;
  SeparatorSearch search(choices, plan, values, is_whole ? 0.01 : least_shortfall);
  if (plan.roots) search.part_from(std::nullopt, turn);
  if (rule.rooted) search.part_from(End{choices.gateways(), {}, rule.gateways}, turn);
  // A lone gateway may fail too, and the rest must then hang together without it.
  if (rule.networks > 1 || (rule.rooted && (!rule.survive || rule.gateways > 1)))
    return std::move(search.rows());
  const std::vector<Choices::Patch>& patches = choices.patches();
  for (std::size_t i = 0; !plan.patches && i < std::min(anchors_a_round, patches.size()); ++i) {
    const Choices::Patch& patch = patches[(turn * anchors_a_round + i) % patches.size()];
    search.part_from(End{patch.coverers, {}, choices.problem().demand.need}, turn);
  }
  for (const Choices::Node node : search.surest()) {
    if (search.rows().empty()) search.part_from(End{{node}, node}, turn);
  }
  return std::move(search.rows());
}

}  // namespace cdcp::detail
