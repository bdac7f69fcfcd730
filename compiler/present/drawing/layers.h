// What the writers of the file formats share.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/present/drawing/curve.h"

namespace camc::drawing {

struct Layer {
  std::string_view dxfName;
  int dxfColour;
  std::string_view name;
  std::string_view svgColour;
  std::span<const Curve> curves;
};

std::vector<Layer> layersOf(const Drawing& drawing);
Box boxAround(const std::vector<Layer>& layers);

// Without the last vertex of a closed curve, which repeats the first.
std::size_t distinctVertices(const Curve& curve);

// Never with an exponent, which some readers refuse. Eight places are well below the finest tolerance.
std::string decimal(double value, int places = 8);

// For an arc's angle, whose error is multiplied by its length.
inline constexpr int placesOfSweep = 12;

std::string caption(const Drawing& drawing);

}  // namespace camc::drawing
