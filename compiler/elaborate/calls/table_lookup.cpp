#include "compiler/elaborate/calls/table_lookup.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/file_units.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// A value at the table's edge may pass it by a rounding error, as 3 in does 76.2 mm. Relative to the larger end.
constexpr double edgeTolerance = 1e-12;

NodeId dataInSi(graph::Builder& builder, std::vector<double> numbers, const ResolvedUnit& unit) {
  for (double& number : numbers) number = unit.toSi(number);
  return builder.data(std::make_shared<const std::vector<double>>(std::move(numbers)));
}

class GridAxis {
 public:
  // The interval that holds a value, from 0, and how far along it the value lies, from 0 to 1.
  struct Place {
    NodeId interval, fraction;
  };

  GridAxis(Context& context, const std::vector<double>& points, const ResolvedUnit& unit, std::string offTable)
      : context_(context),
        builder_(context.builder),
        points_(dataInSi(builder_, points, unit)),
        lastInterval_(static_cast<double>(points.size() - 2)),
        low_(unit.toSi(points.front())),
        high_(unit.toSi(points.back())),
        rowWarnings_(std::move(offTable)) {}

  Place locate(NodeId x) const {
    const NodeId one = builder_.constant(1);
    NodeId interval = builder_.make(Op::Subtract, {builder_.make(Op::Locate, {points_, x}), one});
    interval = builder_.make(
        Op::Min, {builder_.make(Op::Max, {interval, builder_.constant(0)}), builder_.constant(lastInterval_)});
    const NodeId from = builder_.make(Op::At, {points_, interval});
    const NodeId to = builder_.make(Op::At, {points_, builder_.make(Op::Add, {interval, one})});
    return {interval, builder_.make(Op::Divide,
                                    {builder_.make(Op::Subtract, {x, from}), builder_.make(Op::Subtract, {to, from})})};
  }

  // `value`, but a fault if `x` is off the table.
  NodeId checked(NodeId x, NodeId value, UnitId unit) const {
    const double slack = edgeTolerance * std::max(std::abs(low_), std::abs(high_));
    const auto holds = [&](Op op, double limit) {
      const NodeId bound = builder_.constant(limit);
      builder_.setUnit(bound, unit);
      return builder_.make(op, {x, bound});
    };
    const NodeId aboveLow = holds(Op::GreaterEqual, low_ - slack);
    return context_.ensure(builder_.make(Op::And, {aboveLow, holds(Op::LessEqual, high_ + slack)}), value,
                           rowWarnings_);
  }

 private:
  Context& context_;
  graph::Builder& builder_;
  NodeId points_;
  double lastInterval_, low_, high_;
  std::string rowWarnings_;
};

// In this form it gives the ends exactly.
NodeId weightedMean(graph::Builder& builder, NodeId from, NodeId to, NodeId fraction) {
  const NodeId rest = builder.make(Op::Subtract, {builder.constant(1), fraction});
  return builder.make(Op::Add, {builder.make(Op::Multiply, {rest, from}), builder.make(Op::Multiply, {fraction, to})});
}

// `values` holds the table row by row, with `width` in each.
NodeId bilinear(graph::Builder& builder, NodeId values, std::size_t width, GridAxis::Place x, GridAxis::Place y) {
  const NodeId corner = builder.make(
      Op::Add, {builder.make(Op::Multiply, {x.interval, builder.constant(static_cast<double>(width))}), y.interval});
  const auto valueAt = [&](std::size_t offset) {
    return builder.make(Op::At,
                        {values, builder.make(Op::Add, {corner, builder.constant(static_cast<double>(offset))})});
  };
  const auto alongRow = [&](std::size_t offset) {
    const NodeId first = valueAt(offset);
    return weightedMean(builder, first, valueAt(offset + 1), y.fraction);
  };
  const NodeId firstRow = alongRow(0);
  return weightedMean(builder, firstRow, alongRow(width), x.fraction);
}

struct AxisOfFile {
  const std::vector<double>& points;
  const tables::FileUnit& unit;
  const char* place;  // in the file, for messages
};

