#include "fuzzing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/oracle.hpp"
#include "records.hpp"
#include "support/request.hpp"
#include "support/shapes.hpp"
#include "worker.hpp"

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;
using generators::Random;
using namespace std::string_view_literals;

enum Decoder { convex_shapes, drawings, footholds, decoder_count };

// Compiled in, so that a user's fuzz target needs no files.
constexpr std::string_view committed_corpus[] = {
#include "corpus.inc"
};

constexpr std::size_t longest_input = 4096;

Decoder decoder_of(std::string_view input) {
  return static_cast<Decoder>(fuzz::Bytes(input).layout() % decoder_count);
}

// Outside solvers are promised coordinates whose squares neither overflow nor vanish. Scaling by a
// power of two keeps every tie and near miss.
Parts at_fair_scale(Parts region) {
  double largest = 0;
  for (const Point p : generators::vertices(region))
    largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
  if (largest == 0 || (largest >= 1e-9 && largest <= 1e18)) return region;
  const int power = -std::ilogb(largest);
  return generators::mapped(std::move(region), [&](Point p) {
    return Point{std::ldexp(p.x, power), std::ldexp(p.y, power)};
  });
}

Parts hull_of(const Parts& region) { return Region::hull_of(generators::vertices(region)).parts(); }

// Records are 3 bytes long, after a header of 16.
void change(std::string& input, const std::string& other, Random& random) {
  const auto any_byte = [&] {
    return static_cast<char>(random.below(random.chance(0.5) ? 256 : 16));
  };
  if (input.empty()) input = {any_byte()};
  const std::size_t at = random.below(input.size());
  switch (random.below(7)) {
    case 0:
      input[at] = any_byte();
      break;
    case 1:
      input[at % 16] = any_byte();
      break;
    case 2:  // squeezes, turns, scales or moves the whole
      input[(9 + random.below(7)) % input.size()] = static_cast<char>(random.below(256));
      break;
    case 3:
      input[at] = static_cast<char>(input[at] + random.below(7) - 3);
      break;
    case 4:
      input.insert(at + 1, {any_byte(), any_byte(), any_byte()});
      break;
    case 5:
      input.erase(at + 1, 3 * random.log_count(1, 16));
      break;
    default:
      if (at < other.size()) input = input.substr(0, at) + other.substr(at);
  }
  input.resize(std::min(input.size(), longest_input));
}

}  // namespace

std::optional<Case> decode_case(std::string_view input, Scope scope) {
  fuzz::Bytes bytes(input);
  Case found{.region = {}, .family = "fuzzed"};
  if (decoder_of(input) == footholds) {
    const fuzz::Foothold foothold = fuzz::decode_foothold(bytes);
    found.region = hull_of({{foothold.points}});
    found.k = foothold.k;
  } else {
    const fuzz::Request request = fuzz::decode_request(bytes);
    found.k = request.k;
    found.link_ratio = request.options.link_ratio;
    found.seed = request.options.seed;
    const fuzz::Canvas canvas(bytes);
    if (decoder_of(input) == drawings) {
      found.region = at_fair_scale(canvas.place(fuzz::decode_drawing(bytes, canvas)));
      if (!scope.non_convex) found.region = hull_of(found.region);
    } else {
      found.region = hull_of(at_fair_scale({{fuzz::decode_points(bytes, canvas, 300)}}));
      Parts rough{{fuzz::decode_roughened(bytes, found.region[0].outer)}};
      if (oracle::is_convex(rough)) found.region = std::move(rough);
    }
  }
  found.k = 1 + (found.k - 1) % scope.max_k;
  found.link_ratio = scope.link_ratio.value_or(found.link_ratio);
  if (!is_fair(found)) return std::nullopt;
  if (scope.fewest) found.radius = reachable_radius(found);
  return found;
}

Mutator::Mutator(Scope scope) : pool_(std::begin(committed_corpus), std::end(committed_corpus)) {
  if (scope.sited == true || scope.crs == Crs::lonlat)
    throw std::invalid_argument("fuzzed cases are planar and have no siting");
}

void Mutator::add(std::string input) { pool_.push_back(std::move(input)); }

std::string Mutator::next(Random& random) {
  if (has_unseen()) return pool_[seen_++];
  std::string input =
      random.chance(0.4) ? climber_.suggest(static_cast<unsigned>(random.bits())) : "";
  if (!input.empty()) return input;
  input = random.pick(recent_.empty() || random.chance(0.5) ? pool_ : recent_);
  do {
    change(input, random.pick(pool_), random);
  } while (random.chance(0.6));
  return input;
}

void Mutator::keep(std::string_view input, Random& random) {
  constexpr std::size_t most_recent = 256;
  if (recent_.size() < most_recent) {
    recent_.emplace_back(input);
  } else {
    recent_[random.below(most_recent)] = input;
  }
}

void Mutator::note(std::string_view input, std::size_t k, double ratio) {
  if (decoder_of(input) == footholds) climber_.note(input, k, ratio);
}

Campaign run_fuzzing(const Subject& subject, const Plan& plan, const fs::path& corpus) {
  Mutator mutator(subject.scope);
  fs::create_directories(corpus);
  std::vector<fs::path> files(fs::directory_iterator(corpus), {});
  std::sort(files.begin(), files.end());
  for (const fs::path& file : files) {
    if (fs::is_regular_file(file)) mutator.add(read_file(file));
  }

  // Short rounds let the climber step often, and long ones keep many jobs busy.
  constexpr std::size_t longest_round = 1024;
  const std::size_t round_size = std::min<std::size_t>(24 + 8 * plan.jobs, longest_round);
  const auto ratios = make_shared_with_workers<std::array<double, longest_round>>();
  std::vector<std::pair<std::string, Case>> round;
  const auto learn = [&] {
    for (std::size_t i = 0; i < round.size(); ++i) {
      if ((*ratios)[i] > 0) mutator.note(round[i].first, round[i].second.k, (*ratios)[i]);
    }
    ratios->fill(0);
    round.clear();
  };
  Random random(plan.seed);
  const auto next_round = [&] {
    learn();
    while (round.size() < round_size) {
      std::string input = mutator.next(random);
      std::optional<Case> found = decode_case(input, subject.scope);
      if (!found) continue;
      mutator.keep(input, random);
      round.emplace_back(std::move(input), std::move(*found));
    }
    return round.size();
  };
  Campaign run = run_campaign(subject, plan,
                              {next_round, [&](std::size_t i) { return round.at(i).second; },
                               [&](std::size_t i, double ratio) { ratios->at(i) = ratio; }});
  // Until every file has been tried, the summits may be lower than those that were kept.
  if (mutator.has_unseen() ||
      run.tally.cases < 2 * round_size + files.size() + std::size(committed_corpus))
    return run;
  learn();
  int number = 0;
  for (const fuzz::Climber::Summit& summit : mutator.climber().summits()) {
    ++number;
    if (!summit.input.empty()) write_file(corpus / fmt::format("summit-{}", number), summit.input);
  }
  return run;
}

}  // namespace cdcp::props
