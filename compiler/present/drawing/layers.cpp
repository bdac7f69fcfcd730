#include "compiler/present/drawing/layers.h"

#include <fmt/format.h>

namespace camc::drawing {

std::vector<Layer> layersOf(const Drawing& drawing) {
  std::vector<Layer> layers{{"OUTLINE", 7, "outline", "black", drawing.outlines}};
  if (drawing.pitch) layers.push_back({"PITCH", 5, "pitch", "blue", {&*drawing.pitch, 1}});
  return layers;
}

Box boxAround(const std::vector<Layer>& layers) {
  const Point first = layers.front().curves.front().vertices.front();
  Box box{first, first};
  for (const Layer& layer : layers) {
    for (const Curve& curve : layer.curves) {
      for (std::size_t i = 0; i < curve.edgeCount(); ++i) box.include(curve.edge(i));
    }
  }
  return box;
}

std::string decimal(double value, int places) {
  std::string text = fmt::format("{:.{}f}", value, places);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::size_t distinctVertices(const Curve& curve) { return curve.vertices.size() - (curve.closed ? 1 : 0); }

std::string caption(const Drawing& drawing) {
  if (drawing.tolerance == 0) return "Made by camc. Millimetres.";
  return fmt::format("Made by camc. Millimetres; {} tolerance {} mm.", drawing.inStep ? "chord" : "arc",
                     decimal(drawing.tolerance));
}

}  // namespace camc::drawing
