#include "runtime/tables/encodings.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <memory>

namespace camc::tables {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;
constexpr std::size_t bufferful = 1 << 12;

// From 0x80. After these, Windows-1251 has the Russian alphabet in order, and Windows-1252 is Latin-1.
constexpr std::u16string_view windows1251 =
    u"ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\uFFFD™љ›њќћџ"
    u"\u00A0ЎўЈ¤Ґ¦§Ё©Є«¬\u00AD®Ї°±Ііґµ¶·ё№є»јЅѕї";
constexpr std::u16string_view windows1252 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

void appendUtf8(char32_t character, std::string& out) {
  auto code = static_cast<utf8proc_int32_t>(character);
  if (!utf8proc_codepoint_valid(code)) code = replacementCharacter;
  std::array<utf8proc_uint8_t, 4> bytes{};
  out.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
}

std::string utf8Of(char32_t character) {
  std::string text;
  appendUtf8(character, text);
  return text;
}

// UTF-16 or UTF-32.
struct WideConverter {
  std::size_t codeUnit;
  bool bigEndian;

  char32_t front(std::string_view raw) const {
    if (raw.size() < codeUnit) return replacementCharacter;
    char32_t unit = 0;
    for (std::size_t i = 0; i < codeUnit; ++i)
      unit = unit << 8 | static_cast<unsigned char>(raw[bigEndian ? i : codeUnit - 1 - i]);
    return unit;
  }

  void operator()(std::string_view& raw, std::string& out) const {
    constexpr char32_t highSurrogate = 0xD800, lowSurrogate = 0xDC00, payload = 0x3FF;
    for (std::size_t i = 0; i < bufferful && !raw.empty(); ++i) {
      char32_t character = front(raw);
      raw.remove_prefix(std::min(codeUnit, raw.size()));
      if (codeUnit == 2 && (character & ~payload) == highSurrogate && (front(raw) & ~payload) == lowSurrogate) {
        character = 0x10000 + ((character & payload) << 10 | (front(raw) & payload));
        raw.remove_prefix(codeUnit);
      }
      character < 0x80 ? out.push_back(static_cast<char>(character)) : appendUtf8(character, out);
    }
  }
};

// In bytes.
std::size_t codeUnitOf(const std::string& name) {
  if (name.starts_with("utf32") || name.starts_with("ucs4")) return 4;
  return name.starts_with("utf16") || name.starts_with("ucs2") || name.starts_with("unicode") ? 2 : 1;
}

// What is invalid is skipped by a whole code unit, since skipping one byte of a wide encoding would garble the rest.
void convertByIconv(iconv_t handle, std::size_t codeUnit, std::string_view& raw, std::string& out) {
  std::array<char, 4 * bufferful> buffer;
  char* from = const_cast<char*>(raw.data());
  char* to = buffer.data();
  std::size_t offered = std::min(raw.size(), bufferful);
  std::size_t room = buffer.size();
  iconv(handle, &from, &offered, &to, &room);
  out.append(buffer.data(), to);
  if (from == raw.data()) {
    appendUtf8(replacementCharacter, out);
    from += std::min(codeUnit, raw.size());
  }
  raw.remove_prefix(from - raw.data());
}

}  // namespace

std::string normalNameOf(const std::string& encoding) {
  std::string name;
  for (const unsigned char c : encoding) {
    if (std::isalnum(c) != 0) name += static_cast<char>(std::tolower(c));
  }
  return name;
}

Converter converterFrom(const std::string& encoding) {
  if (encoding.find('/') != std::string::npos) return nullptr;  // iconv would take what follows for options
  const std::string name = normalNameOf(encoding);
  const std::size_t codeUnit = codeUnitOf(name);
  if (codeUnit > 1 && name.starts_with("utf")) {
    const std::string order = name.substr(std::string_view("utf16").size());
    if (order.empty() || order == "le" || order == "be") return WideConverter{codeUnit, order == "be"};
  }
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return nullptr;
  return [handle = std::shared_ptr<void>(opened, iconv_close), codeUnit](std::string_view& raw, std::string& out) {
    convertByIconv(handle.get(), codeUnit, raw, out);
  };
}

std::string characterOfWindows1251(unsigned char byte) {
  const std::size_t place = byte - 0x80U;
  return utf8Of(place < windows1251.size() ? windows1251[place] : U'А' + (place - windows1251.size()));
}

std::string characterOfWindows1252(unsigned char byte) {
  const std::size_t place = byte - 0x80U;
  return utf8Of(place < windows1252.size() ? windows1252[place] : byte);
}

}  // namespace camc::tables
