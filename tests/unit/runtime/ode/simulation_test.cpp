#include "runtime/ode/simulation.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

using camc::ode::Question;
using camc::ode::Simulation;
using Status = camc::ode::SimulationStatus;
using std::numbers::pi;

namespace {

// One evaluation, as the compiler would write it.
struct Formulas {
  double time;
  const double* state;
  double& observed;
  double* rate;
  const double* modes;
  double* gaps;

  bool less(double left, double right) {
    *gaps++ = left - right;
    const double mode = *modes++;
    return mode < 0 ? left < right : mode > 0;
  }
};

struct Model {
  std::vector<double> start;
  std::size_t switches;
  std::function<void(Formulas&)> formulas;
  mutable long evaluations = 0;

  [[nodiscard]] Simulation ask(Question question, double until, bool rough = false) const {
    const std::size_t states = start.size();
    const auto evaluate = [&](const double* in, double* out) {
      Formulas f{in[0], in + 1, out[0], out + 1, in + 1 + states, out + 1 + states};
      ++evaluations;
      formulas(f);
    };
    const camc::ode::Dynamics dynamics{start, {.switches = switches}, evaluate};
    return rough ? simulateRoughly(dynamics, question, until, 0) : simulate(dynamics, question, until);
  }
  [[nodiscard]] double answer(Question question, double until) const {
    const Simulation result = ask(question, until);
    REQUIRE(result.status == Status::Done);
    return result.value;
  }
  [[nodiscard]] double peak(double until) const { return answer(Question::Peak, until); }
  [[nodiscard]] double final(double until) const { return answer(Question::Final, until); }
  [[nodiscard]] double timeWhen(double until) const { return answer(Question::TimeWhen, until); }
};

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-6).scale(0); }

// Observes the position, which is amplitude * sin(frequency * time).
Model oscillator(double amplitude, double frequency) {
  return {{0, amplitude * frequency}, 0, [=](Formulas& f) {
            f.observed = f.state[0];
            f.rate[0] = f.state[1];
            f.rate[1] = -frequency * frequency * f.state[0];
          }};
}

// Observes its one state.
Model single(double start, double (*rate)(double time, double x)) {
  return {{start}, 0, [=](Formulas& f) {
            f.observed = f.state[0];
            f.rate[0] = rate(f.time, f.state[0]);
          }};
}

}  // namespace

TEST_CASE("an oscillator is right at any scale") {
  for (const double amplitude : {1e-12, 1.0, 1e9}) {
    for (const double frequency : {1e-6, 1.0, 1e7}) {
      const Model model = oscillator(amplitude, frequency);
      CHECK(model.peak(10 / frequency) == near(amplitude));
      CHECK(model.final(10 / frequency) == near(amplitude * std::sin(10)));
      CHECK(model.timeWhen(10 / frequency) == near(pi / frequency));
    }
  }
}

TEST_CASE("the promise holds over a long run, after a long decay, and next to zero") {
  CHECK(oscillator(1, 1).final(2000) == near(std::sin(2000)));
  CHECK(single(1, [](double, double x) { return -x; }).final(40) == near(std::exp(-40)));
  CHECK(single(0, [](double t, double) { return std::pow(t, 7); }).final(2) == near(32));
  CHECK(single(0, [](double t, double) { return std::max(0.0, t - 1); }).final(3) == near(2));
  const Simulation zero = oscillator(1, 1).ask(Question::Final, pi);
  CHECK(zero.status == Status::Done);
  CHECK(std::abs(zero.value) <= zero.error);
  CHECK(zero.error < 1e-9);
}

TEST_CASE("a rough run is cheaper, and within its stated error") {
  for (const double until : {1.0, 30.0, 1000.0}) {
    const Model rough = oscillator(1, 1);
    const Simulation result = rough.ask(Question::Final, until, true);
    CHECK(std::abs(result.value - std::sin(until)) < result.error);
    const Model exact = oscillator(1, 1);
    CHECK(exact.final(until) == near(std::sin(until)));
    CHECK(2 * rough.evaluations < exact.evaluations);
  }
}

