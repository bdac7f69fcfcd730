// A piece of the computed motion, as a Bézier curve in the time and the states. A step's interpolant is a polynomial of
// degree five or less, so this is exact but for rounding, and the curve's control points bound it and its rates.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "runtime/ode/step.h"

namespace camc::ode {

class Path {
 public:
  static constexpr std::size_t degree = 5;

  struct Coordinate {
    std::array<double, degree + 1> points{};
    intervals::Interval range;

    void findRange();
  };

  // The time is coordinate 0, and the first `states` states follow.
  explicit Path(std::size_t states) : coordinates_(1 + states) {}

  // Becomes the whole of a step. `inner` is its moment at `innerFraction`.
  void follow(const Step& step, const Moment& inner);
  [[nodiscard]] std::pair<Path, Path> splitAt(double time) const;

  [[nodiscard]] std::size_t size() const { return coordinates_.size(); }
  const Coordinate& operator[](std::size_t i) const { return coordinates_[i]; }
  [[nodiscard]] double startTime() const { return coordinates_[0].points.front(); }
  [[nodiscard]] double endTime() const { return coordinates_[0].points.back(); }
  [[nodiscard]] double duration() const { return endTime() - startTime(); }

 private:
  std::vector<Coordinate> coordinates_;
  std::vector<double> lateState_;
};

}  // namespace camc::ode
