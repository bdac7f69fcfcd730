#include "compiler/present/report/canvas.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/model.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/html.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

constexpr double characterWidth = 6.8;

double widestLabel(const std::vector<Tick>& ticks) {
  std::size_t widest = 0;
  for (const Tick& tick : ticks) widest = std::max(widest, unicode::countCharacters(tick.label));
  return characterWidth * static_cast<double>(widest);
}

// In one notation for the whole axis, with the digits that tell one tick from the next.
std::string tickLabel(double value, double step, double largest) {
  if (value == 0) return "0";
  if (largest >= 1e-3 && largest < 1e6) {
    return typeset(fmt::format("{:.{}f}", value, std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)))));
  }
  int digits =
      1 + static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9) - std::floor(std::log10(step) + 1e-9));
  std::string text = fmt::format("{:.{}e}", value, std::max(digits, 1) - 1);
  std::size_t exponent = text.find('e');
  return typeset(text.substr(0, exponent + 1) + std::to_string(std::stoi(text.substr(exponent + 1))));
}

std::vector<Tick> evenTicks(double low, double high, int wanted) {
  double step = roundStep((high - low) / (wanted + 1));
  double first = std::ceil(low / step - 1e-9);
  std::vector<Tick> ticks;
  for (int i = 0; i <= 2 * wanted && (first + i) * step <= high + 1e-9 * step; ++i) {
    double value = (first + i) * step;
    ticks.push_back({value, tickLabel(value, step, std::max(std::abs(low), std::abs(high)))});
  }
  return ticks;
}

std::vector<Tick> decadeTicks(double low, double high, int wanted) {
  int stride = static_cast<int>(std::ceil((high - low) / (wanted + 2)));
  bool plain = low > -4 && high < 5;
  std::vector<Tick> ticks;
  for (int decade = static_cast<int>(std::floor(low)); decade <= high; ++decade) {
    for (int digit = 1; digit < (stride == 1 ? 10 : 2); ++digit) {
      double at = decade + std::log10(digit);
      double room = (wanted + 2) / (high - low);  // how many labels fit in one decade
      bool labelled =
          digit == 1 ? decade % stride == 0
                     : ((digit == 2 || digit == 5) && room > 3) || ((digit == 3 || digit == 7) && room > 5.5 && plain);
      if (at < low || at > high || (stride > 3 && !labelled)) continue;
      std::string label = plain ? model::showNumber(digit * std::pow(10, decade)) : fmt::format("{}e{}", digit, decade);
      ticks.push_back({at, labelled ? typeset(label) : ""});
    }
  }
  return ticks;
}

}  // namespace

std::string axisTitle(const std::string& title, const std::string& unit) {
  return unit.empty() ? title : title.empty() ? typeset(unit) : title + " [" + typeset(unit) + "]";
}

double roundStep(double least) {
  double decade = std::pow(10, std::floor(std::log10(least)));
  for (double factor : {1, 2, 5}) {
    if (factor * decade >= least * (1 - 1e-9)) return factor * decade;
  }
  return 10 * decade;
}

double Axis::scaled(double value) const {
  constexpr double largest = 1e300;
  double at = log ? std::log10(value) : value;
  return std::abs(at) < largest ? at : NAN;
}

void Axis::include(double at) {
  if (std::isnan(at)) return;
  low = std::min(low, at);
  high = std::max(high, at);
}

void Axis::widen(double share) {
  double size = std::max(std::abs(low), std::abs(high));
  // Values that differ only by rounding are drawn as a flat line, not magnified.
  if (high - low <= 1e-9 * size || high - low < 1e-290) {
    double room = log ? 0.5 : size < 1e-280 ? 1 : size / 10;
    low -= room;
    high += room;
    return;
  }
  double room = share * (high - low);
  if (log || low != 0) low -= room;
  if (log || high != 0) high += room;
}

