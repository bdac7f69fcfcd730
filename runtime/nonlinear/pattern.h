// Which entries of a matrix can differ from zero.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace camc::nonlinear {

// With more unknowns than this a system is "large", and its algebra is sparse.
constexpr std::size_t mostDenseUnknowns = 30;

// Compressed rows: row i has the entries from `starts[i]` up to `starts[i + 1]`, in rising columns.
struct Pattern {
  std::size_t columns = 0;
  std::vector<std::size_t> starts = {0};
  std::vector<std::size_t> indices;  // the column of each entry

  std::size_t rows() const { return starts.size() - 1; }
  std::span<const std::size_t> row(std::size_t i) const {
    return std::span(indices).subspan(starts[i], starts[i + 1] - starts[i]);
  }
  // Adds a row of `some`, after any indices that were pushed since the last row.
  void addRow(std::span<const std::size_t> some = {}) {
    indices.insert(indices.end(), some.begin(), some.end());
    starts.push_back(indices.size());
  }
};

using SharedPattern = std::shared_ptr<const Pattern>;

SharedPattern fullPattern(std::size_t rows, std::size_t columns);

// `origins` is given, for each entry of the result, the entry of `pattern` that it came from.
Pattern transposed(const Pattern& pattern, std::vector<std::size_t>& origins);

// Groups of columns, of which no two share a row. One finite difference gives all the slopes of a group (Curtis, Powell
// and Reid), so a chain of any length takes three. Empty columns are left out.
std::vector<std::vector<std::size_t>> independentColumns(const Pattern& pattern);

}  // namespace camc::nonlinear
