#include <immintrin.h>

#include "runtime/sampling/normals_lanes.h"

namespace camc::sampling {
namespace {

struct Avx2 {
  using Wide [[gnu::vector_size(32)]] = std::uint64_t;
  using Words [[gnu::vector_size(32)]] = std::uint32_t;
  using Integers [[gnu::vector_size(32)]] = std::int32_t;
  using Floats [[gnu::vector_size(32)]] = float;
  using Doubles [[gnu::vector_size(64)]] = double;

  static Wide multiplyLowHalves(Wide a, Wide b) {
    return reinterpret_cast<Wide>(_mm256_mul_epu32(reinterpret_cast<__m256i>(a), reinterpret_cast<__m256i>(b)));
  }
  static Floats squareRoot(Floats x) { return _mm256_sqrt_ps(x); }
};

}  // namespace

Generator avx2Generator() { return Lanes<Avx2>::generator(); }

}  // namespace camc::sampling
