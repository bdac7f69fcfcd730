// The generator of normals.h, written once for any vector width. `Isa` supplies the vector types, and the two
// operations that the compiler's vector extension lacks.
//
// Each file that includes this is compiled for its own instruction set. So nothing here may call an ordinary inline
// function: the linker could keep its AVX copy for everyone, which would crash on an older processor.
#pragma once

#include "runtime/sampling/normals.h"

namespace camc::sampling {

Generator avx2Generator();
Generator avx512Generator();

template <class Isa>
class Lanes {
 public:
  static Generator generator() { return {&bits, &normals}; }

 private:
  using Wide = typename Isa::Wide;    // of 64-bit words
  using Words = typename Isa::Words;  // of 32-bit words
  using Integers = typename Isa::Integers;
  using Floats = typename Isa::Floats;
  static constexpr std::size_t width = sizeof(Words) / sizeof(std::uint32_t);

  // Each 32-bit word lies in the low half of a 64-bit lane, where the widening multiply reads it.
  struct Counter {
    Wide a, b, c, d;

    void round(Wide firstKey, Wide secondKey) {
      const Wide first = Isa::multiplyLowHalves(a, Wide{} + 0xD2511F53U);
      const Wide second = Isa::multiplyLowHalves(c, Wide{} + 0xCD9E8D57U);
      a = (second >> 32U) ^ (b ^ firstKey);
      b = second;
      c = (first >> 32U) ^ (d ^ secondKey);
      d = first;
    }
  };

  static void storeInterleaved(Wide even, Wide odd, std::uint32_t* out) {
    const Wide both = (even & 0xFFFFFFFFU) | (odd << 32U);
    __builtin_memcpy(out, &both, sizeof both);
  }

  static void bits(const Address& address, std::size_t firstBlock, std::size_t blocks, std::uint32_t* out) {
    constexpr std::uint64_t rounds = 10;
    Wide keys[rounds][2];
    for (std::uint64_t r = 0; r < rounds; ++r) {
      keys[r][0] = Wide{} + (address.seed + r * 0x9E3779B9U);
      keys[r][1] = Wide{} + ((address.seed >> 32U) + r * 0xBB67AE85U);
    }
    Counter next{Wide{}, Wide{} + address.page, Wide{} + (address.page >> 32U), Wide{} + address.stream};
    for (std::size_t lane = 0; lane < width / 2; ++lane) next.a[lane] = firstBlock * blockPositions + 2 * lane;

    for (std::size_t position = 0; position < blocks * blockPositions; position += width, next.a += width) {
      Counter even = next;
      Counter odd = next;
      odd.a += 1;
#pragma GCC unroll 10
      for (const auto& key : keys) {
        even.round(key[0], key[1]);
        odd.round(key[0], key[1]);
      }
      std::uint32_t* words = out + position / blockPositions * blockSize + position % blockPositions;
      storeInterleaved(even.a, odd.a, words);
      storeInterleaved(even.b, odd.b, words + blockPositions);
      storeInterleaved(even.c, odd.c, words + 2 * blockPositions);
      storeInterleaved(even.d, odd.d, words + 3 * blockPositions);
    }
  }

  static Floats toFloats(Words words) { return __builtin_convertvector(reinterpret_cast<Integers>(words), Floats); }

  static Words load(const std::uint32_t* from) {
    Words words;
    __builtin_memcpy(&words, from, sizeof words);
    return words;
  }

  // Strictly inside (0, 1), from all of `first` and the low byte of `second`.
  static Floats uniform(Words first, Words second) {
    const Floats fine = toFloats((first & 0xFFU) << 8U | (second & 0xFFU)) * 0x1p-40F + 0x1p-41F;
    return toFloats(first >> 8U) * 0x1.fffffep-25F + fine;
  }

  // -ln x. With x = m 2^e and m within a factor of sqrt 2 of 1, ln m = 2 atanh((m - 1) / (m + 1)), whose series is
  // short.
  static Floats minusLog(Floats x) {
    constexpr std::int32_t rootOfHalf = 0x3F3504F3;
    const Integers shifted = reinterpret_cast<Integers>(x) - rootOfHalf;
    const Floats exponent = __builtin_convertvector(shifted >> 23, Floats);
    const auto mantissa = reinterpret_cast<Floats>((shifted & 0x7FFFFF) + rootOfHalf);
    const Floats s = (1.0F - mantissa) / (1.0F + mantissa);
    const Floats z = s * s;
    return s * (2.0F + z * (2.0F / 3 + z * (2.0F / 5 + z * (2.0F / 7)))) - exponent * 0.693147181F;
  }

  static void storeWithSign(Floats values, Words sign, double* out) {
    const auto flipped = reinterpret_cast<Floats>(reinterpret_cast<Words>(values) ^ (sign & 0x80000000U));
    const auto doubles = __builtin_convertvector(flipped, typename Isa::Doubles);
    __builtin_memcpy(out, &doubles, sizeof doubles);
  }

  // Stores the two normals of a Box-Muller pair. Two random bits choose the signs, so the angle need only cover one
  // quadrant: 45 degrees + x, with x small enough for short Taylor series. Then cos x - sin x and cos x + sin x are
  // sqrt 2 times the angle's cosine and sine, and `length` is the radius divided by sqrt 2.
  static void storePair(Floats length, Words angle, double* out) {
    const Floats x = (toFloats(angle >> 8U & 0x3FFFFFU) - (0x1p21F - 0.5F)) * (1.57079633F * 0x1p-22F);
    const Floats z = x * x;
    const Floats sine = x * (1.0F + z * (-1.0F / 6 + z * (1.0F / 120 + z * (-1.0F / 5040 + z * (1.0F / 362880)))));
    const Floats cosine = 1.0F + z * (-1.0F / 2 + z * (1.0F / 24 + z * (-1.0F / 720 + z * (1.0F / 40320))));
    storeWithSign(length * (cosine - sine), angle, out);
    storeWithSign(length * (cosine + sine), angle << 1U, out + blockPositions);
  }

  // Where a vector's first word lies in its block. Words 0 and 1 of a position make two normals, and so do words 2 and
  // 3.
  static std::size_t placeOf(std::size_t vector) {
    return vector * width + vector * width / blockPositions * blockPositions;
  }

  // Several short loops run twice as fast as one long one, whose chain of dependent steps stalls the processor.
  static void normals(const std::uint32_t* bits, std::size_t blocks, double* out) {
    Floats lengths[mostBlocks * blockSize / 2 / width];
    const std::size_t count = blocks * blockSize / 2 / width;
    for (std::size_t v = 0; v < count; ++v)
      lengths[v] = uniform(load(bits + placeOf(v)), load(bits + placeOf(v) + blockPositions));
    for (std::size_t v = 0; v < count; ++v) lengths[v] = minusLog(lengths[v]);
    for (std::size_t v = 0; v < count; ++v) {
      storePair(Isa::squareRoot(lengths[v]), load(bits + placeOf(v) + blockPositions), out + placeOf(v));
    }
  }
};

}  // namespace camc::sampling
