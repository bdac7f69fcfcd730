#include "runtime/tables/text.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <utility>

#include "runtime/tables/cells.h"
#include "runtime/tables/encodings.h"
#include "runtime/tables/number.h"

namespace camc::tables {
namespace {

using namespace std::string_view_literals;

// The head of a file, from which its layout is inferred: longer than any preamble, yet quick to split seven ways.
constexpr std::size_t headRows = 1000;
constexpr std::ptrdiff_t headBytes = 1 << 20;
constexpr const char* saveAsText = "save or export it as CSV";

std::string characterOf(char byte, Text::Coding coding) {
  return (coding == Text::Coding::Cyrillic ? characterOfWindows1251
                                           : characterOfWindows1252)(static_cast<unsigned char>(byte));
}

// The length of the UTF-8 character that `raw` starts with, or 0.
std::size_t utf8Length(std::string_view raw) {
  if (static_cast<unsigned char>(raw[0]) < 128) return 1;
  utf8proc_int32_t character = 0;
  const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(raw.data()),
                                       static_cast<utf8proc_ssize_t>(raw.size()), &character);
  return length > 0 ? length : 0;
}

// Told by a byte-order mark, or by the zero bytes that digits have in UTF-16.
std::string wideEncodingOf(std::string_view raw) {
  if (raw.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (raw.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (raw.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (raw.starts_with("\xFE\xFF")) return "UTF-16BE";
  raw = raw.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i + 1 < raw.size(); i += 2) {
    if ((raw[i] == 0) != (raw[i + 1] == 0)) ++zeros[raw[i] == 0 ? 0 : 1];
  }
  if (zeros[1] > 1 && zeros[1] > raw.size() / 16 + 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > 1 && zeros[0] > raw.size() / 16 + 4 * zeros[1]) return "UTF-16BE";
  return "";
}

std::optional<TableFault> faultOfFormat(std::string_view raw) {
  if (raw.starts_with("\x1F\x8B")) return TableFault{"it is compressed", "unpack it first"};
  return std::nullopt;
}

std::optional<Text::Coding> codingNamed(const std::string& encoding) {
  const std::string name = normalNameOf(encoding);
  if (name == "utf8" || name == "utf8sig") return Text::Coding::Utf8;
  if (name.ends_with("1251")) return Text::Coding::Cyrillic;
  if (name.ends_with("1252")) return Text::Coding::Western;
  return std::nullopt;
}

}  // namespace

const char* nextLine(const char* at, const char* end) { return pastLineEnd(std::find_if(at, end, endsLine), end); }

std::variant<Text, TableFault> Text::open(Bytes bytes, const std::string& encoding) {
  Text text(std::move(bytes));
  std::string_view& view = text.bytes_.view;
  if (auto fault = faultOfFormat(view)) return *fault;

  // A byte-order mark outranks the encoding that the design names.
  constexpr std::string_view byteOrderMark = "\uFEFF";
  const std::string wide = wideEncodingOf(view);
  const auto named = codingNamed(encoding);
  if (!view.starts_with(byteOrderMark) && (!wide.empty() || (!encoding.empty() && !named))) {
    if (auto fault = text.convertFrom(wide.empty() ? encoding : wide)) return *fault;
  } else if (!view.starts_with(byteOrderMark)) {
    text.coding_ = named.value_or(Coding::Utf8);
    if (!named) text.guessCoding();
  }
  while (view.starts_with(byteOrderMark)) view.remove_prefix(byteOrderMark.size());

  // DOS ends a file with Ctrl-Z, and a logger leaves the rest of its last block as zeros.
  view = view.substr(0, view.find_last_not_of("\0\x1A"sv) + 1);
  if (const std::size_t zero = text.rawHead().find('\0'); zero != std::string_view::npos) {
    return TableFault{fmt::format("row {} holds binary data, not text", text.rowAt(text.begin() + zero)), saveAsText};
  }
  return text;
}

Text Text::ofWorkbook(std::string sheet) {
  const auto owner = std::make_shared<const std::string>(std::move(sheet));
  Text text({*owner, owner});
  text.fromWorkbook_ = true;
  return text;
}

std::optional<TableFault> Text::convertFrom(const std::string& encoding) {
  const Converter convert = converterFrom(encoding);
  if (!convert) {
    return TableFault{fmt::format("there is no encoding called \"{}\"", encoding),
                      R"(the usual ones are "utf-8", "utf-16", "windows-1251" and "windows-1252")"};
  }
  auto converted = std::make_shared<std::string>();
  converted->reserve(bytes_.view.size());
  const char* released = begin();
  for (std::string_view rest = bytes_.view; !rest.empty();) {
    convert(rest, *converted);
    const char* reached = end() - rest.size();
    if (reached - released > headBytes) release(std::exchange(released, reached), reached);
  }
  bytes_ = {*converted, converted};
  return std::nullopt;
}

// Tells Windows-1251 from 1252. Cyrillic letters form whole words, while accented letters stand next to ASCII ones.
void Text::guessCoding() {
  const std::string_view raw = rawHead();
  std::size_t at = 0;
  while (at < raw.size() && utf8Length(raw.substr(at)) > 0) at += utf8Length(raw.substr(at));
  if (at == raw.size()) return;
  const auto isAsciiLetter = [&](std::size_t i) {
    return i < raw.size() && std::isalpha(static_cast<unsigned char>(raw[i])) != 0;
  };
  long lead = 0;
  for (std::size_t i = 0; i < raw.size(); ++i) {
    const auto byte = static_cast<unsigned char>(raw[i]);
    if (byte >= 0xC0 || byte == 0xB2 || byte == 0xB3) lead += isAsciiLetter(i - 1) || isAsciiLetter(i + 1) ? -1 : 1;
  }
  coding_ = lead > 0 ? Coding::Cyrillic : Coding::Western;
  guessed_ = true;
}

std::optional<Text> Text::inOtherCodePage() const {
  if (!guessed_) return std::nullopt;
  Text other = *this;
  other.coding_ = coding_ == Coding::Cyrillic ? Coding::Western : Coding::Cyrillic;
  return other;
}

const char* Text::startOfRow(std::size_t row) const {
  const char* at = begin();
  for (; row > 1; --row) at = nextLine(at, end());
  return at;
}

std::size_t Text::rowAt(const char* at) const {
  std::size_t row = 1;
  const char* released = begin();
  for (const char* line = std::find_if(begin(), at, endsLine); line < at; line = std::find_if(line, at, endsLine)) {
    line = std::min(at, pastLineEnd(line, end()));
    ++row;
    if (line - released > headBytes) release(std::exchange(released, line), line);
  }
  return row;
}

std::string_view Text::rawHead() const {
  const char* limit = begin() + std::min(end() - begin(), headBytes);
  const char* at = begin();
  for (std::size_t rows = 0; rows < headRows && at < limit;) {
    const char* next = nextLine(at, limit);
    if (next == limit && limit != end()) break;
    if (*at != '#' && !endsLine(*at)) ++rows;
    at = next;
  }
  return {begin(), at};
}

std::string Text::head() const { return decode(rawHead()); }

std::string Text::decode(std::string_view raw) const {
  std::string decoded;
  while (!raw.empty()) {
    const bool asItIs = coding_ == Coding::Utf8 || static_cast<unsigned char>(raw[0]) < 128;
    const std::size_t length = asItIs ? utf8Length(raw) : 0;
    // A file whose head is plain ASCII may turn out to be in a code page; both have the same spaces and dashes.
    decoded += length > 0 ? raw.substr(0, length) : characterOf(raw[0], coding_);
    raw.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return decoded;
}

std::string Text::shown(std::string_view raw) const {
  const std::string_view digits = raw.substr(0, raw.size() - (raw.ends_with('%') ? 1 : 0));
  double value = 0;
  if (fromWorkbook_ && digits.find("e-") != std::string_view::npos && readPlainNumber(digits, Mark::Point, value)) {
    return fmt::format("{}{}", value, raw.substr(digits.size()));
  }
  return tidied(decode(raw));
}

void Text::release(const char* from, const char* to) const {
  if (!bytes_.mapped) return;
  static const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  from -= reinterpret_cast<std::uintptr_t>(from) % page;
  to -= reinterpret_cast<std::uintptr_t>(to) % page;
  madvise(const_cast<char*>(from), to - from, MADV_DONTNEED);
}

}  // namespace camc::tables
