// The sides of a region on the ellipsoid, as curves that can be halved without end.
#pragma once

#include <array>

#include "ellipsoid.hpp"

namespace cdcp::oracle::ground {

class Side {
 public:
  Side(Point from, Point to, bool straight);

  // The stretch between two shares of the side.
  struct Piece {
    double start, end;
    Place a, b;
  };

  [[nodiscard]] const Piece& whole() const { return whole_; }
  [[nodiscard]] Point at(double share) const;
  [[nodiscard]] std::array<Piece, 2> halves(const Piece& piece) const;

  // Both are from above.
  [[nodiscard]] double length(const Piece& piece) const;
  // An eighth of the acceleration along the ground, if the piece is run in unit time.
  [[nodiscard]] double bow(const Piece& piece) const;

  // In a straight line, to 0.1% + noise; or `beyond`, if that is less.
  [[nodiscard]] double distance(const Place& place, double beyond) const;
  // The angle that the side sweeps round the place.
  [[nodiscard]] double sweep(const Place& place, Xyz up) const;

 private:
  void approach(const Piece& piece, const Place& place, double& least) const;
  [[nodiscard]] double sweep(const Piece& piece, const Place& place, Xyz up) const;

  Piece whole_;
  bool straight_;
  Point step_;  // in degrees
  Course way_;
};

class Shore {
 public:
  explicit Shore(const Land& land);

  using Loop = std::vector<Side>;
  // For each part, its outer ring and then its holes.
  [[nodiscard]] const std::vector<std::vector<Loop>>& parts() const { return parts_; }

  template <typename Visit>
  void for_each_side(Visit visit) const {
    for (const std::vector<Loop>& part : parts_) {
      for (const Loop& loop : part) {
        for (const Side& side : loop) visit(side);
      }
    }
  }

  // Within noise of a side, either answer may come.
  [[nodiscard]] bool encloses(const Place& place) const;
  [[nodiscard]] double distance(const Place& place) const;

 private:
  std::vector<std::vector<Loop>> parts_;
  Xyz facing_{};  // up, near the middle
};

}  // namespace cdcp::oracle::ground
