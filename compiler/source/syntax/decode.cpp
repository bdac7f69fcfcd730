// Decodes a file's bytes. UTF-8, UTF-16 and UTF-32 can be recognised for certain, and are read. A legacy code page is
// refused, with a guess at which it is, since reading it wrongly would silently change names and units.
#include <fmt/format.h>

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/parse.h"

namespace camc::syntax {
namespace {

using namespace std::string_view_literals;

// UTF-8, or UTF-16 or UTF-32 in either byte order.
struct Encoding {
  std::size_t unitSize = 1;
  bool bigEndian = false;
};

// Without a byte-order mark, UTF-16 is known by its zero bytes: each ASCII character has one, always on the same side.
Encoding encodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  if (bytes.size() % 2 != 0 || bytes.find('\0') == std::string_view::npos) return {};
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] == '\0') ++(at % 2 == 0 ? even : odd);
  }
  const auto [fewer, more] = std::minmax(even, odd);
  return more * 16 >= bytes.size() && fewer * 4 < more ? Encoding{2, even > odd} : Encoding{};
}

char32_t unitAt(std::string_view bytes, std::size_t at, Encoding encoding) {
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unitSize; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[at + (encoding.bigEndian ? i : encoding.unitSize - 1 - i)]);
  }
  return unit;
}

unicode::Character characterAt(std::string_view bytes, std::size_t at, Encoding encoding) {
  if (encoding.unitSize == 1) return unicode::characterAt(bytes, at);
  const unicode::Character invalid{unicode::replacement, 1, false};
  if (at + encoding.unitSize > bytes.size()) return invalid;
  const char32_t first = unitAt(bytes, at, encoding);
  if (first < 0xD800 || (first > 0xDFFF && first <= 0x10FFFF)) return {first, encoding.unitSize};
  if (encoding.unitSize != 2 || first > 0xDBFF || at + 4 > bytes.size()) return invalid;
  const char32_t second = unitAt(bytes, at + 2, encoding);
  if (second < 0xDC00 || second > 0xDFFF) return invalid;
  return {0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00), 4};
}

bool isLineEnd(char32_t code) { return code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029; }

struct Decoded {
  std::string text;
  bool complete = true;  // if not, `text` ends before the first character that cannot be read
};

Decoded decode(std::string_view bytes, Encoding encoding) {
  Decoded decoded;
  decoded.text.reserve(bytes.size());
  char32_t last = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    if (encoding.unitSize == 1) {
      const auto rest = bytes.substr(at);
      const auto plain = std::ranges::find_if(rest, [](unsigned char byte) { return byte < ' ' || byte > '~'; });
      if (plain != rest.begin()) {
        decoded.text.append(rest.begin(), plain);
        at += plain - rest.begin();
        last = ' ';
        continue;
      }
    }
    const auto [code, size, valid] = characterAt(bytes, at, encoding);
    if (!valid || code == 0) return {std::move(decoded.text), false};
    at += size;
    const bool byteOrderMark = code == 0xFEFF && decoded.text.empty();
    const bool dosEndOfFile = code == 0x1A && at == bytes.size();
    if (!byteOrderMark && !dosEndOfFile && !(code == '\n' && last == '\r')) {
      unicode::append(decoded.text, isLineEnd(code) ? U'\n' : code);
    }
    last = code;
  }
  return decoded;
}

// Cyrillic words are runs of high bytes, while Western text has them one at a time among ASCII letters.
const char* likelyCodePage(std::string_view bytes) {
  const auto isLetter = [](unsigned char byte) { return byte >= 0xC0; };
  const auto inRun = [&](char first, char second) { return isLetter(first) && isLetter(second); };
  std::ptrdiff_t runs = 0;
  for (std::size_t at = 1; at < bytes.size(); ++at) runs += inRun(bytes[at - 1], bytes[at]) ? 1 : 0;
  return runs * 3 > std::ranges::count_if(bytes, isLetter) ? "Windows-1251" : "Windows-1252";
}

Diagnostic unreadable(Span file, std::string_view bytes, Encoding encoding, std::string_view readable) {
  const auto line = std::ranges::count(readable, '\n') + 1;
  if (encoding.unitSize > 1 || bytes.find('\0') != std::string_view::npos) {
    return error("not-text", file, fmt::format("this file is not text, or is damaged at line {}", line))
        .hint("a design is plain text: save it from a text editor as UTF-8");
  }
  const char* codePage = likelyCodePage(bytes);
  return error("legacy-encoding", file,
               fmt::format("line {} is not UTF-8: the file seems to be in a code page such as {}", line, codePage))
      .hint(fmt::format("save it as UTF-8, or convert it with `iconv -f {} -t UTF-8`", codePage));
}

// These reorder what an editor shows, so a reader could take code for a comment.
void refuseDirectionOverride(FileId id, std::string_view text, Diagnostics& diagnostics) {
  for (auto at = text.find('\xE2'); at != std::string_view::npos; at = text.find('\xE2', at + 1)) {
    const char32_t code = unicode::characterAt(text, at).code;
    if (!unicode::changesDirection(code)) continue;
    const Span span{id, static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(at + 3)};
    diagnostics.push_back(error("hidden-character", span,
                                fmt::format("the invisible character U+{:04X} changes the order in which text is shown",
                                            static_cast<std::uint32_t>(code)))
                              .hint("delete it: the line may not be what it seems")
                              .fix(span, ""));
    return;
  }
}

}  // namespace

FileId addSource(Sources& sources, std::string name, std::string_view bytes, SourceOrigin origin,
                 Diagnostics& diagnostics) {
  if (bytes.size() > maxFileBytes) {
    const FileId id = sources.add(std::move(name), "", origin);
    diagnostics.push_back(
        error("file-too-large", {id},
              fmt::format("this file is larger than the limit of {} MB", maxFileBytes / 1'000'000))
            .hint("keep long series of numbers in a data file, and read them with `column(\"loads.csv\", 1)`"));
    return id;
  }
  const Encoding encoding = encodingOf(bytes);
  Decoded decoded = decode(bytes, encoding);
  if (!decoded.complete) {
    const FileId id = sources.add(std::move(name), "", origin);
    diagnostics.push_back(unreadable({id}, bytes, encoding, decoded.text));
    return id;
  }
  const FileId id = sources.add(std::move(name), std::move(decoded.text), origin);
  refuseDirectionOverride(id, sources.file(id).text, diagnostics);
  return id;
}

}  // namespace camc::syntax
