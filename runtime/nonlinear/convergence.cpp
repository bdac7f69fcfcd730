#include "runtime/nonlinear/convergence.h"

namespace camc::nonlinear {
namespace {

// The most that each row changes when the unknowns move by about `share` of themselves, in a few directions.
Vector largestChanges(Evaluator& evaluator, const Point& point, double share) {
  constexpr int directions = 6;  // one alone might run along a level line of some row
  Vector largest(point.rows.size());
  for (int probe = 1; probe <= directions; ++probe) {
    Vector x = point.x;
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] *= 1 + share * std::sin(goldenAngle * probe * static_cast<double>(j + 1));
    const Point moved = evaluator.at(std::move(x));
    for (std::size_t i = 0; i < largest.size(); ++i) {
      largest[i] = std::fmax(largest[i], std::abs(moved.rows[i].value - point.rows[i].value));
    }
  }
  return largest;
}

}  // namespace

Vector roundingOf(Evaluator& evaluator, const Point& point) {
  constexpr double roundingStep = 64 * epsilon;  // about what rounding inside a formula does to the unknowns
  return largestChanges(evaluator, point, roundingStep);
}

std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point) {
  std::vector<std::size_t> unmet;
  for (std::size_t i = 0; i < point.rows.size(); ++i) {
    if (!holds(point.rows[i])) unmet.push_back(i);
  }
  return unmetRows(evaluator, point, std::move(unmet));
}

std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point, std::vector<std::size_t> suspects) {
  constexpr double mostNoise = 1e-7;  // in a rougher estimate, rounding explains nothing
  // A steep row changes far more over a wider step. At a pole or a jump it does not.
  constexpr double widerStep = 1e-7, leastRise = 1e3;
  if (suspects.empty() || !point.defined() || point.relativeNoise() > mostNoise) return suspects;
  const Vector rounding = roundingOf(evaluator, point);
  Vector wider;
  std::erase_if(suspects, [&](std::size_t i) {
    const double miss = std::abs(point.rows[i].value);
    if (miss > 2 * rounding[i]) return false;
    if (miss <= roughTolerance * point.rows[i].scale) return true;
    if (wider.empty()) wider = largestChanges(evaluator, point, widerStep);
    return wider[i] > leastRise * rounding[i];
  });
  return suspects;
}

}  // namespace camc::nonlinear
