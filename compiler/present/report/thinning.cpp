#include "compiler/present/report/thinning.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <set>
#include <span>

namespace camc::report {
namespace {

constexpr std::size_t shortLine = 600;
constexpr std::size_t longestLine = 5000;
constexpr std::size_t mostPoints = 2000;

void keepExtremes(std::span<const Point> stretch, std::vector<Point>& kept) {
  constexpr std::size_t unset = SIZE_MAX;
  enum { First, Left, Right, Top, Bottom, Last, Gap };
  std::array<std::size_t, Gap + 1> picks{};
  picks.fill(unset);
  for (std::size_t i = 0; i < stretch.size(); ++i) {
    const Point& point = stretch[i];
    if (isGap(point)) {
      picks[Gap] = i;
      continue;
    }
    if (picks[First] == unset) std::fill_n(picks.begin(), Last, i);
    if (point.x < stretch[picks[Left]].x) picks[Left] = i;
    if (point.x > stretch[picks[Right]].x) picks[Right] = i;
    if (point.y < stretch[picks[Top]].y) picks[Top] = i;
    if (point.y > stretch[picks[Bottom]].y) picks[Bottom] = i;
    picks[Last] = i;
  }
  std::ranges::sort(picks);
  for (std::size_t i = 0; i < picks.size() && picks[i] != unset; ++i) {
    if (i == 0 || picks[i] != picks[i - 1]) kept.push_back(stretch[picks[i]]);
  }
}

}  // namespace

std::vector<Point> thinLine(const std::vector<Point>& line) {
  if (line.size() <= shortLine) return line;
  std::vector<Point> columns;
  for (auto start = line.begin(); start != line.end();) {
    auto end = std::find_if(start + 1, line.end(), [&](const Point& point) {
      return isGap(point) != isGap(*start) || (!isGap(point) && std::floor(point.x) != std::floor(start->x));
    });
    keepExtremes({start, end}, columns);
    start = end;
  }
  if (columns.size() <= longestLine) return columns;
  // Thinning by pixel columns was not enough: the line doubles back, or has very many gaps. Thin equal stretches of it.
  std::vector<Point> kept;
  std::size_t length = columns.size() / (longestLine / 5) + 1;
  for (std::size_t start = 0; start < columns.size(); start += length)
    keepExtremes(std::span(columns).subspan(start, std::min(length, columns.size() - start)), kept);
  return kept;
}

std::vector<Point> thinPoints(const std::vector<Point>& points) {
  std::vector<Point> kept = points;
  std::erase_if(kept, isGap);
  for (double cell = 1; kept.size() > (cell == 1 ? shortLine : mostPoints); cell *= 1.5) {
    std::set<std::pair<double, double>> taken;
    std::erase_if(kept, [&](const Point& point) {
      return !taken.emplace(std::floor(point.x / cell), std::floor(point.y / cell)).second;
    });
  }
  return kept;
}

}  // namespace camc::report
