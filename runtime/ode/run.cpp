#include "runtime/ode/run.h"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "runtime/ode/crossing.h"
#include "runtime/ode/method_choice.h"
#include "runtime/ode/step_budget.h"
#include "runtime/ode/step_guard.h"
#include "runtime/scalar/golden_section.h"

namespace camc::ode {
namespace {

using Status = SimulationStatus;
using scalar::PeakBracket;

// As a share of the whole run. The time scale of the motion is unknown, so the first step is tiny, and grows quickly.
constexpr double firstStep = 1e-8;
// A step below this share of the time is lost in its rounding. Steps shrink so far only towards a singularity.
constexpr double roundingStep = 16 * roundingUnit;
// A step is stretched by up to this factor to reach the end, rather than leave a sliver.
constexpr double lastStepStretch = 1.01;

// Step-size control as in Hairer and Wanner's DOPRI5: the next step aims a little under the tolerance, and changes
// by a limited factor.
constexpr double safetyFactor = 0.9;
constexpr double mostGrowth = 8;
constexpr double mostShrinking = 0.1;

// A step that is too long for a curve is cut by this factor, though not below this share of the run: a pole or a jump
// is unresolved at any scale.
constexpr double curveCut = 4;
constexpr double shortestCut = 1e-12;

// A state this large has blown up: no physical quantity comes near it.
constexpr double blownUp = 1e100;

constexpr int mostUndefinedSteps = 5'000;
// So many may mean that the motion has settled right on a switch, which every rounding error then flips.
constexpr std::size_t switchingsBeforeDeadBand = 500;

// The lowest and highest values that a signal has had.
struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void include(double value) {
    low = value < low ? value : low;
    high = value > high ? value : high;
  }
  [[nodiscard]] double size() const { return std::max({0.0, -low, high}); }
};

bool watchesInside(const Dynamics& dynamics, Question question) {
  return question != Question::Final || dynamics.layout.switches > 0;
}

class Run {
 public:
  Run(const Dynamics& dynamics, Question question, double until, const RunSettings& settings, const RunOutcome* earlier)
      : question_(question),
        until_(until),
        settings_(settings),
        budget_(settings, until, question == Question::TimeWhen),
        system_(dynamics, question != Question::Final),
        guard_(dynamics, system_, question == Question::TimeWhen, until),
        control_(dynamics.start.size(), settings, until, earlier),
        method_(system_, control_, until),
        steps_{Step(system_, watchesInside(dynamics, question)), Step(system_, watchesInside(dynamics, question))},
        now_{0, dynamics.start, Reading(system_.readingSize())},
        inner_(now_),
        probe_(now_),
        beforeCrossing_(now_),
        signalSizes_(system_.readingSize(), 0.0),
        stepSize_(firstStep * until) {}

  RunOutcome finish() {
    system_.setTimeScale(briefStep * until_);
    system_.startSlides();
    control_.follow(now_);
    std::optional<Status> status = restart();
    while (!status && now_.time < until_) status = advance();
    Simulation result{.status = status.value_or(question_ == Question::TimeWhen ? Status::NeverHappens : Status::Done),
                      .value = answer(),
                      .time = now_.time,
                      .state = blamed_};
    if (result.status == Status::Done && std::isnan(result.value)) result.status = Status::LeftDomain;
    if (result.status != Status::Done)
      result.inputs = status == Status::LeftDomain ? system_.undefinedInputs() : here();
    return {std::move(result), control_.histories(), observed_.size(), budget_.steps()};
  }

 private:
  Step& step() { return steps_[current_]; }

  [[nodiscard]] double answer() const {
    if (question_ == Question::TimeWhen) return now_.time;
    return question_ == Question::Peak ? observed_.high : now_.reading[0];
  }

  [[nodiscard]] std::vector<double> here() const {
    std::vector<double> inputs(system_.inputCount(), -1);
    inputs[0] = now_.time;
    std::ranges::copy(now_.state, inputs.begin() + 1);
    return inputs;
  }

  [[nodiscard]] bool hasHappened() const { return question_ == Question::TimeWhen && now_.reading[0] < 0; }

  // Begins a smooth piece of the motion.
  std::optional<Status> restart() {
    if (!system_.read(now_.time, now_.state, now_.reading)) return Status::LeftDomain;
    observed_.include(now_.reading[0]);
    lastInner_ = {now_.time, now_.reading[0]};
    return hasHappened() ? std::optional(Status::Done) : std::nullopt;
  }

