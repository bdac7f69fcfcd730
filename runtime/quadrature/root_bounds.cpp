#include "runtime/quadrature/root_bounds.h"

namespace camc::quadrature {
namespace {

using intervals::Enclosure;
using intervals::Interval;

// Newton's method goes on while it shrinks a piece to this share.
constexpr double usefulNewtonStep = 0.9;
constexpr int mostNewtonSteps = 60;
// Signs are read this far outside the place of a root, as a share of its width, or this many roundings.
constexpr double signClearance = 0.1;
constexpr double signRoundings = 16;

// Shrinks a piece over which `formula` is monotonic. `atMidpoint` picks what must be zero from an enclosure.
template <typename Pick>
Interval shrink(const RootProblem& problem, Interval piece, Enclosure formula, Pick atMidpoint) {
  Interval slope = formula.slope(problem.direction);
  for (int step = 0; step < mostNewtonSteps; ++step) {
    const Interval value = atMidpoint(formula, piece);
    if (value.isEmpty()) break;
    const Interval shrunk = intersect(piece, piece.midpoint() - value / slope);
    if (shrunk.isEmpty() || !(shrunk.width() < usefulNewtonStep * piece.width())) return shrunk;
    piece = shrunk;
    formula = problem.enclose(piece);
    if (!isMonotonic(formula, problem.direction)) break;
    slope = formula.slope(problem.direction);
  }
  return piece;
}

class Exclusion {
 public:
  explicit Exclusion(const RootProblem& problem) : problem_(problem), cutsLeft_(problem.mostCuts) {}

  RootBounds run() {
    for (std::vector<Interval> pieces{problem_.possible}; !pieces.empty() && !bounds_.exists;) {
      const Interval piece = pieces.back();
      pieces.pop_back();
      const Enclosure formula = problem_.enclose(piece);
      if (!formula.value.contains(0)) continue;
      const double cut = intervals::splitPoint(piece, problem_.possible.magnitude());
      if (isMonotonic(formula, problem_.direction)) {
        keepMonotonic(piece, formula);
      } else if (piece.low < cut && cut < piece.high && mayCut(formula, cut)) {
        pieces.insert(pieces.end(), {{cut, piece.high}, {piece.low, cut}});
      } else {
        keep(piece);
        if (!formula.mayFault && formula.slope(problem_.direction).isBounded()) bounds_.exists = changesSign(piece);
      }
    }
    return std::move(bounds_);
  }

 private:
  [[nodiscard]] Interval valueAt(double x) const { return problem_.enclose(Interval::point(x)).value; }

  // Cutting is no use once most of the doubt comes from the other inputs, or from rounding.
  bool mayCut(const Enclosure& formula, double cut) {
    bounds_.ranOutOfCuts |= cutsLeft_ == 0;
    if (cutsLeft_ == 0) return false;
    --cutsLeft_;
    const Interval atCut = valueAt(cut);
    return !atCut.contains(0) || formula.value.width() > 2 * atCut.width();
  }

  [[nodiscard]] bool changesSign(Interval piece) const {
    if (intersect(piece, problem_.certain) != piece) return false;
    const Interval low = valueAt(piece.low);
    const Interval high = valueAt(piece.high);
    return !low.isEmpty() && !high.isEmpty() && ((low.high <= 0 && high.low >= 0) || (low.low >= 0 && high.high <= 0));
  }

  void keep(Interval piece) {
    std::vector<Interval>& places = bounds_.places;
    if (places.empty() || places.back().high < piece.low) return places.push_back(piece);
    places.back().high = piece.high;
  }

  void keepMonotonic(Interval piece, const Enclosure& formula) {
    const Interval place =
        shrink(problem_, piece, formula, [this](const Enclosure&, Interval now) { return valueAt(now.midpoint()); });
    if (place.isEmpty()) return;
    keep(place);
    // The place may reach across a cut, so the signs are read around all of it, and else at the ends of the piece.
    const Interval whole = bounds_.places.back();
    const double clearance = signClearance * whole.width() + intervals::smallest;
    const Interval around =
        intersect(problem_.possible, intervals::outward(whole.low - clearance, whole.high + clearance, signRoundings));
    for (const Interval tried : {around, hull(whole, piece)}) {
      const Enclosure over = problem_.enclose(tried);
      if (!isMonotonic(over, problem_.direction) || !changesSign(tried)) continue;
      // Some of the root's values may lie in the next piece, which will not be looked at.
      const Interval all{whole.low, tried.high > piece.high ? tried.high : whole.high};
      bounds_.places.back() = all;
      bounds_.exists = true;
      bounds_.isSimple = bounds_.places.size() == 1;
      bounds_.formula = problem_.enclose(all);
      if (!isMonotonic(bounds_.formula, problem_.direction)) bounds_.isSimple = false;
      return;
    }
  }

  const RootProblem& problem_;
  int cutsLeft_;
  RootBounds bounds_;
};

}  // namespace

bool isMonotonic(const Enclosure& formula, std::size_t direction) {
  return !formula.mayFault && formula.slope(direction).isBounded() && !formula.slope(direction).contains(0);
}

RootBounds boundLowestRoot(const RootProblem& problem) { return Exclusion(problem).run(); }

Interval rootAtCentre(const RootProblem& problem, const RootBounds& bounds) {
  const Interval place = bounds.places.front();
  const Interval root =
      shrink(problem, place, bounds.formula, [](const Enclosure& over, Interval) { return over.centre; });
  return root.isEmpty() ? place : root;
}

}  // namespace camc::quadrature
