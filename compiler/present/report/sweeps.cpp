#include "compiler/present/report/sweeps.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/present/report/chart.h"

namespace camc::report {
namespace {

using solve::RowStatus;

constexpr std::size_t noAxis = SIZE_MAX;
constexpr std::uint64_t mostCurves = 8;
constexpr std::size_t mostColumns = 8;
constexpr std::size_t longestTable = 30;
// A step of a range and a value that was written out may differ by this share, through rounding alone.
constexpr double sameValue = 1e-9;

struct Resolution {
  std::uint64_t curve;
  std::uint64_t mapSide;
};

constexpr Resolution fine{500, 80};
constexpr Resolution coarse{50, 20};  // where each row samples, simulates, optimises or chooses

bool isCostly(const model::Model& model) {
  return model.objective || !model.choices.empty() ||
         std::ranges::any_of(model.graph.procedures, [](const auto& operation) { return operation->statesError(); });
}

// `wanted` evenly spaced positions among `count`, including both ends. If only one is wanted, it is the middle.
std::vector<std::uint64_t> evenly(std::uint64_t count, std::uint64_t wanted) {
  wanted = std::min(count, wanted);
  if (wanted == 1) return {(count - 1) / 2};
  std::vector<std::uint64_t> positions(wanted);
  for (std::uint64_t i = 0; i < wanted; ++i) positions[i] = (i * (count - 1) + (wanted - 1) / 2) / (wanted - 1);
  return positions;
}

bool spansDecades(const std::vector<double>& values) {
  double low = HUGE_VAL;
  double high = 0;
  for (double value : values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return low > 0 && high > 1000 * low;
}

class SweepWriter {
 public:
  SweepWriter(const explain::Working& working, const model::Sweep& declared, solve::Sweep& sweep)
      : working_(working), axes_(declared.axes), sweep_(sweep), columns_(sweep.columns()) {}

  Blocks write() {
    std::uint64_t rows = sweep_.rowCount();
    chooseRoles();
    run();
    Group figures{"figures"};
    std::size_t end = std::min(columns_.size(), axes_.size() + mostColumns);
    for (std::size_t column = axes_.size(); column < end; ++column) {
      if (columns_[column].choices.empty()) figures.blocks += up_ != noAxis ? map(column) : curves(column);
    }
    const std::size_t undrawn = columns_.size() - end;
    return blocksOf(Paragraph{summary(rows), "lead"}, figures, rowTable(),
                    aside(undrawn > 0 ? fmt::format("{} more columns are not drawn.", undrawn) : ""));
  }

 private:
  bool isNumeric(std::size_t axis) const { return axes_[axis].choices.empty(); }

  // Decides how each `vary` is drawn. The longest one of numbers is the x axis. If a second one of numbers has too many
  // values for a curve each, the picture is a map, and all others are held at one value. Otherwise each combination of
  // the others is a curve, thinned to `mostCurves`.
  void chooseRoles() {
    std::vector<std::size_t> order(axes_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
      return std::pair(isNumeric(i) && axes_[i].count > 1, axes_[i].count);
    });
    across_ = order[0];
    Resolution resolution = isCostly(working_.model()) ? coarse : fine;
    bool mapped = order.size() > 1 && isNumeric(order[1]) && axes_[order[1]].count > mostCurves;
    if (mapped) {
      across_ = std::min(order[0], order[1]);
      up_ = std::max(order[0], order[1]);
    }
    std::uint64_t curves = 1;
    kept_.resize(axes_.size());
    for (std::size_t axis : order) {
      std::uint64_t wanted = axis == across_ || axis == up_ ? (mapped ? resolution.mapSide : resolution.curve)
                             : mapped                       ? 1
                                                            : mostCurves / curves;
      kept_[axis] = evenly(axes_[axis].count, wanted);
      if (axis != across_ && kept_[axis].size() == 1) hold(axis);
      if (axis != across_) curves *= mapped ? 1 : kept_[axis].size();
      if (isNumeric(axis)) sweep_.keepOnly(axis, kept_[axis]);
    }
  }

  // The design's own value of what an axis varies; empty if it has none.
  std::string textOfDesign(std::size_t axis) const {
    const model::DefinitionId id = working_.find(axes_[axis].path);
    return id == model::none ? "" : working_.valueOf(id);
  }

  // Where along an axis the design's own value lies; nothing if the sweep does not take that value.
  std::optional<std::uint64_t> positionOfDesign(std::size_t index) const {
    const model::Axis& axis = axes_[index];
    if (!isNumeric(index)) {
      const std::string own = textOfDesign(index);
      auto isOwn = [&](const std::string& choice) { return own == choice || own == '"' + choice + '"'; };
      const auto found = std::ranges::find_if(axis.choices, isOwn);
      return found == axis.choices.end() ? std::nullopt : std::optional<std::uint64_t>(found - axis.choices.begin());
    }
    const double own = columns_[index].unit.toSi(ofDesign(index));
    auto isOwn = [&](double value) { return value == own || std::abs(value - own) <= sameValue * std::abs(value); };
    const double nearest = axis.values.empty()
                               ? std::round((own - axis.from) / axis.step)
                               : static_cast<double>(std::ranges::find_if(axis.values, isOwn) - axis.values.begin());
    if (!(nearest >= 0 && nearest < static_cast<double>(axis.count))) return std::nullopt;
    const auto position = static_cast<std::uint64_t>(nearest);
    return isOwn(axis.at(position)) ? std::optional(position) : std::nullopt;
  }

  // An axis that is not drawn is held at the design's own value, so that the pictures are a slice through the design.
  // If the sweep lacks that value, the axis stays at its middle, and the design is not in the pictures.
  void hold(std::size_t axis) {
    if (std::optional<std::uint64_t> own = positionOfDesign(axis)) {
      kept_[axis] = {*own};
    } else {
      const std::string value = textOfDesign(axis);
      heldElsewhere_.push_back(value.empty() ? "no " + axes_[axis].path : axes_[axis].path + " = " + typeset(value));
    }
  }

  bool isKept(const solve::Rows& rows, std::size_t row) const {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      if (!isNumeric(axis) && std::ranges::count(kept_[axis], static_cast<std::uint64_t>(rows.cells[axis][row])) == 0)
        return false;
    }
    return true;
  }