TEST_CASE("a run of no length gives the start") {
  const Model model = single(3, [](double, double) { return 1.0; });
  CHECK(model.final(0) == 3);
  CHECK(model.peak(0) == 3);
  CHECK(model.ask(Question::TimeWhen, 0).status == Status::NeverHappens);
  CHECK(single(-3, [](double, double) { return 1.0; }).timeWhen(1) == 0);
}

TEST_CASE("what is awaited may come long before the end, only just, or at the domain's edge") {
  CHECK(oscillator(1, 1e4).timeWhen(3600) == near(pi * 1e-4));
  Model grazing = oscillator(1, 1);
  grazing.formulas = [swing = grazing.formulas](Formulas& f) { swing(f), f.observed = 0.99999 - f.state[0]; };
  CHECK(grazing.timeWhen(50) == near(std::asin(0.99999)));
  CHECK(single(1, [](double, double x) { return -std::sqrt(x); }).timeWhen(5) == near(2));
}

TEST_CASE("an observed value that needs no state is followed too") {
  const Model wave{{}, 0, [](Formulas& f) { f.observed = 100 + std::sin(900 * f.time) - std::abs(f.time - pi / 8); }};
  CHECK(wave.peak(1) == near(101));
  const Model corner{{}, 0, [](Formulas& f) { f.observed = 1 - std::abs(f.time - 0.377); }};
  CHECK(corner.peak(1) == near(1));
}

TEST_CASE("both sides of a jump count towards a peak") {
  const Model drops{{}, 1, [](Formulas& f) { f.observed = f.less(f.time, 0.7) ? f.time : 0; }};
  CHECK(drops.peak(1) == near(0.7));
  const Model leaps{{}, 1, [](Formulas& f) { f.observed = f.less(f.time, 0.7) ? 0 : 1 - f.time; }};
  CHECK(leaps.peak(1) == near(0.3));
}

TEST_CASE("a switch driven by time alone is not stepped over") {
  const auto timeSpent = [](double (*gap)(double)) {
    const auto formulas = [=](Formulas& f) {
      f.observed = f.state[0];
      f.rate[0] = f.less(gap(f.time), 0) ? 1 : 0;
    };
    return Model{{0}, 1, formulas}.final(10);
  };
  CHECK(timeSpent([](double t) { return std::abs(t - 7.3) - 1e-5; }) == near(2e-5));
  CHECK(timeSpent([](double t) { return 0.999 - std::sin(100 * pi * t); }) == near(10 * std::acos(0.999) / pi));
  CHECK(timeSpent([](double t) { return t * 20 - std::floor(t * 20) - 0.1; }) == near(1));
}

TEST_CASE("a contact that is far shorter than a step is found") {
  // Thrown up to just past a stiff ceiling, where it would have had this speed.
  const double speed = 1e-2;
  const double stiffness = 1e8;
  const Model model{{-0.5 + speed * speed / 2, 1}, 1, [=](Formulas& f) {
                      f.observed = f.less(0, f.state[0]) ? stiffness * f.state[0] : 0;
                      f.rate[0] = f.state[1];
                      f.rate[1] = -1 - f.observed;
                    }};
  CHECK(model.peak(30) == near(std::sqrt(1 + stiffness * speed * speed) - 1));
}

TEST_CASE("a held branch may be undefined past its boundary") {
  const Model hertz{{-1, 1}, 1, [](Formulas& f) {
                      f.observed = f.state[0];
                      f.rate[0] = f.state[1];
                      f.rate[1] = f.less(0, f.state[0]) ? -1e6 * std::pow(f.state[0], 1.5) : 0;
                    }};
  CHECK(hertz.peak(3) == near(std::pow(1.25e-6, 0.4)));
}

