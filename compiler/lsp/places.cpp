#include "compiler/lsp/places.h"

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"

namespace camc::lsp {
namespace {

std::uint32_t utf16Length(char32_t code) { return code > 0xFFFF ? 2 : 1; }

}  // namespace

std::size_t bytesInColumns(std::string_view line, std::uint32_t columns) {
  std::size_t at = 0;
  for (std::uint32_t column = 0; at < line.size() && column < columns;) {
    const unicode::Character character = unicode::characterAt(line, at);
    column += utf16Length(character.code);
    at += character.size;
  }
  return at;
}

const Places::Lines& Places::linesOf(FileId file) {
  auto [entry, isNew] = lines_.try_emplace(file);
  Lines& lines = entry->second;
  if (!isNew) return lines;
  const SourceFile& source = sources_.file(file);
  const std::string* buffer = source.origin == SourceOrigin::User ? buffers_.find(source.name) : nullptr;
  if (buffer == nullptr) return lines = {source.lineStarts};
  lines = {{0}, buffer->starts_with("\xEF\xBB\xBF") ? 1U : 0U};
  std::size_t next = 1;
  for (std::size_t at = 0; at < buffer->size() && next < source.lineStarts.size();) {
    const unicode::Character character = unicode::characterAt(*buffer, at);
    at += buffer->compare(at, 2, "\r\n") == 0 ? 2 : character.size;
    if (character.code == '\n' || character.code == '\r') lines.starts.push_back(source.lineStarts[next++]);
    if (character.code == 0x85 || character.code == 0x2028 || character.code == 0x2029) ++next;
  }
  return lines;
}

Point Places::point(FileId file, std::uint32_t offset) {
  const Lines& lines = linesOf(file);
  const std::string& text = sources_.file(file).text;
  const auto line =
      static_cast<std::uint32_t>(std::ranges::upper_bound(lines.starts, offset) - lines.starts.begin() - 1);
  Point point{line, line == 0 ? lines.mark : 0};
  for (std::size_t at = lines.starts[line]; at < std::min<std::size_t>(offset, text.size());) {
    const unicode::Character character = unicode::characterAt(text, at);
    point.character += utf16Length(character.code);
    at += character.size;
  }
  return point;
}

std::uint32_t Places::offset(FileId file, Point point) {
  const Lines& lines = linesOf(file);
  const std::string& text = sources_.file(file).text;
  if (point.line >= lines.starts.size()) return static_cast<std::uint32_t>(text.size());
  const std::size_t end = point.line + 1 < lines.starts.size() ? lines.starts[point.line + 1] - 1 : text.size();
  const std::size_t start = lines.starts[point.line];
  const std::uint32_t columns = point.character - std::min(point.character, point.line == 0 ? lines.mark : 0);
  return static_cast<std::uint32_t>(start + bytesInColumns(std::string_view(text).substr(start, end - start), columns));
}

}  // namespace camc::lsp
