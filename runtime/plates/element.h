// The six-node isoparametric triangle in plane stress, of modulus 1 and thickness 1. Its nodes are the three corners,
// and then the middles of the sides that leave them.
#pragma once

#include <array>

#include "runtime/plates/mesh.h"

namespace camc::plates {

struct Stress {
  double xx = 0;
  double yy = 0;
  double xy = 0;
};

inline Stress operator+(Stress a, Stress b) { return {a.xx + b.xx, a.yy + b.yy, a.xy + b.xy}; }
inline Stress operator-(Stress a, Stress b) { return {a.xx - b.xx, a.yy - b.yy, a.xy - b.xy}; }
inline Stress operator*(double factor, Stress a) { return {factor * a.xx, factor * a.yy, factor * a.xy}; }

inline double vonMises(Stress s) { return std::sqrt(s.xx * s.xx - s.xx * s.yy + s.yy * s.yy + 3 * s.xy * s.xy); }

// Stress times strain: twice the strain energy of a unit of area.
inline double work(Stress s, double poisson) {
  return s.xx * s.xx - 2 * poisson * s.xx * s.yy + s.yy * s.yy + 2 * (1 + poisson) * s.xy * s.xy;
}

template <typename T>
using AtNodes = std::array<T, 6>;

// A place in the element is given by its area coordinates for corners 1 and 2.
inline constexpr AtNodes<Point> nodePlaces{{{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}}};
// Each weighs a third. The stress is at its most accurate there.
inline constexpr std::array<Point, 3> gaussPlaces{{{1.0 / 6, 1.0 / 6}, {2.0 / 3, 1.0 / 6}, {1.0 / 6, 2.0 / 3}}};

template <typename T>
T interpolate(const AtNodes<T>& values, Point place) {
  const double a = 1 - place.x - place.y, b = place.x, c = place.y;
  return a * (2 * a - 1) * values[0] + b * (2 * b - 1) * values[1] + c * (2 * c - 1) * values[2] +
         4 * a * b * values[3] + 4 * b * c * values[4] + 4 * c * a * values[5];
}

// The slopes of the shape functions at a place.
struct Gradients {
  Gradients(const AtNodes<Point>& nodes, Point place);

  Stress stress(const AtNodes<Point>& moves, double poisson) const;

  AtNodes<Point> ofNode;
  double area = 0;  // that the element would have if it were like this all over
};

// A mesh's triangles with nodes in the middles of their sides. The mesh's vertices keep their numbers.
struct Elements {
  Elements(const Mesh& mesh, const Boundary& boundary);

  template <typename T>
  AtNodes<T> gather(const Indexed<T>& byNode, int element) const {
    AtNodes<T> values;
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = byNode[nodesOf[element][i]];
    return values;
  }

  int count() const { return nodesOf.count(); }

  struct BoundarySide {
    int piece = 0;
    std::array<int, 3> nodes{};  // start, middle and end
  };

  Indexed<Point> nodes;
  Indexed<AtNodes<int>> nodesOf;
  std::vector<BoundarySide> boundarySides;
};

// Calls `visit` with the places of the corners of each of the cuts² equal triangles that an element divides into.
template <typename Visit>
void forEachFacet(int cuts, Visit visit) {
  const auto place = [cuts](int i, int k) { return (1.0 / cuts) * Point{1.0 * i, 1.0 * k}; };
  for (int i = 0; i < cuts; ++i) {
    for (int k = 0; i + k < cuts; ++k) {
      visit(std::array{place(i, k), place(i + 1, k), place(i, k + 1)});
      if (i + k + 1 < cuts) visit(std::array{place(i + 1, k), place(i + 1, k + 1), place(i, k + 1)});
    }
  }
}

}  // namespace camc::plates
