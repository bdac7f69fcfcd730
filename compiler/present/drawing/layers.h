// What the writers of the file formats share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/present/drawing/profile.h"

namespace camc::drawing {

struct Layer {
  std::string_view dxfName;
  int dxfColour;
  std::string_view svgName;
  std::string_view svgColour;
  const Curve& curve;
};

struct Box {
  Point low;
  Point high;
};

std::vector<Layer> layersOf(const Outline& outline);
Box boxAround(const std::vector<Layer>& layers);

// Without the last vertex of a closed curve, which repeats the first.
std::size_t distinctVertices(const Curve& curve);

// Never with an exponent, which some readers refuse. Eight places are well below the finest tolerance.
std::string decimal(double value);

std::string caption(const Outline& outline);

}  // namespace camc::drawing
