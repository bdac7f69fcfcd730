// The encloser's `root`, where it stands inside what is being proved.
#include "compiler/solve/enclosure/encloser.h"
#include "runtime/quadrature/root_bounds.h"

namespace camc::enclosure {
namespace {

// An outer box that needs more is better cut itself.
constexpr int mostCutsOfInnerRoot = 60;

}  // namespace

void Encloser::root(const Step& step) {
  const Directions outer = activeDirections();
  const std::size_t direction = inputsInUse_;
  const Interval from = registers_[step.arguments[0]].value;
  const Interval to = registers_[step.arguments[1]].value;
  Enclosure& result = registers_[step.result];
  if (from.low > to.high) return result.setNumber(graph::fault);
  const auto gapOver = [&](Interval piece) {
    rule_.seed(registers_[step.body->inputs[0]], direction, piece);
    ++inputsInUse_;
    run(*step.body);
    --inputsInUse_;
    return registers_[step.body->outputs[0]];
  };
  const quadrature::RootProblem problem{
      gapOver, direction, {from.low, to.high}, {from.high, to.low}, mostCutsOfInnerRoot};
  const quadrature::RootBounds bounds = quadrature::boundLowestRoot(problem);
  if (bounds.places.empty()) return result.setNumber(graph::fault);
  result.setConstant(hull(bounds.places.front(), bounds.places.back()), !bounds.exists);
  if (!bounds.isSimple) return result.jumpAlong(outer);

  // The implicit function theorem, which holds for divided differences too.
  result.centre = rootAtCentre(problem, bounds);
  result.directions = bounds.formula.directions & outer;
  intervals::forEach(result.directions, [&](std::size_t i) {
    result.slopes[i] = -(bounds.formula.slope(i) / bounds.formula.slope(direction));
  });
  rule_.tighten(result);
}

}  // namespace camc::enclosure
