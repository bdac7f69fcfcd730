#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "compiler/present/report/canvas.h"
#include "compiler/present/report/chart.h"

namespace camc::report {
namespace {

constexpr double roomForKey = 84;

// From dark to light, so that it reads in grey too.
std::string colourAt(double share) {
  constexpr std::array<std::array<double, 3>, 4> stops{
      {{52, 84, 150}, {48, 150, 165}, {140, 205, 130}, {250, 240, 150}}};
  double position = share * (stops.size() - 1);
  std::size_t low = std::min(static_cast<std::size_t>(position), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i)
    colour += fmt::format(
        "{:02x}", std::lround(std::lerp(stops[low][i], stops[low + 1][i], position - static_cast<double>(low))));
  return colour;
}

// The edges of the cells, midway between the values. The axis is widened to hold them.
std::vector<double> edgesOf(const std::vector<double>& values, Axis& axis) {
  std::vector<double> edges{values[0] - (values[1] - values[0]) / 2};
  for (std::size_t i = 1; i < values.size(); ++i) edges.push_back((values[i - 1] + values[i]) / 2);
  edges.push_back(2 * values.back() - edges.back());
  axis.include(edges.front());
  axis.include(edges.back());
  axis.widen(0);
  return edges;
}

class MapPainter {
 public:
  explicit MapPainter(const Map& map)
      : map_(map), xEdges_(edgesOf(map.x, canvas_.x)), yEdges_(edgesOf(map.y, canvas_.y)) {}

  std::string paint() {
    if (!chooseBands()) return "";
    canvas_.y.chooseTicks(6);
    canvas_.layOut(roomForKey);
    canvas_.x.chooseTicks(6);
    paintBands();
    paintFailures();
    paintDesign();
    return canvas_.figure(map_.title, map_.xTitle, map_.yTitle, true);
  }

 private:
  bool chooseBands() {
    for (double value : map_.values) key_.include(key_.scaled(value));
    if (key_.empty()) return false;
    if (key_.low > 0 && key_.high > 300 * key_.low) key_ = {true, std::log10(key_.low), std::log10(key_.high)};
    key_.widen(0);
    step_ = roundStep((key_.high - key_.low) / 16);
    key_.low = std::floor(key_.low / step_ + 1e-9) * step_;
    bands_ = std::max(1, static_cast<int>(std::ceil((key_.high - key_.low) / step_ - 1e-9)));
    key_.high = key_.low + bands_ * step_;
    key_.chooseTicks(7);
    return true;
  }

  // Negative where there is no value. An infinite one joins the last band.
  int bandOf(double value) const {
    if (std::isnan(value)) return -1;
    double at = key_.log ? std::log10(value) : value;
    return static_cast<int>(std::clamp(std::floor((at - key_.low) / step_ + 1e-9), 0.0, bands_ - 1.0));
  }

  // The cells that `holds` picks, with neighbours in a row joined.
  template <typename Test>
  std::string cellsWhere(Test holds) const {
    std::string path;
    std::size_t columns = map_.x.size();
    for (std::size_t row = 0; row < map_.y.size(); ++row) {
      for (std::size_t column = 0; column < columns; ++column) {
        std::size_t first = column;
        while (column < columns && holds(row * columns + column)) ++column;
        if (column == first) continue;
        path += Canvas::rectangle(canvas_.x.place(xEdges_[first]), canvas_.y.place(yEdges_[row + 1]),
                                  canvas_.x.place(xEdges_[column]), canvas_.y.place(yEdges_[row]));
      }
    }
    return path;
  }

  void paintBands() {
    key_.from = canvas_.y.from;
    key_.to = canvas_.y.to;
    double left = canvas_.x.to + 10;
    for (int band = 0; band < bands_; ++band) {
      std::string path = cellsWhere([&](std::size_t cell) { return bandOf(map_.values[cell]) == band; }) +
                         Canvas::rectangle(left, key_.place(key_.low + (band + 1) * step_), left + 12,
                                           key_.place(key_.low + band * step_));
      canvas_.marks += fmt::format(R"(<path class="band" d="{0}" fill="{1}" stroke="{1}" stroke-width=".5"/>)", path,
                                   colourAt((band + 0.5) / bands_));
    }
    for (const Tick& tick : key_.ticks) {
      if (!tick.label.empty()) canvas_.marks += Canvas::text(left + 16, key_.place(tick.at) + 4, "start", tick.label);
    }
    if (std::ranges::any_of(map_.values, [](double value) { return std::isnan(value); }))
      canvas_.addKey(R"(<path d="M6 1H20V11H6Z" fill="none" stroke="#59636e"/>)", "no solution");
  }

  void paintFailures() {
    std::string path = cellsWhere([&](std::size_t cell) { return map_.failed[cell]; });
    if (path.empty()) return;
    canvas_.marks += fmt::format(R"svg(<path d="{}" fill="url(#hatch)"/>)svg", path);
    canvas_.addKey(R"svg(<path d="M6 1H20V11H6Z" fill="url(#hatch)" stroke="#59636e"/>)svg", "a check fails");
  }

  void paintDesign() {
    auto within = [](double value, const Axis& axis) { return axis.low <= value && value <= axis.high; };
    if (map_.design.empty() || !within(map_.design[0], canvas_.x) || !within(map_.design[1], canvas_.y)) return;
    auto dot = [](double x, double y) {
      return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4" fill="#fff" stroke="#000" stroke-width="1.5"/>)", x,
                         y);
    };
    canvas_.marks += dot(canvas_.x.place(map_.design[0]), canvas_.y.place(map_.design[1]));
    canvas_.addKey(dot(13, 6), "this design");
  }

  const Map& map_;
  Canvas canvas_;
  std::vector<double> xEdges_;
  std::vector<double> yEdges_;
  Axis key_;
  double step_ = 1;
  int bands_ = 1;
};

}  // namespace

std::string draw(const Map& map) { return MapPainter(map).paint(); }

const std::string_view hatching =
    R"svg(<pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">)svg"
    R"svg(<path d="M1 0V5" stroke="#7a1510"/></pattern>)svg";

}  // namespace camc::report