TEST_CASE("dry friction takes a fixed amount off each swing, and then holds") {
  for (const bool threeWay : {false, true}) {
    const Model model{{10.5, 0}, 2, [=](Formulas& f) {
                        const bool forwards = f.less(0, f.state[1]);
                        const bool backwards = f.less(f.state[1], 0) || !threeWay;
                        f.observed = f.state[0];
                        f.rate[0] = f.state[1];
                        f.rate[1] = -f.state[0] + (forwards ? -1 : backwards ? 1 : 0);
                      }};
    CHECK(model.final(pi) == near(-8.5));
    CHECK(model.final(100) == near(-0.5));
    CHECK(model.evaluations < 50'000);
  }
}

TEST_CASE("stuck bodies break away, each in its own time") {
  const Model model{{0, 0}, 2, [](Formulas& f) {
                      f.observed = f.state[0] + 10 * f.state[1];
                      f.rate[0] = f.time - (f.less(0, f.state[0]) ? 1 : -1);
                      f.rate[1] = -f.time - (f.less(0, f.state[1]) ? 2 : -2);
                    }};
  CHECK(model.final(0.9) == 0);
  CHECK(model.final(1.5) == near(0.125));
  CHECK(model.final(3) == near(2 - 10 * 0.5));
}

TEST_CASE("a friction clutch locks, and then passes only the torque that is needed") {
  const auto clutch = [](bool observeTorque) {
    return Model{{10, 0}, 1, [=](Formulas& f) {
                   const double torque = f.less(f.state[1], f.state[0]) ? 6 : -6;
                   f.observed = observeTorque ? torque : f.state[1];
                   f.rate[0] = 1 - torque;
                   f.rate[1] = torque / 3;
                 }};
  };
  CHECK(clutch(false).final(5) == near(15.0 / 4));
  CHECK(clutch(true).final(5) == near(0.75));
}

TEST_CASE("switching that grows ever faster stops the run") {
  const Model relay{{1, 0}, 1, [](Formulas& f) {
                      f.observed = f.state[0];
                      f.rate[0] = f.state[1];
                      f.rate[1] = (f.less(0, f.state[0]) ? -1 : 1) - f.state[1];
                    }};
  const Simulation result = relay.ask(Question::Final, 1000);
  CHECK(result.status == Status::Chatters);
  CHECK(result.state == 1);
}

TEST_CASE("a run that fails says when, and blames a state") {
  const auto second = [](double (*rate)(double)) {
    return Model{{0, 1}, 0, [=](Formulas& f) {
                   f.observed = f.state[1];
                   f.rate[0] = 1;
                   f.rate[1] = rate(f.state[1]);
                 }};
  };
  const Simulation pole = second([](double x) { return x * x; }).ask(Question::Final, 2);
  CHECK(pole.status == Status::BlowsUp);
  CHECK(pole.state == 1);
  CHECK(pole.time == doctest::Approx(1).epsilon(1e-4));
  CHECK(second([](double x) { return 1e3 * x; }).ask(Question::Peak, 2).status == Status::BlowsUp);

  const Model ringing = single(0, [](double t, double) { return std::cos(1e9 * t); });
  CHECK(ringing.ask(Question::Final, 2).status == Status::TooStiff);
  CHECK(ringing.evaluations < 500'000);

  const Simulation outside = single(0, [](double t, double) { return std::sqrt(1 - t); }).ask(Question::Final, 2);
  CHECK(outside.status == Status::LeftDomain);
  CHECK(outside.time == near(1));
  CHECK(outside.inputs.at(0) > 1);
}

TEST_CASE("a stiff motion takes few steps, even without its derivatives") {
  // It is drawn to cos(t), which it starts on.
  const Model drawn = single(1, [](double t, double x) { return -1e10 * (x - std::cos(t)) - std::sin(t); });
  CHECK(drawn.answer(Question::Final, 2) == near(std::cos(2.0)));
  CHECK(drawn.evaluations < 50'000);
}

TEST_CASE("chaos is refused") {
  const Model lorenz{{1, 1, 1}, 0, [](Formulas& f) {
                       f.observed = f.state[0];
                       f.rate[0] = 10 * (f.state[1] - f.state[0]);
                       f.rate[1] = f.state[0] * (28 - f.state[2]) - f.state[1];
                       f.rate[2] = f.state[0] * f.state[1] - 8 * f.state[2] / 3;
                     }};
  CHECK(lorenz.ask(Question::Final, 60).status == Status::TooSensitive);
}
