#include "compiler/source/diagnostics/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace camc::inline diagnostics::unicode {
namespace {

utf8proc_category_t category(char32_t code) { return utf8proc_category(static_cast<utf8proc_int32_t>(code)); }

const utf8proc_uint8_t* bytesOf(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

}  // namespace

Character firstCharacter(std::string_view text) {
  utf8proc_int32_t code = 0;
  const auto size = utf8proc_iterate(bytesOf(text), std::ssize(text), &code);
  if (size <= 0) return {replacement, 1, false};
  return {static_cast<char32_t>(code), static_cast<std::size_t>(size)};
}

void append(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + size);
}

std::size_t countCharacters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, isContinuationByte));
}

bool isLetter(char32_t code) {
  if (code < 0x80) return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
  return category(code) >= UTF8PROC_CATEGORY_LU && category(code) <= UTF8PROC_CATEGORY_LO;
}

bool isMarkOrDigit(char32_t code) {
  if (code < 0x80) return code >= '0' && code <= '9';
  const auto found = category(code);
  return found == UTF8PROC_CATEGORY_MN || found == UTF8PROC_CATEGORY_MC || found == UTF8PROC_CATEGORY_ND;
}

bool isSpace(char32_t code) {
  if (code < 0x80) return code == ' ' || code == '\t' || code == '\f' || code == '\v';
  return category(code) == UTF8PROC_CATEGORY_ZS;
}

bool isInvisible(char32_t code) {
  if (code < 0x80) return code < ' ' || code == 0x7F;
  return category(code) >= UTF8PROC_CATEGORY_ZL && category(code) <= UTF8PROC_CATEGORY_CF;
}

int displayWidth(char32_t code) { return utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)); }

char32_t lowerCase(char32_t code) {
  return static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(code)));
}

std::string composed(std::string_view text) {
  utf8proc_uint8_t* bytes = nullptr;
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);
  const auto size = utf8proc_map(bytesOf(text), std::ssize(text), &bytes, options);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

}  // namespace camc::inline diagnostics::unicode
