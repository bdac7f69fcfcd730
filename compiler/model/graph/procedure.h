// What a Call hands to the runtime: a kernel, or a search, sampling or simulation of the Call's body. Compiled and
// interpreted code share this, and differ only in how they run the body.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compiler/model/graph/workspace.h"
#include "runtime/intervals/enclosure.h"
#include "runtime/kernels/kernel.h"
#include "runtime/ode/simulation.h"
#include "runtime/sampling/estimate.h"

namespace camc::graph {

enum class ProcedureKind {
  Kernel,
  Highest,      // arguments: from and to, for each variable. Body: the variables to a value
  Integral,     // the same, of one variable
  Root,         // arguments: from and to. Body: the variable to the parts of a quadrature::Residual
  Probability,  // body: standard normal deviates to a margin
  Percentile,   // argument: the fraction. Body: deviates to a value
  Peak,         // arguments: until, then each state's start. Body: as ode::Dynamics says
  Final,
  TimeWhen,
};

// Every operation but an exact kernel gives these two results.
inline constexpr std::uint32_t valueResult = 0;
inline constexpr std::uint32_t errorResult = 1;

// In additions: what each run of a body costs beyond its own steps, and what a sampled estimate is counted as at least,
// since however lucky one was, the next may need a full run.
inline constexpr double bodyRunCost = 30;
inline constexpr double leastSamplingCost = 2e7;
inline constexpr double meshCost = 2e7;  // of a kernel that estimates on a mesh
inline constexpr double runsPerRoot = 30;

struct Procedure {
  ProcedureKind kind = ProcedureKind::Kernel;
  kernels::Kernel kernel = nullptr;
  bool onMesh = false;  // see kernels::estimatesOnMesh
  std::vector<bool> listArguments;
  std::vector<bool> listResults{false, false};
  std::vector<std::string> names;  // of the random variables or the states
  ode::Layout layout;
  sampling::Method method = sampling::Method::Automatic;
  std::uint64_t samples = 0;
  // Places in `names`. Each pair adds two last arguments: its correlation, and that of its normal deviates.
  std::vector<std::pair<std::size_t, std::size_t>> correlated;

  bool searchesRange() const { return kind >= ProcedureKind::Highest && kind <= ProcedureKind::Root; }
  bool samplesBody() const { return kind == ProcedureKind::Probability || kind == ProcedureKind::Percentile; }
  bool simulates() const { return kind >= ProcedureKind::Peak; }
  // Whether an enclosure of the body must give this output, and slopes along this input.
  bool enclosesOutput(std::size_t output) const;
  bool enclosesSlope(std::size_t input) const { return !simulates() || input <= layout.boundedStates; }
  bool statesError() const { return kind >= ProcedureKind::Probability || onMesh; }
};

using BodyFunction = std::function<void(const double* in, double* out)>;

struct BodyRunner {
  std::function<void(const double* in, double* out, Workspace& workspace)> run;
  sampling::BatchFunction runBatch;  // optional: many samples at once
  // Optional: encloses the body's outputs over a box of its inputs, of which there are `inputCount`.
  std::function<intervals::BoxFunction(std::size_t inputCount)> makeEnclosure;
  // Optional, for a simulation: as ode::Dynamics::differentiate.
  std::function<BodyFunction()> makeJacobian;
  double cost = 0;
  bool threadSafe = false;

  // Runs it once, frees the lists that it made, and counts the work.
  void runCounted(const double* in, double* out, Workspace& workspace) const {
    const std::size_t mark = workspace.mark();
    run(in, out, workspace);
    workspace.release(mark);
    workspace.work += cost + bodyRunCost;
  }
};

// The record lives in `workspace`. After a fault its numbers and the lengths of its lists are NaN.
const Slot* perform(const Procedure& procedure, std::span<const Slot> arguments, const BodyRunner& body,
                    Workspace& workspace);

}  // namespace camc::graph
