#include "compiler/present/drawing/layers.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::drawing {

std::vector<Layer> layersOf(const Outline& outline) {
  std::vector<Layer> layers{{"OUTLINE", 7, "outline", "black", outline.surface}};
  if (outline.pitch) layers.push_back({"PITCH", 5, "pitch", "blue", *outline.pitch});
  return layers;
}

Box boxAround(const std::vector<Layer>& layers) {
  Box box{layers.front().curve.vertices.front(), layers.front().curve.vertices.front()};
  for (const Layer& layer : layers) {
    for (const Point point : layer.curve.vertices) {
      box.low = {std::min(box.low.x, point.x), std::min(box.low.y, point.y)};
      box.high = {std::max(box.high.x, point.x), std::max(box.high.y, point.y)};
    }
  }
  return box;
}

std::string decimal(double value) {
  std::string text = fmt::format("{:.8f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::size_t distinctVertices(const Curve& curve) { return curve.vertices.size() - (curve.closed ? 1 : 0); }

std::string caption(const Outline& outline) {
  return fmt::format("Made by camc. Millimetres; chord tolerance {} mm.", decimal(outline.tolerance));
}

}  // namespace camc::drawing
