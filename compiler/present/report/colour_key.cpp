#include "compiler/present/report/colour_key.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::report {
namespace {

constexpr double gapToKey = 10;
constexpr double swatchWidth = 12;

}  // namespace

ColourKey::ColourKey(std::span<const double> values, const Palette& palette, bool mayBeLogarithmic)
    : palette_(palette) {
  for (double value : values) axis_.include(axis_.scaled(value));
  if (empty()) return;
  if (mayBeLogarithmic && axis_.low > 0 && axis_.high > 300 * axis_.low)
    axis_ = {true, std::log10(axis_.low), std::log10(axis_.high)};
  axis_.widen(0);
  step_ = roundStep((axis_.high - axis_.low) / 16);
  axis_.low = std::floor(axis_.low / step_ + 1e-9) * step_;
  bands_ = std::max(1, static_cast<int>(std::ceil((axis_.high - axis_.low) / step_ - 1e-9)));
  axis_.high = lowestOf(bands_);
  axis_.chooseTicks(7);
}

int ColourKey::bandOf(double value) const {
  if (std::isnan(value)) return -1;
  double at = axis_.log ? std::log10(value) : value;
  return static_cast<int>(std::clamp(std::floor((at - axis_.low) / step_ + 1e-9), 0.0, bands_ - 1.0));
}

std::string ColourKey::colourOf(int band) const {
  double position = (band + 0.5) / bands_ * static_cast<double>(palette_.size() - 1);
  std::size_t low = std::min(static_cast<std::size_t>(position), palette_.size() - 2);
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i)
    colour += fmt::format(
        "{:02x}", std::lround(std::lerp(palette_[low][i], palette_[low + 1][i], position - static_cast<double>(low))));
  return colour;
}

double ColourKey::heightOf(double at, const Canvas& canvas) const {
  return std::lerp(canvas.y.from, canvas.y.to, (at - axis_.low) / (axis_.high - axis_.low));
}

std::string ColourKey::swatchOf(int band, const Canvas& canvas) const {
  double left = canvas.x.to + gapToKey;
  return Canvas::rectangle(left, heightOf(lowestOf(band + 1), canvas), left + swatchWidth,
                           heightOf(lowestOf(band), canvas));
}

std::string ColourKey::labels(const Canvas& canvas) const {
  std::string texts;
  for (const Tick& tick : axis_.ticks) {
    if (tick.label.empty()) continue;
    texts += Canvas::text(canvas.x.to + gapToKey + swatchWidth + 4, heightOf(tick.at, canvas) + 4, "start", tick.label);
  }
  return texts;
}

}  // namespace camc::report
