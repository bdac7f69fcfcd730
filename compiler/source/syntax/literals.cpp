#include "compiler/source/syntax/literals.h"

#include <algorithm>
#include <charconv>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/parse.h"

namespace camc::syntax {
namespace {

template <typename Change>
std::string mapCharacters(std::string_view text, Change change) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto character = unicode::characterAt(text, at);
    unicode::append(result, change(character.code));
    at += character.size;
  }
  return result;
}

bool isAscii(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
}

}  // namespace

std::optional<double> numberValue(std::string_view written) {
  std::string digits = mapCharacters(written, [](char32_t code) { return code == U'−' ? U'-' : code; });
  std::erase(digits, '_');
  std::string_view rest = digits;
  if (rest.starts_with('+')) rest.remove_prefix(1);
  double value = 0;
  const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), value);
  if (fault != std::errc() || end != rest.end()) return std::nullopt;
  return value;
}

char plainOfSuperscript(char32_t code) {
  const auto found = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺").find(code);
  return found == std::u32string_view::npos ? '\0' : "0123456789-+"[found];
}

std::string superscriptText(std::string_view written) {
  return mapCharacters(written, [](char32_t code) { return static_cast<char32_t>(plainOfSuperscript(code)); });
}

std::string textValue(std::string_view written) {
  written.remove_prefix(unicode::characterAt(written, 0).size);
  while (unicode::isContinuationByte(written.back())) written.remove_suffix(1);
  written.remove_suffix(1);
  if (isAscii(written)) return std::string(written);
  return mapCharacters(written, [](char32_t code) { return code >= 0x80 && unicode::isSpace(code) ? U' ' : code; });
}

// Joining two files leaves a byte-order mark in the middle. A change of direction was already reported by decoding.
bool isBlank(char32_t code) { return unicode::isSpace(code) || code == 0xFEFF || unicode::changesDirection(code); }

bool isApostrophe(char32_t code) { return code == '\'' || code == U'’' || code == U'ʼ'; }

std::string excerpt(std::string_view written) {
  constexpr std::size_t longest = 60;
  std::size_t end = 0;
  for (std::size_t count = 0; count < longest && end < written.size() && written[end] != '\n'; ++count) {
    end += unicode::characterAt(written, end).size;
  }
  return std::string(written.substr(0, end)) + (end < written.size() ? "…" : "");
}

std::string normalName(std::string_view text) {
  if (isAscii(text)) return std::string(text);
  return unicode::composed(mapCharacters(text, [](char32_t code) {
    constexpr char32_t microSign = 0xB5;
    constexpr char32_t greekMu = 0x3BC;
    if (code == microSign) return greekMu;
    return isApostrophe(code) ? U'\'' : code;
  }));
}

}  // namespace camc::syntax
