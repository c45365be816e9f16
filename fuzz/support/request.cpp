#include "support/request.hpp"

#include "support/target.hpp"

namespace cdcp::fuzz {

std::size_t decode_disk_count(Bytes& bytes) {
  const auto code = static_cast<std::size_t>(bytes.byte());
  if (code < 200) return 1 + code % 20;
  if (code < 248) return 21 + code - 200;
  return std::array<std::size_t, 8>{80, 100, 128, 160, 200, 400, 1000, 3200}[code - 248];
}

double decode_link_ratio(Bytes& bytes) {
  const int code = bytes.byte();
  if (code < 128) return 1;
  if (code < 240) return (code - 126) / 20.0;
  // The limits, and both sides of the ratios at which the layouts and the bounds change form.
  return std::array{0.1,
                    1000.0,
                    0.9999999999999999,
                    1.0000000000000002,
                    1.7320508075688772,
                    1.7320508075688774,
                    1.9999999999999998,
                    2.0}[code % 8];
}

Request decode_request(Bytes& bytes) {
  Request request;
  request.k = decode_disk_count(bytes);
  request.skipped = bytes.byte();
  request.options.link_ratio = decode_link_ratio(bytes);
  request.options.seed = static_cast<std::uint64_t>(bytes.byte());
  const int effort = bytes.byte();
  request.options.effort = effort < 252 ? std::array{1e-4, 1e-9, 3e-4, 1e-3}[effort % 4] : 0.02;

  const int extra = bytes.byte() % 16;
  const int amount = bytes.byte();
  request.options.threads = extra == 8 ? 2 + amount % 3 : 1;
  request.reports_progress = extra >= 8;
  if (extra == 9 || extra == 10) request.polls_before_stop = amount;
  // Only limits that pass at once or never, so that an input always does the same.
  if (extra == 11)
    request.options.time_limit = std::chrono::duration<double>(amount % 2 == 0 ? 1e-300 : 1e300);
  if (extra == 12) request.misuse = amount;

  const int fewest = bytes.byte();
  if (fewest >= 192) request.radius_factor = (fewest - 168) / 32.0;
  return request;
}

std::string to_text(const Request& request) {
  const Options& options = request.options;
  std::string text = "-k " + std::to_string(request.k) + " --link-ratio " +
                     to_text(options.link_ratio) + " --seed " + std::to_string(options.seed) +
                     " --effort " + to_text(options.effort) + " --threads " +
                     std::to_string(options.threads);
  if (options.time_limit) text += " --time-limit " + to_text(options.time_limit->count());
  if (request.polls_before_stop) {
    text += " (stopped after " + std::to_string(*request.polls_before_stop) + " polls)";
  }
  return text;
}

}  // namespace cdcp::fuzz
