// Bands of colour for a range of values, and the key to them, which stands to the right of a picture's frame.
#pragma once

#include <array>
#include <span>
#include <string>

#include "compiler/present/report/canvas.h"

namespace camc::report {

class ColourKey {
 public:
  static constexpr double room = 84;

  // Red, green and blue, from the lowest value to the highest. Lightness should run one way, to read in grey too.
  using Palette = std::array<std::array<double, 3>, 4>;

  // Values that are not finite do not count.
  ColourKey(std::span<const double> values, const Palette& palette, bool mayBeLogarithmic);

  bool empty() const { return axis_.empty(); }
  int bands() const { return bands_; }
  // Negative where there is no value. An infinite one joins the last band.
  int bandOf(double value) const;
  // In the key's own scale.
  double lowestOf(int band) const { return axis_.low + band * step_; }
  std::string colourOf(int band) const;

  // These need the canvas to be laid out.
  std::string swatchOf(int band, const Canvas& canvas) const;
  std::string labels(const Canvas& canvas) const;

 private:
  double heightOf(double at, const Canvas& canvas) const;

  Palette palette_;
  Axis axis_;
  double step_ = 1;
  int bands_ = 1;
};

}  // namespace camc::report
