#include "compiler/present/drawing/formats.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/drawing/layers.h"

namespace camc::drawing {

std::string toCsv(const Outline& outline) {
  const auto cells = [](Point point) { return decimal(point.x) + ',' + decimal(point.y); };
  std::string text = outline.pitch ? "x [mm],y [mm],pitch_x [mm],pitch_y [mm]\n" : "x [mm],y [mm]\n";
  for (std::size_t i = 0; i < outline.surface.vertices.size(); ++i) {
    text += cells(outline.surface.vertices[i]);
    if (outline.pitch) text += ',' + cells(outline.pitch->vertices[i]);
    text += '\n';
  }
  return text;
}

std::string toSvg(const Outline& outline) {
  const std::vector<Layer> layers = layersOf(outline);
  const auto [low, high] = boxAround(layers);
  const double margin = std::max(high.x - low.x, high.y - low.y) / 50;
  std::string text =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}mm" height="{1}mm" viewBox="{2} {3} {0} {1}">)"
                  "\n<desc>{4}</desc>\n",
                  decimal(high.x - low.x + 2 * margin), decimal(high.y - low.y + 2 * margin), decimal(low.x - margin),
                  decimal(-high.y - margin), caption(outline));
  for (const Layer& layer : layers) {
    text += fmt::format(R"(<path id="{}" fill="none" stroke="{}" stroke-width="{}" d=")", layer.svgName,
                        layer.svgColour, decimal(margin / 10));
    for (std::size_t i = 0; i < distinctVertices(layer.curve); ++i) {
      const Point point = layer.curve.vertices[i];
      text += fmt::format("{}{} {}\n", i == 0 ? 'M' : 'L', decimal(point.x), decimal(-point.y));
    }
    text += layer.curve.closed ? "Z\"/>\n" : "\"/>\n";
  }
  return text + "</svg>\n";
}

}  // namespace camc::drawing
