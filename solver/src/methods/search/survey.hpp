// Cuts windows out of a layout, so far apart that each can be changed with no regard to the others.
// Making a survey takes O(K), and cutting a window takes time that depends on its size alone.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "methods/search/random.hpp"
#include "methods/search/stress.hpp"

namespace cdcp::detail {

struct Window {
  std::vector<Point> relays;        // of a detour, if it was cut for one
  double relief = 0;                // what those would take off the penalty elsewhere
  std::vector<std::uint32_t> free;  // centers of the layout, from the middle outwards
  std::vector<std::uint32_t> held;  // in the order of patch.held
  Patch patch;
  std::vector<Link> joins;  // what the free centers link today, as pairs of pieces
};

// A way round by land for a link that water keeps too long. No descent finds it, since its two ends
// do not pull at each other until they are linked.
struct Detour {
  std::uint32_t center;  // at one end
  std::vector<Point> relays;
  double excess;  // of the link that it would replace
};

class Survey {
 public:
  // Of the layout that `stress` evaluated last, with relinking. It must stay as it is meanwhile.
  Survey(const Terrain& terrain, const Stress& stress, double radius);

  // Whether the center stands in an unbroken lattice, where there is little to gain.
  [[nodiscard]] bool is_regular(std::uint32_t center) const;

  // For a few of the links whose excess is above `least`, the worst first.
  [[nodiscard]] std::vector<Detour> find_detours(double link_ratio, double least, Random& random);

  // About `size` centers round the seed. None if earlier windows leave too few of them.
  [[nodiscard]] std::optional<Window> cut(std::uint32_t seed, std::size_t size);

  // Call after the last cut. Without the windows' free centers, the links fall into pieces. This
  // numbers those from 0, fills in each window's joins, and returns how many there are.
  std::size_t find_pieces(std::span<Window> windows);

  // The pieces that a window joins with `count` free centers and these links, which number the
  // free centers first and then the held ones.
  [[nodiscard]] std::vector<Link> joins(const Window& window, std::size_t count,
                                        std::span<const Link> links) const;

  // Where networks must survive, the pieces are the nodes of the skeleton that are not free, and
  // joins are plain links in which each window numbers its free centers after the pieces.
  [[nodiscard]] bool must_survive() const { return links_matter_ && terrain_.rule().survive; }
  [[nodiscard]] bool survives(std::span<const std::vector<Link>> joins) const;

  [[nodiscard]] double work() const { return static_cast<double>(steps_); }

 private:
  static constexpr std::uint32_t none = ~0U;
  enum class Role : std::uint8_t { open, held, free };
  struct Node {
    std::uint32_t parent = none;
    std::uint32_t root = none;
    std::uint32_t enter = 0;      // its descendants are those that enter from here …
    std::uint32_t leave = 0;      // … to before here
    std::uint32_t window = none;  // the last one that took it in
    std::uint32_t visit = none;   // the last walk that came by
    std::uint32_t piece = none;
    Role role = Role::open;
  };

  void root_forest();
  [[nodiscard]] bool descends_from(std::uint32_t center, std::uint32_t top) const {
    return nodes_[top].enter <= nodes_[center].enter && nodes_[center].enter < nodes_[top].leave;
  }
  [[nodiscard]] bool is_dry(Link link) const {
    return terrain_.contains(between(mesh_.point(link.from), mesh_.point(link.to), 0.5));
  }
  [[nodiscard]] double length(Link link) const {
    return norm(mesh_.point(link.from) - mesh_.point(link.to));
  }
  [[nodiscard]] std::span<const std::uint32_t> linked_to(std::uint32_t center) const {
    return std::span(linked_).subspan(first_linked_[center],
                                      first_linked_[center + 1] - first_linked_[center]);
  }
  [[nodiscard]] std::vector<std::uint32_t> grow(std::uint32_t seed, std::size_t size);
  void hold_surroundings(Window& window);
  void group_held(Window& window) const;
  std::size_t find_loops(std::span<Window> windows);
  void link_held(Window& window, std::vector<Link> links, std::size_t size);

  const Terrain& terrain_;
  const MovingMesh& mesh_;
  double radius_;
  bool links_matter_;
  std::vector<Link> links_;  // the wires among them
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> first_linked_;
  std::vector<std::uint32_t> linked_;
  std::vector<Link> between_pieces_;
  std::uint32_t pieces_ = 0;
  std::uint32_t windows_ = 0;
  std::uint32_t visits_ = 0;
  bool hemmed_in_ = false;  // whether the last window to grow met another
  std::size_t steps_;
};

}  // namespace cdcp::detail
