#include "compiler/present/report/chart.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "compiler/model/model.h"
#include "compiler/present/report/canvas.h"
#include "compiler/present/report/colour_key.h"
#include "compiler/present/report/field.h"
#include "compiler/present/report/html.h"
#include "compiler/present/report/thinning.h"

namespace camc::report {
namespace {

// Series differ in dashes and shapes as well as colour, for prints in grey and for colour-blind readers.
constexpr std::array colours{"#0b5fa5", "#d55e00", "#00866b", "#8a4fa8", "#b08400", "#3a9ad9", "#c2457f", "#444c56"};
constexpr std::array dashes{"none", "7 3", "2 3", "9 3 2 3"};
constexpr std::array shapes{"m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0", "m0-4.6l4.4 7.6h-8.8z",
                            "m-3.3-3.3h6.6v6.6h-6.6z"};
constexpr std::size_t mostSeries = 24;
constexpr std::size_t mostBars = 120;
constexpr std::size_t mostSeparateValues = 16;
constexpr std::size_t mostLabelledBars = 8;
constexpr std::size_t longestCategory = 18;
// The frames of a stack all lie between the same two edges, whatever their labels need.
constexpr double stackLeft = 84;
constexpr double stackRight = 2 * Canvas::usualWidth - 16;
constexpr double stackedHeight = 120;

// A series converted to the axes' scales. Each bar reaches `width` / 2 to either side.
struct Layer {
  Style style = Style::Line;
  std::string label;
  std::vector<Point> points;
  double width = 0;
  std::span<const double> colour;
};

double leastSpacing(std::vector<Point> points, double otherwise) {
  std::ranges::sort(points, {}, &Point::x);
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i].x > points[i - 1].x) least = std::min(least, points[i].x - points[i - 1].x);
  }
  return std::isinf(least) ? otherwise : least;
}

// A few values each get a bar of their own; many are put into classes of a round width.
Layer histogramOf(const Series& series, const Axis& xAxis, const Axis& yAxis) {
  Axis range;
  std::map<double, double> totals;
  auto counts = [&](std::size_t i) {
    return !std::isnan(xAxis.scaled(series.x[i])) && std::isfinite(series.y[i]) && series.y[i] != 0;
  };
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!counts(i)) continue;
    range.include(xAxis.scaled(series.x[i]));
    if (totals.size() <= mostSeparateValues) totals[xAxis.scaled(series.x[i])] += series.y[i];
  }
  Layer layer{Style::Histogram, series.label};
  if (totals.size() > mostSeparateValues) {
    totals.clear();
    layer.width = roundStep((range.high - range.low) / 32);
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (counts(i))
        totals[(std::floor(xAxis.scaled(series.x[i]) / layer.width + 1e-9) + 0.5) * layer.width] += series.y[i];
    }
  }
  for (auto [at, total] : totals) layer.points.push_back({at, yAxis.scaled(total)});
  if (layer.width == 0) layer.width = std::max(range.high - range.low, xAxis.log ? 1 : std::abs(range.high)) / 50;
  return layer;
}

Layer layerOf(const Series& series, const Axis& xAxis, const Axis& yAxis) {
  if (series.style == Style::Histogram) return histogramOf(series, xAxis, yAxis);
  Layer layer{.style = series.style, .label = series.label, .colour = series.colour};
  layer.points.reserve(series.x.size());
  for (std::size_t i = 0; i < series.x.size(); ++i)
    layer.points.push_back({xAxis.scaled(series.x[i]), yAxis.scaled(series.y[i])});
  if (series.style != Style::Bars) return layer;
  std::erase_if(layer.points, isGap);
  if (layer.points.size() > mostBars) {
    layer.style = Style::Points;
  } else {
    layer.width = 0.6 * leastSpacing(layer.points, 1);
  }
  return layer;
}

class Painter {
 public:
  explicit Painter(const Chart& chart) : chart_(chart) {
    canvas_.x.log = chart.logX && chart.categories.empty();
    canvas_.y.log = chart.logY;
    canvas_.y.paper = chart.paper;
    for (const Series& series : chart.series) {
      Layer layer = layerOf(series, canvas_.x, canvas_.y);
      if (layers_.size() < mostSeries && !std::ranges::all_of(layer.points, isGap)) layers_.push_back(std::move(layer));
    }
  }

  std::string paint() {
    if (layers_.empty()) return "";
    findRanges();
    if (chart_.equal) {
      layOutEqually();
    } else {
      canvas_.y.chooseTicks(6);
      canvas_.layOut(roomAtRight());
    }
    return figure(chart_.xTitle);
  }

