// A mesh of well-shaped triangles on a boundary, which can be refined, and moved onto a slightly different boundary.
//
// It is refined by longest-edge bisection with Delaunay flips (Rivara's Lepp-Delaunay method). So each vertex is either
// at a known place along a piece of the boundary or midway between two older ones, and that is all it takes to move it.
#pragma once

#include <optional>

#include "runtime/plates/boundary.h"
#include "runtime/plates/triangulation.h"

namespace camc::plates {

class Mesh {
 public:
  // The coarsest that follows the boundary well. Throws a PlateFault if that takes too many triangles.
  explicit Mesh(const Boundary& boundary);

  // Divides each triangle into about so many. False, with the mesh still whole, if it stopped at `mostElements`.
  bool refine(const Boundary& boundary, const Indexed<double>& divisions);

  // `from` is this mesh's boundary. Nothing if `to` has other pieces, or if triangles would lose their shape.
  std::optional<Mesh> moved(const Boundary& from, const Boundary& to) const;

  const Triangulation& triangulation() const { return mesh_; }
  // Of a side on the boundary.
  int pieceOf(Side side) const { return origins_[mesh_.from(side)].piece; }
  // On the true curve, for a side on the boundary.
  Point middleOf(const Boundary& boundary, Side side) const;

 private:
  struct Origin {
    int piece = nowhere;  // of a vertex on the boundary: that of the side which leaves it
    double along = 0;
    std::array<int, 2> parents{};  // of a vertex inside
  };

  double endAlong(Side side) const;
  Side longestSide(int triangle) const;
  bool isSkinny(int triangle, const std::vector<Disc>& tips) const;
  Side sideToBisect(int triangle) const;
  void bisect(const Boundary& boundary, Side side);
  bool improve(const Boundary& boundary);

  Triangulation mesh_;
  Indexed<Origin> origins_;
};

}  // namespace camc::plates