void Axis::chooseTicks(int wanted) {
  if (log && high - low >= 1) {
    ticks = decadeTicks(low, high, wanted);
    return;
  }
  auto even = [&] {
    return log ? evenTicks(std::pow(10, low), std::pow(10, high), wanted) : evenTicks(low, high, wanted);
  };
  ticks = even();
  bool horizontal = to > from;
  while (horizontal && wanted > 2 &&
         (widestLabel(ticks) + 14) * static_cast<double>(ticks.size() - 1) > (to - from) * (log ? 0.5 : 1)) {
    --wanted;
    ticks = even();
  }
  for (Tick& tick : ticks) tick.at = scaled(tick.at);
}

void Canvas::layOut(double roomAtRight, double height) {
  constexpr double top = 10;
  x.from = std::max(52.0, 28 + widestLabel(y.ticks));
  x.to = width - roomAtRight;
  y.from = top + height;
  y.to = top;
}

std::string Canvas::text(double x, double y, const char* anchor, const std::string& words) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor, escaped(words));
}

std::string Canvas::rectangle(double left, double top, double right, double bottom) {
  return fmt::format("M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}Z", left, top, right, bottom, left);
}

void Canvas::addKey(const std::string& sample, const std::string& label) {
  legend_ += fmt::format(R"(<span><svg viewBox="0 0 26 12">{}</svg>{}</span>)", sample, escaped(label));
}

std::string Canvas::gridLines() const {
  std::string major;
  std::string minor;
  for (const Tick& tick : x.ticks)
    (tick.label.empty() ? minor : major) += fmt::format("M{:.1f} {:.1f}V{:.1f}", x.place(tick.at), y.from, y.to);
  for (const Tick& tick : y.ticks)
    (tick.label.empty() ? minor : major) += fmt::format("M{:.1f} {:.1f}H{:.1f}", x.from, y.place(tick.at), x.to);
  return fmt::format(R"(<path d="{}" stroke="#f0f2f4"/><path d="{}" stroke="#dde1e6"/>)", minor, major);
}

std::string Canvas::figure(const std::string& title, const std::string& xTitle, const std::string& yTitle,
                           bool grid) const {
  std::string svg = (grid ? gridLines() : "") + marks;
  std::string frame = rectangle(x.from, y.to, x.to, y.from);
  double room = (x.to - x.from) / static_cast<double>(std::max<std::size_t>(x.ticks.size(), 1));
  // Slant labels that would overlap. That happens only to the names of categories.
  bool slanted = !grid && widestLabel(x.ticks) > room;
  for (const Tick& tick : x.ticks) {
    if (tick.label.empty()) continue;
    double at = x.place(tick.at);
    double half = widestLabel({tick}) / 2;
    frame += fmt::format("M{:.1f} {:.1f}v4", at, y.from);
    svg += slanted ? fmt::format(R"svg(<g transform="translate({:.1f} {:.1f}) rotate(-45)">{}</g>)svg", at + 3,
                                 y.from + 13, text(0, 0, "end", tick.label))
                   : text(std::min(at, width - half), y.from + 17, "middle", tick.label);
  }
  for (const Tick& tick : y.ticks) {
    if (tick.label.empty()) continue;
    frame += fmt::format("M{:.1f} {:.1f}h-4", x.from, y.place(tick.at));
    svg += text(x.from - 7, y.place(tick.at) + 4, "end", tick.label);
  }
  double bottom = y.from + 22 + (slanted ? 0.7 * widestLabel(x.ticks) : 0) + (xTitle.empty() ? 0 : 18);
  svg += fmt::format(R"(<path d="{}" fill="none" stroke="#59636e"/>)", frame);
  if (!xTitle.empty()) svg += text((x.from + x.to) / 2, bottom - 5, "middle", xTitle);
  double middle = std::max((y.from + y.to) / 2, std::min(widestLabel({{0, yTitle}}), bottom) / 2 - 4);
  if (!yTitle.empty()) svg += R"svg(<g transform="rotate(-90)">)svg" + text(-middle, 13, "middle", yTitle) + "</g>";
  return element("figure", "",
                 element("figcaption", "", escaped(title)) +
                     fmt::format(R"(<svg role="img" aria-label="{}" viewBox="0 0 {} {:.0f}">{}</svg>)", escaped(title),
                                 width, bottom, svg) +
                     element("div", "legend", legend_));
}

}  // namespace camc::report
