// The steady response of z'' + 2ζz' + z = f(t) to a periodic f. Time is in radians of the undamped oscillation.
//
// The period is cut into panels, and in each f is the polynomial through a few samples. So f may jump between panels,
// which would spoil a Fourier series. Each step is the solution's Taylor series, summed until it is exact to rounding.
// The equation is linear, so one pass over the period gives the state to which it returns.
#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

namespace camc::kernels {

// They lie at the Chebyshev points (1 − cos((k + 1/2)π / n)) / 2 of the panel, for k from 0.
inline constexpr std::size_t samplesInPanel = 6;

struct PeriodicForcing {
  std::span<const double> durations;  // of the panels
  std::span<const double> forcing;    // the samples of each panel in turn
  std::span<const double> kicks;      // what is added to z' at the start of each panel
  double dampingRatio = 0;
};

// The value z + ofRate · z' + g(t), where g is sampled as f is.
struct Reading {
  double ofRate = 0;
  std::span<const double> added;
};

struct Trace {
  std::vector<double> times;
  std::vector<double> values;
};

class PeriodicResponse {
 public:
  explicit PeriodicResponse(const PeriodicForcing& forcing);

  // The least and the greatest value.
  [[nodiscard]] std::pair<double, double> range(const Reading& reading) const;
  // Enough points to draw it.
  [[nodiscard]] Trace trace(const Reading& reading) const;

 private:
  using State = std::array<double, 2>;

  // Calls `visit(time, step, series)` for each step, with the reading as a polynomial in the fraction of that step.
  template <class Visit>
  State pass(State state, const Reading& reading, Visit visit) const;
  [[nodiscard]] int stepsIn(std::size_t panel) const;

  PeriodicForcing given_;
  State start_{};
};

}  // namespace camc::kernels
