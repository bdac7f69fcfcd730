#include "compiler/present/drawing/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "compiler/present/drawing/layers.h"

namespace camc::drawing {
namespace {

std::string cells(Point point) { return decimal(point.x) + ',' + decimal(point.y); }

std::string sideBySide(const Drawing& drawing) {
  const bool hasWall = drawing.outlines.size() > 1;
  std::string text = fmt::format("x [mm],y [mm]{}{}\n", drawing.pitch ? ",pitch_x [mm],pitch_y [mm]" : "",
                                 hasWall ? ",wall_x [mm],wall_y [mm]" : "");
  for (std::size_t i = 0; i < drawing.outlines[0].vertices.size(); ++i) {
    text += cells(drawing.outlines[0].vertices[i]);
    if (drawing.pitch) text += ',' + cells(drawing.pitch->vertices[i]);
    if (hasWall) text += ',' + cells(drawing.outlines[1].vertices[i]);
    text += '\n';
  }
  return text;
}

// "outline", then "outline_2" and so on.
std::string nameOf(const Layer& layer, std::size_t index) {
  return index == 0 ? std::string(layer.name) : fmt::format("{}_{}", layer.name, index + 1);
}

std::string pathOf(const Curve& curve) {
  const auto place = [](Point point) { return decimal(point.x) + ' ' + decimal(-point.y) + '\n'; };
  std::string text = 'M' + place(curve.vertices.front());
  for (std::size_t i = 0; i < curve.edgeCount(); ++i) {
    const Edge edge = curve.edge(i);
    // SVG's y points down, which reverses the sense of an arc.
    if (edge.sweep != 0) {
      text += fmt::format("A{0} {0} 0 0 {1} {2}", decimal(edge.radius()), edge.sweep < 0 ? 1 : 0, place(edge.to));
    } else if (i + 1 < distinctVertices(curve)) {
      text += 'L' + place(edge.to);
    }
  }
  return curve.closed ? text + 'Z' : text;
}

}  // namespace

std::string toCsv(const Drawing& drawing) {
  if (drawing.inStep) return sideBySide(drawing);
  std::string text = "curve,x [mm],y [mm],sweep [deg]\n";
  for (const Layer& layer : layersOf(drawing)) {
    for (std::size_t k = 0; k < layer.curves.size(); ++k) {
      const Curve& curve = layer.curves[k];
      for (std::size_t i = 0; i < curve.vertices.size(); ++i) {
        text += fmt::format("{},{},{}\n", nameOf(layer, k), cells(curve.vertices[i]),
                            decimal(curve.sweep(i) * 180 / std::numbers::pi, placesOfSweep));
      }
    }
  }
  return text;
}

std::string toSvg(const Drawing& drawing) {
  const std::vector<Layer> layers = layersOf(drawing);
  const auto [low, high] = boxAround(layers);
  const double margin = std::max(high.x - low.x, high.y - low.y) / 50;
  std::string text =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}mm" height="{1}mm" viewBox="{2} {3} {0} {1}">)"
                  "\n<desc>{4}</desc>\n",
                  decimal(high.x - low.x + 2 * margin), decimal(high.y - low.y + 2 * margin), decimal(low.x - margin),
                  decimal(-high.y - margin), caption(drawing));
  for (const Layer& layer : layers) {
    for (std::size_t k = 0; k < layer.curves.size(); ++k) {
      text += fmt::format("<path id=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" d=\"{}\"/>\n",
                          nameOf(layer, k), layer.svgColour, decimal(margin / 10), pathOf(layer.curves[k]));
    }
  }
  return text + "</svg>\n";
}

std::string liftsToCsv(std::span<const double> angles, std::span<const double> lifts, std::string_view unit) {
  std::string text = fmt::format("angle [deg],lift [{}]\n", unit);
  for (std::size_t i = 0; i < angles.size(); ++i) text += cells({angles[i], lifts[i]}) + '\n';
  return text;
}

}  // namespace camc::drawing
