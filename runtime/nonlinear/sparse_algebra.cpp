#include "runtime/nonlinear/sparse_algebra.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <optional>
#include <utility>

#include "runtime/nonlinear/budget.h"
#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {
namespace {

// Eliminating soft rows squares the condition number, and LDLᵀ does not pivot. Eleven more bits make up for both.
using Wide = long double;
using WideMatrix = Eigen::SparseMatrix<Wide>;
using WideVector = Eigen::Matrix<Wide, Eigen::Dynamic, 1>;

// Operations for each entry of a matrix that is assembled or ordered, and for one multiplication and addition.
constexpr double workPerEntry = 100;
constexpr double workPerProduct = 4;

// With equations, these on the diagonal let the pivots come in any order (Vanderbei's quasi-definite matrices).
// Iterative refinement then takes them out again.
constexpr Wide leastShift = 1e-11L;
constexpr Wide leastSoftness = 1e-13L;
// This share of itself is added to the diagonal, so that a singular matrix has no pivots of pure rounding.
constexpr Wide diagonalShare = 2e-18L;
constexpr int mostRefinements = 8;

int asIndex(std::size_t i) { return static_cast<int>(i); }

// Of the rows for which `isTaken` holds. The others are left out.
template <typename Number, typename Test>
Eigen::SparseMatrix<Number> rowsOf(const SparseMatrix& matrix, Test isTaken) {
  std::vector<int> starts = {0}, columns;
  std::vector<Number> entries;
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    if (!isTaken(i)) continue;
    for (const std::size_t j : matrix.pattern->row(i)) columns.push_back(asIndex(j));
    entries.insert(entries.end(), matrix.row(i).begin(), matrix.row(i).end());
    starts.push_back(asIndex(columns.size()));
  }
  return Eigen::Map<const Eigen::SparseMatrix<Number, Eigen::RowMajor>>(asIndex(starts.size() - 1),
                                                                        asIndex(matrix.columns()), starts.back(),
                                                                        starts.data(), columns.data(), entries.data());
}

bool everyRow(std::size_t /*row*/) { return true; }

// Dense algebra is also the quicker for a matrix that is mostly filled.
bool suitsDenseAlgebra(const SparseMatrix& matrix) {
  return matrix.columns() <= mostDenseUnknowns || 3 * matrix.entries.size() > matrix.rows() * matrix.columns();
}

// Nothing if the matrix is singular.
std::optional<Vector> solveSquare(const SparseMatrix& matrix, std::span<const double> target, double& work) {
  constexpr double largestGain = 1e13;  // a solution that much larger than its target comes from a pivot of rounding
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu(rowsOf<double>(matrix, everyRow));
  work += workPerEntry * static_cast<double>(matrix.entries.size());
  if (lu.info() != Eigen::Success) return std::nullopt;
  const auto filled = static_cast<double>(lu.nnzL() + lu.nnzU());
  work += filled * filled / static_cast<double>(matrix.rows());
  const Eigen::VectorXd x = lu.solve(Eigen::Map<const Eigen::VectorXd>(target.data(), asIndex(target.size())));
  if (!(x.norm() <= largestGain * norm(target))) return std::nullopt;
  return Vector(x.data(), x.data() + x.size());
}

bool factoriseNormalEquations(SaddlePointSystem& system, const SparseMatrix& matrix, double damping) {
  constexpr double leastDamping = 1e-22;  // gives an empty column a pivot
  Pattern empty{matrix.columns(), std::vector<std::size_t>(matrix.columns() + 1)};
  return system.factorise(SparseMatrix(std::make_shared<Pattern>(std::move(empty))),
                          Vector(matrix.columns(), std::max(damping, leastDamping)), matrix, Vector(matrix.rows(), 1));
}

}  // namespace

// Eigen knows how full each column of the factor will be before it computes any, but keeps that to itself.
struct CountingLdlt : Eigen::SimplicialLDLT<WideMatrix> {
  double entries() const { return m_nonZerosPerCol.cast<double>().sum(); }
  double products() const { return m_nonZerosPerCol.cast<double>().squaredNorm() / 2; }
};

void SparseMatrix::scaleColumns(std::span<const double> factors) {
  for (std::size_t k = 0; k < entries.size(); ++k) entries[k] *= factors[pattern->indices[k]];
}

Matrix toDense(SparseMatrix matrix) {
  Matrix dense;
  dense.rows = matrix.rows();
  dense.columns = matrix.columns();
  if (matrix.entries.size() == dense.rows * dense.columns) {
    dense.entries = std::move(matrix.entries);
    return dense;
  }
  dense.entries.resize(dense.rows * dense.columns);
  for (std::size_t i = 0; i < dense.rows; ++i) {
    for (std::size_t k = matrix.pattern->starts[i]; k < matrix.pattern->starts[i + 1]; ++k)
      dense(i, matrix.pattern->indices[k]) = matrix.entries[k];
  }
  return dense;
}