  // Widens the x axis of a stack to hold this chart. A true shape needs the more of it the taller it is.
  void claimRoom(Axis& shared) {
    if (layers_.empty()) return;
    findRanges();
    const double tallShare = (canvas_.y.high - canvas_.y.low) / Canvas::tallest;
    const double needed = chart_.equal ? tallShare * (stackRight - stackLeft) : 0;
    const double more = std::max(needed - (canvas_.x.high - canvas_.x.low), 0.0) / 2;
    shared.include(canvas_.x.low - more);
    shared.include(canvas_.x.high + more);
  }

  std::string paintInStack(const Axis& shared, bool isLowest) {
    if (layers_.empty()) return "";
    Axis& x = canvas_.x;
    Axis& y = canvas_.y;
    x.low = shared.low;
    x.high = shared.high;
    double height = stackedHeight;
    if (chart_.equal) {
      const double perPoint = (x.high - x.low) / (stackRight - stackLeft);
      height = std::max((y.high - y.low) / perPoint + stackedHeight / 6, stackedHeight / 2);
      stretch(y, perPoint * height);
    }
    y.chooseTicks(static_cast<int>(height / 28));
    canvas_.width = 2 * Canvas::usualWidth;
    canvas_.layOut(canvas_.width - stackRight, height);
    x.from = stackLeft;
    return figure(isLowest ? chart_.xTitle : "");
  }

 private:
  bool hasField() const { return std::ranges::count(layers_, Style::Field, &Layer::style) > 0; }
  double roomAtRight() const { return hasField() ? ColourKey::room : 16; }

  static void stretch(Axis& axis, double range) {
    double middle = (axis.low + axis.high) / 2;
    axis.low = middle - range / 2;
    axis.high = middle + range / 2;
  }

  std::string figure(const std::string& xTitle) {
    chooseXTicks();
    for (const Layer& layer : layers_) {
      if (layer.style == Style::Field) paintField(canvas_, placed(layer), layer.colour, layer.label);
    }
    std::size_t painted = 0;
    for (const Layer& layer : layers_) {
      if (layer.style != Style::Field) paint(layer, colours[painted++ % colours.size()]);
    }
    return canvas_.figure(chart_.title, xTitle, chart_.yTitle, chart_.categories.empty());
  }

  void findRanges() {
    Axis& x = canvas_.x;
    Axis& y = canvas_.y;
    bool bars = false;
    bool onlyLines = true;
    for (const Layer& layer : layers_) {
      bars = bars || layer.width > 0;
      onlyLines = onlyLines && layer.style == Style::Line;
      for (const Point& point : layer.points) {
        if (layer.style == Style::Line) x.include(point.x);
        if (isGap(point)) continue;
        x.include(point.x - layer.width / 2);
        x.include(point.x + layer.width / 2);
        y.include(point.y);
      }
      if (layer.style == Style::Histogram && !x.log && x.low > 0 && x.low < x.high * 0.7) x.include(0);
    }
    if (bars) y.include(y.log ? std::floor(y.low - 0.1) : 0);
    double floor = y.low;
    x.widen(onlyLines && !chart_.equal ? 0 : 0.04);
    y.widen(bars ? 0.1 : 0.05);
    if (bars && y.log) y.low = floor;
    if (chart_.categories.empty()) return;
    x.low = -0.6;
    x.high = static_cast<double>(chart_.categories.size()) - 0.4;
  }

  void layOutEqually() {
    Axis& x = canvas_.x;
    Axis& y = canvas_.y;
    // The frame's width depends on the labels, and the labels on the range, so lay it out twice.
    for (int round = 0; round < 2; ++round) {
      canvas_.layOut(roomAtRight());
      double width = x.to - x.from;
      double height = std::clamp(1.1 * width * (y.high - y.low) / (x.high - x.low), 110.0, 1.25 * Canvas::tallest);
      double perPoint = std::max(1.04 * (x.high - x.low) / width, (y.high - y.low) / height);
      Axis tall = y;
      stretch(tall, perPoint * height);
      tall.chooseTicks(static_cast<int>(height / 36));
      if (round == 0) {
        y.ticks = tall.ticks;
        continue;
      }
      canvas_.layOut(roomAtRight(), height);
      stretch(x, perPoint * width);
      stretch(y, perPoint * height);
      y.ticks = tall.ticks;
    }
  }

