#include "forgery.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace cdcp::props {
namespace {

using generators::Random;

constexpr std::array argument_names = {"witnesses",  "layers",      "widened area", "area",
                                       "separators", "multipliers", "reach",        "packing",
                                       "branching",  "gateways",    "diameter",     ""};

Certificate& certificate_for(Claim claim, Cover& cover) {
  if (claim == Claim::radius) return cover.certificate;
  return claim == Claim::count ? cover.count_certificate : cover.share_certificate;
}

std::string& name_for(Claim claim, Cover& cover) {
  if (claim == Claim::radius) return cover.bound;
  return claim == Claim::count ? cover.count_bound : cover.share_argument;
}

class Forger {
 public:
  Forger(const Trial& trial, Certificate& certificate, Edit edit)
      : trial_(trial), proof_(certificate), edit_(edit), random_(edit.item * 256U + edit.amount) {}

  // These leave it a certificate of the same kind, with sane numbers.
  static constexpr int mild_kinds = 12;
  static constexpr int kinds = mild_kinds + 8;

  void apply(int kind, std::string& name) {
    if (kind < 4) edit_witness(kind);
    if (kind >= 4 && kind < 9) edit_separator(kind - 4);
    if (kind == 9 && !proof_.multipliers.empty()) item_of(proof_.multipliers) = edit_.amount * 257U;
    if (kind == 10 && proof_.unit > 0) proof_.unit = 1 + proof_.unit / 256 * edit_.amount;
    if (kind == 11) proof_.widening *= std::exp2((edit_.amount - 128) / 64.0);
    if (kind >= mild_kinds) edit_wildly(kind - mild_kinds, name);
  }

 private:
  template <typename Item>
  Item& item_of(std::vector<Item>& items) const {
    return items[edit_.item % items.size()];
  }

  template <typename Item>
  void drop_from(std::vector<Item>& items) const {
    if (!items.empty()) std::swap(item_of(items), items.back());
    if (!items.empty()) items.pop_back();
  }

  // The library takes a place just outside the region for the nearest inside, which the oracle does
  // not. So none is drawn there.
  Point place() {
    const double near = 1e-6 * trial_.cover.radius + trial_.margin(0);
    while (true) {
      const Point drawn = trial_.some_place(random_);
      const double away = trial_.task.distance(trial_.task.region, drawn);
      if (away <= trial_.task.slack(0) / 2 || away > near) return drawn;
    }
  }

  // Among them are those whose sums wrap round.
  [[nodiscard]] std::uint32_t whole_number() const {
    return (edit_.amount % 2 == 0 ? 0x8000'0000U : 0xffff'ffffU) >> (edit_.amount / 2U % 32);
  }

  [[nodiscard]] double wild_number(double sane) const {
    const std::array numbers = {0.0,    -sane, 2 * sane, sane / 2,
                                1e-300, 1e300, HUGE_VAL, std::numeric_limits<double>::quiet_NaN()};
    return numbers[edit_.amount % numbers.size()];
  }

  void edit_witness(int kind) {
    std::vector<Witness>& witnesses = proof_.witnesses;
    if (witnesses.empty()) return;
    if (kind == 0) item_of(witnesses).weight = whole_number();
    if (kind == 1) item_of(witnesses).place = place();
    if (kind == 2) witnesses.push_back({place(), item_of(witnesses).weight});
    if (kind == 3)
      witnesses.insert(witnesses.end(), 1 + edit_.amount % 4, Witness(item_of(witnesses)));
  }

  void edit_separator(int kind) {
    std::vector<Separator>& separators = proof_.separators;
    if (kind == 0 && proof_.unit > 0) {
      const Point to = place();
      separators.push_back({{place()}, place(), to, proof_.unit});
    }
    if (separators.empty()) return;
    Separator& separator = item_of(separators);
    if (kind == 1) drop_from(separator.sites);
    if (kind == 2) separator.weight = whole_number();
    if (kind == 3) separator.to = place();
    if (kind == 4) separator.from = separator.from ? std::nullopt : std::optional(place());
  }

  void edit_wildly(int kind, std::string& name) {
    const double radius = trial_.cover.radius;
    if (kind == 0) name = argument_names[edit_.amount % argument_names.size()];
    if (kind == 1) proof_.radius = wild_number(radius);
    if (kind == 2) proof_.widening = wild_number(radius);
    if (kind == 3)
      proof_.layering = {place(), edit_.item < 200 ? edit_.amount % 16U : whole_number()};
    if (kind == 4) proof_.unit = edit_.item % 4 == 0 ? 0 : whole_number();
    if (kind == 5)
      proof_.witnesses.push_back({{wild_number(place().x), place().y}, whole_number()});
    if (kind == 6)
      proof_.multipliers.assign(trial_.task.region.size() + edit_.item % 3 - 1, whole_number());
    if (kind == 7) proof_ = {.radius = proof_.radius};
  }