  void take(const solve::Rows& rows) {
    for (std::size_t row = 0; row < rows.count; ++row) {
      if (!isKept(rows, row)) continue;
      statuses_.push_back(rows.statuses[row]);
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        bool known = columns_[i].varied || rows.statuses[row] != RowStatus::NoSolution;
        cells_[i].push_back(!known                        ? NAN
                            : columns_[i].choices.empty() ? columns_[i].unit.fromSi(rows.cells[i][row])
                                                          : rows.cells[i][row]);
      }
    }
  }

  void run() {
    cells_.resize(columns_.size());
    std::atomic<bool> never = false;
    sweep_.run([this](const solve::Rows& rows) -> std::function<void()> { return [this, rows] { take(rows); }; },
               never);
  }

  std::string titleOf(std::size_t column) const { return axisTitle(columns_[column].name, columns_[column].unit.text); }

  std::string cellText(std::size_t column, std::size_t row) const {
    double value = cells_[column][row];
    if (!columns_[column].choices.empty() && !std::isnan(value))
      return columns_[column].choices[static_cast<std::size_t>(value)];
    return std::isnan(value)          ? ""
           : columns_[column].boolean ? (value != 0 ? "true" : "false")
                                      : typeset(model::showNumber(value, columns_[column].display));
  }

  std::string settingOf(std::size_t axis, std::size_t row) const {
    const std::string& unit = columns_[axis].unit.text;
    return columns_[axis].name + " = " + cellText(axis, row) + (unit.empty() ? "" : " " + typeset(unit));
  }

  // NaN if the design itself has no single value of that name.
  double ofDesign(std::size_t column) const {
    model::DefinitionId id = working_.find(columns_[column].name);
    if (id == model::none || !working_.solution().values[id] || working_.solution().values[id]->values.size() != 1)
      return NAN;
    return columns_[column].unit.fromSi(working_.solution().values[id]->values[0]);
  }

