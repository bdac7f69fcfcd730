#include "compiler/present/explain/sensitivity.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "compiler/present/explain/influence.h"
#include "compiler/solve/solver.h"

namespace camc::explain {
namespace {

using graph::NodeId;

constexpr std::size_t mostInputs = 500;

struct Stepping {
  double step;   // relative; wide enough for the change to stand clear of the noise
  double noise;  // of the value, relative
};

// One for each Exactness, in its order.
constexpr std::array<Stepping, 6> steppings{
    {{1e-5, 1e-13}, {1e-4, 1e-10}, {1e-3, 1e-8}, {2e-3, 1e-7}, {3e-2, 1e-3}, {1e-2, 1e-2}}};

// The value with the input one step higher and one step lower, each divided by the undisturbed value. NaN on a side
// where the design gives no value.
struct Trial {
  double step = 0;
  double above = 0;
  double below = 0;

  double rising() const { return (above - 1) / step; }
  double falling() const { return (1 - below) / step; }
  double gap() const { return std::abs(rising() - falling()); }
  double steepest() const { return std::max(std::abs(rising()), std::abs(falling())); }

  // The central difference, of the values or of their logarithms, whichever lie closer to a straight line. A small
  // probability changes almost exponentially.
  double central() const {
    double up = std::log(above);
    double down = std::log(below);
    return (std::abs(up + down) < std::abs(above + below - 2) ? up - down : above - below) / (2 * step);
  }
};

class Prober {
 public:
  Prober(solve::Solver& solver, NodeId output, std::size_t element, Exactness exactness)
      : solver_(solver),
        output_(output),
        element_(element),
        sampled_(exactness >= Exactness::Meshed),
        stepping_(steppings[static_cast<std::size_t>(exactness)]) {
    solver_.solve();
    base_ = value();
    for (const model::Guard& guard : solver.model().guards) {
      if (solver_.number(guard.condition) == 1) guards_.push_back(&guard);
    }
  }

  // The factors that scale the input and its copies are the solver's parameters from `first` on.
  void measure(Sensitivity& sensitivity, std::uint32_t first) {
    first_ = first;
    count_ = sensitivity.inputs.size();
    Trial trial = tryStep(stepping_.step);
    if (std::isnan(trial.above) || std::isnan(trial.below)) {
      measureOneSide(sensitivity, trial);
    } else if (sampled_) {
      measureSampled(sensitivity, trial);
    } else {
      measureBothSides(sensitivity, trial);
    }
    scale(1);
    // A trial across a corner or a jump may have left the solver at another root, so search afresh.
    if (!sensitivity.smooth()) solver_.solve();
  }

 private:
  double value() const {
    if (graph::givesNumber(solver_.model().graph[output_].op)) return solver_.number(output_);
    std::span<const double> list = solver_.list(output_).view();
    return element_ < list.size() ? list[element_] : NAN;
  }

  bool isShare() const {
    const std::string& unit = solver_.model().units[solver_.model().graph[output_].unit].text;
    return unit.empty() || unit == "%";
  }

  void scale(double factor) {
    for (std::uint32_t i = 0; i < count_; ++i) solver_.set(first_ + i, factor);
  }

  std::string obstacleNow(bool solved) const {
    for (const model::Guard* guard : guards_) {
      bool judged = solved || !solver_.model().graph[guard->condition].has(graph::OnUnknown);
      if (!judged || solver_.number(guard->condition) == 1) continue;
      const std::string& reason = solver_.model().requirements[guard->requirement].reason;
      return reason.empty() ? "a `where` forbids it" : reason;
    }
    return !solved                  ? "the design has no solution"
           : std::isfinite(value()) ? ""
                                    : "an `if` switches or a formula leaves its domain";
  }

  double ratioAt(double factor) {
    scale(factor);
    bool solved = !solver_.solve(solve::Search::Follow);
    std::string obstacle = obstacleNow(solved);
    if (obstacle.empty()) return value() / base_;
    obstacle_ = obstacle;
    scale(1);
    if (!solved) solver_.solve();
    return NAN;
  }

  Trial tryStep(double step) { return {step, ratioAt(std::exp(step)), ratioAt(std::exp(-step))}; }

  double noiseOf(const Trial& trial) const { return stepping_.noise / trial.step; }

  // A slope that rounding alone could cause is reported as 0.
  static double tidy(double slope, const Trial& trial) {
    constexpr double rounding = 1e-13;
    return std::abs(slope) < rounding / trial.step ? 0 : slope;
  }

  void measureOneSide(Sensitivity& sensitivity, const Trial& trial) {
    sensitivity.obstacle = obstacle_;
    if (std::isnan(trial.above) && std::isnan(trial.below)) return;
    bool rises = !std::isnan(trial.above);
    double half = (rises ? trial.step : -trial.step) / 2;
    double wide = rises ? trial.rising() : trial.falling();
    double narrow = (ratioAt(std::exp(half)) - 1) / half;
    if (std::abs(narrow - wide) <= 0.1 * std::abs(wide) + 4 * noiseOf(trial))
      (rises ? sensitivity.rising : sensitivity.falling) = tidy(sampled_ ? wide : 2 * narrow - wide, trial);
  }

  // A step may be many standard deviations of a tight tolerance, so it shrinks until the change is moderate.
  void measureSampled(Sensitivity& sensitivity, Trial trial) {
    auto tooFar = [&](double ratio) {
      double complement =
          isShare() && base_ > 0.5 && base_ < 1 && ratio * base_ <= 1 ? (1 - ratio * base_) / (1 - base_) : 1;
      return std::min(ratio, complement) < 0.6 || std::max(ratio, complement) > 1 / 0.6;
    };
    constexpr double leastStep = 1e-7;
    while ((tooFar(trial.above) || tooFar(trial.below)) && trial.step > leastStep) trial = tryStep(trial.step / 3);
    if (trial.step > leastStep && std::isfinite(trial.central())) {
      sensitivity.rising = sensitivity.falling = trial.central() + 0.0;
    } else {
      sensitivity.obstacle = "the value jumps here";
    }
  }