  const Trial& trial_;
  Certificate& proof_;
  Edit edit_;
  Random random_;
};

// The certificate's radius grows with the claim, unless an edit says otherwise.
Cover with_radius_bound(Cover cover, double bound) {
  if (cover.lower_bound > 0) cover.certificate.radius *= bound / cover.lower_bound;
  cover.lower_bound = bound;
  cover.radius = std::max(cover.radius, bound);
  return cover;
}

// More centers keep the claim from being refuted by their mere number.
Cover with_min_disks(Cover cover, std::size_t count) {
  cover.min_disks = count;
  cover.centers.resize(std::max(cover.centers.size(), cover.existing + count), cover.centers[0]);
  cover.budget = std::max(cover.budget, count);
  cover.lower_bound = 0;
  cover.certificate = {};
  cover.bound = "area";
  return cover;
}

// `way` is 1 for what the answer reaches, and 0 for what it proves.
std::optional<Cover> claiming(const Trial& trial, Cover cover, Claim claim, double way) {
  if (claim == Claim::count) {
    const std::size_t next = way > 1 ? new_centers(cover) : *cover.min_disks;
    return with_min_disks(cover, next + 1);
  }
  if (claim == Claim::radius) {
    const double reached = cover.radius + trial.margin(cover.radius);
    return with_radius_bound(cover,
                             way > 1 ? way * reached : std::lerp(cover.lower_bound, reached, way));
  }
  const double reached = *cover.analysis.covered_share;
  if (reached < 1e-3) return std::nullopt;
  cover.share_bound =
      way > 1 ? (reached - 1e-9) / way : std::lerp(*cover.share_bound, reached, way);
  cover.analysis.covered_share = 0;
  return cover;
}

}  // namespace

std::optional<Cover> honest_answer(const Trial& trial, Claim claim) {
  if (!trial.is_roomy(trial.cover.radius)) return std::nullopt;
  Options options = trial.options;
  options.method = Method::search;
  options.effort = proving_effort;
  if (claim == Claim::radius) return trial.solve(trial.k, options);
  if (claim == Claim::count) return trial.fewest_disks(1.1 * trial.cover.radius, options);
  const double radius = trial.budget_radius.value_or(0.7 * trial.cover.radius);
  return trial.is_roomy(radius) ? trial.most_covered(radius, options) : std::nullopt;
}

void check_forgery(const Trial& trial, const Cover& honest, Claim claim, double excess,
                   std::span<const Edit> edits) {
  const Trial judge = trial.under(honest.siting);
  const auto accepted = [&](double way, int kinds) -> std::optional<Cover> {
    std::optional<Cover> forged = claiming(trial, honest, claim, way);
    if (!forged) return std::nullopt;
    for (const Edit edit : edits)
      Forger(trial, certificate_for(claim, *forged), edit)
          .apply(edit.kind % kinds, name_for(claim, *forged));
    const bool holds = judge.own->check_proofs(*forged).status == ProofCheck::Status::holds;
    return holds ? forged : std::nullopt;
  };
  if (std::optional<Cover> forged = accepted(1 + excess, Forger::kinds)) {
    throw Violation{fmt::format(
        "check_proofs accepts a false claim by '{}': lower_bound {}, min_disks {}, share_bound {}",
        name_for(claim, *forged), forged->lower_bound, forged->min_disks.value_or(0),
        forged->share_bound.value_or(1))};
  }
  const std::optional<Cover> forged = accepted(std::min(excess, 1.0), Forger::mild_kinds);
  if (!forged) return;
  try {
    if (claim == Claim::share) judge.require_proven_share(*forged);
    if (claim == Claim::count) judge.require_proven_count(*forged, forged->count_radius);
    const double bound = forged->lower_bound;
    if (claim == Claim::radius &&
        bound > judge.lower_bound(trial.k, honest.siting) + trial.margin(bound))
      judge.require_proof(forged->certificate, trial.k, bound);
  } catch (const Violation& violation) {
    throw Violation{"check_proofs accepts a raised claim, but " + violation.message,
                    violation.place};
  }
}

bool forgeries_fail(const Trial& trial, Random& random) {
  if (trial.k > 8) return false;
  const Claim claim = trial.budget_radius  ? Claim::share
                      : random.chance(0.5) ? Claim::radius
                                           : Claim::count;
  const std::optional<Cover> honest = honest_answer(trial, claim);
  if (!honest) return false;
  const auto byte = [&] { return static_cast<std::uint8_t>(random.below(256)); };
  for (std::size_t round = 0; round < 8; ++round) {
    std::vector<Edit> edits(round % 4);
    for (Edit& edit : edits) edit = {byte(), byte(), byte()};
    check_forgery(trial, *honest, claim, random.log_uniform(1e-6, 1), edits);
  }
  return true;
}

}  // namespace cdcp::props