  Text summary(std::uint64_t rows) const {
    auto count = [&](RowStatus status) { return std::ranges::count(statuses_, status); };
    std::string text = fmt::format("{} row{}", rows, rows == 1 ? "" : "s");
    if (statuses_.size() < rows)
      text += fmt::format(", of which {} evenly spaced ones are solved and drawn here", statuses_.size());
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      if (kept_[axis].size() == 1 && axis != across_) text += ", with " + settingOf(axis, 0);
    }
    text += ".";
    if (auto failed = count(RowStatus::CheckFails); failed > 0)
      text += fmt::format(" A check fails in {} of them.", failed);
    if (auto unsolved = count(RowStatus::NoSolution); unsolved > 0)
      text += fmt::format(" There is no solution in {} of them.", unsolved);
    if (sweep_.metSeveralRoots())
      text += " Some have more than one solution, and show the one that `camc solve` would take.";
    if (!heldElsewhere_.empty())
      text += fmt::format(" The design itself is not marked, since it has {}.", fmt::join(heldElsewhere_, " and "));
    if (sweep_.followedUnproved())
      text += " Rows followed their neighbour's solution without a proof, and may differ from `camc solve`.";
    if (!sweep_.rowWarnings().empty()) text += " Some rows have warnings, which `camc sweep` gives.";
    return phrase(text);
  }

  std::vector<std::size_t> rowsAcross() const {
    std::vector<std::size_t> rows(statuses_.size());
    std::iota(rows.begin(), rows.end(), 0);
    std::ranges::stable_sort(rows, {}, [this](std::size_t row) { return cells_[across_][row]; });
    return rows;
  }

  Figure curves(std::size_t column) const {
    Chart chart{.title = columns_[column].name,
                .xTitle = titleOf(across_),
                .yTitle = typeset(columns_[column].unit.text),
                .logX = spansDecades(cells_[across_]),
                .logY = spansDecades(cells_[column]),
                .categories = columns_[across_].choices};
    Style style = !isNumeric(across_) ? Style::Bars : kept_[across_].size() > 1 ? Style::Line : Style::Points;
    Series failed{Style::Crosses, "a check fails"};
    std::size_t stride = kept_[across_].size() / 60 + 1;
    for (std::size_t row : rowsAcross()) {
      std::string label;
      for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        if (axis != across_ && kept_[axis].size() > 1) label += (label.empty() ? "" : ", ") + settingOf(axis, row);
      }
      auto found = std::ranges::find(chart.series, label, &Series::label);
      Series& series = found != chart.series.end() ? *found : chart.series.emplace_back(Series{style, label});
      if (statuses_[row] == RowStatus::CheckFails && series.x.size() % stride == 0) {
        failed.x.push_back(cells_[across_][row]);
        failed.y.push_back(cells_[column][row]);
      }
      series.x.push_back(cells_[across_][row]);
      series.y.push_back(cells_[column][row]);
    }
    if (style != Style::Bars) chart.series.push_back(failed);
    if (style != Style::Bars && heldElsewhere_.empty())
      chart.series.push_back({Style::Points, "this design", {ofDesign(across_)}, {ofDesign(column)}});
    return {chart.title, draw(chart)};
  }

  Figure map(std::size_t column) const {
    auto distinct = [](std::vector<double> values) {
      std::ranges::sort(values);
      values.erase(std::unique(values.begin(), values.end()), values.end());
      return values;
    };
    Map map{titleOf(column), titleOf(across_), titleOf(up_), distinct(cells_[across_]), distinct(cells_[up_])};
    if (map.x.size() < 2 || map.y.size() < 2) return {};
    map.values.resize(map.x.size() * map.y.size());
    map.failed.resize(map.values.size());
    for (std::size_t row = 0; row < statuses_.size(); ++row) {
      auto cell = static_cast<std::size_t>((std::ranges::lower_bound(map.y, cells_[up_][row]) - map.y.begin()) *
                                               std::ssize(map.x) +
                                           (std::ranges::lower_bound(map.x, cells_[across_][row]) - map.x.begin()));
      map.values[cell] = cells_[column][row];
      map.failed[cell] = statuses_[row] == RowStatus::CheckFails;
    }
    if (heldElsewhere_.empty()) map.design = {ofDesign(across_), ofDesign(up_)};
    return {map.title, draw(map)};
  }

  Table rowTable() const {
    if (statuses_.size() > longestTable || columns_.size() > mostColumns) return {};
    Table table;
    table.headings.reserve(columns_.size() + 1);
    for (std::size_t column = 0; column < columns_.size(); ++column) table.headings.emplace_back(titleOf(column));
    table.headings.emplace_back("Status");
    for (std::size_t i = 0; i < statuses_.size(); ++i) {
      std::vector<Text>& cells = table.rows.emplace_back().cells;
      cells.reserve(table.headings.size());
      for (std::size_t column = 0; column < columns_.size(); ++column) cells.emplace_back(cellText(column, i));
      cells.push_back(statuses_[i] == RowStatus::Ok           ? Text("ok")
                      : statuses_[i] == RowStatus::CheckFails ? strong("a check fails")
                                                              : strong("no solution"));
    }
    return table;
  }

  const explain::Working& working_;
  const std::vector<model::Axis>& axes_;
  solve::Sweep& sweep_;
  const std::vector<solve::Column>& columns_;
  std::size_t across_ = 0;
  std::size_t up_ = noAxis;
  std::vector<std::vector<std::uint64_t>> kept_;  // by axis
  std::vector<std::vector<double>> cells_;        // by column, in its unit
  std::vector<RowStatus> statuses_;
  std::vector<std::string> heldElsewhere_;  // the design's own values of the axes that are held at another
};

}  // namespace

Blocks sweepSection(const explain::Working& working, const model::Sweep& declared, solve::Sweep& sweep) {
  Blocks blocks =
      blocksOf(Heading{3, faint("sweep") + " " + declared.name, working.placeOf(declared.span)}, prose(declared.doc));
  const Diagnostics& diagnostics = sweep.design().diagnostics;
  auto fault = std::ranges::find(diagnostics, Severity::Error, &Diagnostic::severity);
  if (fault != diagnostics.end()) return blocks += notice("This sweep cannot run: " + phrase(fault->message) + ".");
  return blocks += SweepWriter(working, declared, sweep).write();
}

}  // namespace camc::report
