#include "runtime/tables/number.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

namespace camc::tables {
namespace {

// Typographic minus signs, spaces and apostrophes become ASCII.
std::string plainSigns(std::string_view cell) {
  static constexpr auto signs = std::to_array<std::pair<std::string_view, char>>(
      {{"\u2212", '-'}, {"\u2013", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2019", '\''}});
  std::string plain;
  while (!cell.empty()) {
    const auto* sign =
        static_cast<unsigned char>(cell[0]) < 128
            ? signs.end()
            : std::ranges::find_if(signs, [&](const auto& pair) { return cell.starts_with(pair.first); });
    plain += sign == signs.end() ? cell[0] : sign->second;
    cell.remove_prefix(sign == signs.end() ? 1 : sign->first.size());
  }
  plain.erase(plain.find_last_not_of(' ') + 1);
  plain.erase(0, plain.find_first_not_of(' '));
  return plain;
}

// The last mark is the decimal one, unless it is repeated.
Mark markOf(std::string_view digits) {
  const std::size_t last = digits.find_last_of(".,");
  if (last == std::string_view::npos) return Mark::Unknown;
  const auto mark = static_cast<Mark>(digits[last]);
  return digits.find(digits[last]) == last ? mark : otherThan(mark);
}

bool isLeadingGroup(std::string_view digits) {
  return !digits.empty() && digits.size() <= 3 && digits[0] != '0' && std::ranges::all_of(digits, isDigit);
}

bool isWellGrouped(std::string_view whole) {
  const std::size_t first = std::ranges::find_if_not(whole, isDigit) - whole.begin();
  if (first == whole.size()) return true;
  const char separator = whole[first];
  if (std::string_view(".,' ").find(separator) == std::string_view::npos || !isLeadingGroup(whole.substr(0, first)))
    return false;
  for (std::size_t i = first; i < whole.size(); ++i) {
    if ((i - first) % 4 == 0 ? whole[i] != separator : !isDigit(whole[i])) return false;
  }
  return (whole.size() - first) % 4 == 0;
}

}  // namespace

std::optional<Number> readNumber(std::string_view cell, Mark mark) {
  std::string text = plainSigns(cell);
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  const std::size_t start = text.starts_with('-') ? 1 : 0;
  const std::size_t exponent = text.find_first_of("eEdD");  // D is Fortran's
  if (exponent != std::string_view::npos) text[exponent] = 'e';
  const std::string_view digits = std::string_view(text).substr(start, exponent - start);

  Number number{.mark = markOf(digits)};
  if (mark != Mark::Unknown && number.mark != Mark::Unknown) number.mark = mark;
  const Mark decimal = number.mark == Mark::Unknown ? Mark::Point : number.mark;
  const std::string_view whole = digits.substr(0, digits.find(static_cast<char>(decimal)));
  if (!isWellGrouped(whole)) return std::nullopt;
  number.ambiguous = mark == Mark::Unknown && exponent == std::string_view::npos && digits.size() == whole.size() + 4 &&
                     isLeadingGroup(whole);

  const auto wholeBegin = text.begin() + static_cast<std::ptrdiff_t>(start);
  const auto wholeEnd = wholeBegin + static_cast<std::ptrdiff_t>(whole.size());
  text.erase(std::remove_if(wholeBegin, wholeEnd, [](char c) { return !isDigit(c); }), wholeEnd);
  if (!readPlainNumber(text, decimal, number.value)) return std::nullopt;
  return number;
}

}  // namespace camc::tables
