#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/report/canvas.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/colour_key.h"

namespace camc::report {
namespace {

constexpr ColourKey::Palette darkToLight{{{52, 84, 150}, {48, 150, 165}, {140, 205, 130}, {250, 240, 150}}};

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
      : map_(map),
        xEdges_(edgesOf(map.x, canvas_.x)),
        yEdges_(edgesOf(map.y, canvas_.y)),
        key_(map.values, darkToLight, true) {}

  std::string paint() {
    if (key_.empty()) return "";
    canvas_.y.chooseTicks(6);
    canvas_.layOut(ColourKey::room);
    canvas_.x.chooseTicks(6);
    paintBands();
    paintFailures();
    paintDesign();
    return canvas_.figure(map_.title, map_.xTitle, map_.yTitle, true);
  }

 private:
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
    for (int band = 0; band < key_.bands(); ++band) {
      std::string path = cellsWhere([&](std::size_t cell) { return key_.bandOf(map_.values[cell]) == band; }) +
                         key_.swatchOf(band, canvas_);
      canvas_.marks += fmt::format(R"(<path class="band" d="{0}" fill="{1}" stroke="{1}" stroke-width=".5"/>)", path,
                                   key_.colourOf(band));
    }
    canvas_.marks += key_.labels(canvas_);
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
  ColourKey key_;
};

}  // namespace

std::string draw(const Map& map) { return MapPainter(map).paint(); }

const std::string_view hatching =
    R"svg(<pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">)svg"
    R"svg(<path d="M1 0V5" stroke="#7a1510"/></pattern>)svg";

}  // namespace camc::report
