#include <algorithm>

#include "compiler/present/report/calculation.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/html.h"

namespace camc::report {
namespace {

constexpr std::size_t mostPlotsOfOne = 40;

// `count` values in the unit that is shown. A single value is repeated.
std::vector<double> spread(const std::vector<double>& values, std::size_t count, const model::DisplayUnit& unit) {
  std::vector<double> shown(count);
  for (std::size_t i = 0; i < count; ++i) shown[i] = unit.fromSi(values[values.size() == 1 ? 0 : i]);
  return shown;
}

// The position of each name along the axis. Marks share the position of a name, but a name that one mark repeats gets
// a new position each time.
std::vector<double> placesOf(const std::vector<std::string>& names, std::vector<std::string>& categories) {
  std::vector<double> places;
  auto earlier = std::ssize(categories);
  for (const std::string& name : names) {
    auto place = std::find(categories.begin(), categories.begin() + earlier, name) - categories.begin();
    places.push_back(static_cast<double>(place < earlier ? place : std::ssize(categories)));
    if (place == earlier) categories.push_back(name);
  }
  return places;
}

Chart chartOf(const model::Model& model, const model::Plot& plot, const std::vector<solve::MarkNumbers>& numbers) {
  const model::DisplayUnit& xUnit = model.units[plot.marks[0].x.unit];
  const model::DisplayUnit& yUnit = model.units[plot.marks[0].y.unit];
  Chart chart{plot.title,
              axisTitle(plot.xTitle, xUnit.text),
              axisTitle(plot.yTitle, yUnit.text),
              plot.scale == "log" || plot.scale == "log x",
              plot.scale == "log" || plot.scale == "log y",
              plot.scale == "equal"};
  for (std::size_t i = 0; i < plot.marks.size(); ++i) {
    const model::Mark& mark = plot.marks[i];
    std::vector<double> places = placesOf(mark.names, chart.categories);
    const std::vector<double>& x = mark.names.empty() ? numbers[i].x : places;
    const std::vector<double>& y = numbers[i].y;
    std::size_t count = x.size() == 1 ? y.size() : y.size() == 1 ? x.size() : std::min(x.size(), y.size());
    Style style = mark.kind == "line"     ? Style::Line
                  : mark.kind == "points" ? Style::Points
                  : mark.kind == "bars"   ? Style::Bars
                                          : Style::Histogram;
    chart.series.push_back(
        {style, mark.label, spread(x, count, mark.names.empty() ? xUnit : model.units[0]), spread(y, count, yUnit)});
  }
  return chart;
}

}  // namespace

std::string figuresOf(const explain::Working& working, model::InstanceId owner) {
  const model::Model& model = working.model();
  std::string figures;
  std::string remarks;
  std::size_t count = 0;
  for (std::size_t i = 0; i < model.plots.size(); ++i) {
    const model::Plot& plot = model.plots[i];
    if (plot.owner != owner) continue;
    if (++count > mostPlotsOfOne)
      return element("div", "figures", figures) + element("p", "aside", "More plots are left out.");
    std::string figure = draw(chartOf(model, plot, working.solution().plots[i]));
    figures += figure;
    if (figure.empty() && owner == model::none)
      remarks += element("p", "aside", "“" + escaped(plot.title) + "” has no point that can be drawn.");
  }
  return element("div", "figures", figures) + remarks;
}

}  // namespace camc::report
