// The formulas with each comparison held at true or false. An integrator needs smooth rates, and held formulas are
// smooth even a little past the point where a comparison should change. That point is then found afterwards.
//
// Where both sides of a switch push the motion back onto its boundary, as dry friction does at zero speed, the switch
// slides: the two sides are blended in the proportion that keeps the motion on the boundary (Filippov's solution).
#pragma once

#include <span>
#include <vector>

#include "runtime/ode/simulation.h"

namespace camc::ode {

// The outputs of the formulas, with a margin in place of each gap. It turns negative when its switch must change.
using Reading = std::vector<double>;

struct Moment {
  double time = 0;
  std::vector<double> state;
  Reading reading;
};

class SwitchedSystem {
 public:
  // margin = sign * gap + offset
  struct Scale {
    double sign = 1;
    double offset = 0;
  };

  SwitchedSystem(const Dynamics& dynamics, bool observing);

  [[nodiscard]] std::size_t firstMargin() const { return 1 + states_; }
  [[nodiscard]] std::size_t endOfMargins() const { return firstMargin() + switches_; }
  [[nodiscard]] std::size_t firstCurve() const { return endOfMargins() + stairs_; }
  [[nodiscard]] std::size_t readingSize() const { return firstCurve() + dynamics_.layout.curves; }
  [[nodiscard]] std::size_t inputCount() const { return firstCurve(); }

  // These take a place in a Reading: that of a margin, or of the observed value.
  [[nodiscard]] bool slides(std::size_t signal) const {
    return !slides_.empty() && signal >= firstMargin() && slideOf(signal - firstMargin()) < slides_.size();
  }
  [[nodiscard]] Scale scaleOfMargin(std::size_t signal) const;
  // How often a stair has taken another level.
  [[nodiscard]] std::size_t stairsClimbed() const { return stairsClimbed_; }
  // Puts the modes and the levels in a box of the inputs. A switch that slides is in both modes.
  void fillHeldInputs(std::span<intervals::Interval> box) const;

  // False outside the formulas' domain; `undefinedInputs` then says where.
  bool read(double time, std::span<const double> state, Reading& reading);
  // The same in two halves, for where the margins are not wanted: `readRates` leaves gaps in their place.
  bool readRates(double time, std::span<const double> state, Reading& reading);
  void turnGapsToMargins(Reading& reading) const;
  [[nodiscard]] const std::vector<double>& undefinedInputs() const { return undefinedInputs_; }

  // As Dynamics::differentiate. It leaves `slopes` alone if there is no such function, or if a switch slides.
  void differentiate(const Moment& moment, std::span<double> slopes);

  // The time in which the motion changes appreciably. It sets the step of the finite differences that sliding needs.
  void setTimeScale(double duration);

  // Begins the slides on whose boundaries the motion starts, where no side is held at all: `a > b` and `b > a` are both
  // false if `a` equals `b`.
  void startSlides();

  // Changes the switches whose margins have turned negative between `before` and `state`, an instant later. A state
  // that passed through zero in that instant is set to zero. False if the switches keep changing without end.
  bool switchAt(double time, std::span<const double> before, std::span<double> state);
  // Gives each switch that is at its boundary a dead band as wide as the rounding of the states, until it next changes.
  void ignoreRounding(double time, std::span<const double> state);

 private:
  // Switches that slide on one boundary; the first stands for them all. The side that `modes_` holds them on is the
  // near side, and the other is the far side.
  using Slide = std::vector<std::size_t>;

  [[nodiscard]] bool isDefined(const Reading& outputs) const;
  bool evaluate(double time, std::span<const double> state, Reading& outputs);
  bool evaluateFreely(Reading& outputs);
  bool blendSlides(double time, std::span<const double> state, Reading& outputs);
  [[nodiscard]] double margin(std::size_t index, double gap) const;
  void flip(const Slide& switches);
  std::vector<double> gapRates(double time, std::span<const double> state, double timeRate, const Reading& rates);

  [[nodiscard]] std::size_t slideOf(std::size_t index) const;

  bool settle(double time, std::span<const double> state);
  bool climbStairs(const Reading& reading);
  std::vector<double> gapRoundings(double time, std::span<const double> state);
  void cross(std::size_t index, double time, std::span<const double> state, const Reading& reading);
  Slide joinTwins(std::size_t index, double time, std::span<const double> state, const Reading& reading,
                  std::span<const double> tolerances);
  double speedAcross(std::size_t index, double time, std::span<const double> state, Reading& reading);
  bool flipOrSlide(const Slide& group, double time, std::span<const double> state, double arriving);
  void release(std::size_t slide, double time, std::span<const double> state);
  void allowFor(std::size_t index, double margin);

  const Dynamics& dynamics_;
  bool observing_;
  std::size_t states_;
  std::size_t switches_;
  std::size_t stairs_;
  std::size_t stairsClimbed_ = 0;
  double nudge_ = 0;
  std::vector<double> inputs_;
  std::span<double> modes_;    // a part of `inputs_`
  std::span<double> levels_;   // the last part
  std::vector<double> slack_;  // added to a margin, so that rounding does not undo a switching
  std::vector<Slide> slides_;
  std::vector<double> farShares_;  // of each slide, in the last reading
  std::vector<double> undefinedInputs_;
};

}  // namespace camc::ode