  void chooseXTicks() {
    if (chart_.categories.empty()) return canvas_.x.chooseTicks(7);
    std::size_t stride = chart_.categories.size() / 24 + 1;
    for (std::size_t i = 0; i < chart_.categories.size(); i += stride)
      canvas_.x.ticks.push_back({static_cast<double>(i), shortened(chart_.categories[i], longestCategory)});
  }

  std::vector<Point> placed(const Layer& layer) const {
    std::vector<Point> points;
    points.reserve(layer.points.size());
    for (const Point& point : layer.points) points.push_back({canvas_.x.place(point.x), canvas_.y.place(point.y)});
    return points;
  }

  std::string linePath(const Layer& layer) const {
    std::string path;
    bool open = false;
    for (const Point& point : thinLine(placed(layer))) {
      // `h0` is a stroke of no length. Its round ends draw a dot, so that a lone point between gaps is seen.
      if (!isGap(point)) path += fmt::format("{}{:.1f} {:.1f}{}", open ? "L" : "M", point.x, point.y, open ? "" : "h0");
      open = !isGap(point);
    }
    return path;
  }

  std::string barsPath(const Layer& layer) {
    const Axis& x = canvas_.x;
    const Axis& y = canvas_.y;
    bool grouped = layer.style == Style::Bars;
    auto group = static_cast<std::size_t>(grouped ? std::ranges::count(layers_, Style::Bars, &Layer::style) : 1);
    double width = layer.width / static_cast<double>(group);
    double shift = (grouped ? static_cast<double>(barLayers_++) * width : 0) - layer.width / 2;
    double base = y.log ? y.from : y.place(0);
    std::string path;
    for (const Point& point : layer.points) {
      if (isGap(point)) continue;
      double left = x.place(point.x + shift);
      double right = std::max(x.place(point.x + shift + width), left + 1);
      double top = y.place(point.y);
      path += Canvas::rectangle(left, top, right, base);
      if (!grouped || std::max(layer.points.size(), chart_.categories.size()) * group > mostLabelledBars) continue;
      std::string value = typeset(model::showNumber(y.log ? std::pow(10, point.y) : point.y, 3));
      canvas_.marks += Canvas::text((left + right) / 2, top <= base ? top - 4 : top + 13, "middle", value);
    }
    return path;
  }

  void paint(const Layer& layer, const char* colour) {
    std::string path;
    std::string sample;
    std::string look;
    if (layer.style == Style::Line) {
      path = linePath(layer);
      sample = "M1 6H25";
      look = fmt::format(
          R"(fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round" stroke-linecap="round" stroke-dasharray="{}")",
          colour, layer.points.size() > 900 || hasField() ? 1 : 1.7, dashes[hasField() ? 0 : lines_++ % dashes.size()]);
    } else if (layer.width > 0) {
      path = barsPath(layer);
      sample = Canvas::rectangle(6, 1, 20, 11);
      look = fmt::format(R"(fill="{0}" fill-opacity=".7" stroke="{0}" stroke-width=".6")", colour);
    } else {
      bool crosses = layer.style == Style::Crosses;
      const char* shape = crosses ? "m-3-3l6 6m0-6l-6 6" : shapes[pointLayers_++ % shapes.size()];
      for (const Point& point : thinPoints(placed(layer)))
        path += fmt::format("M{:.1f} {:.1f}{}", point.x, point.y, shape);
      sample = std::string("M13 6.5") + shape;
      look = crosses ? R"(stroke="#b3261e" stroke-width="1.2")"
                     : fmt::format(R"(fill="{0}" fill-opacity=".65" stroke="{0}")", colour);
    }
    canvas_.marks += fmt::format(R"(<path class="mark" d="{}" {}/>)", path, look);
    bool tells = chart_.series.size() > 1 || !chart_.yTitle.starts_with(layer.label);
    if (tells && !layer.label.empty()) canvas_.addKey(fmt::format(R"(<path d="{}" {}/>)", sample, look), layer.label);
  }

  const Chart& chart_;
  Canvas canvas_;
  std::vector<Layer> layers_;
  std::size_t lines_ = 0;
  std::size_t pointLayers_ = 0;
  std::size_t barLayers_ = 0;
};

}  // namespace

std::string draw(const Chart& chart) { return Painter(chart).paint(); }

std::vector<std::string> drawStacked(std::span<const Chart> charts) {
  std::vector<Painter> painters(charts.begin(), charts.end());
  Axis shared;
  for (Painter& painter : painters) painter.claimRoom(shared);
  std::vector<std::string> drawings;
  drawings.reserve(painters.size());
  for (Painter& painter : painters) drawings.push_back(painter.paintInStack(shared, &painter == &painters.back()));
  return drawings;
}

}  // namespace camc::report