Vector times(const SparseMatrix& matrix, std::span<const double> vector) {
  const Pattern& pattern = *matrix.pattern;
  Vector product(matrix.rows());
  for (std::size_t i = 0; i < product.size(); ++i) {
    for (std::size_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      product[i] += matrix.entries[k] * vector[pattern.indices[k]];
  }
  return product;
}

Vector transposedTimes(const SparseMatrix& matrix, std::span<const double> vector) {
  const Pattern& pattern = *matrix.pattern;
  Vector product(matrix.columns());
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      product[pattern.indices[k]] += matrix.entries[k] * vector[i];
  }
  return product;
}

Vector magnitudesOfTerms(const SparseMatrix& matrix, std::span<const double> vector) {
  const Pattern& pattern = *matrix.pattern;
  Vector sums(matrix.rows());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (std::size_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k)
      sums[i] += std::abs(matrix.entries[k] * vector[pattern.indices[k]]);
  }
  return sums;
}

SparseMatrix transposed(const SparseMatrix& matrix) {
  std::vector<std::size_t> origins;
  SparseMatrix result(std::make_shared<Pattern>(transposed(*matrix.pattern, origins)));
  for (std::size_t k = 0; k < origins.size(); ++k) result.entries[k] = matrix.entries[origins[k]];
  return result;
}

Vector leastSquares(const SparseMatrix& matrix, std::span<const double> target, double damping, double& work) {
  const std::size_t columns = matrix.columns();
  if (suitsDenseAlgebra(matrix)) {
    Matrix dense = toDense(matrix);
    if (columns > mostDenseUnknowns) work += static_cast<double>(dense.entries.size() * columns) / 4;
    if (damping == 0) return leastSquares(dense, target);
    dense.rows += columns;
    dense.entries.resize(dense.rows * columns);
    for (std::size_t j = 0; j < columns; ++j) dense(matrix.rows() + j, j) = std::sqrt(damping);
    Vector padded(target.begin(), target.end());
    padded.resize(dense.rows);
    return leastSquares(dense, padded);
  }
  if (damping == 0 && matrix.rows() == columns) {
    if (std::optional<Vector> x = solveSquare(matrix, target, work)) return std::move(*x);
  }
  // Long rows stay in the system, where they need more damping to be factorised without pivoting.
  constexpr double saferDamping = 1e-12;
  SaddlePointSystem system;
  Vector x(columns);
  if (factoriseNormalEquations(system, matrix, damping) ||
      factoriseNormalEquations(system, matrix, damping + saferDamping)) {
    x.insert(x.end(), target.begin(), target.end());
    x = system.solve(x);
    x.resize(columns);
  }
  work += system.takeWork();
  return x;
}

std::vector<Vector> nullSpace(const SparseMatrix& matrix, double tolerance) {
  if (suitsDenseAlgebra(matrix)) return nullSpace(toDense(matrix), tolerance);
  constexpr double damping = 1e-15;  // makes all the singular directions equally soft, so that none is lost
  SaddlePointSystem system;
  if (!factoriseNormalEquations(system, matrix, damping)) return {};
  Vector softest = system.softestDirection();
  if (!(largestMagnitude(times(matrix, softest)) <= tolerance)) return {};
  return {std::move(softest)};
}

// Soft rows that are short are eliminated first, which adds to the curvature and is always stable. The rest are kept.
struct SaddlePointSystem::Factors {
  std::vector<bool> isEliminated;
  WideMatrix eliminated;
  WideVector stiffness;  // of those: one over their softness
  WideMatrix lower;      // the triangle of what is left, before it is made quasi-definite
  CountingLdlt ldlt;
  bool isOrdered = false;
  double work = 0;
};

SaddlePointSystem::SaddlePointSystem() : factors_(std::make_unique<Factors>()) {}
SaddlePointSystem::~SaddlePointSystem() = default;

double SaddlePointSystem::takeWork() { return std::exchange(factors_->work, 0); }

