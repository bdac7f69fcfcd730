#include "compiler/solve/plan/matching.h"

#include <algorithm>

namespace camc::plan {
namespace {

bool augment(const Adjacency& rows, std::uint32_t row, Matching& matching, std::vector<bool>& visited) {
  auto take = [&](std::uint32_t column) {
    matching.ofRow[row] = column;
    matching.ofColumn[column] = row;
    return true;
  };
  for (std::uint32_t column : rows[row]) {
    if (matching.ofColumn[column] == unmatched) return take(column);
  }
  for (std::uint32_t column : rows[row]) {
    if (visited[column]) continue;
    visited[column] = true;
    if (augment(rows, matching.ofColumn[column], matching, visited)) return take(column);
  }
  return false;
}

// Tarjan's algorithm.
class Components {
 public:
  explicit Components(const Adjacency& edges) : edges_(edges), number_(edges.size(), unmatched), placed_(edges.size()) {
    for (std::uint32_t vertex = 0; vertex < edges.size(); ++vertex) {
      if (number_[vertex] == unmatched) visit(vertex);
    }
  }

  Adjacency found;

 private:
  std::uint32_t visit(std::uint32_t vertex) {
    std::uint32_t lowest = number_[vertex] = visited_++;
    auto start = static_cast<std::ptrdiff_t>(open_.size());
    open_.push_back(vertex);
    for (std::uint32_t next : edges_[vertex]) {
      if (!placed_[next]) lowest = std::min(lowest, number_[next] == unmatched ? visit(next) : number_[next]);
    }
    if (lowest == number_[vertex]) {
      std::vector<std::uint32_t>& component = found.emplace_back(open_.begin() + start, open_.end());
      open_.erase(open_.begin() + start, open_.end());
      std::ranges::sort(component);
      for (std::uint32_t member : component) placed_[member] = true;
    }
    return lowest;
  }

  const Adjacency& edges_;
  std::vector<std::uint32_t> number_;
  std::vector<bool> placed_;
  std::vector<std::uint32_t> open_;
  std::uint32_t visited_ = 0;
};

}  // namespace

Matching largestMatching(const Adjacency& rows, std::size_t columns) {
  Matching matching{std::vector(rows.size(), unmatched), std::vector(columns, unmatched)};
  std::vector<bool> visited(columns);
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    // What a failed search has visited stays a dead end until the matching changes.
    if (augment(rows, row, matching, visited)) visited.assign(columns, false);
  }
  return matching;
}

Adjacency transposed(const Adjacency& rows, std::size_t columns) {
  Adjacency result(columns);
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (std::uint32_t column : rows[row]) result[column].push_back(row);
  }
  return result;
}

std::vector<bool> spareRows(const Adjacency& rows, const std::vector<std::uint32_t>& ofRow,
                            const std::vector<std::uint32_t>& ofColumn) {
  std::vector<bool> spare(rows.size());
  std::vector<std::uint32_t> pending;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    if (ofRow[row] == unmatched) pending.push_back(row);
  }
  while (!pending.empty()) {
    std::uint32_t row = pending.back();
    pending.pop_back();
    if (spare[row]) continue;
    spare[row] = true;
    for (std::uint32_t column : rows[row]) pending.push_back(ofColumn[column]);
  }
  return spare;
}

Adjacency stronglyConnected(const Adjacency& edges) { return Components(edges).found; }

}  // namespace camc::plan
