#include "runtime/scalar/curve.h"

#include <cmath>
#include <numbers>

namespace camc::scalar {

// The curve is sampled at distances in a fixed ratio. Coming closer, a bounded curve gains less at each sample, a
// logarithm the same, and a pole more.
bool risesWithoutBound(const Curve& curve, double x, double reach) {
  constexpr double ratio = 16;
  constexpr int approaches = 4;          // they span five decades above the rounding of `x`
  constexpr double leastGain = 1e-6;     // of the value; less may be rounding
  constexpr double nearlyTheSame = 0.9;  // lets a logarithm pass in spite of rounding
  double distance = std::copysign(ratio * roundingUnit * (x == 0 ? std::abs(reach) : std::abs(x)), reach);
  if (std::abs(distance) * std::pow(ratio, approaches) > std::abs(reach)) return false;
  double nearer = curve(x + distance);
  double nearerGain = std::numeric_limits<double>::infinity();
  for (int approach = 0; approach < approaches; ++approach) {
    distance *= ratio;
    const double further = curve(x + distance);
    const double gain = nearer - further;
    if (!(gain > leastGain * std::abs(nearer) && nearlyTheSame * gain < nearerGain)) return false;
    nearer = further;
    nearerGain = gain;
  }
  return true;
}

std::vector<double> unevenDivision(double from, double to, int count) {
  constexpr double jitter = 0.3;  // of a panel: enough to break step with a wave, and too little to leave a wide gap
  std::vector<double> ends(count + 1, from);
  for (int i = 1; i < count; ++i) {
    const double turns = i * i * std::numbers::phi;
    ends[i] = from + (to - from) * (i + jitter * (turns - std::floor(turns) - 0.5)) / count;
  }
  ends.back() = to;
  return ends;
}

}  // namespace camc::scalar
