#include <immintrin.h>

#include "runtime/sampling/normals_lanes.h"

namespace camc::sampling {
namespace {

struct Avx512 {
  using Wide [[gnu::vector_size(64)]] = std::uint64_t;
  using Words [[gnu::vector_size(64)]] = std::uint32_t;
  using Integers [[gnu::vector_size(64)]] = std::int32_t;
  using Floats [[gnu::vector_size(64)]] = float;
  using Doubles [[gnu::vector_size(128)]] = double;

  static Wide multiplyLowHalves(Wide a, Wide b) {
    return reinterpret_cast<Wide>(
        _mm512_maskz_mul_epu32(0xFF, reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b)));
  }
  static Floats squareRoot(Floats x) { return _mm512_maskz_sqrt_ps(0xFFFF, x); }
};

}  // namespace

Generator avx512Generator() { return Lanes<Avx512>::generator(); }

}  // namespace camc::sampling
