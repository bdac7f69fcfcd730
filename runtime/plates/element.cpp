#include "runtime/plates/element.h"

namespace camc::plates {

Gradients::Gradients(const AtNodes<Point>& nodes, Point place) {
  const double a = 1 - place.x - place.y, b = place.x, c = place.y;
  const AtNodes<Point> local{{{1 - 4 * a, 1 - 4 * a},
                              {4 * b - 1, 0},
                              {0, 4 * c - 1},
                              {4 * (a - b), -4 * b},
                              {4 * c, 4 * b},
                              {-4 * c, 4 * (a - c)}}};
  Point alongB;
  Point alongC;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    alongB = alongB + local[i].x * (nodes[i] - nodes[0]);
    alongC = alongC + local[i].y * (nodes[i] - nodes[0]);
  }
  area = cross(alongB, alongC) / 2;
  const Point ofB = (-0.5 / area) * leftOf(alongC);
  const Point ofC = (0.5 / area) * leftOf(alongB);
  for (std::size_t i = 0; i < nodes.size(); ++i) ofNode[i] = local[i].x * ofB + local[i].y * ofC;
}

Stress Gradients::stress(const AtNodes<Point>& moves, double poisson) const {
  Point byX;
  Point byY;
  for (std::size_t i = 1; i < moves.size(); ++i) {
    byX = byX + ofNode[i].x * (moves[i] - moves[0]);
    byY = byY + ofNode[i].y * (moves[i] - moves[0]);
  }
  return (1 / (1 - poisson * poisson)) *
         Stress{byX.x + poisson * byY.y, byY.y + poisson * byX.x, (1 - poisson) / 2 * (byX.y + byY.x)};
}

Elements::Elements(const Mesh& mesh, const Boundary& boundary)
    : nodes(mesh.triangulation().points), nodesOf(mesh.triangulation().triangles.size()) {
  const Triangulation& triangles = mesh.triangulation();
  for (int element = 0; element < count(); ++element) {
    for (int i = 0; i < 3; ++i) {
      const Side side{element, i};
      nodesOf[element][i] = triangles.from(side);
      int& middle = nodesOf[element][3 + i];
      if (!triangles.isOnBoundary(side) && triangles.twin(side).triangle < element) {
        middle = nodesOf[triangles.twin(side).triangle][3 + triangles.twin(side).index];
        continue;
      }
      middle = nodes.count();
      nodes.push_back(mesh.middleOf(boundary, side));
      if (triangles.isOnBoundary(side))
        boundarySides.push_back({mesh.pieceOf(side), {triangles.from(side), middle, triangles.to(side)}});
    }
  }
}

}  // namespace camc::plates
