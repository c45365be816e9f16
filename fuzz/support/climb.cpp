#include "support/climb.hpp"

#include <algorithm>
#include <bit>
#include <random>

#include "support/request.hpp"

namespace cdcp::fuzz {
namespace {

constexpr std::size_t header = 3;  // the bytes before the points: layout, K and squeeze
constexpr std::size_t most_points = 24;

}  // namespace

Foothold decode_foothold(Bytes& bytes) {
  Foothold foothold{decode_disk_count(bytes), {{0, 0}}};
  const double squeeze = 1.0 / (1 << bytes.byte() % 8);
  // Near the origin and finely spaced, so that rounding adds nothing to the ratio.
  while (!bytes.empty() && foothold.points.size() < most_points) {
    foothold.points.push_back({bytes.word() - 32768.0, (bytes.word() - 32768.0) * squeeze});
  }
  return foothold;
}

void Climber::note(std::string_view input, std::size_t k, double ratio) {
  Summit& summit = summits_[std::min<std::size_t>(std::bit_width(k / 2), summits_.size() - 1)];
  if (ratio >= summit.ratio)
    summit = {ratio, std::string(input.substr(0, header + 4 * most_points))};
}

std::string Climber::suggest(unsigned seed) const {
  std::minstd_rand random(seed);
  std::string input = summits_[random() % summits_.size()].input;
  if (input.size() < header + 2) return "";
  if (random() % 4 == 0) input[1] = static_cast<char>(input[1] + random() % 9 - 4);
  do {
    const std::size_t at = header + 2 * (random() % ((input.size() - header) / 2));
    const unsigned reach = 1U << random() % 15;
    const auto word = static_cast<std::uint8_t>(input[at]) * 256U +
                      static_cast<std::uint8_t>(input[at + 1]) + random() % (2 * reach + 1) - reach;
    input[at] = static_cast<char>(word / 256);
    input[at + 1] = static_cast<char>(word);
  } while (random() % 2 == 0);
  return input;
}

}  // namespace cdcp::fuzz
