// What the writers say of a layout's analysis, and of the terms that it was found under.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/write/writers.hpp"

namespace cdcp::io {

// A name with a value. A number or a truth is spelt as in JSON, and text is not yet escaped.
struct Datum {
  std::string_view key;
  std::string value;
  bool is_text = false;

  [[nodiscard]] std::string as_json() const;  // as a member, after a comma
};

// Those of the term_keys that are set, so that a reader can take them for its defaults.
std::vector<Datum> terms_of(const Scene& scene);

// What tables and maps list for each center.
class SiteFigures {
 public:
  explicit SiteFigures(const Scene& scene);

  // Of link_length, hops, cut_site, gain, share and load: those that the scene has.
  [[nodiscard]] const std::vector<std::string_view>& columns() const { return columns_; }
  // Under the column of that name. The link is that to parents()[center], and the share is the one
  // that is covered once the center is built.
  [[nodiscard]] std::optional<double> value(std::string_view column, std::size_t center) const;
  // The same under each column, with an empty value for none.
  [[nodiscard]] std::vector<Datum> of(std::size_t center) const;
  [[nodiscard]] const std::vector<std::uint32_t>& parents() const { return parents_; }

 private:
  const Scene& scene_;
  std::vector<std::uint32_t> parents_;
  std::vector<double> shares_;
  std::vector<std::string_view> columns_;
};

double length_of(const Scene& scene, Link link);

// The share that is covered with no new center, and then after each. Empty if there are no gains.
std::vector<double> running_shares(const Analysis& analysis);

// "72.35%". It is rounded down, so that only all is 100%, or else up, as a bound is.
std::string percent(double share, bool rounds_up = false);
// To six significant digits, or else whole.
std::string shown_weight(double weight);
// Whether a picture labels the center with its name, and not with its number.
bool is_drawn_by_name(const Scene& scene, std::size_t center);
// "site 12", as the table or the layout's file calls it, with its name; or only as a picture labels
// it. It is not escaped.
std::string site_title(const Scene& scene, std::size_t center, bool as_drawn = false);
// "losing site 12 cuts off 30 sites", or nothing if no site is a cut site.
std::string worst_loss(const Scene& scene, bool as_drawn = false);
// How far an answer may be from the best.
std::string how_good(const Cover& cover);

}  // namespace cdcp::io