// The unit of an axis, if the argument can be compared with it.
std::optional<ResolvedUnit> unitOfAxis(Context& context, const TableFile& file, const AxisOfFile& axis,
                                       const Value& argument, Span span) {
  const std::optional<ResolvedUnit> unit = file.resolve(axis.unit.written.empty() ? "1" : axis.unit.spelling);
  if (!unit) {
    context.fail(error("unknown-unit", span,
                       fmt::format("`{}` gives its {} in `{}`, which is not a known unit", file.path(), axis.place,
                                   axis.unit.written))
                     .hint("correct it in the file, or declare it with `unit`"));
    return std::nullopt;
  }
  if (fitsDimension(context, argument, unit->dimension)) return unit;
  if (std::optional<ResolvedUnit> other = readAs(file, axis.unit, argument.dimension)) return other;
  context.fail(error("dimension-mismatch", span,
                     fmt::format("this is {}, but each value in the {} of `{}` is {}", describe(context, argument),
                                 axis.place, file.path(), describe(context, unit->dimension)))
                   .hint(axis.unit.written.empty()
                             ? "give the table's units in its corner cell, as in `depth [mm] \\ load [kN]`"
                             : "x is sought down the first column, and y along the first row"));
  return std::nullopt;
}

GridAxis axisOf(Context& context, const TableFile& file, const AxisOfFile& axis, const ResolvedUnit& resolved,
                Span span) {
  const std::string unit = axis.unit.written.empty() ? "" : " " + axis.unit.written;
  return {context, axis.points, resolved,
          fmt::format("`{}` is off the table: the {} of `{}` runs from {}{} to {}{}", context.quote(span), axis.place,
                      file.path(), axis.points.front(), unit, axis.points.back(), unit)};
}

}  // namespace

Value callLookup(Context& context, const Expr& call, const Scope* scope) {
  const auto matched = matchArguments(
      context, call, {{"file"}, {"x"}, {"y"}, {"unit", true}, {"decimal", true}, {"encoding", true}, {"sheet", true}});
  if (!matched) return {};
  const std::vector<const Expr*>& given = *matched;
  const Span xSpan = given[1]->span, ySpan = given[2]->span;
  TableFile file(context, call, scope);
  const std::array values{expectNumber(context, evaluate(context, *given[1], scope), xSpan, argumentOf(call)),
                          expectNumber(context, evaluate(context, *given[2], scope), ySpan, argumentOf(call)),
                          file.text(given[3], "unit")};
  if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
  const auto& [x, y, askedUnit] = values;
  if (auto failure = file.open({.file = given[0], .sheet = given[6], .decimal = given[4], .encoding = given[5]})) {
    return *failure;
  }
  const auto outcome = file.table().grid();
  if (const auto* fault = std::get_if<tables::TableFault>(&outcome)) return file.refuse(*fault);
  const auto& grid = std::get<tables::Grid>(outcome);
  file.warn(grid.warnings);

  const AxisOfFile down{grid.xs, grid.xUnit, "first column"}, across{grid.ys, grid.yUnit, "first row"};
  const std::optional<ResolvedUnit> xUnit = unitOfAxis(context, file, down, x, xSpan);
  const std::optional<ResolvedUnit> yUnit = unitOfAxis(context, file, across, y, ySpan);
  const std::optional<ResolvedUnit> unit = unitOfNumbers(
      context, file, {"", grid.valueUnit, askedUnit.text, given[3] != nullptr ? given[3]->span : call.span});
  if (!xUnit || !yUnit || !unit) return {};

  context.at(call.span);
  std::vector<double> cells;
  for (const std::vector<double>& row : grid.values) cells.insert(cells.end(), row.begin(), row.end());
  const NodeId table = dataInSi(context.builder, std::move(cells), *unit);
  const GridAxis xAxis = axisOf(context, file, down, *xUnit, xSpan);
  const GridAxis yAxis = axisOf(context, file, across, *yUnit, ySpan);
  return elementwise(context, {x, y}, call.span, Value::number(noNode, unit->dimension),
                     [&](std::span<const NodeId> at) {
                       const GridAxis::Place row = xAxis.locate(at[0]);
                       const NodeId value = bilinear(context.builder, table, grid.ys.size(), row, yAxis.locate(at[1]));
                       return xAxis.checked(at[0], yAxis.checked(at[1], value, yUnit->display), xUnit->display);
                     });
}

}  // namespace camc::calls
