#include "runtime/sampling/normals.h"

#include <emmintrin.h>

#include <algorithm>

#include "runtime/sampling/normals_lanes.h"

namespace camc::sampling {
namespace {

struct Sse2 {
  using Wide [[gnu::vector_size(16)]] = std::uint64_t;
  using Words [[gnu::vector_size(16)]] = std::uint32_t;
  using Integers [[gnu::vector_size(16)]] = std::int32_t;
  using Floats [[gnu::vector_size(16)]] = float;
  using Doubles [[gnu::vector_size(32)]] = double;

  static Wide multiplyLowHalves(Wide a, Wide b) {
    return reinterpret_cast<Wide>(_mm_mul_epu32(reinterpret_cast<__m128i>(a), reinterpret_cast<__m128i>(b)));
  }
  static Floats squareRoot(Floats x) { return _mm_sqrt_ps(x); }
};

}  // namespace

std::vector<Generator> availableGenerators() {
  std::vector<Generator> generators;
  if (__builtin_cpu_supports("avx512f")) generators.push_back(avx512Generator());
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) generators.push_back(avx2Generator());
  generators.push_back(Lanes<Sse2>::generator());
  return generators;
}

void fillNormals(const Address& address, std::span<double> out) {
  static const Generator generator = availableGenerators().front();
  alignas(64) std::uint32_t bits[mostBlocks * blockSize];

  const std::size_t whole = out.size() / blockSize;
  for (std::size_t block = 0; block < whole; block += mostBlocks) {
    const std::size_t blocks = std::min(mostBlocks, whole - block);
    generator.bits(address, block, blocks, bits);
    generator.normals(bits, blocks, &out[block * blockSize]);
  }
  if (const std::size_t rest = out.size() % blockSize; rest > 0) {
    double last[blockSize];
    generator.bits(address, whole, 1, bits);
    generator.normals(bits, 1, last);
    std::copy_n(last, rest, &out[whole * blockSize]);
  }
}

}  // namespace camc::sampling
