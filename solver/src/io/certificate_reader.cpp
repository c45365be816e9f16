// The member "certificate" of our answers in JSON. docs/certificates.md describes it.
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// A value of the certificate, which fails with its name unless it is what it is taken for.
class Member {
 public:
  struct Malformed {
    std::string cause;
  };

  Member(const nlohmann::json& value, std::string_view name) : value_(value), name_(name) {}

  [[nodiscard]] bool has(const char* key) const {
    expect(value_.is_object(), "an object");
    return value_.contains(key) && !value_.at(key).is_null();
  }
  Member operator[](const char* key) const {
    if (!has(key)) throw Malformed{fmt::format("{} has no {}", name_, key)};
    return {value_.at(key), key};
  }
  [[nodiscard]] bool is(std::string_view word) const {
    return value_.is_string() && text() == word;
  }

  [[nodiscard]] std::string text() const {
    expect(value_.is_string() && !value_.get_ref<const std::string&>().empty(), "a word");
    return printable(value_.get_ref<const std::string&>().substr(0, 100));
  }
  [[nodiscard]] double number() const {
    expect(value_.is_number(), "numbers");
    return value_.get<double>();
  }
  [[nodiscard]] std::uint32_t whole() const {
    const double value = number();
    expect(value >= 0 && value <= std::numeric_limits<std::uint32_t>::max() &&
               value == std::floor(value),
           "whole numbers from 0 to 4294967295");
    return static_cast<std::uint32_t>(value);
  }
  [[nodiscard]] Point place(std::size_t length = 2) const {
    expect(value_.is_array() && value_.size() == length, length == 2 ? "[x, y]" : "[x, y, weight]");
    return {item(0).number(), item(1).number()};
  }
  [[nodiscard]] Member item(std::size_t index) const { return {value_.at(index), name_}; }

  // Over the list under that key, if there is one.
  template <class Visit>
  void for_each(const char* key, Visit visit) const {
    if (!has(key)) return;
    const Member list = (*this)[key];
    list.expect(list.value_.is_array(), "a list");
    for (const nlohmann::json& element : list.value_) visit(Member(element, key));
  }

  void expect(bool holds, std::string_view what) const {
    if (!holds) throw Malformed{fmt::format("{} must hold {}", name_, what)};
  }

 private:
  const nlohmann::json& value_;
  std::string_view name_;
};

void read_argument(const Member& given, std::string& kind, Certificate& certificate) {
  kind = given["kind"].text();
  if (given.has("radius")) certificate.radius = given["radius"].number();
  if (given.has("widening")) certificate.widening = given["widening"].number();
  if (given.has("unit")) certificate.unit = given["unit"].whole();
  if (given.has("root") || given.has("cells"))
    certificate.layering = {given["root"].place(), given["cells"].whole()};
  given.for_each("witnesses", [&](const Member& witness) {
    const Point place = witness.place(3);
    certificate.witnesses.push_back({place, witness.item(2).whole()});
  });
  given.for_each("separators", [&](const Member& row) {
    Separator& separator = certificate.separators.emplace_back();
    row.for_each("sites", [&](const Member& site) { separator.sites.push_back(site.place()); });
    if (row.has("from")) separator.from = row["from"].place();
    separator.to = row["to"].place();
    separator.weight = row["weight"].whole();
  });
  given.for_each("multipliers", [&](const Member& multiplier) {
    certificate.multipliers.push_back(multiplier.whole());
  });
}

void read_members(const Member& given, Cover& proofs) {
  const std::string digest = given["problem"].text();
  const char* const end = digest.data() + digest.size();
  given["problem"].expect(
      digest.size() == 16 && std::from_chars(digest.data(), end, proofs.problem, 16).ptr == end,
      "16 hex digits");
  proofs.budget = given["budget"].whole();
  if (given.has("networks")) {
    const Member networks = given["networks"];
    proofs.siting.networks = networks.is("any") ? any_networks : networks.whole();
  }
  if (given.has("lower_bound"))
    read_argument(given["lower_bound"], proofs.bound, proofs.certificate);
  if (given.has("min_disks")) {
    read_argument(given["min_disks"], proofs.count_bound, proofs.count_certificate);
    proofs.count_radius = given["min_disks"]["for_radius"].number();
  }
  if (given.has("share_bound"))
    read_argument(given["share_bound"], proofs.share_argument, proofs.share_certificate);
}

}  // namespace

void read_certificate(std::string_view object, Contents& contents, Cover& proofs) {
  // What the tree of it takes, and what is made of that.
  std::size_t size = 2 * object.size();
  for (const char c : object)
    size += c == ',' ? 40 : c == '[' ? 80 : c == '{' || c == ':' ? 160 : 0;
  contents.charge(size);
  const auto tree = nlohmann::json::parse(object, nullptr, false, /*ignore_comments=*/true);
  try {
    read_members({tree, "it"}, proofs);
  } catch (const Member::Malformed& fault) {
    contents.fail(object.data(), "this answer's certificate is malformed: " + fault.cause);
  }
}

}  // namespace cdcp::io