  // A jump makes a mode seem to grow at any pace, and must not halt the run.
  [[nodiscard]] double longestStep() const { return std::max(method_.longestStep(), shortestCut * now_.time); }

  std::optional<Status> advance() {
    if (!budget_.allowsStep(now_, blamed_)) return Status::TooStiff;
    if (stepSize_ < roundingStep * now_.time) return Status::BlowsUp;
    if (stepSize_ < shortestStep * until_) return Status::TooStiff;
    const double size = std::min({stepSize_, until_ / settings_.fewestSteps, longestStep()});
    const double endTime = until_ - now_.time < lastStepStretch * size ? until_ : now_.time + size;
    const double duration = endTime - now_.time;
    system_.setTimeScale(std::max(size, briefStep * now_.time));
    if (!step().take(now_, endTime, method_.jacobianFor(now_, duration))) return retreatIntoDomain(duration);
    const double error = control_.errorOf(step(), blamed_);
    const double factor = growthFor(error);
    if (!(error <= 1)) return retry(duration * std::max(mostShrinking, factor));
    if (!step().interpolate(now_.time + innerFraction * duration, inner_)) return retreatIntoDomain(duration);
    guard_.follow(step(), inner_);
    std::optional<Crossing> crossing = sampledCrossing();
    const bool canCut = duration > curveCut * std::max(shortestCut * until_, curveCut * roundingStep * endTime);
    if (guard_.isTooLong(crossing.has_value(), canCut)) return retry(duration / curveCut);
    while (const std::optional<Crossing> earlier = hiddenCrossing(crossing)) crossing = earlier;
    stepSize_ = duration * std::min({factor, followSignals(duration), std::exchange(mostGrowth_, mostGrowth)});
    if (const std::optional<Status> status = crossing ? stopAt(*crossing) : accept()) return status;
    control_.follow(now_);
    method_.noteStep(now_, duration);
    return std::nullopt;
  }

  // The factor for the next step. Taking in the last error too (Gustafsson's PI control) keeps the step from
  // oscillating where stability limits it. Single precision is enough, and quicker.
  double growthFor(double error) {
    constexpr float rejectedPower = 0.2F;                     // the error goes with the fifth power of the step
    constexpr float power = 0.17F, lastPower = 0.04F;         // DOPRI5's
    constexpr float leastError = 1e-10F, leastLastLog = -10;  // so that an exact step does not upset the control
    const float logError = std::log2(static_cast<float>(error) + leastError);
    constexpr float implicitPower = 0.25F;  // its error goes with the fourth power, and no stability limits it
    if (method_.isImplicit()) return safetyFactor * std::exp2(-implicitPower * logError);
    if (!(error <= 1)) return safetyFactor * std::exp2(-rejectedPower * logError);
    return safetyFactor *
           std::exp2(lastPower * std::exchange(lastLogError_, std::max(logError, leastLastLog)) - power * logError);
  }

  std::optional<Status> retry(double size) {
    stepSize_ = size;
    mostGrowth_ = 1;
    return std::nullopt;
  }

  // Retries a step that left the formulas' domain with a shorter one, until the edge is reached to rounding.
  std::optional<Status> retreatIntoDomain(double duration) {
    constexpr double shrinking = 4, edgeResolution = 1e-13;
    const double shorter = duration / shrinking;
    const bool canShrink = shorter > std::max(edgeResolution * now_.time, shortestStep * until_);
    if (canShrink && ++undefinedSteps_ < mostUndefinedSteps) return retry(shorter);
    // Even the shortest step may be so long that its stages overflow.
    const auto stage =
        std::span(system_.undefinedInputs()).first(std::min(system_.undefinedInputs().size(), 1 + now_.state.size()));
    if (now_.time == 0 && !std::ranges::all_of(stage, [](double x) { return std::abs(x) < blownUp; }))
      return Status::TooStiff;
    // The awaited event may be the very edge of the domain, as when a tank runs dry. It is then only approached.
    constexpr double arrivedShare = 1e-12;
    const bool arrived = question_ == Question::TimeWhen && now_.reading[0] <= arrivedShare * observed_.size();
    return arrived ? Status::Done : Status::LeftDomain;
  }

  [[nodiscard]] Stretch stretchOf(std::size_t signal) {
    const Moment& end = step().end();
    return {{now_.time, now_.reading[signal]}, {inner_.time, inner_.reading[signal]}, {end.time, end.reading[signal]}};
  }

