#include "runtime/plates/displacements.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>
#include <algorithm>

namespace camc::plates {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

// The directions in which a node may move, each with an equation of its own.
struct Freedom {
  int count = 2;
  std::array<Point, 2> directions{{{1, 0}, {0, 1}}};
  int first = 0;  // the number of its first equation

  void slideAlong(Point direction) {
    constexpr double parallel = 1e-4;
    if (count == 2) directions[0] = direction;
    count = count > 0 && std::abs(cross(directions[0], direction)) <= parallel ? 1 : 0;
  }
};

// For each node, those that share an element with it, itself too, in rising order.
SparseMatrix adjacencyOf(const Elements& elements) {
  Indexed<int> starts(elements.nodes.size() + 1);
  for (const AtNodes<int>& nodes : elements.nodesOf) {
    for (const int node : nodes) starts[node] += 6;
  }
  for (int node = 1; node < starts.count(); ++node) starts[node] += starts[node - 1];
  Indexed<int> met(static_cast<std::size_t>(starts.back()));
  for (const AtNodes<int>& nodes : elements.nodesOf) {
    for (const int node : nodes) std::ranges::copy(nodes, met.begin() + (starts[node] -= 6));
  }
  SparseMatrix adjacency(elements.nodes.count(), elements.nodes.count());
  adjacency.reserve(met.count());
  for (int node = 0; node < elements.nodes.count(); ++node) {
    std::sort(met.begin() + starts[node], met.begin() + starts[node + 1]);
    adjacency.startVec(node);
    for (int i = starts[node]; i < starts[node + 1]; ++i) {
      if (i == starts[node] || met[i] != met[i - 1]) adjacency.insertBack(met[i], node) = 1;
    }
  }
  adjacency.finalize();
  return adjacency;
}

class Equations {
 public:
  Equations(const Problem& problem, const Elements& elements)
      : problem_(problem), elements_(elements), freedoms_(elements.nodes.size()) {
    for (const Elements::BoundarySide& side : elements.boundarySides) {
      const Support support = problem.on(side.piece).support;
      for (const int node : side.nodes) {
        if (support == Support::Fixed) freedoms_[node].count = 0;
        if (support == Support::Sliding) freedoms_[node].slideAlong(problem.boundary[side.piece].tangentAt(0));
      }
    }
    layOut();
    for (int element = 0; element < elements.count(); ++element) addStiffness(element);
  }

  Displacements solve() const {
    const Eigen::SimplicialLDLT<SparseMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>> cholesky(stiffness_);
    if (cholesky.info() != Eigen::Success || !(cholesky.vectorD().minCoeff() > 0))
      throw PlateFault("the plate is so slender somewhere that it acts as a hinge: widen its thinnest neck");
    const Eigen::VectorXd forces = loads();
    const Eigen::VectorXd solution = cholesky.solve(forces);
    Displacements found{Indexed<Point>(freedoms_.size()), forces.dot(solution)};
    for (int node = 0; node < freedoms_.count(); ++node) {
      const Freedom& freedom = freedoms_[node];
      for (int i = 0; i < freedom.count; ++i)
        found.moves[node] = found.moves[node] + solution[freedom.first + i] * freedom.directions[i];
    }
    return found;
  }

 private:
  // Numbers the equations so that the factor stays sparse, and makes room for the upper triangle. Ordering the nodes
  // takes a quarter of the work of ordering their equations.
  void layOut() {
    const SparseMatrix adjacency = adjacencyOf(elements_);
    Eigen::AMDOrdering<int>::PermutationType order;
    Eigen::AMDOrdering<int>()(adjacency.selfadjointView<Eigen::Lower>(), order);
    int count = 0;
    for (const int node : order.indices()) {
      freedoms_[node].first = count;
      count += freedoms_[node].count;
    }
    stiffness_.resize(count, count);
    stiffness_.reserve(2 * adjacency.nonZeros() + count);
    std::vector<int> rows;
    for (const int node : order.indices()) {
      rows.clear();
      for (SparseMatrix::InnerIterator near(adjacency, node); near; ++near) {
        const Freedom& other = freedoms_[near.index()];
        for (int i = 0; i < other.count && other.first < freedoms_[node].first; ++i) rows.push_back(other.first + i);
      }
      std::ranges::sort(rows);
      for (int i = 0; i < freedoms_[node].count; ++i) {
        rows.push_back(freedoms_[node].first + i);
        stiffness_.startVec(rows.back());
        for (const int row : rows) stiffness_.insertBack(row, freedoms_[node].first + i) = 0;
      }
    }
    stiffness_.finalize();
  }

  void addStiffness(int element) {
    const AtNodes<Point> nodes = elements_.gather(elements_.nodes, element);
    const std::array<Gradients, 3> gauss{{{nodes, gaussPlaces[0]}, {nodes, gaussPlaces[1]}, {nodes, gaussPlaces[2]}}};
    const double poisson = problem_.poisson;
    const double shear = (1 - poisson) / 2;
    for (std::size_t a = 0; a < nodes.size(); ++a) {
      const Freedom& row = freedoms_[elements_.nodesOf[element][a]];
      for (std::size_t b = 0; b < nodes.size(); ++b) {
        const Freedom& column = freedoms_[elements_.nodesOf[element][b]];
        if (row.first > column.first || row.count == 0 || column.count == 0) continue;
        // The integrals of a's slope along x, and along y, times b's gradient.
        Point x;
        Point y;
        for (const Gradients& at : gauss) {
          const Point weighted = at.area / 3 / (1 - poisson * poisson) * at.ofNode[b];
          x = x + at.ofNode[a].x * weighted;
          y = y + at.ofNode[a].y * weighted;
        }
        // A node's two columns have the same rows, so one search serves both.
        const int* starts = stiffness_.outerIndexPtr() + column.first;
        const int* rows = stiffness_.innerIndexPtr() + starts[0];
        const std::ptrdiff_t offset = std::find(rows, rows + (starts[1] - starts[0]), row.first) - rows;
        for (int k = 0; k < column.count; ++k) {
          const Point move = column.directions[k];
          const Point force{(x.x + shear * y.y) * move.x + (poisson * x.y + shear * y.x) * move.y,
                            (poisson * y.x + shear * x.y) * move.x + (y.y + shear * x.x) * move.y};
          for (int i = 0; i < row.count && row.first + i <= column.first + k; ++i)
            stiffness_.valuePtr()[starts[k] + offset + i] += dot(row.directions[i], force);
        }
      }
    }
  }

  // Loaded sides are straight, so Simpson's weights share out their force exactly.
  Eigen::VectorXd loads() const {
    constexpr std::array weights{1.0 / 6, 4.0 / 6, 1.0 / 6};
    Eigen::VectorXd forces = Eigen::VectorXd::Zero(stiffness_.rows());
    for (const Elements::BoundarySide& side : elements_.boundarySides) {
      const double span = length(elements_.nodes[side.nodes[2]] - elements_.nodes[side.nodes[0]]);
      for (std::size_t k = 0; k < weights.size(); ++k) {
        const Freedom& freedom = freedoms_[side.nodes[k]];
        for (int i = 0; i < freedom.count; ++i)
          forces[freedom.first + i] += weights[k] * span * dot(problem_.on(side.piece).traction, freedom.directions[i]);
      }
    }
    return forces;
  }

  const Problem& problem_;
  const Elements& elements_;
  Indexed<Freedom> freedoms_;
  SparseMatrix stiffness_;
};

}  // namespace

Displacements solveDisplacements(const Problem& problem, const Elements& elements) {
  return Equations(problem, elements).solve();
}

}  // namespace camc::plates
