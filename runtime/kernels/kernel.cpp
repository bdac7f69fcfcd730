#include "runtime/kernels/kernel.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "runtime/kernels/beam.h"
#include "runtime/kernels/fault.h"
#include "runtime/kernels/fits.h"
#include "runtime/kernels/frame.h"
#include "runtime/kernels/oscillator.h"
#include "runtime/kernels/plate.h"
#include "runtime/kernels/quintic_spline.h"
#include "runtime/kernels/rainflow.h"

// Each function here unpacks the arguments of the `native fn` of its name, in the order of that declaration.
namespace camc::kernels {
namespace {

using Values = std::vector<std::vector<double>>;

constexpr std::size_t mostDrawnPoints = 600;  // about a chart's width in pixels

std::vector<double> listOf(double value) { return {value}; }
std::vector<double> listOf(std::vector<double>&& values) { return std::move(values); }

// Moves the results into place. An initializer list would copy them, and some are long.
template <typename... Results>
Values results(Results&&... each) {
  Values values;
  values.reserve(sizeof...(each));
  (values.push_back(listOf(std::forward<Results>(each))), ...);
  return values;
}

Values ends(Interval bounds) { return results(bounds.low, bounds.high); }

// An argument that is one of several words arrives as the word's index.
template <typename Enum>
Enum option(std::span<const double> argument) {
  return static_cast<Enum>(static_cast<int>(argument[0]));
}

Frame frameOf(KernelArguments in) {
  return {.x = in[0],
          .y = in[1],
          .thickness = in[2],
          .width = in[3][0],
          .modulus = in[4][0],
          .shearModulus = in[5][0],
          .farEndClamped = in[6][0] != 0,
          .loadAt = in[7][0]};
}

Values frame(KernelArguments in) {
  FrameResponse response = solveFrame(frameOf(in));
  return results(response.deflection, std::move(response.stresses));
}

Values frameShape(KernelArguments in) {
  FrameShape shape = bendFrame(frameOf(in));
  return results(std::move(shape.x), std::move(shape.y), std::move(shape.moveX), std::move(shape.moveY));
}

SteppedBeam beamOf(KernelArguments in) {
  return {.ends = in[0], .rigidities = in[1], .supports = in[2], .points = in[3]};
}

Values beamReactions(KernelArguments in) { return results(supportReactions(beamOf(in), in[4])); }
Values beamFrequency(KernelArguments in) { return results(lowestFrequency(beamOf(in), in[4], in[5])); }

Values rainflow(KernelArguments in) {
  Cycles cycles = countCycles(in[0], option<Residue>(in[1]));
  return results(std::move(cycles.ranges), std::move(cycles.means), std::move(cycles.counts));
}

Values signalOutline(KernelArguments in) {
  Outline outline = outlineOf(in[0], mostDrawnPoints);
  return results(std::move(outline.positions), std::move(outline.values));
}

LifeFit lifeFitOf(KernelArguments in) { return {{in[0], in[1]}, option<Noise>(in[2])}; }

Values lifeFit(KernelArguments in) {
  const LifeFit fit = lifeFitOf(in);
  return results(fit.scale(), fit.spread(), fit.median());
}

// Bounds have kernels of their own: they cost more than the estimate, and one may be missing where the rest exist.
Values lifeScaleBounds(KernelArguments in) { return ends(lifeFitOf(in).scaleBounds(in[3][0])); }
Values lifeSpreadBounds(KernelArguments in) { return ends(lifeFitOf(in).spreadBounds(in[3][0])); }

Values lifeRanks(KernelArguments in) {
  Ranks ranks = medianRanks({in[0], in[1]}, mostDrawnPoints);
  return results(std::move(ranks.lives), std::move(ranks.fractions));
}

SnFit snFitOf(KernelArguments in) { return SnFit({in[0], in[1], in[2][0]}); }

Values snFit(KernelArguments in) {
  const SnFit fit = snFitOf(in);
  return results(fit.slope(), fit.spread(), fit.stressAt(in[3][0]));
}

Values snSlopeBounds(KernelArguments in) { return ends(snFitOf(in).slopeBounds(in[3][0])); }
Values snSpreadBounds(KernelArguments in) { return ends(snFitOf(in).spreadBounds(in[3][0])); }
Values snStressBounds(KernelArguments in) { return ends(snFitOf(in).stressBounds(in[3][0], in[4][0])); }

Values quinticSpline(KernelArguments in) {
  Joints joints = closedQuinticSpline({.spans = in[0], .rises = in[1], .held = in[2], .slopes = in[3], .bends = in[4]});
  return results(std::move(joints.slopes), std::move(joints.bends));
}

PeriodicResponse responseOf(KernelArguments in) {
  return PeriodicResponse({.durations = in[0], .forcing = in[1], .kicks = in[2], .dampingRatio = in[3][0]});
}

Values responseRange(KernelArguments in) {
  const auto [least, greatest] = responseOf(in).range({in[4][0], in[5]});
  return results(least, greatest);
}

Values responseCurve(KernelArguments in) {
  Trace trace = responseOf(in).trace({in[4][0], in[5]});
  return results(std::move(trace.times), std::move(trace.values));
}

// These two serve the built-in functions of their names. Sorting cannot overflow, so it may hold infinity.
KernelResults sorted(KernelArguments in) {
  std::vector<double> values(in[0].begin(), in[0].end());
  std::ranges::sort(values);
  return {results(std::move(values)), {}};
}

Values cumulativeSum(KernelArguments in) {
  std::vector<double> sums(in[0].size());
  std::partial_sum(in[0].begin(), in[0].end(), sums.begin());
  return results(std::move(sums));
}

bool allFinite(const std::vector<double>& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

template <Values (*Body)(KernelArguments)>
KernelResults guarded(KernelArguments in) {
  try {
    Values values = Body(in);
    if (std::ranges::all_of(values, allFinite)) return {std::move(values), {}};
    return {{}, "the result overflows: an input is infinite, or far too large or too small"};
  } catch (const KernelFault& fault) {
    return {{}, fault.what()};
  }
}

constexpr auto kernels = std::to_array<std::pair<std::string_view, Kernel>>({
    {"_sort", sorted},
    {"_cumulative_sum", guarded<cumulativeSum>},
    {"_frame", guarded<frame>},
    {"_frame_shape", guarded<frameShape>},
    {"_quintic_spline", guarded<quinticSpline>},
    {"_response_range", guarded<responseRange>},
    {"_response_curve", guarded<responseCurve>},
    {"_beam_reactions", guarded<beamReactions>},
    {"_beam_frequency", guarded<beamFrequency>},
    {"_rainflow", guarded<rainflow>},
    {"_signal_outline", guarded<signalOutline>},
    {"_life_fit", guarded<lifeFit>},
    {"_life_scale_bounds", guarded<lifeScaleBounds>},
    {"_life_spread_bounds", guarded<lifeSpreadBounds>},
    {"_life_ranks", guarded<lifeRanks>},
    {"_sn_fit", guarded<snFit>},
    {"_sn_slope_bounds", guarded<snSlopeBounds>},
    {"_sn_spread_bounds", guarded<snSpreadBounds>},
    {"_sn_stress_bounds", guarded<snStressBounds>},
});

}  // namespace

Kernel findKernel(std::string_view name) {
  for (const auto& [known, kernel] : kernels) {
    if (known == name) return kernel;
  }
  return findPlateKernel(name);
}

}  // namespace camc::kernels
