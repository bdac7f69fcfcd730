// Rainflow counting by the three-point rule of ASTM E1049, without bins. The signal is read once and never copied: the
// only working memory is the stack of reversals whose cycles are still open.
#pragma once

#include <span>
#include <vector>

namespace camc::kernels {

// What becomes of the reversals that close no cycle.
enum class Residue {
  Half,   // each range between them is half a cycle
  Repeat  // the signal is one block of many, and the next block closes them
};

// In the order in which they close. A count is 1 or 0.5.
struct Cycles {
  std::vector<double> ranges, means, counts;
};

Cycles countCycles(std::span<const double> signal, Residue residue);

// A signal thinned for drawing without losing its peaks: the lowest and highest sample in each of `strips` equal parts,
// and both ends.
struct Outline {
  std::vector<double> positions;  // from 1
  std::vector<double> values;
};

Outline outlineOf(std::span<const double> signal, std::size_t strips);

}  // namespace camc::kernels
