// The constrained Delaunay triangulation of closed rings, after Sloan, "A fast algorithm for generating constrained
// Delaunay triangulations": the points go one by one into a triangle that holds them all, each edge of a ring that is
// then missing is made by flipping the edges that cross it, and what lies outside the rings is cut away.
#include <algorithm>
#include <deque>

#include "runtime/plates/plate.h"
#include "runtime/plates/triangulation.h"

namespace camc::plates {
namespace {

constexpr int frameVertices = 3;

[[noreturn]] void refuseRings() {
  throw PlateFault("the outline comes too close to itself to be meshed: widen its narrowest gap or its sharpest tip");
}

class RingMesher {
 public:
  RingMesher(const Indexed<Point>& points, const Indexed<int>& next) : next_(next) {
    mesh_.points = {{-7, -4}, {7, -4}, {0, 7}};
    mesh_.triangles = {{{0, 1, 2}, {nowhere, nowhere, nowhere}}};
    homes_.resize(points.size() + frameVertices);
    for (const Point point : points) insert(point);
  }

  Triangulation finish() {
    for (int i = 0; i < next_.count(); ++i) recover(i + frameVertices, next_[i] + frameVertices);
    Triangulation inside = cutOut();
    for (int triangle = 0; triangle < inside.triangles.count(); ++triangle)
      inside.legalise({{triangle, 0}, {triangle, 1}, {triangle, 2}});
    inside.changed.clear();
    return inside;
  }

 private:
  int sideOf(Side side, Point point) const {
    return orientation(mesh_.points[mesh_.from(side)], mesh_.points[mesh_.to(side)], point);
  }

  // Walks from the last point's place. The side that is tried first keeps changing, so the walk cannot go in a circle.
  int locate(Point point) const {
    int triangle = homes_[mesh_.points.count() - 1];
    for (unsigned step = 0, mixed = 1; step < 10 * mesh_.triangles.size() + 100; ++step) {
      mixed = 69069 * mixed + 1;
      Side side{triangle, static_cast<int>((mixed >> 16) % 3)};
      int tried = 0;
      for (; tried < 3 && sideOf(side, point) >= 0; ++tried) side.index = after(side.index);
      if (tried == 3) return triangle;
      triangle = mesh_.twin(side).triangle;
    }
    refuseRings();
  }

  void insert(Point point) {
    const int triangle = locate(point);
    std::vector<Side> rim;
    for (int i = 0; i < 3; ++i) {
      const Side side{triangle, i};
      if (mesh_.points[mesh_.from(side)] == point) refuseRings();
      if (sideOf(side, point) > 0) {
        rim.push_back(side);
      } else {
        const Side other = mesh_.twin(side);
        rim.insert(rim.end(), {{other.triangle, after(other.index)}, {other.triangle, before(other.index)}});
      }
    }
    mesh_.points.push_back(point);
    mesh_.fan(rim, true);
    noteHomes();
  }

  void noteHomes() {
    for (const int triangle : std::exchange(mesh_.changed, {})) {
      for (const int vertex : mesh_.triangles[triangle].vertices) homes_[vertex] = triangle;
    }
  }

  // The first side from a vertex of a ring that passes the test; its triangle is `nowhere` if none does.
  template <typename Test>
  Side findRound(int vertex, Test test) const {
    Side side{homes_[vertex], 0};
    while (mesh_.from(side) != vertex) ++side.index;
    do {
      if (test(side)) return side;
      side = mesh_.twin({side.triangle, before(side.index)});
    } while (side.triangle != homes_[vertex]);
    return {};
  }

  Side edgeBetween(int from, int to) const {
    if (from < frameVertices) return mesh_.twin(edgeBetween(to, from));
    return findRound(from, [&](Side side) { return mesh_.to(side) == to; });
  }

  bool isInRing(int from, int to) const {
    return from >= frameVertices && next_[from - frameVertices] + frameVertices == to;
  }

  void recover(int from, int to) {
    if (edgeBetween(from, to).triangle != nowhere) return;
    const auto leftness = [&](int vertex) {
      return orientation(mesh_.points[from], mesh_.points[to], mesh_.points[vertex]);
    };
    Side side =
        findRound(from, [&](Side each) { return leftness(mesh_.to(each)) < 0 && leftness(mesh_.apex(each)) > 0; });
    if (side.triangle == nowhere) refuseRings();
    std::deque<std::pair<int, int>> crossing;
    for (side.index = after(side.index);;) {
      const int a = mesh_.from(side), b = mesh_.to(side);
      if (isInRing(a, b) || isInRing(b, a) || std::max(a, b) < frameVertices) refuseRings();
      crossing.emplace_back(a, b);
      side = mesh_.twin(side);
      if (mesh_.apex(side) == to) break;
      if (leftness(mesh_.apex(side)) == 0) refuseRings();
      side.index = leftness(mesh_.apex(side)) > 0 ? after(side.index) : before(side.index);
    }
    for (std::size_t tries = 1000 + 20 * crossing.size() * crossing.size(); !crossing.empty(); --tries) {
      auto [a, b] = crossing.front();
      crossing.pop_front();
      if (tries == 0 || std::max(a, b) < frameVertices) refuseRings();
      side = edgeBetween(a, b);
      if (mesh_.canFlip(side)) {
        mesh_.flip(side);
        noteHomes();
        a = mesh_.from({side.triangle, 0});
        b = mesh_.to({side.triangle, 0});
      }
      if (leftness(a) * leftness(b) < 0) crossing.emplace_back(a, b);
    }
  }

  // Floods the inside from the first edge of a ring.
  Triangulation cutOut() const {
    Triangulation inside;
    inside.points.assign(mesh_.points.begin() + frameVertices, mesh_.points.end());
    Indexed<int> numbers(mesh_.triangles.size(), nowhere);
    Indexed<int> reached;
    const auto reach = [&](int triangle) {
      if (numbers[triangle] == nowhere) {
        numbers[triangle] = reached.count();
        reached.push_back(triangle);
      }
      return numbers[triangle];
    };
    reach(edgeBetween(frameVertices, next_[0] + frameVertices).triangle);
    for (int i = 0; i < reached.count(); ++i) {
      Triangle& kept = inside.triangles.emplace_back();
      for (int k = 0; k < 3; ++k) {
        const Side side{reached[i], k};
        const int from = mesh_.from(side), to = mesh_.to(side);
        if (std::min(from, to) < frameVertices || isInRing(to, from)) refuseRings();
        kept.vertices[k] = from - frameVertices;
        kept.neighbours[k] = isInRing(from, to) ? nowhere : reach(mesh_.twin(side).triangle);
      }
    }
    return inside;
  }

  const Indexed<int>& next_;
  Triangulation mesh_;
  Indexed<int> homes_;  // a triangle at each vertex
};

}  // namespace

Triangulation Triangulation::ofRings(const Indexed<Point>& points, const Indexed<int>& next) {
  return RingMesher(points, next).finish();
}

}  // namespace camc::plates
