// Graph algorithms on plain adjacency lists.
#pragma once

#include <cstdint>
#include <vector>

namespace camc::plan {

using Adjacency = std::vector<std::vector<std::uint32_t>>;
inline constexpr std::uint32_t unmatched = UINT32_MAX;

struct Matching {
  std::vector<std::uint32_t> ofRow;
  std::vector<std::uint32_t> ofColumn;
};

Matching largestMatching(const Adjacency& rows, std::size_t columns);

Adjacency transposed(const Adjacency& rows, std::size_t columns);

// The rows that some largest matching leaves out: those reached from an unmatched one along alternating paths.
std::vector<bool> spareRows(const Adjacency& rows, const std::vector<std::uint32_t>& ofRow,
                            const std::vector<std::uint32_t>& ofColumn);

// Each comes after all that it has edges to. Members are in rising order.
Adjacency stronglyConnected(const Adjacency& edges);

}  // namespace camc::plan
