#include "runtime/nonlinear/pattern.h"

#include <algorithm>
#include <numeric>

namespace camc::nonlinear {

SharedPattern fullPattern(std::size_t rows, std::size_t columns) {
  std::vector<std::size_t> all(columns);
  std::iota(all.begin(), all.end(), std::size_t{0});
  auto pattern = std::make_shared<Pattern>(Pattern{columns});
  pattern->indices.reserve(rows * columns);
  for (std::size_t i = 0; i < rows; ++i) pattern->addRow(all);
  return pattern;
}

Pattern transposed(const Pattern& pattern, std::vector<std::size_t>& origins) {
  Pattern result{pattern.rows(), std::vector<std::size_t>(pattern.columns + 1), pattern.indices};
  for (const std::size_t j : pattern.indices) ++result.starts[j + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<std::size_t> next = result.starts;
  origins.resize(pattern.indices.size());
  for (std::size_t i = 0; i < pattern.rows(); ++i) {
    for (std::size_t k = pattern.starts[i]; k < pattern.starts[i + 1]; ++k) {
      const std::size_t place = next[pattern.indices[k]]++;
      result.indices[place] = i;
      origins[place] = k;
    }
  }
  return result;
}

std::vector<std::vector<std::size_t>> independentColumns(const Pattern& pattern) {
  std::vector<std::size_t> origins;
  const Pattern byColumn = transposed(pattern, origins);
  // So long a row leaves little to gain, and would make the grouping itself slow.
  const auto isLong = [&](std::size_t i) { return 2 * pattern.row(i).size() > pattern.columns; };
  std::vector<std::vector<std::size_t>> groups;
  std::vector<std::size_t> groupOf(pattern.columns), barredFor(pattern.columns, pattern.columns);
  for (std::size_t j = 0; j < pattern.columns; ++j) {
    if (byColumn.row(j).empty()) continue;
    std::size_t group = groups.size();
    if (std::ranges::none_of(byColumn.row(j), isLong)) {
      for (const std::size_t i : byColumn.row(j)) {
        for (const std::size_t other : pattern.row(i)) {
          if (other < j) barredFor[groupOf[other]] = j;
        }
      }
      for (group = 0; group < groups.size() && barredFor[group] == j;) ++group;
    }
    if (group == groups.size()) groups.emplace_back();
    groups[groupOf[j] = group].push_back(j);
  }
  return groups;
}

}  // namespace camc::nonlinear
