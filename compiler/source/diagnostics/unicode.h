// The little that the compiler needs to know about Unicode, so that no other file needs utf8proc.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace camc::inline diagnostics::unicode {

inline constexpr char32_t replacement = 0xFFFD;

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  // in bytes; 0 past the end of the text
  bool valid = true;     // a byte that is not UTF-8 reads as one replacement character
};

Character firstCharacter(std::string_view text);

inline Character characterAt(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return {};
  const auto first = static_cast<unsigned char>(text[offset]);
  return first < 0x80 ? Character{first, 1} : firstCharacter(text.substr(offset));
}

void append(std::string& text, char32_t code);
inline bool isContinuationByte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }
std::size_t countCharacters(std::string_view text);

bool isLetter(char32_t code);
bool isMarkOrDigit(char32_t code);
bool isSpace(char32_t code);
// Control and formatting characters: they show nothing, or act on the terminal.
bool isInvisible(char32_t code);
inline bool changesDirection(char32_t code) {
  return (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

// Terminal cells: 0, 1 or 2.
int displayWidth(char32_t code);
char32_t lowerCase(char32_t code);
// Normalisation form C of valid UTF-8.
std::string composed(std::string_view text);

}  // namespace camc::inline diagnostics::unicode
