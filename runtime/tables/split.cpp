#include "runtime/tables/split.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <bit>
#include <cstdint>

#include "runtime/tables/text.h"

namespace camc::tables {
namespace {

#ifdef __SSE2__
// A bit for each of sixteen bytes that is a line end, or either character.
std::uint64_t separatorBits(const char* at, char one, char other) {
  const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
  const auto equal = [&](char c) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c)); };
  return static_cast<unsigned>(_mm_movemask_epi8(equal(one) | equal(other) | equal('\n') | equal('\r')));
}
#else
std::uint64_t separatorBits(const char* at, char one, char other) {
  std::uint64_t bits = 0;
  for (int i = 0; i < 16; ++i)
    bits |= static_cast<std::uint64_t>(at[i] == one || at[i] == other || endsLine(at[i])) << i;
  return bits;
}
#endif

[[gnu::always_inline]] inline const char* firstSeparator(const char* at, const char* end, char one, char other) {
  for (; end - at >= 16; at += 16) {
    if (const std::uint64_t bits = separatorBits(at, one, other)) return at + std::countr_zero(bits);
  }
  while (at != end && *at != one && *at != other && !endsLine(*at)) ++at;
  return at;
}

const char* pastPadding(const char* at, const char* end, char delimiter) {
  while (at != end && (*at == ' ' || (*at == '\t' && delimiter != '\t'))) ++at;
  return at;
}

const char* endOfPlainCell(const char* at, const char* end, char delimiter) {
  if (!splitsAtBlanks(delimiter)) return firstSeparator(at, end, delimiter, delimiter);
  for (;; ++at) {
    at = firstSeparator(at, end, ' ', '\t');
    if (delimiter == blanks || end - at < 2 || *at != ' ' || isBlank(at[1])) return at;
  }
}

// Null unless the quote at `at` closes at the end of a cell. It is then an ordinary character, such as an inch sign.
const char* closingQuote(const char* at, const char* end, char delimiter) {
  constexpr std::ptrdiff_t longestQuotedCell = 1 << 15;  // a spreadsheet's own limit
  const char* limit = at + std::min(end - at, longestQuotedCell);
  const char* quote = std::find(at + 1, limit, '"');
  while (limit - quote >= 2 && quote[1] == '"') quote = std::find(quote + 2, limit, '"');
  if (quote == limit) return nullptr;
  const char* after = pastPadding(quote + 1, end, delimiter);
  const bool delimited = splitsAtBlanks(delimiter) && after != quote + 1;
  return delimited || after == end || *after == delimiter || endsLine(*after) ? quote : nullptr;
}

}  // namespace

RowEnd splitRow(const char* at, const char* end, char delimiter, Cells& cells) {
  cells.clear();
  for (bool spansLines = false;;) {
    at = pastPadding(at, end, delimiter);
    const char* from = at;
    const char* to = at != end && *at == '"' ? closingQuote(at, end, delimiter) : nullptr;
    if (to == nullptr) {
      at = to = endOfPlainCell(at, end, delimiter);
    } else {
      spansLines = spansLines || std::any_of(from, to, endsLine);
      from = pastPadding(from + 1, to, blanks);
      at = to + 1;
    }
    while (to != from && isBlank(to[-1])) --to;
    cells.emplace_back(from, to);
    at = pastPadding(at, end, delimiter);
    if (at == end || endsLine(*at)) return {at, spansLines};
    if (!splitsAtBlanks(delimiter)) ++at;
  }
}

std::span<const char* const> findSeparators(std::string_view text, char delimiter, std::vector<const char*>& room) {
  room.resize(std::max(room.size(), text.size()));
  const char** separator = room.data();
  const char* at = text.data();
  const char* end = at + text.size();
  for (; end - at >= 64; at += 64) {
    const auto bitsAt = [&](int offset) { return separatorBits(at + offset, delimiter, '"') << offset; };
    for (auto bits = bitsAt(0) | bitsAt(16) | bitsAt(32) | bitsAt(48); bits != 0; bits &= bits - 1) {
      *separator++ = at + std::countr_zero(bits);
    }
  }
  for (; (at = firstSeparator(at, end, delimiter, '"')) != end; ++at) *separator++ = at;
  return {room.data(), separator};
}

}  // namespace camc::tables
