#include "compiler/model/graph/procedure.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/range_search.h"
#include "compiler/model/graph/root_search.h"
#include "runtime/sampling/correlation.h"

namespace camc::graph {
namespace {

// In additions, roughly, for Workspace::work.
constexpr double kernelCost = 3000;
constexpr double costPerElement = 20;

bool isFault(double number) { return std::isnan(number); }

class Performance {
 public:
  Performance(const Procedure& procedure, std::span<const Slot> arguments, const BodyRunner& body, Workspace& workspace)
      : procedure_(procedure),
        arguments_(arguments),
        body_(body),
        workspace_(workspace),
        record_(workspace.allocate()) {
    static const List unmade{nullptr, fault};
    record_.outcome = {};
    record_.slots.push_back({.outcome = &record_.outcome});
    for (bool list : procedure.listResults) record_.slots.push_back(list ? Slot{.list = &unmade} : Slot{fault});
  }

  const Slot* run() {
    if (procedure_.kind == ProcedureKind::Kernel) {
      callKernel();
    } else if (std::ranges::any_of(arguments_, isFault, &Slot::number)) {
      // The results stay NaN, and a trace finds the cause in that argument.
    } else if (procedure_.statesError()) {
      // An estimate is not proved, so neither need be the searches in its body, which runs very often.
      const bool skippedProofs = std::exchange(workspace_.shortcuts.skipsProofs, true);
      procedure_.samplesBody() ? sample() : simulate();
      workspace_.shortcuts.skipsProofs = skippedProofs;
    } else {
      searchRange();
    }
    return record_.slots.data();
  }

 private:
  void give(double value, double error) {
    record_.slots[1 + valueResult].number = value;
    record_.slots[1 + errorResult].number = error;
  }

  void runBody(const double* in, double* out) { body_.runCounted(in, out, workspace_); }

  void callKernel() {
    std::vector<std::span<const double>> views;
    workspace_.work += procedure_.onMesh ? meshCost : kernelCost;
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
      bool list = procedure_.listArguments[i];
      if (list && isFault(arguments_[i].list->length)) return;
      views.push_back(list ? arguments_[i].list->view() : std::span(&arguments_[i].number, 1));
      if (std::ranges::any_of(views.back(), isFault)) return;
      workspace_.work += costPerElement * static_cast<double>(views.back().size());
    }
    kernels::KernelResults results = procedure_.kernel(views);
    record_.outcome.fault = std::move(results.fault);
    record_.outcome.caveat = std::move(results.caveat);
    for (std::size_t i = 0; i < results.values.size() && i < procedure_.listResults.size(); ++i) {
      std::vector<double>& values = results.values[i];

      if (procedure_.listResults[i]) {
        Workspace::Block& block = workspace_.allocate();
        block.numbers = std::move(values);
        block.publish();
        record_.slots[1 + i].list = &block.list;
      } else if (!values.empty()) {
        record_.slots[1 + i].number = values.front();
      }
    }
  }

  void searchRange() {
    const auto search = procedure_.kind == ProcedureKind::Root ? searchRoot : graph::searchRange;
    quadrature::Extreme result = search(procedure_, arguments_, body_, workspace_);
    give(result.value, 0);
    record_.outcome.fault = std::move(result.fault);
    if (isFault(result.value)) record_.outcome.faultyInputs = std::move(result.at);
  }

