#include "methods/anneal/annealer.hpp"

#include <algorithm>
#include <cmath>

#include <utility>
#include "methods/anneal/tuning.hpp"

namespace cdcp::detail {

Annealer::Annealer(const Incidence& model, bool is_whole, Random random)
    : model_(model), guard_(model), is_whole_(is_whole), random_(random) {
  // A place that is short of its backup earns a little, so that pairs can form.
  const std::uint32_t need = model.problem().demand.need;
  for (std::uint32_t times = 0; times < need; ++times)
    credit_[times] = is_whole ? 1 : times + 1 < need ? 0.15 : 1 - 0.15 * times;
  see_new_witnesses();
}

void Annealer::see_new_witnesses() {
  for (auto w = static_cast<std::uint32_t>(times_.size()); w < model_.weights().size(); ++w) {
    const std::span<const Node> coverers = model_.coverers(w);
    times_.push_back(static_cast<std::uint32_t>(std::count_if(
        coverers.begin(), coverers.end(), [&](Node node) { return guard_.is_in_use(node); })));
    score_.push_back(is_whole_ && w > 0 ? all_scores_ / w : model_.weights()[w]);
    all_scores_ += score_[w];
    all_weights_ += model_.weights()[w];
    place_in_short_.push_back(Incidence::none);
    list(w);
    work_ += static_cast<double>(coverers.size());
  }
}

void Annealer::start_from(std::span<const Node> chosen) {
  guard_.reset(std::vector<Node>(chosen.begin(), chosen.end()));
  std::fill(times_.begin(), times_.end(), 0);
  for (const Node node : guard_.graph().nodes()) {
    if (guard_.is_in_use(node)) put(node);
  }
  short_.clear();
  lacking_ = 0;
  std::fill(place_in_short_.begin(), place_in_short_.end(), Incidence::none);
  for (std::uint32_t w = 0; w < times_.size(); ++w) list(w);
  work_ += 3 * static_cast<double>(times_.size());
}

double Annealer::gain_of(Node node) {
  double sum = 0;
  for (const std::uint32_t w : model_.covered_by(node)) sum += worth(w, times_[w]);
  work_ += static_cast<double>(model_.covered_by(node).size() + 20);
  return sum;
}

double Annealer::loss_of(Node node) {
  double sum = 0;
  for (const std::uint32_t w : model_.covered_by(node)) sum += worth(w, times_[w] - 1);
  work_ += static_cast<double>(model_.covered_by(node).size() + 20);
  return sum;
}

double Annealer::put(Node node) {
  double sum = 0;
  for (const std::uint32_t w : model_.covered_by(node)) sum += worth(w, times_[w]++);
  work_ += static_cast<double>(model_.covered_by(node).size() + 20);
  return sum;
}

double Annealer::lift(Node node) {
  double sum = 0;
  for (const std::uint32_t w : model_.covered_by(node)) sum += worth(w, --times_[w]);
  work_ += static_cast<double>(model_.covered_by(node).size() + 20);
  return sum;
}

void Annealer::list(std::uint32_t witness) {
  const bool is_short = times_[witness] < model_.problem().demand.need;
  std::uint32_t& place = place_in_short_[witness];
  if (is_short == (place != Incidence::none)) return;
  lacking_ += (is_short ? 1 : -1) * model_.weights()[witness];
  if (is_short) {
    place = static_cast<std::uint32_t>(short_.size());
    short_.push_back(witness);
    return;
  }
  short_[place] = short_.back();
  place_in_short_[short_.back()] = place;
  short_.pop_back();
  place = Incidence::none;
}

// The guard has passed the change, and both nodes are counted as it would leave them. It stands
// unless the fixed sites that flip with it lose more than `spare`.
bool Annealer::change(Node leaving, Node coming, double spare) {
  for (const Node node : guard_.flips()) spare += guard_.is_in_use(node) ? -lift(node) : put(node);
  if (spare < 0) {
    for (const Node node : guard_.flips()) guard_.is_in_use(node) ? put(node) : lift(node);
    guard_.cancel();
    return false;
  }
  guard_.commit();
  const auto relist = [&](Node node) {
    if (node == Incidence::none) return;
    for (const std::uint32_t w : model_.covered_by(node)) list(w);
    work_ += 2 * static_cast<double>(model_.covered_by(node).size());
  };
  std::for_each(guard_.flips().begin(), guard_.flips().end(), relist);
  relist(leaving);
  relist(coming);
  return true;
}

// What a change of the score by `delta` has to spare, by Metropolis's rule.
double Annealer::threshold(double delta, double temperature) {
  return delta < -16 * temperature ? delta : delta - temperature * std::log(1 - random_.uniform());
}

// The nearest of a few, so that small steps are tried as often as large ones.
Annealer::Node Annealer::candidate_near(Node node) {
  const std::span<const std::uint32_t> witnesses = model_.covered_by(node);
  const bool by_links = model_.links_matter() && (witnesses.empty() || random_.chance(0.2));
  if (!by_links && witnesses.empty()) return Incidence::none;
  const std::span<const Node> list = by_links ? model_.members(any_of(model_.cells_around(node)))
                                              : model_.coverers(any_of(witnesses));
  Node best = Incidence::none;
  double nearest = infinity;
  const std::size_t draws = std::min(list.size() / 3 + 1, std::size_t{1} << random_.below(5));
  for (std::size_t i = 0; i < draws; ++i) {
    const Node other = any_of(list);
    const double distance = norm2(model_.place(other) - model_.place(node));
    if (distance >= nearest || guard_.graph().has(other)) continue;
    best = other;
    nearest = distance;
  }
  work_ += 20 + 6 * static_cast<double>(draws);
  return best;
}

Annealer::Node Annealer::candidate_for_gap() {
  if (short_.empty()) return Incidence::none;
  std::uint32_t w = any_of(short_);
  if (const std::uint32_t rival = any_of(short_); score_[rival] > score_[w]) w = rival;
  const Node node = any_of(model_.coverers(w));
  if (!guard_.graph().has(node)) return node;
  return guard_.is_in_use(node) ? Incidence::none : candidate_near(node);
}

Annealer::Node Annealer::center_near(Node node) {
  const std::span<const std::uint32_t> witnesses = model_.covered_by(node);
  if (witnesses.empty()) return any_of(chosen());
  const std::span<const Node> list = model_.coverers(any_of(witnesses));
  const std::size_t first = random_.below(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Node other = list[first + i - (first + i < list.size() ? 0 : list.size())];
    ++work_;
    if (other >= model_.fixed() && guard_.is_in_use(other)) return other;
  }
  return any_of(chosen());
}

// One center tries a few places near its own.
void Annealer::shift(double temperature) {
  const Node gap = is_whole_ && random_.chance(0.5) ? candidate_for_gap() : Incidence::none;
  const Node leaving = gap == Incidence::none ? any_of(chosen()) : center_near(gap);
  const double loss = lift(leaving);
  for (int i = 0; i < anneal_tuning::tries; ++i) {
    const Node coming = i == 0 && gap != Incidence::none ? gap : candidate_near(leaving);
    if (coming == Incidence::none) continue;
    const double spare = threshold(gain_of(coming) - loss, temperature);
    if ((spare < 0 && !(i == 1 && guard_.wakes(coming))) || !guard_.propose(leaving, coming))
      continue;
    put(coming);
    if (change(leaving, coming, spare)) return;
    lift(coming);
  }
  put(leaving);
}

// One candidate tries to take the place of a few centers, near and far.
void Annealer::exchange(double temperature) {
  const Node coming = random_.chance(model_.links_matter() ? 0.7 : 1)
                          ? candidate_for_gap()
                          : candidate_near(any_of(guard_.graph().nodes()));
  if (coming == Incidence::none) return;
  if (model_.links_matter() && model_.rule().networks == 1 && chosen().size() > 1) {
    bool is_linked = false;
    guard_.graph().for_each_link_of(coming, [&](Node /*other*/) { is_linked = true; });
    work_ += 50;
    if (!is_linked) return;
  }
  const bool wakes = guard_.wakes(coming);
  const double gain = put(coming);
  for (int i = 0; i < anneal_tuning::tries; ++i) {
    const Node leaving = i % 2 == 0 ? center_near(coming) : any_of(chosen());
    const double spare = threshold(gain - loss_of(leaving), temperature);
    if ((spare < 0 && !(wakes && i < 2)) || !guard_.propose(leaving, coming)) continue;
    lift(leaving);
    if (change(leaving, coming, spare)) return;
    put(leaving);
  }
  lift(coming);
}

void Annealer::add_one() {
  const std::span<const Node> nodes = guard_.graph().nodes();
  const Node coming =
      nodes.empty() || random_.chance(0.8) ? candidate_for_gap() : candidate_near(any_of(nodes));
  if (coming == Incidence::none || !guard_.propose(Incidence::none, coming)) return;
  if (!change(Incidence::none, coming, put(coming))) lift(coming);
}

// The least useful of a few that the network can do without.
void Annealer::take_one() {
  std::vector<std::pair<double, Node>> losses;
  for (std::size_t i = 0; i < std::min<std::size_t>(2 * chosen().size(), 64); ++i) {
    const Node node = any_of(chosen());
    losses.emplace_back(loss_of(node), node);
  }
  std::sort(losses.begin(), losses.end());
  for (const auto& [loss, node] : losses) {
    if (!guard_.propose(node, Incidence::none)) continue;
    lift(node);
    change(node, Incidence::none, infinity);
    return;
  }
}

void Annealer::step(std::size_t count, double heat) {
  work_ += 40;
  ++steps_;
  if (chosen().size() > count && steps_ % 16 == 0) return take_one();
  if (chosen().size() < count && (chosen().empty() || steps_ % 2 == 0)) return add_one();
  if (chosen().empty()) return;
  double temperature = heat * std::max(all_weights_ - lacking_, all_weights_ * 1e-6) /
                       static_cast<double>(guard_.graph().nodes().size());
  if (is_whole_) {
    const double mean = all_scores_ / static_cast<double>(std::max<std::size_t>(score_.size(), 1));
    temperature = anneal_tuning::whole_heat * mean;
    if (!short_.empty()) {
      const double rise = mean * anneal_tuning::score_rise;
      score_[any_of(short_)] += rise;
      all_scores_ += rise;
    }
    if (mean > 1e100) {
      for (double& score : score_) score /= mean;
      all_scores_ /= mean;
      return;
    }
  }
  random_.chance(0.5) ? shift(temperature) : exchange(temperature);
}

std::vector<Annealer::Node> Annealer::by_loss() {
  std::vector<std::pair<double, Node>> losses;
  for (const Node node : chosen()) losses.emplace_back(loss_of(node), node);
  std::sort(losses.begin(), losses.end());
  std::vector<Node> nodes;
  nodes.reserve(losses.size());
  for (const auto& [loss, node] : losses) nodes.push_back(node);
  return nodes;
}

void Annealer::prune(double allowed) {
  const std::uint32_t need = model_.problem().demand.need;
  for (std::size_t before = 0; std::exchange(before, chosen().size()) != chosen().size();) {
    for (const Node node : by_loss()) {
      double lost = 0;
      for (const std::uint32_t w : model_.covered_by(node))
        lost += times_[w] == need ? model_.weights()[w] : 0;
      if ((lost > 0 && lacking() + lost > allowed) || !guard_.propose(node, Incidence::none))
        continue;
      lift(node);
      if (!change(node, Incidence::none, 0)) put(node);
    }
  }
}

void Annealer::cut_down_to(std::size_t count) {
  for (std::size_t stuck = 0; chosen().size() > count;) {
    const std::size_t before = chosen().size();
    take_one();
    stuck = chosen().size() < before ? 0 : stuck + 1;
    if (stuck < 3) continue;
    std::vector<Node> rest = by_loss();
    rest.erase(rest.begin());
    start_from(rest);
  }
}

}  // namespace cdcp::detail
