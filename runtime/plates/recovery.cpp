#include "runtime/plates/recovery.h"

#include <algorithm>

namespace camc::plates {
namespace {

constexpr std::size_t terms = 6;
constexpr std::size_t fewestInPatch = 5;

struct StressSample {
  Point at;
  Stress stress;
};

using Samples = std::array<StressSample, gaussPlaces.size()>;

// By least squares, in coordinates of the patch's own size.
class QuadraticFit {
 public:
  QuadraticFit(Point centre, const std::vector<int>& patch, const Indexed<Samples>& samples) : centre_(centre) {
    double reach = 0;
    for (const int element : patch) {
      for (const StressSample& sample : samples[element]) reach = std::max(reach, squared(sample.at - centre));
    }
    scale_ = 1 / std::sqrt(reach);
    std::array<std::array<double, terms>, terms> normal{};
    for (const int element : patch) {
      for (const StressSample& sample : samples[element]) {
        const std::array<double, terms> basis = basisAt(sample.at);
        for (std::size_t i = 0; i < terms; ++i) {
          for (std::size_t k = i; k < terms; ++k) normal[i][k] += basis[i] * basis[k];
          coefficients_[i] = coefficients_[i] + basis[i] * sample.stress;
        }
      }
    }
    solve(normal);
  }

  Stress at(Point point) const {
    const std::array<double, terms> basis = basisAt(point);
    Stress sum;
    for (std::size_t i = 0; i < terms; ++i) sum = sum + basis[i] * coefficients_[i];
    return sum;
  }

 private:
  std::array<double, terms> basisAt(Point point) const {
    const auto [x, y] = scale_ * (point - centre_);
    return {1, x, y, x * x, x * y, y * y};
  }

  // Gaussian elimination on the upper triangle. A term that the samples cannot tell from the earlier ones, as across a
  // sliver, is left out.
  void solve(std::array<std::array<double, terms>, terms>& normal) {
    const double negligible = 1e-10 * normal[0][0];
    for (std::size_t i = 0; i < terms; ++i) {
      if (normal[i][i] < negligible) normal[i][i] = HUGE_VAL;
      for (std::size_t row = i + 1; row < terms; ++row) {
        const double factor = normal[i][row] / normal[i][i];
        for (std::size_t k = row; k < terms; ++k) normal[row][k] -= factor * normal[i][k];
        coefficients_[row] = coefficients_[row] - factor * coefficients_[i];
      }
    }
    for (std::size_t i = terms; i-- > 0;) {
      for (std::size_t k = i + 1; k < terms; ++k) coefficients_[i] = coefficients_[i] - normal[i][k] * coefficients_[k];
      coefficients_[i] = (1 / normal[i][i]) * coefficients_[i];
    }
  }

  Point centre_;
  double scale_ = 1;
  std::array<Stress, terms> coefficients_;
};

// A vertex on the boundary has too few elements of its own.
void widen(std::vector<int>& patch, const Triangulation& mesh) {
  for (std::size_t next = 0; patch.size() < fewestInPatch && next < patch.size();) {
    for (const std::size_t ring = patch.size(); next < ring; ++next) {
      for (const int neighbour : mesh.triangles[patch[next]].neighbours) {
        if (neighbour != nowhere && std::ranges::count(patch, neighbour) == 0) patch.push_back(neighbour);
      }
    }
  }
}

}  // namespace

Indexed<Stress> recoverStresses(const Triangulation& mesh, const Elements& elements, const Indexed<Point>& moves,
                                double poisson) {
  Indexed<Samples> samples(elements.nodesOf.size());
  // The sides that leave each vertex, as a linked list.
  Indexed<Side> firstFrom(mesh.points.size());
  Indexed<std::array<Side, 3>> nextFrom(elements.nodesOf.size());
  for (int element = 0; element < elements.count(); ++element) {
    const AtNodes<Point> nodes = elements.gather(elements.nodes, element);
    const AtNodes<Point> moved = elements.gather(moves, element);
    for (int i = 0; i < 3; ++i) {
      samples[element][i] = {interpolate(nodes, gaussPlaces[i]),
                             Gradients(nodes, gaussPlaces[i]).stress(moved, poisson)};
      nextFrom[element][i] = std::exchange(firstFrom[mesh.from({element, i})], {element, i});
    }
  }
  Indexed<Stress> stresses(elements.nodes.size());
  std::vector<int> patch;
  for (int vertex = 0; vertex < mesh.points.count(); ++vertex) {
    patch.clear();
    for (Side side = firstFrom[vertex]; side.triangle != nowhere; side = nextFrom[side.triangle][side.index])
      patch.push_back(side.triangle);
    widen(patch, mesh);
    const QuadraticFit fit(mesh.points[vertex], patch, samples);
    stresses[vertex] = fit.at(mesh.points[vertex]);
    // The middle of a side takes the mean of the fits of its two ends.
    const auto share = [&](Side side) {
      const int middle = elements.nodesOf[side.triangle][3 + side.index];
      stresses[middle] = stresses[middle] + 0.5 * fit.at(elements.nodes[middle]);
    };
    for (Side side = firstFrom[vertex]; side.triangle != nowhere; side = nextFrom[side.triangle][side.index]) {
      share(side);
      if (const Side arriving{side.triangle, before(side.index)}; mesh.isOnBoundary(arriving)) share(arriving);
    }
  }
  return stresses;
}

}  // namespace camc::plates
