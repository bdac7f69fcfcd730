#include "compiler/present/report/plots.h"

#include <algorithm>
#include <map>

#include "compiler/present/report/chart.h"

namespace camc::report {
namespace {

constexpr std::size_t mostPlotsOfOne = 40;
constexpr std::size_t mostPlots = 200;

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
  const Paper paper = plot.scale == "weibull"                               ? Paper::Weibull
                      : plot.scale == "normal" || plot.scale == "lognormal" ? Paper::Normal
                                                                            : Paper::None;
  const model::DisplayUnit yUnit =
      paper == Paper::None ? model.units[plot.marks[0].y.unit] : model::DisplayUnit{"%", 0.01};
  Chart chart{plot.title,
              axisTitle(plot.xTitle, xUnit.text),
              axisTitle(plot.yTitle, yUnit.text),
              plot.scale == "log" || plot.scale == "log x" || plot.scale == "lognormal" || paper == Paper::Weibull,
              plot.scale == "log" || plot.scale == "log y",
              plot.scale == "equal"};
  chart.paper = paper;
  for (std::size_t i = 0; i < plot.marks.size(); ++i) {
    const model::Mark& mark = plot.marks[i];
    std::vector<double> places = placesOf(mark.names, chart.categories);
    const std::vector<double>& x = mark.names.empty() ? numbers[i].x : places;
    const std::vector<double>& y = numbers[i].y;
    std::size_t count = x.size() == 1 ? y.size() : y.size() == 1 ? x.size() : std::min(x.size(), y.size());
    Style style = mark.kind == "line"     ? Style::Line
                  : mark.kind == "points" ? Style::Points
                  : mark.kind == "bars"   ? Style::Bars
                  : mark.kind == "field"  ? Style::Field
                                          : Style::Histogram;
    chart.series.push_back(
        {style, mark.label, spread(x, count, mark.names.empty() ? xUnit : model.units[0]), spread(y, count, yUnit)});
    if (style != Style::Field) continue;
    const model::DisplayUnit& unit = model.units[mark.colour.unit];
    const std::vector<double>& colour = numbers[i].colour;
    chart.series.back().label = axisTitle(mark.label, unit.text);
    chart.series.back().colour = spread(colour, colour.size() == 1 ? count : colour.size(), unit);
  }
  return chart;
}

bool hasField(const model::Plot& plot) { return std::ranges::count(plot.marks, "field", &model::Mark::kind) > 0; }

// Only linear axes in one unit can be shared, and a stack has no room for a field's key.
bool goesBelow(const model::Plot& plot, const model::Plot& above) {
  if (hasField(plot) || hasField(above)) return false;
  const bool isLinear = above.scale == "linear" || above.scale == "equal" || above.scale == "shared x" ||
                        above.scale == "log y" || above.scale.empty();
  return plot.scale == "shared x" && isLinear && plot.owner == above.owner && plot.marks[0].names.empty() &&
         above.marks[0].names.empty() && plot.marks[0].x.unit == above.marks[0].x.unit;
}

// Adds the figure of plot `first`, and those of the plots that stand below it.
void drawStack(const explain::Working& working, std::size_t first, std::map<std::size_t, Figure>& figures) {
  const model::Model& model = working.model();
  std::vector<Chart> charts;
  for (std::size_t i = first; i == first || (i < model.plots.size() && goesBelow(model.plots[i], model.plots[i - 1]));
       ++i)
    charts.push_back(chartOf(model, model.plots[i], working.solution().plots[i]));
  const bool isStack = charts.size() > 1;
  std::vector<std::string> drawings = isStack ? drawStacked(charts) : std::vector{draw(charts.front())};
  for (std::size_t i = 0; i < charts.size(); ++i)
    figures[first + i] = {charts[i].title, std::move(drawings[i]), isStack};
}

}  // namespace

std::vector<PlotSet> drawPlots(const explain::Working& working) {
  const model::Model& model = working.model();
  std::vector<PlotSet> sets;
  std::map<model::InstanceId, std::vector<std::size_t>> ofInstance;
  std::map<std::size_t, Figure> figures;
  std::size_t drawn = 0;
  auto drawSet = [&](model::InstanceId owner, const std::vector<std::size_t>& plots) {
    PlotSet set{owner, model.plots[plots.front()].site};
    for (std::size_t i : plots) {
      const model::Plot& plot = model.plots[i];
      if (drawn >= mostPlots || set.figures.size() >= mostPlotsOfOne) {
        if (drawn++ <= mostPlots) set.remarks += aside("More plots are left out.");
        break;
      }
      if (!figures.contains(i)) drawStack(working, i, figures);
      if (!figures[i].svg.empty()) {
        set.figures.push_back(std::move(figures[i]));
        ++drawn;
      } else if (owner == model::none) {
        set.remarks += Paragraph{"“" + plot.title + "” has no point that can be drawn.", "aside"};
      }
    }
    if (!set.figures.empty() || !set.remarks.empty()) sets.push_back(std::move(set));
  };
  std::vector<model::InstanceId> owners;
  for (std::size_t i = 0; i < model.plots.size(); ++i) {
    const model::InstanceId owner = model.plots[i].owner;
    if (owner == model::none) {
      drawSet(owner, {i});
      continue;
    }
    if (!ofInstance.contains(owner)) owners.push_back(owner);
    ofInstance[owner].push_back(i);
  }
  for (model::InstanceId owner : owners) drawSet(owner, ofInstance[owner]);
  return sets;
}

Heading instanceHeading(const explain::Working& working, model::InstanceId id) {
  const model::InstanceInfo& instance = working.model().instances[id];
  return {3, faint(instance.kind->name().text) + " " + instance.path};
}

Blocks plotBlocks(const explain::Working& working, const std::vector<PlotSet>& sets) {
  // Single plots fill the rows together, and name their instances themselves.
  Group singles{"figures"};
  Blocks remarks;
  Blocks others;
  for (const PlotSet& set : sets) {
    if (set.figures.size() <= 1) {
      if (!set.figures.empty()) singles.blocks += namedFigure(working, set);
      remarks += set.remarks;
      continue;
    }
    Group figures{"figures"};
    for (const Figure& figure : set.figures) figures.blocks += figure;
    others += blocksOf(instanceHeading(working, set.owner), figures, set.remarks);
  }
  return blocksOf(singles, remarks, others);
}

Figure namedFigure(const explain::Working& working, const PlotSet& set, std::size_t index) {
  const std::string owner = set.owner == model::none ? "" : working.model().instances[set.owner].path + ": ";
  return {owner + set.figures[index].title, set.figures[index].svg, set.figures[index].wide};
}

// Of the instances that the designer names at the top of a file, those with something solved in them come first, then
// those with the most plots, and then the last.
model::InstanceId mainInstance(const explain::Working& working) {
  const model::Model& model = working.model();
  std::map<model::InstanceId, std::pair<bool, std::size_t>> weights;
  auto rootOf = [&](model::InstanceId id) {
    while (id != model::none && model.instances[id].outer != model::none) id = model.instances[id].outer;
    return id;
  };
  for (model::DefinitionId id : model.order) {
    const model::Definition& definition = model.definitions[id];
    weights[rootOf(definition.owner)].first |= definition.role == model::Role::Solved;
  }
  for (const model::Plot& plot : model.plots) ++weights[rootOf(plot.owner)].second;
  weights.erase(model::none);
  auto heaviest =
      std::ranges::max_element(weights, {}, [](const auto& each) { return std::pair(each.second, each.first); });
  return heaviest == weights.end() ? model::none : heaviest->first;
}

}  // namespace camc::report
