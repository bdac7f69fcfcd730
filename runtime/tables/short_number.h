// A fast path for the numbers that fill long files, such as -123.4567. It gives the same bits as fast_float in a
// fraction of the time. Signs and lengths vary unpredictably from row to row, so it branches on neither: it loads the
// sixteen bytes that end with the cell into one vector, and converts all the digits at once.
#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <string_view>

#include "runtime/tables/number.h"

namespace camc::tables {

constexpr std::ptrdiff_t shortNumberReach = 16;  // the bytes that must be readable before the cell

#ifdef __SSE2__

// A mask of the last `count` bytes.
inline __m128i lastBytes(std::size_t count) {
  static constexpr std::array<std::int64_t, 4> window{0, 0, -1, -1};
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(reinterpret_cast<const char*>(window.data()) + count));
}

// Joins sixteen digits into pairs, fours, eights and one number.
inline std::int64_t numberOf(__m128i digits) {
  const __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  const __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
  const std::int64_t eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10'000))[0];
  return (eights & 0xFFFF'FFFF) * 100'000'000 + (eights >> 32);
}

// False for a cell of any other form, which may still be a number. `cell` is not empty.
[[gnu::always_inline]] inline bool readShortNumber(std::string_view cell, Mark mark, double& value) {
  static constexpr std::array<double, 17> divisors{1,   1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7, 1e8,
                                                   1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1};
  const auto negative = static_cast<std::uint64_t>(cell[0] == '-');
  const std::size_t length = cell.size() - negative;
  if (length == 0 || length > 15) return false;
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(cell.data() + cell.size() - 16));
  const __m128i marks = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(static_cast<char>(mark))) & lastBytes(length);
  const __m128i digits = _mm_sub_epi8(bytes, _mm_set1_epi8('0')) & (lastBytes(length) ^ marks);
  const auto markBits = static_cast<std::uint16_t>(_mm_movemask_epi8(marks));
  const int notDigits = _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x80 - 10)));
  const int decimals = std::countl_zero(markBits);  // 16 without a mark
  if ((notDigits | (markBits & (markBits - 1))) != 0 || decimals == 0) return false;

  const __m128i fraction = lastBytes(decimals);
  const __m128i closedUp = (digits & fraction) | _mm_andnot_si128(fraction, _mm_slli_si128(digits, 1));
  // Fifteen digits and a power of ten are both exact, so the one division rounds correctly.
  const double magnitude = static_cast<double>(numberOf(closedUp)) / divisors[decimals];
  value = std::bit_cast<double>(std::bit_cast<std::uint64_t>(magnitude) | negative << 63);
  return true;
}

#else

inline bool readShortNumber(std::string_view, Mark, double&) { return false; }

#endif

}  // namespace camc::tables
