#include "runtime/optimize/quadratic_program.h"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

namespace {

using camc::nonlinear::Matrix;
using camc::optimize::QuadraticProgram;

// Its constraints all hold at one point, many of them with nothing to spare.
QuadraticProgram feasibleProgram(std::mt19937& random) {
  std::normal_distribution<double> normal;
  const std::size_t size = 1 + random() % 8;
  const std::size_t rows = 1 + size + random() % 12;
  QuadraticProgram program{Matrix(size, size), {}, Matrix(rows, size), random() % size};
  Matrix factor(size, size);
  for (double& entry : factor.entries) entry = normal(random);
  for (double& entry : program.slopes.entries) entry = normal(random);
  std::vector<double> inside(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      program.hessian(i, j) = camc::nonlinear::dot(factor.row(i), factor.row(j)) + (i == j ? 0.01 : 0);
    inside[i] = normal(random);
    program.low.push_back(inside[i] - std::abs(normal(random)));
    program.high.push_back(inside[i] + std::abs(normal(random)));
  }
  program.values = times(program.slopes, inside);
  for (std::size_t i = 0; i < rows; ++i)
    program.values[i] = -program.values[i] - (i > program.equations ? std::max(normal(random), 1e-6) : 0);
  return program;
}

}  // namespace

TEST_CASE("a quadratic program's solution meets the KKT conditions") {
  constexpr double slack = 1e-7;
  std::mt19937 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const QuadraticProgram program = feasibleProgram(random);
    const auto solution = solveQuadraticProgram(program);
    REQUIRE(solution);
    const std::vector<double> rises = times(program.slopes, solution->x);
    for (std::size_t i = 1; i < rises.size(); ++i) {
      const double row = program.values[i] + rises[i];
      CHECK((i <= program.equations || solution->multipliers[i] > 0 ? std::abs(row) : row) < slack);
      CHECK((i <= program.equations || solution->multipliers[i] > -slack));
    }
    const std::vector<double> curving = times(program.hessian, solution->x);
    const std::vector<double> pushing = times(transposed(program.slopes), solution->multipliers);
    for (std::size_t j = 0; j < curving.size(); ++j) {
      CHECK((program.low[j] - slack <= solution->x[j] && solution->x[j] <= program.high[j] + slack));
      CHECK((curving[j] + pushing[j] < slack || solution->x[j] == program.low[j]));
      CHECK((curving[j] + pushing[j] > -slack || solution->x[j] == program.high[j]));
    }
  }
}

TEST_CASE("a quadratic program whose row contradicts its bounds has no solution") {
  QuadraticProgram program{Matrix(1, 1), {0, 2}, Matrix(2, 1), 0, {-1}, {1}};
  program.hessian(0, 0) = program.slopes(1, 0) = 1;
  CHECK_FALSE(solveQuadraticProgram(program));
}
