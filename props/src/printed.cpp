// An outside solver's answer as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "judge.hpp"

namespace cdcp::props {
namespace {

// `at` is where the parser gave up.
std::string why_not_json(const std::string& text, std::size_t at) {
  const auto quoted = [&](std::size_t from) {
    return '"' +
           printable(text.substr(from, std::min<std::size_t>(text.find('\n', from) - from, 80))) +
           '"';
  };
  const std::size_t first = std::min(text.find_first_not_of(" \t\r\n"), text.size());
  if (first == text.size()) return "the solver printed nothing";
  const std::string advice = "; print only the answer, and send other text to standard error";
  if (text[first] != '{') return "the output is not JSON: it begins " + quoted(first) + advice;
  if (at >= text.size()) return "the output is JSON that is cut short";
  const std::size_t word = text.find_last_of(" \t\r\n:,[]{}", at - 1) + 1;
  if (nlohmann::json::accept(text.substr(0, word)))
    return "the output goes on after the JSON: " + quoted(word) + advice;
  const std::string token = text.substr(word + (text[word] == '-' ? 1 : 0), 3);
  for (const char* special : {"nan", "NaN", "NAN", "inf", "Inf", "INF"}) {
    if (token == special) return "a number is not finite: " + quoted(word);
  }
  return fmt::format("the output is not JSON: see byte {}, at {}", word, quoted(word));
}

std::optional<std::string> read_reply(const std::string& text, Reply& reply) {
  // The parser takes a zero byte for the end.
  if (text.find('\0') != std::string::npos) return "the output holds a zero byte";
  nlohmann::json answer;
  try {
    answer = nlohmann::json::parse(text);
  } catch (const nlohmann::json::parse_error& error) {
    return why_not_json(text, std::max<std::size_t>(error.byte, 2) - 1);
  } catch (const nlohmann::json::out_of_range&) {
    return "a number is not finite: it is too large for a double";
  }
  if (!answer.is_object()) return "the output is not a JSON object";
  if (!answer["radius"].is_number()) return "\"radius\" is missing or is not a number";
  if (!answer["centers"].is_array()) return "\"centers\" is missing or is not a list";
  for (const nlohmann::json& pair : answer["centers"]) {
    if (!pair.is_array() || pair.size() != 2 || !pair[0].is_number() || !pair[1].is_number())
      return fmt::format("center {} is not a list of two numbers", reply.centers.size());
    reply.centers.push_back({pair[0].get<double>(), pair[1].get<double>()});
  }
  reply.radius = answer["radius"];
  if (answer["min_disks"].is_number()) reply.min_disks = answer["min_disks"];
  for (const nlohmann::json& index : answer["unused"]) {
    if (!index.is_number_unsigned() || index > max_sites * 2) {
      reply.unused = {no_gateway};  // which is no site
      break;
    }
    reply.unused.push_back(index);
  }
  return std::nullopt;
}

}  // namespace

Outcome judge_printed(const Case& input, const std::string& text, std::optional<double> bound) {
  Reply reply;
  std::optional<std::string> why = read_reply(text, reply);
  if (!input.siting) reply.unused.clear();  // the key then means nothing, and is ignored
  if (!why && reply.unused == std::vector{no_gateway}) why = "\"unused\" is not a list of indices";
  if (!why) return judge_reply(input, std::move(reply), bound);
  return {
      .faults = {{std::string(output.name), *why, std::nullopt, why->substr(0, why->find(':'))}}};
}

std::string printed(const Reply& reply) {
  std::string text = fmt::format(R"({{"radius": {}, "centers": [)", reply.radius);
  for (const Point& center : reply.centers)
    text +=
        fmt::format("{}[{}, {}]", &center == reply.centers.data() ? "" : ", ", center.x, center.y);
  text += ']';
  if (reply.min_disks > 0) text += fmt::format(R"(, "min_disks": {})", reply.min_disks);
  if (!reply.unused.empty())
    text += fmt::format(R"(, "unused": [{}])", fmt::join(reply.unused, ", "));
  return text + "}\n";
}

}  // namespace cdcp::props