  // The margins and the observed value can change while the states rest, unseen by the error control. So the step is
  // also kept short enough for those that have no guard to be nearly straight across it. Gives the factor that they
  // allow for the next.
  double followSignals(double duration) {
    constexpr double takeOffGrowth = 3;
    constexpr double leastSwing = 1e-4;  // of the observed value's size, so that a constant's rounding is not followed
    constexpr double leastFactor = 0.5, briefFactor = 2;  // a kink bends at any scale, and must not halt the run
    double worst = 0;
    const auto follow = [&](std::size_t signal, double sizeNow) {
      double& size = signalSizes_[signal];
      const bool takingOff = sizeNow > 2 * size;
      if (sizeNow > size && sizeNow < HUGE_VAL) size = sizeNow;
      const double bend = stretchOf(signal).bend();
      if (!(bend > worst * size && bend < HUGE_VAL)) return;
      // A signal that grows from zero as a power of the time is bent at every scale but hides nothing, so the step
      // may still grow.
      worst = std::max(
          worst, takingOff ? std::min(bend / size, settings_.mostBend / (takeOffGrowth * takeOffGrowth)) : bend / size);
    };
    for (std::size_t signal = system_.firstMargin(); signal < system_.endOfMargins(); ++signal) {
      if (!guard_.guards(signal)) follow(signal, std::abs(step().end().reading[signal]));
    }
    const double swing = std::max(observed_.high - observed_.low, std::abs(step().end().reading[0] - now_.reading[0]));
    if (question_ != Question::Final && !guard_.guards(0)) follow(0, swing + leastSwing * observed_.size());
    const bool tooShortToShrink = duration < briefStep * now_.time || duration < firstStep * until_;
    return std::max(std::sqrt(settings_.mostBend / worst), tooShortToShrink ? briefFactor : leastFactor);
  }

  Curve curveOf(std::size_t signal) {
    return [this, signal](double time) { return signalAt(signal, time); };
  }

  // The earliest crossing that the step's samples lead to.
  std::optional<Crossing> sampledCrossing() {
    std::optional<Crossing> earliest;
    const auto examine = [&](std::size_t signal) {
      const Stretch stretch = stretchOf(signal);
      if (stretch.staysClearOfZero()) return;
      const auto crossing = firstCrossing(curveOf(signal), stretch);
      if (crossing && (!earliest || crossing->after < earliest->after)) earliest = crossing;
    };
    // A guarded margin that is positive at every sample is left to `hiddenCrossing`.
    const Reading& last = step().end().reading;
    const auto isSampled = [&](std::size_t signal) {
      return inner_.reading[signal] < 0 || last[signal] < 0 || !guard_.guards(signal);
    };
    if (question_ == Question::TimeWhen && isSampled(0)) examine(0);
    for (std::size_t signal = system_.firstMargin(); signal < system_.endOfMargins(); ++signal) {
      if (isSampled(signal)) examine(signal);
    }
    return earliest;
  }

  // A crossing that the samples missed, before `known` if there is one.
  std::optional<Crossing> hiddenCrossing(const std::optional<Crossing>& known) {
    if (guard_.doubtful().empty()) return std::nullopt;
    if (known) step().interpolate(known->before, beforeCrossing_);
    const Moment& last = known ? beforeCrossing_ : step().end();
    for (const std::size_t signal : guard_.doubtful()) {
      const Curve margin = curveOf(signal);
      if (const auto dip = guard_.findDip(signal, margin, {last.time, last.reading[signal]}))
        return locateCrossing(margin, dip->first, dip->second, step().end().time - now_.time);
    }
    return std::nullopt;
  }

  // A time before the present step is read from the step before.
  double signalAt(std::size_t signal, double time) {
    steps_[time < now_.time ? 1 - current_ : current_].interpolate(time, probe_);
    return probe_.reading[signal];
  }

  void climbIfPeak(const PeakBracket& bracket) {
    if (bracket.top.y < std::max(bracket.left.y, bracket.right.y) || bracket.ceiling() <= observed_.high) return;
    const auto observed = [this](double time) { return signalAt(0, time); };
    constexpr double finer = 10;  // than the integration, so that climbing adds no error of its own
    observed_.include(climb(observed, bracket, settings_.tolerance / finer).y);
  }

  void observe(const Stretch& stretch, bool endsPiece) {
    if (question_ == Question::Peak) {
      climbIfPeak({lastInner_, stretch.first, stretch.inner});
      climbIfPeak({stretch.first, stretch.inner, stretch.last});
      if (endsPiece) climbIfPeak({stretch.inner, stretch.last, stretch.last});
    }
    observed_.include(stretch.inner.y);
    observed_.include(stretch.last.y);
    lastInner_ = stretch.inner;
  }

