#include "runtime/tables/grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "runtime/tables/cell_table.h"
#include "runtime/tables/unit_words.h"

namespace camc::tables {
namespace {

TableFault noGrid(std::string message) {
  return {.message = std::move(message),
          .hint = "put the values of x down the first column, and those of y along the first row",
          .cause = TableFault::Cause::NoTable};
}

bool startsWithNumber(std::string_view cell) { return kindOf(cell) == CellKind::Number || quantityIn(cell); }

// The columns of x and of the values: from the first to the last that has a number.
std::vector<std::size_t> columnsOfGrid(const Layout& layout) {
  std::size_t first = std::numeric_limits<std::size_t>::max(), end = 0;
  for (const Row& row : layout.samples) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.kinds[i] != CellKind::Number) continue;
      first = std::min(first, i);
      end = std::max(end, i + 1);
    }
  }
  if (end == 0) return {};
  std::vector<std::size_t> columns(end - first);
  std::iota(columns.begin(), columns.end(), first);
  return columns;
}

// The same delimiter, with no header and the row of y as the first row of data. A row with any number over the values
// is taken for it, so that a bad cell there is refused instead of making the next row the header.
std::optional<Layout> layoutFromAxis(const Layout& layout, std::span<const std::size_t> columns) {
  const auto isAxis = [&](const Row& row) {
    const auto filled = [&](std::size_t i) { return !row.cell(i).empty(); };
    const auto numeric = [&](std::size_t i) { return startsWithNumber(row.cell(i)); };
    const auto values = columns.subspan(1);
    return !row.comment && std::ranges::any_of(values, numeric) &&
           (std::ranges::all_of(values, filled) || numeric(columns[0]) || std::ranges::count_if(values, numeric) > 1);
  };
  const auto axis = std::ranges::find_if(layout.head, isAxis);
  if (axis == layout.head.end()) return std::nullopt;
  Layout grid = layout;
  grid.headerRow = 0;
  grid.headings.clear();
  grid.units.clear();
  grid.firstRow = axis->number;
  grid.width = std::max(layout.width, columns.back() + 1);
  grid.alwaysNumbers.assign(grid.width, false);
  return grid;
}

class GridReader {
 public:
  GridReader(const CellTable& cells, std::size_t width, Mark mark, const IsUnit& isUnit)
      : cells_(cells), width_(width), mark_(mark), isUnit_(isUnit) {}

  std::variant<Grid, TableFault> read() && {
    if (cells_.size() < 3) return noGrid("a table of two variables needs two rows of values or more");
    std::optional<TableFault> fault = checkCells();
    if (!fault) fault = readNumbers();
    if (!fault) fault = readCorner();
    if (!fault) fault = sortAxes();
    if (fault) return *fault;
    grid_.warnings = cells_.warnings();
    return std::move(grid_);
  }

 private:
  FileUnit& unitAt(std::size_t row, std::size_t column) {
    return row == 0 ? grid_.yUnit : column == 0 ? grid_.xUnit : grid_.valueUnit;
  }

  // Every cell but the corner must be a number. Those of x, of y and of the values must each share one unit.
  std::optional<TableFault> checkCells() {
    for (std::size_t row = 0; row < cells_.size(); ++row) {
      for (std::size_t column = row == 0 ? 1 : 0; column < width_; ++column) {
        if (auto fault = cells_.faultOfFormula(row, column)) return fault;
        const std::string cell = cells_.textAt(row, column);
        const auto quantity = quantityIn(cell);
        const std::string unit = quantity ? unitInCell(quantity->unit, isUnit_) : "";
        if (quantity ? !namesUnit(unit, isUnit_) : kindOf(cell) != CellKind::Number) {
          return cells_.faultAt(row, column, ", where a number must be", "a table of two variables may have no gap");
        }
        if (row <= 1 && column <= 1) unitAt(row, column) = statedUnit(unit, isUnit_);
        if (unit != unitAt(row, column).written) {
          return cells_.faultAt(row, column, ", whose unit differs from that of the cells before it",
                                "write the same unit after each of them");
        }
      }
    }
    return std::nullopt;
  }

  std::optional<TableFault> readNumbers() {
    grid_.values.resize(cells_.size() - 1);
    std::vector<bool> wanted(cells_.size(), true);
    for (std::size_t column = 0; column < width_; ++column) {
      wanted[0] = column > 0;
      const auto outcome = cells_.numbers(column, wanted, mark_);
      if (const auto* fault = std::get_if<TableFault>(&outcome)) return *fault;
      const std::vector<double>& numbers = std::get<0>(outcome);
      if (column > 0) grid_.ys.push_back(numbers[0]);
      for (std::size_t row = 1; row < numbers.size(); ++row) {
        (column == 0 ? grid_.xs : grid_.values[row - 1]).push_back(numbers[row]);
      }
    }
    return std::nullopt;
  }

