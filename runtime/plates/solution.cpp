#include "runtime/plates/solution.h"

#include <algorithm>

#include "runtime/plates/recovery.h"

namespace camc::plates {
namespace {

// The stated errors, as multiples of the differences between the recovered and the elements' own stress. The tests hold
// them against far finer meshes.
constexpr double stressErrorFactor = 0.6;
constexpr double moveErrorFactor = 0.7;  // times the element's size
// Beside a singular point, and in a neck that is one element wide, recovery is little better than the elements.
constexpr double poorPatchFactor = 2.5;
constexpr double leastError = 1e-7;

// An element may hide the peak if this many times its error would take it there.
constexpr double doubtFactor = 2;
constexpr double mostDivisions = 3.5;  // in one round: the estimates on a coarse mesh are not good for more

// Dunavant's six-point rule, exact to the fourth degree.
struct Weighted {
  Point place;
  double weight;
};
constexpr double inner = 0.445948490915965, outer = 0.091576213509771;
constexpr double innerWeight = 0.223381589678011, outerWeight = 1.0 / 3 - innerWeight;
constexpr std::array<Weighted, 6> quarticRule{{{{inner, inner}, innerWeight},
                                               {{inner, 1 - 2 * inner}, innerWeight},
                                               {{1 - 2 * inner, inner}, innerWeight},
                                               {{outer, outer}, outerWeight},
                                               {{outer, 1 - 2 * outer}, outerWeight},
                                               {{1 - 2 * outer, outer}, outerWeight}}};

// Samples an element on a lattice, and where the lattice crosses the rim of a zone.
Peak highestIn(const Problem& problem, const AtNodes<Point>& nodes, const AtNodes<Stress>& stresses, int cuts,
               bool isNearZone) {
  Peak highest{-1};
  const auto sample = [&](Point place) {
    const double value = vonMises(interpolate(stresses, place));
    if (value > highest.value) highest = {value, interpolate(nodes, place)};
  };
  const auto clearance = [&](Point place) { return isNearZone ? problem.clearance(interpolate(nodes, place)) : 1; };
  for (int i = 0; i <= cuts; ++i) {
    for (int k = 0; i + k <= cuts; ++k) {
      const Point place = (1.0 / cuts) * Point{1.0 * i, 1.0 * k};
      const double here = clearance(place);
      if (here >= 0) {
        sample(place);
        continue;
      }
      for (const auto& [right, up] : {std::pair{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}}) {
        if (i + right < 0 || k + up < 0 || i + right + k + up > cuts) continue;
        const Point step = (1.0 / cuts) * Point{1.0 * right, 1.0 * up};
        if (const double there = clearance(place + step); there > 0) sample(place + here / (here - there) * step);
      }
    }
  }
  return highest;
}

}  // namespace

Solution::Solution(const Problem& problem, const Mesh& mesh)
    : elements(mesh, problem.boundary),
      displacements(solveDisplacements(problem, elements)),
      stresses(recoverStresses(mesh.triangulation(), elements, displacements.moves, problem.poisson)),
      indicators_(elements.nodesOf.size()) {
  if (!(displacements.work > 0))
    throw PlateFault("the loads go straight into the supports, and strain nothing: load an edge that can move");
  estimateErrors(problem);
  findPeak(problem);
  findLargestMove();
  if (problem.sharpCorner.empty()) weighErrors();
}

void Solution::estimateErrors(const Problem& problem) {
  double ofError = 0;
  double ofStrain = 0;
  Indexed<int> pieceAt(elements.nodes.size(), nowhere);
  for (const Elements::BoundarySide& side : elements.boundarySides) pieceAt[side.nodes[0]] = side.piece;
  for (int element = 0; element < elements.count(); ++element) {
    const AtNodes<Point> nodes = elements.gather(elements.nodes, element);
    const AtNodes<Point> moves = elements.gather(displacements.moves, element);
    const AtNodes<Stress> recovered = elements.gather(stresses, element);
    Indicator& indicator = indicators_[element];
    for (const auto& [place, weight] : quarticRule) {
      const Gradients at(nodes, place);
      const Stress error = interpolate(recovered, place) - at.stress(moves, problem.poisson);
      indicator.energy += weight * std::abs(at.area) * plates::work(error, problem.poisson);
    }
    for (std::size_t i = 0; i < 3; ++i) {
      const Stress own = Gradients(nodes, nodePlaces[i]).stress(moves, problem.poisson);
      indicator.stress = std::max(indicator.stress, vonMises(recovered[i] - own));
      indicator.size = std::max(indicator.size, length(nodes[i] - nodes[(i + 1) % 3]));
      const Gradients at(nodes, gaussPlaces[i]);
      indicator.area += at.area / 3;
      indicator.strain += at.area / 3 * plates::work(at.stress(moves, problem.poisson), problem.poisson);
    }
    indicator.centre = interpolate(nodes, {1.0 / 3, 1.0 / 3});
    indicator.isNearZone = problem.clearance(indicator.centre) < indicator.size;
    const AtNodes<int> pieces = elements.gather(pieceAt, element);
    indicator.spansPart = std::min({pieces[0], pieces[1], pieces[2]}) != nowhere;
    ofError += indicator.energy;
    ofStrain += indicator.strain;
  }
  // The elements are too stiff by the work of their error. The work of their strains would be that of the loads, but
  // for rounding, which grows with the fourth power of a part's slenderness.
  work = displacements.work + ofError;
  rounding = 2 * std::abs(ofStrain / displacements.work - 1);
  accuracy.work = std::max(leastError, ofError / work + rounding);
}

void Solution::findPeak(const Problem& problem) {
  const auto search = [&](int element, int cuts) {
    Indicator& indicator = indicators_[element];
    const Peak found = highestIn(problem, elements.gather(elements.nodes, element), elements.gather(stresses, element),
                                 cuts, indicator.isNearZone);
    indicator.highest = found.value;
    if (found.value > peak.value) peak = found;
  };
  for (int element = 0; element < elements.count(); ++element) search(element, 2);
  constexpr double nearPeak = 0.97;
  constexpr int fineCuts = 12;
  const double threshold = nearPeak * peak.value;
  for (int element = 0; element < elements.count(); ++element) {
    if (indicators_[element].highest >= threshold) search(element, fineCuts);
  }
}

// An element's error counts in full if the peak may lie in it. Otherwise it counts by what reaches such a place.
void Solution::weighErrors() {
  constexpr std::size_t mostRivals = 64;
  const auto reach = [](const Indicator& indicator) { return indicator.highest + doubtFactor * indicator.stress; };
  std::vector<const Indicator*> rivals;
  for (Indicator& indicator : indicators_) {
    if (indicator.highest < 0 || reach(indicator) < peak.value) continue;
    indicator.atPeak = (indicator.isNearZone || indicator.spansPart ? poorPatchFactor : 1) * indicator.stress;
    rivals.push_back(&indicator);
  }
  const std::size_t stride = rivals.size() / mostRivals + 1;
  double worst = 0;
  for (Indicator& indicator : indicators_) {
    double nearest = squared(indicator.centre - peak.at);
    indicator.depth = std::max(0, -std::ilogb(nearest + indicator.size * indicator.size) / 2);
    for (std::size_t i = 0; i < rivals.size(); i += stride)
      nearest = std::min(nearest, squared(indicator.centre - rivals[i]->centre));
    indicator.atPeak = std::max(indicator.atPeak, indicator.errorAt(nearest));
    worst = std::max(worst, indicator.atPeak);
  }
  double pollution = accuracy.work;
  for (const Region& region : regions()) pollution = std::max(pollution, region.energy / region.strain + rounding);
  accuracy.stress = stressErrorFactor * worst / peak.value + pollution;
}

// What the mesh lacks in stiffness shifts the load between its paths. That goes for every region round the peak, though
// a small one, such as a thin neck, hardly counts in the work of the whole.
Indexed<Solution::Region> Solution::regions() const {
  Indexed<Region> nested(static_cast<std::size_t>(std::ranges::max(indicators_, {}, &Indicator::depth).depth) + 1);
  for (const Indicator& indicator : indicators_) {
    const double root = std::cbrt(indicator.energy);
    for (int depth = 0; depth <= indicator.depth; ++depth) {
      nested[depth].energy += indicator.energy;
      nested[depth].strain += indicator.strain;
      nested[depth].roots += root;
    }
  }
  return nested;
}

// Dividing an element into n divides the error of its stress by n, and that of its work by n². The fewest elements that
// reach a total of the latter then have n in proportion to the cube root of each one's error.
Indexed<double> Solution::divisionsFor(Accuracy wanted) const {
  Indexed<double> perRoot;
  for (const Region& region : regions()) {
    const double excess = (region.energy / region.strain + rounding) / wanted.work;
    // Halving overshoots by a half on average, and for a sum of errors it is the average that counts.
    const double own =
        excess > 1 ? std::sqrt(region.roots / (wanted.work * region.strain)) / (excess > 2 ? 1.5 : 1) : 0;
    perRoot.push_back(perRoot.empty() ? own : std::max(own, perRoot.back()));
  }
  const double perStress = stressErrorFactor / ((wanted.stress - wanted.work) * peak.value);
  const double perMove = moveErrorFactor / ((wanted.move - 2 * wanted.work) * largestMove.value);
  Indexed<double> divisions;
  divisions.reserve(indicators_.size());
  for (const Indicator& indicator : indicators_) {
    const double forPoints = std::max(perStress * indicator.atPeak, perMove * indicator.atMove);
    const double forWork = perRoot[indicator.depth] * std::cbrt(indicator.energy);
    divisions.push_back(std::min(mostDivisions, std::max(forWork, forPoints)));
  }
  return divisions;
}

void Solution::findLargestMove() {
  constexpr double nearLargest = 0.95;
  constexpr int cuts = 4;
  double atNodes = 0;
  for (const Point move : displacements.moves) atNodes = std::max(atNodes, squared(move));
  std::vector<int> rivals;
  for (int element = 0; element < elements.count(); ++element) {
    const AtNodes<Point> moves = elements.gather(displacements.moves, element);
    if (std::ranges::none_of(moves, [&](Point move) { return squared(move) > nearLargest * atNodes; })) continue;
    rivals.push_back(element);
    forEachFacet(cuts, [&](const std::array<Point, 3>& places) {
      for (const Point place : places) {
        const double move = length(interpolate(moves, place));
        if (move > largestMove.value)
          largestMove = {move, interpolate(elements.gather(elements.nodes, element), place)};
      }
    });
  }
  for (Indicator& indicator : indicators_)
    indicator.atMove = indicator.size * indicator.errorAt(squared(indicator.centre - largestMove.at));
  // Recovery cannot follow the stress at a singular point, so all of it is in doubt there. A slender tip bends the
  // more.
  for (const int element : rivals) {
    Indicator& indicator = indicators_[element];
    double doubt = indicator.stress;
    if (indicator.isNearZone) {
      for (const Stress stress : elements.gather(stresses, element)) doubt = std::max(doubt, vonMises(stress));
    }
    indicator.atMove = doubt * indicator.size * (indicator.size * indicator.size / (2 * indicator.area));
  }
  accuracy.move = moveErrorFactor * std::ranges::max(indicators_, {}, &Indicator::atMove).atMove / largestMove.value +
                  2 * accuracy.work;
}

}  // namespace camc::plates