bool SaddlePointSystem::factorise(const SparseMatrix& h, std::span<const double> shift, const SparseMatrix& a,
                                  std::span<const double> softness) {
  Factors& f = *factors_;
  const int unknowns = asIndex(a.columns());
  std::size_t longest = 2 * mostDenseUnknowns;
  const auto isLong = [&](std::size_t i) { return a.row(i).size() > longest; };
  std::size_t longRows = 0;
  for (std::size_t i = 0; i < a.rows(); ++i) longRows += isLong(i) ? 1 : 0;
  if (longRows > a.columns()) longest = a.columns();  // keeping so many would cost more than filling the matrix

  f.isEliminated.resize(a.rows());
  std::vector<Wide> stiffness, keptSoftness;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const bool eliminates = softness[i] > 0 && !isLong(i);
    f.isOrdered = f.isOrdered && f.isEliminated[i] == eliminates;
    f.isEliminated[i] = eliminates;
    f.isEliminated[i] ? stiffness.push_back(1 / Wide{softness[i]}) : keptSoftness.push_back(softness[i]);
    if (f.isEliminated[i]) f.work += workPerProduct * static_cast<double>(a.row(i).size() * a.row(i).size());
  }
  f.stiffness = Eigen::Map<const WideVector>(stiffness.data(), asIndex(stiffness.size()));
  f.eliminated = rowsOf<Wide>(a, [&](std::size_t i) { return f.isEliminated[i]; });
  const WideMatrix kept = rowsOf<Wide>(a, [&](std::size_t i) { return !f.isEliminated[i]; });
  const WideMatrix weighted = f.stiffness.asDiagonal() * f.eliminated;
  const WideMatrix added = WideMatrix(f.eliminated.transpose()) * weighted;
  const WideMatrix given = rowsOf<Wide>(h, everyRow);

  const int size = unknowns + asIndex(keptSoftness.size());
  std::vector<Eigen::Triplet<Wide>> entries;
  entries.reserve(static_cast<std::size_t>(size + added.nonZeros() + given.nonZeros() + kept.nonZeros()));
  for (int j = 0; j < unknowns; ++j) {
    entries.emplace_back(j, j, shift[j]);
    for (WideMatrix::InnerIterator at(added, j); at; ++at) {
      if (at.index() >= j) entries.emplace_back(at.index(), j, at.value());
    }
    for (WideMatrix::InnerIterator at(given, j); at; ++at)
      entries.emplace_back(std::max(at.index(), j), std::min(at.index(), j), at.value() / (at.index() == j ? 1 : 2));
    for (WideMatrix::InnerIterator at(kept, j); at; ++at) entries.emplace_back(unknowns + at.index(), j, at.value());
  }
  for (int i = unknowns; i < size; ++i) entries.emplace_back(i, i, -keptSoftness[i - unknowns]);
  f.lower.resize(size, size);
  f.lower.setFromTriplets(entries.begin(), entries.end());

  WideMatrix regular = f.lower;
  const bool hasEquations = std::ranges::count(keptSoftness, Wide{0}) > 0;
  for (int i = 0; i < size; ++i) {
    Wide& pivot = regular.coeffRef(i, i);
    pivot += i < unknowns ? diagonalShare * std::abs(pivot) + (hasEquations ? leastShift : 0) : -leastSoftness;
  }
  if (!std::exchange(f.isOrdered, true)) f.ldlt.analyzePattern(regular);
  f.work += workPerEntry * static_cast<double>(entries.size() + a.entries.size());
  const double elimination = workPerProduct * f.ldlt.products();
  f.work += elimination;
  Budget::demand(f.work);
  f.ldlt.factorize(regular);
  return f.ldlt.info() == Eigen::Success && (f.ldlt.vectorD().array() > 0).count() == unknowns &&
         f.ldlt.vectorD().allFinite();
}

Vector SaddlePointSystem::solve(std::span<const double> target) {
  Factors& f = *factors_;
  const Eigen::Index unknowns = f.eliminated.cols();
  const auto first = static_cast<std::size_t>(unknowns);
  WideVector reduced(f.lower.rows()), ofEliminated(f.eliminated.rows());
  std::copy_n(target.begin(), first, reduced.data());
  Eigen::Index nextKept = unknowns, nextEliminated = 0;
  for (std::size_t i = 0; i < f.isEliminated.size(); ++i)
    (f.isEliminated[i] ? ofEliminated[nextEliminated++] : reduced[nextKept++]) = target[first + i];
  reduced.head(unknowns) += f.eliminated.transpose() * f.stiffness.cwiseProduct(ofEliminated);

  WideVector x = f.ldlt.solve(reduced);
  Wide lastChange = x.norm();
  for (int round = 0; round < mostRefinements && lastChange > rootTolerance * x.norm(); ++round) {
    const WideVector change = f.ldlt.solve(reduced - f.lower.selfadjointView<Eigen::Lower>() * x);
    f.work += 4 * workPerProduct * (f.ldlt.entries() + static_cast<double>(x.size()));
    if (!(change.norm() < lastChange / 2)) break;
    lastChange = change.norm();
    x += change;
  }

  ofEliminated = f.stiffness.cwiseProduct(f.eliminated * x.head(unknowns) - ofEliminated);
  Vector solution(target.size());
  for (std::size_t j = 0; j < first; ++j) solution[j] = static_cast<double>(x[asIndex(j)]);
  nextKept = unknowns, nextEliminated = 0;
  for (std::size_t i = 0; i < f.isEliminated.size(); ++i)
    solution[first + i] = static_cast<double>(f.isEliminated[i] ? ofEliminated[nextEliminated++] : x[nextKept++]);
  return solution;
}

Vector SaddlePointSystem::softestDirection() {
  constexpr int iterations = 3;
  const auto unknowns = static_cast<std::size_t>(factors_->eliminated.cols());
  Vector direction(unknowns);
  for (std::size_t j = 0; j < unknowns; ++j) direction[j] = 0.5 + std::sin(goldenAngle * static_cast<double>(j));
  for (int iteration = 0; iteration < iterations; ++iteration) {
    direction.resize(unknowns + factors_->isEliminated.size());
    direction = solve(direction);
    direction.resize(unknowns);
    const double largest = std::max(largestMagnitude(direction), tiny);
    for (double& entry : direction) entry /= largest;
  }
  return direction;
}

}  // namespace camc::nonlinear
