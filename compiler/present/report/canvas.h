// What charts and maps share: axes with round ticks, the frame, the legend and the figure around them.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "compiler/present/report/chart.h"

namespace camc::report {

struct Tick {
  double at = 0;
  std::string label;  // empty for a minor one
};

// A logarithmic axis works in decimal logarithms throughout.
struct Axis {
  bool log = false;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double from = 0;  // where `low` and `high` are drawn
  double to = 0;
  std::vector<Tick> ticks;
  Paper paper = Paper::None;  // on which it works in the law's quantiles

  // A value in the axis's own scale; NaN if it cannot be drawn, as a negative one on a logarithmic axis cannot.
  double scaled(double value) const;
  void include(double at);
  bool empty() const { return low > high; }
  // Adds a share of the range at each end, except at an end that is zero. A range of one value is given some width.
  void widen(double share);
  // Chooses about `wanted` ticks, at round numbers.
  void chooseTicks(int wanted);
  double place(double at) const { return from + (at - low) / (high - low) * (to - from); }
};

// 1, 2 or 5 times a power of ten, and at least `least`.
double roundStep(double least);

class Canvas {
 public:
  static constexpr double usualWidth = 460;  // two stand side by side
  static constexpr double tallest = 240;     // of the area within the frame

  double width = usualWidth;
  Axis x;
  Axis y;
  std::string marks;

  // Places the frame, leaving room for the labels of the y axis. Choose that axis's ticks first.
  void layOut(double roomAtRight = 16, double height = tallest);
  void addKey(const std::string& sample, const std::string& label);
  std::string figure(const std::string& title, const std::string& xTitle, const std::string& yTitle, bool grid) const;

  static std::string text(double x, double y, const char* anchor, const std::string& words);
  static std::string rectangle(double left, double top, double right, double bottom);

 private:
  std::string gridLines() const;
  // The keys in rows below `bottom`, which it moves down.
  std::string legend(double& bottom) const;

  std::vector<std::pair<std::string, std::string>> keys_;  // a sample of the mark, and its label
};

}  // namespace camc::report
