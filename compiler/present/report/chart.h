// Pictures, as numbers in the units that they are shown in, and their drawing as SVG. The size of a drawing is
// bounded, however many numbers it is given.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace camc::report {

enum class Style { Line, Points, Bars, Histogram, Crosses, Field };

struct Series {
  Style style = Style::Line;
  std::string label;
  std::vector<double> x;       // for a histogram, its values; for a chart with categories, their positions from 0
  std::vector<double> y;       // for a histogram, the weights. A value that is not finite leaves a gap
  std::vector<double> colour;  // of a field: see field.h
};

// The y axis of a probability plot. It is stretched so that the law's distribution function is a straight line.
enum class Paper { None, Normal, Weibull };

struct Chart {
  std::string title;
  std::string xTitle;
  std::string yTitle;
  bool logX = false;
  bool logY = false;
  bool equal = false;
  std::vector<std::string> categories;
  std::vector<Series> series;
  Paper paper = Paper::None;  // y is then in per cent
};

// One value over a grid of two others.
struct Map {
  std::string title;
  std::string xTitle;
  std::string yTitle;
  std::vector<double> x;  // both rise
  std::vector<double> y;
  std::vector<double> values;  // row by row; NaN where there is no solution
  std::vector<bool> failed;
  std::vector<double> design;  // x and y of the design itself, if it has them
};

// Both give an <svg>, with its legend; nothing if there is nothing to draw.
std::string draw(const Chart& chart);
std::string draw(const Map& map);
// Wide drawings, to stand one below the other, whose x axes line up.
std::vector<std::string> drawStacked(std::span<const Chart> charts);

// The hatching that maps refer to. A page must hold it once.
extern const std::string_view hatching;

// A drawing as a file of its own.
std::string asFile(const std::string& svg);

// "speed [rpm]".
std::string axisTitle(const std::string& title, const std::string& unit);

}  // namespace camc::report