  std::optional<Status> accept() {
    observe(stretchOf(0), step().end().time == until_);
    now_ = step().end();
    current_ = 1 - current_;
    for (std::size_t i = 0; i < now_.state.size(); ++i) {
      if (std::abs(now_.state[i]) < blownUp) continue;
      blamed_ = i;
      return Status::BlowsUp;
    }
    return std::nullopt;
  }

  std::optional<Status> stopAt(const Crossing& crossing) {
    const auto observedAt = [this](double time) { return CurvePoint{time, signalAt(0, time)}; };
    const CurvePoint inner = observedAt(now_.time + innerFraction * (crossing.before - now_.time));
    observe({{now_.time, now_.reading[0]}, inner, observedAt(crossing.before)}, true);
    step().interpolate(crossing.before, probe_);
    if (crossing.after == step().end().time) {
      now_ = step().end();
    } else {
      step().interpolate(crossing.after, now_);
    }
    if (hasHappened()) return Status::Done;
    startAfresh();
    guard_.noteSwitching();
    const std::size_t stairsBefore = system_.stairsClimbed();
    if (!system_.switchAt(now_.time, probe_.state, now_.state)) return Status::Chatters;
    if (++switchings_ > switchingsBeforeDeadBand) system_.ignoreRounding(now_.time, now_.state);
    probe_.reading = now_.reading;
    // Passing the points of a long table is progress, however many there are.
    const bool climbed = system_.stairsClimbed() != stairsBefore;
    if (const auto status = restart()) return status;
    return !climbed && ratesChanged() && !budget_.allowsSwitching(now_.time) ? std::optional(Status::Chatters)
                                                                             : std::nullopt;
  }

  // After a switching the signals may move at quite another pace, as on entering a table with close points. So their
  // sizes are forgotten, and the step is cut by what three steps of growth make up, though not to a mere rounding.
  // Guarded margins need no such care. The step is then only halved, so that it does not come to span many switchings.
  void startAfresh() {
    bool sampled = false;
    for (std::size_t signal = system_.firstMargin(); signal < system_.endOfMargins(); ++signal) {
      if (!(now_.reading[signal] < 0)) continue;
      signalSizes_[signal] = 0;
      sampled |= !guard_.guards(signal);
    }
    constexpr double cut = 500, leastShareOfTime = 1e-9, leastTime = 1e-3;  // the last as a share of the run
    const double least = leastShareOfTime * std::max(now_.time, leastTime * until_);
    const double wanted = sampled ? stepSize_ / cut : std::min(stepSize_, step().end().time - step().start().time) / 2;
    stepSize_ = std::max(wanted, std::min(stepSize_, least));
  }

  // Whether a switching changed any rate. One that did not is no chatter: once a motion has settled, a switch that no
  // longer matters may flip with every rounding error.
  bool ratesChanged() {
    double largest = 0;
    for (std::size_t i = 0; i < now_.state.size(); ++i) {
      const double before = probe_.reading[1 + i];
      const double after = now_.reading[1 + i];
      if (std::abs(after - before) <= largest * (std::abs(after) + std::abs(before))) continue;
      largest = std::abs(after - before) / (std::abs(after) + std::abs(before));
      blamed_ = i;
    }
    return largest > 0;
  }

  Question question_;
  double until_;
  RunSettings settings_;
  StepBudget budget_;
  SwitchedSystem system_;
  StepGuard guard_;
  ErrorControl control_;
  MethodChoice method_;
  std::array<Step, 2> steps_;  // this one and the one before, since a peak may straddle them
  int current_ = 0;
  Moment now_;
  Moment inner_;
  Moment probe_;
  Moment beforeCrossing_;
  CurvePoint lastInner_;
  std::vector<double> signalSizes_;
  Extent observed_;
  double stepSize_;
  double mostGrowth_ = mostGrowth;
  float lastLogError_ = 0;
  std::size_t blamed_ = 0;
  int undefinedSteps_ = 0;
  std::size_t switchings_ = 0;
};

}  // namespace

RunOutcome runOnce(const Dynamics& dynamics, Question question, double until, const RunSettings& settings,
                   const RunOutcome* earlier) {
  return Run(dynamics, question, until, settings, earlier).finish();
}

}  // namespace camc::ode
