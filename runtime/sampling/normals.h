// Standard normal numbers from a counter-based generator. The same seed, stream and page always give the same numbers,
// so any thread can draw any part of a run.
//
// The bits are Philox4x32-10 (Salmon et al., "Parallel random numbers: as easy as 1, 2, 3"), turned into normals by the
// Box-Muller transform in single precision. Its radius is made from 40 bits, so the tails are right up to 7.5 standard
// deviations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace camc::sampling {

// Philox's key is the seed, and its counter is (position, page's low half, page's high half, stream).
struct Address {
  std::uint64_t seed = 0;
  std::uint32_t stream = 0;
  std::uint64_t page = 0;
};

// Each use of random numbers has its own streams, so that none is correlated with another.
enum class Purpose : std::uint32_t { Pilot, Widening, Subset, DesignPoint, Trial, Final };

constexpr std::uint32_t streamFor(Purpose purpose, std::size_t index = 0) {
  return static_cast<std::uint32_t>(purpose) << 24U | static_cast<std::uint32_t>(index);
}

void fillNormals(const Address& address, std::span<double> out);

// Philox gives four words for each position of its counter. To suit vectors, a block holds word 0 of 16 consecutive
// positions, then their word 1, and so on.
inline constexpr std::size_t blockPositions = 16;
inline constexpr std::size_t blockSize = 4 * blockPositions;
inline constexpr std::size_t mostBlocks = 12;

// The generator as compiled for one instruction set. A call takes up to mostBlocks.
struct Generator {
  void (*bits)(const Address& address, std::size_t firstBlock, std::size_t blocks, std::uint32_t* out);
  void (*normals)(const std::uint32_t* bits, std::size_t blocks, double* out);
};

// Those that this processor can run, the fastest first.
std::vector<Generator> availableGenerators();

}  // namespace camc::sampling
