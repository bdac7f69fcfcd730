// A file's bytes as lines of text, in any encoding. Digits, delimiters and line ends are the same bytes in UTF-8,
// Windows-1251 and Windows-1252, so such files are read in place, and only the few cells that need it are decoded. A
// file in any other encoding is converted to UTF-8 first.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "runtime/tables/table.h"

namespace camc::tables {

inline bool endsLine(char c) { return c == '\n' || c == '\r'; }

// Steps over the line end at `at`: LF, CR, CRLF, or the CRCRLF that text-mode writers make of CRLF.
inline const char* pastLineEnd(const char* at, const char* end) {
  if (at == end) return end;
  const char first = *at++;
  if (first == '\n' || at == end) return at;
  if (*at == '\n') return at + 1;
  return end - at >= 2 && at[0] == '\r' && at[1] == '\n' ? at + 2 : at;
}

const char* nextLine(const char* at, const char* end);

class Text {
 public:
  enum class Coding { Utf8, Cyrillic, Western };

  static std::variant<Text, TableFault> open(Bytes bytes, const std::string& encoding);

  // A sheet as workbook.h writes it out.
  static Text ofWorkbook(std::string sheet);
  [[nodiscard]] bool isFromWorkbook() const { return fromWorkbook_; }

  [[nodiscard]] const char* begin() const { return bytes_.view.data(); }
  [[nodiscard]] const char* end() const { return begin() + bytes_.view.size(); }
  [[nodiscard]] const char* startOfRow(std::size_t row) const;  // rows are lines, from 1
  [[nodiscard]] std::size_t rowAt(const char* at) const;

  // The first rows, decoded.
  [[nodiscard]] std::string head() const;
  // Always valid UTF-8.
  [[nodiscard]] std::string decode(std::string_view raw) const;

  // A cell as the user sees it: decoded and trimmed, and with a workbook's number in its usual form.
  [[nodiscard]] std::string shown(std::string_view raw) const;

  // The same bytes in the other Windows code page, if the code page was guessed. Otherwise null.
  [[nodiscard]] std::optional<Text> inOtherCodePage() const;

  // Gives back the memory of a stretch that has been read. It stays readable.
  void release(const char* from, const char* to) const;

 private:
  explicit Text(Bytes bytes) : bytes_(std::move(bytes)) {}
  [[nodiscard]] std::string_view rawHead() const;
  std::optional<TableFault> convertFrom(const std::string& encoding);
  void guessCoding();

  Bytes bytes_;
  Coding coding_ = Coding::Utf8;
  bool guessed_ = false;
  bool fromWorkbook_ = false;
};

}  // namespace camc::tables