  // As the step shrinks, the two slopes converge on a smooth curve, keep their gap at a corner, and diverge at a jump.
  void measureBothSides(Sensitivity& sensitivity, Trial trial) {
    auto agree = [this](const Trial& sides) { return sides.gap() <= 2e-3 * sides.steepest() + 4 * noiseOf(sides); };
    Trial wide = trial;
    for (int round = 0; round < 2 && !agree(trial); ++round) {
      wide = trial;
      trial = tryStep(trial.step / 8);
      if (trial.gap() < wide.gap() / 4) wide = trial;
    }
    if (std::isnan(trial.gap())) {
      sensitivity.obstacle = obstacle_;
    } else if (agree(trial) || wide.step == trial.step) {
      sensitivity.rising = sensitivity.falling = tidy(trial.central(), trial);
    } else {
      auto settled = [&](double narrow, double wider) {
        return std::abs(narrow) < 2 * std::abs(wider) + 4 * noiseOf(trial);
      };
      if (settled(trial.rising(), wide.rising())) sensitivity.rising = tidy(trial.rising(), trial);
      if (settled(trial.falling(), wide.falling())) sensitivity.falling = tidy(trial.falling(), trial);
      if (!sensitivity.rising || !sensitivity.falling) sensitivity.obstacle = "the value jumps here";
    }
  }

  solve::Solver& solver_;
  NodeId output_;
  std::size_t element_;
  bool sampled_;
  Stepping stepping_;
  double base_ = 0;
  std::vector<const model::Guard*> guards_;
  std::uint32_t first_ = 0;
  std::size_t count_ = 0;
  std::string obstacle_;
};

std::string obstacleFor(const Working& working, Target target) {
  const model::Definition& definition = working.model().definitions[target.definition];
  const std::optional<solve::Numbers>& numbers = working.solution().values[target.definition];
  if (working.model().choiceOf(target.definition) != nullptr) return "it is a choice, which changes only in steps";
  if (!numbers || !definition.quantity->isNumber()) return "it is not a number";
  if (!numbers->complete()) return "it is too long a list; name one of its elements in the design";
  if (!target.element && numbers->length != 1)
    return "it is a list; ask for one element, as in `" + definition.path + "[1]`";
  double value = numbers->values[target.element.value_or(0)];
  return value == 0 ? "it is zero, so it has no per cent" : std::isinf(value) ? "it is infinite" : "";
}

bool isZero(const Working& working, model::DefinitionId id) {
  const std::optional<solve::Numbers>& numbers = working.solution().values[id];
  return numbers && numbers->complete() && !working.isRandom(id) &&
         std::ranges::all_of(numbers->values, [](double value) { return value == 0 || std::isinf(value); });
}

}  // namespace

double Sensitivity::size() const {
  return rising || falling ? std::max(std::abs(rising.value_or(0)), std::abs(falling.value_or(0))) : -1;
}

Sensitivities findSensitivities(const Chain& chain, Target target, graph::RunSettings settings) {
  const model::Model& model = chain.working().model();
  Sensitivities found{.obstacle = obstacleFor(chain.working(), target)};
  if (!found.obstacle.empty()) return found;
  const model::Quantity& quantity = *model.definitions[target.definition].quantity;
  std::size_t element = target.element.value_or(0);
  NodeId output = quantity.form == model::Form::Long ? quantity.list : quantity.nodes[element];
  Influence influence = findInfluence(chain, target.definition, output);
  found.sampled = influence.exactness == Exactness::Sampled;
  found.meshed = influence.exactness == Exactness::Meshed;

  // The choices stay as they were made: a part does not change its size by a fraction of a per cent.
  plan::Request request{.outputs = {output}, .choicesGiven = true};
  for (const model::Guard& guard : model.guards) request.outputs.push_back(guard.condition);
  std::vector<std::pair<std::size_t, std::uint32_t>> tried;  // each with its first parameter
  for (const Influence::Input& input : influence.inputs) {
    if (isZero(chain.working(), input.copies[0])) {
      found.inputs.push_back({input.copies, 0, 0});
    } else if (input.discrete) {
      found.inputs.push_back({.inputs = input.copies, .obstacle = "it picks a count, an element or a branch"});
    } else if (tried.size() == mostInputs) {
      ++found.untried;
    } else {
      tried.emplace_back(found.inputs.size(), model.variables.size() + request.scaled.size());
      request.scaled.insert(request.scaled.end(), input.copies.begin(), input.copies.end());
      found.inputs.push_back({input.copies});
    }
  }
  Diagnostics diagnostics;
  std::optional<solve::Solver> solver = solve::Solver::compile(model, request, {}, settings, diagnostics);
  if (!solver) return {.obstacle = "the design is too large"};
  for (std::size_t i = 0; i < model.choices.size(); ++i)
    solver->set(model.choices[i].variable, chain.working().solution().positions[i]);
  Prober prober(*solver, output, element, influence.exactness);
  for (auto [index, first] : tried) prober.measure(found.inputs[index], first);
  // Sort by the size as it is printed, so that inputs that look equal stay in order of nearness.
  std::ranges::stable_sort(found.inputs, std::greater(), [](const Sensitivity& input) {
    return std::stod(model::showNumber(input.size() < 1e-300 ? std::floor(input.size()) : input.size(), 4));
  });
  return found;
}

}  // namespace camc::explain