  sampling::BatchFunction sampleBySample() const {
    auto workspace = std::make_shared<Workspace>(RunSettings{workspace_.settings.seed, 1});
    workspace->shortcuts.skipsProofs = true;
    std::vector<double> point(procedure_.names.size());
    return [this, workspace, point](const double* u, std::size_t count, double* out) mutable {
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t k = 0; k < point.size(); ++k) point[k] = u[k * count + i];
        body_.run(point.data(), out + i, *workspace);
        workspace->release(0);
      }
    };
  }

  double costOfOneSample() {
    if (body_.runBatch) return body_.cost / 4;
    double before = workspace_.work;
    double ignored = 0;
    runBody(std::vector<double>(procedure_.names.size()).data(), &ignored);
    return workspace_.work - before;
  }

  std::vector<sampling::Correlation> correlations() const {
    const std::span<const Slot> values = arguments_.last(2 * procedure_.correlated.size());
    std::vector<sampling::Correlation> all;
    all.reserve(procedure_.correlated.size());
    for (const auto& [first, second] : procedure_.correlated)
      all.push_back({first, second, values[2 * all.size()].number, values[2 * all.size() + 1].number});
    return all;
  }

  void sample() {
    sampling::Sampling sampling{
        .variables = procedure_.names.size(),
        .makeFunction = [this] { return body_.runBatch ? body_.runBatch : sampleBySample(); },
        .method = procedure_.method,
        .samples = procedure_.samples,
        .seed = workspace_.settings.seed,
        .threads = body_.threadSafe ? workspace_.settings.threads : 1,
        .cost = costOfOneSample(),
        .steers = workspace_.shortcuts.steers,
    };
    workspace_.shortcuts.hasSteered = sampling.steers;
    sampling::Estimate estimate =
        sampling::withCorrelations(sampling, correlations(), procedure_.names, [this](const sampling::Sampling& of) {
          return procedure_.kind == ProcedureKind::Probability ? sampling::probability(of)
                                                               : sampling::percentile(of, arguments_[0].number);
        });
    workspace_.work += std::max(leastSamplingCost, sampling.cost * static_cast<double>(estimate.samples));
    give(estimate.value, estimate.error);
    record_.outcome.fault = estimate.fault;
    record_.outcome.faultyInputs = estimate.outsidePoint;
    record_.outcome.estimate = std::move(estimate);
  }

  std::string describe(const ode::Simulation& run, double until) const {
    std::string state = run.state < procedure_.names.size() ? "`" + procedure_.names[run.state] + "`" : "the result";
    switch (run.status) {
      case ode::SimulationStatus::NeverHappens:
        return fmt::format("the condition never comes true in the {:.6g} s that were simulated", until);
      case ode::SimulationStatus::BlowsUp:
        return fmt::format("the simulation blows up: {} grows without limit at {:.6g} s", state, run.time);
      case ode::SimulationStatus::TooStiff:
        return fmt::format(
            "the simulation takes too many steps: at {:.6g} s {} keeps changing too fast to follow for {:.6g} s; "
            "simulate a shorter time, or damp or soften what is so stiff",
            run.time, state, until);
      case ode::SimulationStatus::Chatters:
        return fmt::format(
            "the simulation is stuck at {:.6g} s: an `if` in the rate of {} switches back and forth without end",
            run.time, state);
      case ode::SimulationStatus::TooSensitive:
        return "the simulation is too sensitive to trust: its answer keeps changing as the steps get finer; try a "
               "shorter `until`";
      case ode::SimulationStatus::Done:
      case ode::SimulationStatus::LeftDomain: break;
    }
    return "";
  }

  void simulate() {
    double until = arguments_[0].number;
    ode::Dynamics dynamics{.layout = procedure_.layout,
                           .evaluate = [this](const double* in, double* out) { runBody(in, out); }};
    for (Slot start : arguments_.subspan(1)) dynamics.start.push_back(start.number);
    const ode::Layout& layout = procedure_.layout;
    const bool mayHideEvents =
        layout.switches > layout.equalities || layout.curves > 0 || procedure_.kind == ProcedureKind::TimeWhen;
    if (body_.makeEnclosure && mayHideEvents) {
      dynamics.enclose = [this, enclose = body_.makeEnclosure(arguments_.size() + layout.switches + layout.stairs)](
                             std::span<const intervals::Interval> box, std::span<intervals::Enclosure> outputs) {
        const double work = enclose(box, outputs);
        workspace_.work += work;
        return work;
      };
    }
    if (body_.makeJacobian) {
      dynamics.differentiate = [this, jacobian = BodyFunction()](const double* in, double* out) mutable {
        if (!jacobian) jacobian = body_.makeJacobian();
        jacobian(in, out);
        workspace_.work += ode::implicitStepCost(procedure_.names.size());
      };
    }
    ode::Question question = procedure_.kind == ProcedureKind::Peak    ? ode::Question::Peak
                             : procedure_.kind == ProcedureKind::Final ? ode::Question::Final
                                                                       : ode::Question::TimeWhen;
    const std::optional<double> usualWork = workspace_.shortcuts.roughWork;
    workspace_.shortcuts.wasRough = usualWork.has_value();
    ode::Simulation run = usualWork
                              ? ode::simulateRoughly(dynamics, question, until, *usualWork / (body_.cost + bodyRunCost))
                              : ode::simulate(dynamics, question, until);
    if (run.status == ode::SimulationStatus::Done) give(run.value, run.error);
    if (run.status == ode::SimulationStatus::LeftDomain) record_.outcome.faultyInputs = run.inputs;
    record_.outcome.fault = describe(run, until);
  }

  const Procedure& procedure_;
  std::span<const Slot> arguments_;
  const BodyRunner& body_;
  Workspace& workspace_;
  Workspace::Block& record_;
};

}  // namespace

bool Procedure::enclosesOutput(std::size_t output) const {
  if (kind == ProcedureKind::Root) return output == 0;
  if (!simulates()) return true;
  if (output == 0) return kind == ProcedureKind::TimeWhen;
  const std::size_t firstGap = 1 + names.size();
  const std::size_t firstCount = firstGap + layout.switches;
  return (output >= firstGap && output < firstCount - layout.equalities) || output >= firstCount + layout.stairs;
}

const Slot* perform(const Procedure& procedure, std::span<const Slot> arguments, const BodyRunner& body,
                    Workspace& workspace) {
  return Performance(procedure, arguments, body, workspace).run();
}

}  // namespace camc::graph
