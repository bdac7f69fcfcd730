#include "runtime/kernels/oscillator.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "runtime/kernels/fault.h"
#include "runtime/scalar/golden_section.h"

namespace camc::kernels {
namespace {

// A step is at most one radian of the quickest motion, so the first term that is dropped is below 1 / 18!.
constexpr std::size_t taylorTerms = 18;
constexpr double mostSteps = 3e5;
constexpr int looksInStep = 4;
constexpr double mostTracedSteps = 4000;

using PanelPolynomial = std::array<double, samplesInPanel>;
using Series = std::array<double, taylorTerms>;

// Newton's divided differences, multiplied out into powers of the panel's fraction.
PanelPolynomial throughSamples(std::span<const double> samples, std::size_t panel) {
  static const PanelPolynomial places = [] {
    PanelPolynomial made{};
    for (std::size_t k = 0; k < samplesInPanel; ++k)
      made[k] = (1 - std::cos((static_cast<double>(k) + 0.5) * std::numbers::pi / samplesInPanel)) / 2;
    return made;
  }();
  PanelPolynomial c{};
  std::ranges::copy(samples.subspan(panel * samplesInPanel, samplesInPanel), c.begin());
  for (std::size_t order = 1; order < samplesInPanel; ++order) {
    for (std::size_t k = samplesInPanel - 1; k >= order; --k)
      c[k] = (c[k] - c[k - 1]) / (places[k] - places[k - order]);
  }
  for (std::size_t node = samplesInPanel - 1; node-- > 0;) {
    for (std::size_t k = node; k + 1 < samplesInPanel; ++k) c[k] -= places[node] * c[k + 1];
  }
  return c;
}

// The same polynomial in the fraction of one of the panel's steps.
PanelPolynomial withinStep(PanelPolynomial c, int step, int steps) {
  const double from = static_cast<double>(step) / steps;
  double scale = 1;
  for (std::size_t done = 0; done < samplesInPanel; ++done) {
    for (std::size_t k = samplesInPanel - 1; k-- > done;) c[k] += from * c[k + 1];
    c[done] *= scale;
    scale /= steps;
  }
  return c;
}

double valueOf(const Series& series, double fraction) {
  double sum = 0;
  for (std::size_t k = taylorTerms; k-- > 0;) sum = sum * fraction + series[k];
  return sum;
}

// The greater of `highest` and the top of sign · series over its step.
double raisedBy(const Series& series, double sign, double highest) {
  double curved = 0;
  for (std::size_t k = 2; k < taylorTerms; ++k) curved += std::abs(series[k]);
  const auto at = [&](double fraction) { return scalar::CurvePoint{fraction, -sign * valueOf(series, fraction)}; };
  if (sign * series[0] + std::max(sign * series[1], 0.0) + curved <= highest + 1e-14 * std::abs(highest))
    return highest;
  std::array<scalar::CurvePoint, looksInStep + 1> looks{};
  for (std::size_t k = 0; k <= looksInStep; ++k) looks[k] = at(static_cast<double>(k) / looksInStep);
  const auto best = static_cast<std::size_t>(std::ranges::min_element(looks, [](auto a, auto b) { return a.y < b.y; }) -
                                             looks.begin());
  scalar::GoldenSection search(looks[std::max<std::size_t>(best, 1) - 1], looks[best],
                               looks[std::min<std::size_t>(best + 1, looksInStep)]);
  // That leaves 1e-6 of the bracket, and so 1e-12 of a smooth peak's height.
  constexpr int sections = 30;
  for (int k = 0; k < sections; ++k) {
    if (const std::optional<double> next = search.next()) search.add(at(*next));
  }
  return std::max(highest, -search.best().y);
}

}  // namespace

int PeriodicResponse::stepsIn(std::size_t panel) const {
  return static_cast<int>(std::max(1.0, std::ceil(given_.durations[panel] * std::max(1.0, 2 * given_.dampingRatio))));
}

template <class Visit>
PeriodicResponse::State PeriodicResponse::pass(State state, const Reading& reading, Visit visit) const {
  double time = 0;
  for (std::size_t panel = 0; panel < given_.durations.size(); ++panel) {
    const PanelPolynomial forcing = throughSamples(given_.forcing, panel);
    const PanelPolynomial added = reading.added.empty() ? PanelPolynomial{} : throughSamples(reading.added, panel);
    const int steps = stepsIn(panel);
    const double h = given_.durations[panel] / steps;
    state[1] += given_.kicks[panel];
    for (int step = 0; step < steps; ++step) {
      const PanelPolynomial f = withinStep(forcing, step, steps);
      const PanelPolynomial g = withinStep(added, step, steps);
      Series series{};
      State term = state;
      state = {0, 0};
      for (std::size_t k = 0; k < taylorTerms; ++k) {
        const bool sampled = k < samplesInPanel;
        series[k] = term[0] + reading.ofRate * term[1] + (sampled ? g[k] : 0);
        state = {state[0] + term[0], state[1] + term[1]};
        const double factor = h / static_cast<double>(k + 1);
        term = {factor * term[1], factor * ((sampled ? f[k] : 0) - term[0] - 2 * given_.dampingRatio * term[1])};
      }
      visit(time, h, series);
      time += h;
    }
  }
  return state;
}

// A period takes the state x to M·x + b. The free motion's M is a·I + c·A, where A is the equation's matrix, so its
// second column gives the whole of it.
PeriodicResponse::PeriodicResponse(const PeriodicForcing& forcing) : given_(forcing) {
  const double period = std::reduce(forcing.durations.begin(), forcing.durations.end());
  if (period * std::max(1.0, 2 * forcing.dampingRatio) > mostSteps) {
    throw KernelFault(
        "one period holds tens of thousands of free vibrations, which are too many to follow: the part is as good as "
        "rigid at this speed");
  }
  const auto ignore = [](double, double, const Series&) {};
  const State b = pass({0, 0}, {}, ignore);
  const State moved = pass({0, 1}, {}, ignore);
  const double c = moved[0] - b[0];
  const double last = moved[1] - b[1];
  const double first = last + 2 * forcing.dampingRatio * c;
  const double determinant = (1 - first) * (1 - last) + c * c;
  if (determinant < 1e-18)
    throw KernelFault("it resonates without damping, so there is no steady motion: give it some damping");
  start_ = {((1 - last) * b[0] + c * b[1]) / determinant, ((1 - first) * b[1] - c * b[0]) / determinant};
}

std::pair<double, double> PeriodicResponse::range(const Reading& reading) const {
  double deepest = -HUGE_VAL;
  double highest = -HUGE_VAL;
  // The ends of the steps come first, so that few steps are then worth a search.
  pass(start_, reading, [&](double, double, const Series& series) {
    deepest = std::max(deepest, -series[0]);
    highest = std::max(highest, series[0]);
  });
  pass(start_, reading, [&](double, double, const Series& series) {
    deepest = raisedBy(series, -1, deepest);
    highest = raisedBy(series, 1, highest);
  });
  return {-deepest, highest};
}

Trace PeriodicResponse::trace(const Reading& reading) const {
  const double period = std::reduce(given_.durations.begin(), given_.durations.end());
  const int looks = period > mostTracedSteps ? 1 : looksInStep;
  Trace trace;
  pass(start_, reading, [&](double time, double step, const Series& series) {
    for (int k = 0; k < looks; ++k) {
      const double fraction = static_cast<double>(k) / looks;
      trace.times.push_back(time + step * fraction);
      trace.values.push_back(valueOf(series, fraction));
    }
  });
  return trace;
}

}  // namespace camc::kernels
