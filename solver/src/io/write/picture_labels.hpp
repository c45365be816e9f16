// Places words beside the marks of a picture, so that none overprints another or a mark.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "io/write/writers.hpp"

namespace cdcp::io::svg {

class Labeller {
 public:
  // In pixels.
  Labeller(Sink& out, Box map, std::span<const Point> marks);
  // Leaves the words out if there is no room for them. They must be escaped.
  // `hops` follows them in its own colour.
  void label(Point mark, std::string_view words, bool is_bold, std::string_view hops = {});

 private:
  Sink& out_;
  Box map_;
  std::vector<Box> taken_;
};

}  // namespace cdcp::io::svg