  std::optional<TableFault> readCorner() {
    const std::string corner = cells_.textAt(0, 0);
    if (const auto quantity = quantityIn(corner); quantity || (kindOf(corner) == CellKind::Number && corner != "0")) {
      return cells_.faultAt(0, 0, ", so it looks like a row of values, not the row of y",
                            "put the values of y above the table, in a row that starts with a name or an empty cell");
    }
    const std::size_t slash = std::min(corner.find('\\'), corner.size());
    if (auto fault = takeUnit(corner.substr(0, slash), grid_.xUnit)) return fault;
    return takeUnit(corner.substr(std::min(slash + 1, corner.size())), grid_.yUnit);
  }

  std::optional<TableFault> takeUnit(const std::string& name, FileUnit& unit) const {
    const Heading heading = headingOf(name, isUnit_);
    const FileUnit stated = statedUnit(namesUnit(heading.suffix, isUnit_) ? heading.suffix : heading.unit, isUnit_);
    // "h / t" is a ratio, though `t` is a unit too.
    const bool isRatio = name.find(" / ") != std::string::npos && name.find_first_of("[(") == std::string::npos;
    if (stated.written.empty() || isRatio) return std::nullopt;
    if (!unit.written.empty() && unit.spelling != stated.spelling) {
      return cells_.faultAt(0, 0, fmt::format(", but the numbers are in {}", quotation(unit.written)),
                            "remove the wrong unit");
    }
    unit = stated;
    return std::nullopt;
  }

  // The position of the first value that does not go on in the direction of the first two.
  static std::optional<std::size_t> breakInOrder(const std::vector<double>& axis) {
    for (std::size_t i = 1; i < axis.size(); ++i) {
      if (axis[i] == axis[i - 1] || (axis[i] > axis[i - 1]) != (axis[1] > axis[0])) return i;
    }
    return std::nullopt;
  }

  std::optional<TableFault> sortAxes() {
    constexpr const char* hint = "the values of x, and those of y, must rise throughout or fall throughout";
    if (const auto i = breakInOrder(grid_.xs)) return cells_.faultAt(*i + 1, 0, ", which is out of order", hint);
    if (const auto j = breakInOrder(grid_.ys)) return cells_.faultAt(0, *j + 1, ", which is out of order", hint);
    if (grid_.xs[0] > grid_.xs[1]) {
      std::ranges::reverse(grid_.xs);
      std::ranges::reverse(grid_.values);
    }
    if (grid_.ys[0] > grid_.ys[1]) {
      std::ranges::reverse(grid_.ys);
      for (std::vector<double>& row : grid_.values) std::ranges::reverse(row);
    }
    return std::nullopt;
  }

  const CellTable& cells_;
  std::size_t width_;
  Mark mark_;
  const IsUnit& isUnit_;
  Grid grid_;
};

std::variant<Grid, TableFault> gridIn(const Text& text, const Layout& layout, Mark mark, const IsUnit& isUnit) {
  const std::vector<std::size_t> columns = columnsOfGrid(layout);
  const std::optional<Layout> grid = columns.size() > 2 ? layoutFromAxis(layout, columns) : std::nullopt;
  if (!grid) return noGrid("a table of two variables needs two columns of values or more");
  const auto cells = CellTable::read(text, *grid, columns);
  if (const auto* fault = std::get_if<TableFault>(&cells)) return *fault;
  return GridReader(std::get<CellTable>(cells), columns.size(), mark, isUnit).read();
}

}  // namespace

std::variant<Grid, TableFault> readGrid(const Text& text, std::span<const Layout> layouts, Mark mark,
                                        const IsUnit& isUnit) {
  std::variant<Grid, TableFault> result = noGrid("no row of numbers was found");
  for (const Layout& layout : layouts) {
    auto outcome = gridIn(text, layout, mark, isUnit);
    const Grid* earlier = std::get_if<Grid>(&result);
    const Grid* grid = std::get_if<Grid>(&outcome);
    if (earlier != nullptr && grid != nullptr && earlier->values != grid->values) {
      return TableFault{"its rows can be divided into cells in two ways", "save it with semicolons between the cells"};
    }
    if (earlier == nullptr && (grid != nullptr || &layout == layouts.data())) result = std::move(outcome);
  }
  return result;
}

}  // namespace camc::tables
