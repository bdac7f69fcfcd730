#include "compiler/present/report/canvas.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/graph/operations.h"
#include "compiler/model/model.h"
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

// The roundest shares come first, and each of the others only where there is room for its label.
std::vector<Tick> percentTicks(const Axis& axis) {
  constexpr double leastGap = 0.06;  // as a share of the axis
  std::vector<double> shares{50,   10,   90, 1,  99, 0.1, 99.9, 0.01, 99.99, 1e-3, 99.999, 1e-4, 99.9999, 1e-5, 1e-6,
                             1e-7, 1e-8, 5,  95, 20, 80,  30,   70,   2,     98,   0.5,    0.2,  40,      60};
  std::vector<Tick> ticks;
  for (double share : shares) {
    const double at = axis.scaled(share);
    auto crowds = [&](const Tick& tick) { return std::abs(tick.at - at) < leastGap * (axis.high - axis.low); };
    if (axis.low <= at && at <= axis.high && std::ranges::none_of(ticks, crowds))
      ticks.push_back({at, typeset(model::showNumber(share, 6))});
  }
  std::ranges::sort(ticks, {}, &Tick::at);
  return ticks;
}

}  // namespace

std::string asFile(const std::string& svg) {
  const std::size_t content = svg.find('>') + 1;
  const bool hatched = svg.find("url(#hatch)") != std::string::npos;
  return R"(<svg xmlns="http://www.w3.org/2000/svg")" + svg.substr(4, content - 4) +
         R"(<rect width="100%" height="100%" fill="#fff"/>)" +
         (hatched ? "<defs>" + std::string(hatching) + "</defs>" : "") + svg.substr(content) + "\n";
}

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
  double at = paper == Paper::Normal    ? graph::apply(graph::Op::NormalQuantile, value / 100)
              : paper == Paper::Weibull ? std::log(-std::log1p(-value / 100))
              : log                     ? std::log10(value)
                                        : value;
  return std::abs(at) < largest ? at : NAN;
}

void Axis::include(double at) {
  if (std::isnan(at)) return;
  low = std::min(low, at);
  high = std::max(high, at);
}

void Axis::widen(double share) {
  // So that it has some round shares to label.
  if (paper != Paper::None) {
    include(scaled(10));
    include(scaled(90));
  }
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
  if (paper != Paper::None) {
    ticks = percentTicks(*this);
    return;
  }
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
  constexpr std::size_t longestLabel = 60;
  keys_.emplace_back(sample, shortened(label, longestLabel));
}

std::string Canvas::legend(double& bottom) const {
  constexpr double sampleWidth = 30;
  constexpr double lineHeight = 17;
  std::string keys;
  double left = HUGE_VAL;
  for (const auto& [sample, label] : keys_) {
    const double own = sampleWidth + widestLabel({{0, label}});
    if (left + own > width) {
      left = std::clamp(width - own, 0.0, x.from);
      bottom += lineHeight;
    }
    keys += fmt::format(R"svg(<g class="key" transform="translate({:.1f} {:.1f})">{}{}</g>)svg", left, bottom - 14,
                        sample, text(sampleWidth, 10, "start", label));
    left += own + 10;
  }
  return keys;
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
  svg += legend(bottom);
  return fmt::format(R"(<svg role="img" aria-label="{0}" width="{1}" height="{2:.0f}" viewBox="0 0 {1} {2:.0f}" )"
                     R"(font-family="Liberation Sans, Arial, sans-serif" font-size="12" fill="#1b1f24">{3}</svg>)",
                     escaped(title), width, bottom, svg);
}

}  // namespace camc::report
