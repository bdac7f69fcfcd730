#include "runtime/tables/cell_format.h"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <charconv>
#include <chrono>
#include <cmath>

namespace camc::tables {
namespace {

constexpr double lastDay = 2958466;  // the year 9999, where spreadsheets stop
constexpr long long millisecondsInDay = 86'400'000;

// The shortest digits that give `value` back, times 10 to the `shift`.
std::string withoutDecimalMark(double value, int shift) {
  if (value == 0) return "0";
  std::array<char, 32> buffer{};
  const char* end =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::scientific).ptr;
  const std::string_view text(buffer.data(), end);
  const std::size_t e = text.find('e');
  int exponent = 0;
  std::from_chars(text.data() + e + (text[e + 1] == '+' ? 2 : 1), end, exponent);
  std::string digits(text.substr(0, e));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<int>(digits.size() - point);
  }
  exponent += shift;
  return exponent >= 0 ? digits.append(exponent, '0') : fmt::format("{}e{}", digits, exponent);
}

std::string clockText(long long milliseconds) {
  const long long seconds = milliseconds / 1000;
  std::string text = fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  return milliseconds % 1000 == 0 ? text : fmt::format("{}.{:03}", text, milliseconds % 1000);
}

std::string dateText(long long milliseconds, bool daysFrom1904) {
  using namespace std::chrono;
  // Excel counts a 29 February 1900, day 60, which did not exist.
  const long long count = milliseconds / millisecondsInDay;
  const sys_days origin =
      daysFrom1904 ? sys_days(year(1904) / 1 / 1) : sys_days(year(1899) / 12 / (count < 60 ? 31 : 30));
  const year_month_day date(origin + days(count));
  std::string text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  const long long time = milliseconds % millisecondsInDay;
  return time == 0 ? text : text + " " + clockText(time);
}

}  // namespace

CellFormat builtInFormat(std::size_t id) {
  if (id == 9 || id == 10) return CellFormat::Percent;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return CellFormat::Time;
  const bool eastAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return (id >= 14 && id <= 22) || eastAsianDate ? CellFormat::Date : CellFormat::Number;
}

CellFormat formatOfCode(std::string_view code) {
  // What is left without literal text, colours and locales. Elapsed time, such as [h], stays.
  std::string symbols;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '"' || code[i] == '[') {
      const std::size_t close = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      const std::string_view inside = code.substr(i + 1, close - i - 1);
      if (code[i] == '[' && !inside.empty() && inside.find_first_not_of("hHmMsS") == std::string_view::npos) {
        symbols += 'h';
      }
      i = close;
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      symbols += static_cast<char>(std::tolower(static_cast<unsigned char>(code[i])));
    }
  }
  const auto has = [&](const char* any) { return symbols.find_first_of(any) != std::string::npos; };
  if (has("%")) return CellFormat::Percent;
  // Some writers leave a unit unquoted, as in `0.0 mm`.
  if (symbols.find_first_of("0#?") < symbols.find_first_of("ymdhs") || symbols.starts_with("general")) {
    return CellFormat::Number;
  }
  if (has("yd")) return CellFormat::Date;
  return has("hs") ? CellFormat::Time : has("m") ? CellFormat::Date : CellFormat::Number;
}

std::string cellText(double value, CellFormat format, bool daysFrom1904) {
  switch (format) {
    case CellFormat::Number: return withoutDecimalMark(value, 0);
    case CellFormat::Percent: return withoutDecimalMark(value, 2) + "%";
    case CellFormat::Date:
    case CellFormat::Time: break;
  }
  if (value < 0 || value >= lastDay) return "########";  // as a spreadsheet shows it
  const long long milliseconds = std::llround(value * millisecondsInDay);
  return format == CellFormat::Time ? clockText(milliseconds) : dateText(milliseconds, daysFrom1904);
}

}  // namespace camc::tables
