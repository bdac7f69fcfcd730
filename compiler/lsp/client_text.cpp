#include "compiler/lsp/client_text.h"

#include <algorithm>
#include <charconv>

#include "compiler/source/diagnostics/unicode.h"

namespace camc::lsp {
namespace {

constexpr std::size_t escapeSize = 6;  // of `\u1234`

// The UTF-16 unit of a `\u` escape at the start of the text; 0 if there is none.
unsigned escapedUnit(std::string_view text) {
  unsigned unit = 0;
  if (text.size() < escapeSize || !text.starts_with("\\u")) return 0;
  return std::from_chars(text.data() + 2, text.data() + escapeSize, unit, 16).ptr == text.data() + escapeSize ? unit
                                                                                                              : 0;
}

bool isHighSurrogate(unsigned unit) { return unit >= 0xD800 && unit <= 0xDBFF; }
bool isLowSurrogate(unsigned unit) { return unit >= 0xDC00 && unit <= 0xDFFF; }

// Some encoders write half a pair as the three bytes that UTF-8 would give it if it were a character.
bool startsWithEncodedSurrogate(std::string_view text) {
  return text.size() >= 3 && text[0] == '\xED' && static_cast<unsigned char>(text[1]) >= 0xA0 &&
         unicode::isContinuationByte(text[1]) && unicode::isContinuationByte(text[2]);
}

// One character of JSON text, as it is written there.
unicode::Character firstWritten(std::string_view json) {
  if (startsWithEncodedSurrogate(json)) return {.size = 3, .valid = false};
  if (json.starts_with("\\\\")) return {.size = 2};
  const unsigned unit = escapedUnit(json);
  if (isHighSurrogate(unit) && isLowSurrogate(escapedUnit(json.substr(escapeSize)))) return {.size = 2 * escapeSize};
  if (isHighSurrogate(unit) || isLowSurrogate(unit)) return {.size = escapeSize, .valid = false};
  return unicode::characterAt(json, 0);
}

std::size_t offsetIn(std::string_view text, Point point) {
  std::size_t at = 0;
  for (std::uint32_t line = 0; line < point.line; ++line) {
    at = text.find_first_of("\r\n", at);
    if (at == std::string_view::npos) return text.size();
    at += text.substr(at).starts_with("\r\n") ? 2 : 1;
  }
  const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
  return at + bytesInColumns(text.substr(at, end - at), point.character);
}

}  // namespace

std::string withValidUnicode(std::string_view json) {
  std::string valid;
  valid.reserve(json.size());
  while (!json.empty()) {
    const unicode::Character character = firstWritten(json);
    valid += character.valid ? json.substr(0, character.size) : "\\uFFFD";
    json.remove_prefix(character.size);
  }
  return valid;
}

void applyEdit(std::string& text, const Edit& edit) {
  const std::size_t begin = offsetIn(text, edit.range.start);
  text.replace(begin, std::max(begin, offsetIn(text, edit.range.end)) - begin, edit.newText);
}

}  // namespace camc::lsp
