// Between the compiler's byte offsets and the protocol's lines and UTF-16 columns, both counted from 0.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/lsp/buffers.h"
#include "compiler/source/diagnostics/source.h"

namespace camc::lsp {

struct Point {
  std::uint32_t line = 0;
  std::uint32_t character = 0;

  auto operator<=>(const Point&) const = default;
};

struct Range {
  Point start;
  Point end;
};

struct Location {
  std::string uri;
  Range range;
};

struct Edit {
  Range range;
  std::string newText;
};

// How many bytes at the start of a line make up so many UTF-16 columns.
std::size_t bytesInColumns(std::string_view line, std::uint32_t columns);

class Places {
 public:
  Places(const Sources& sources, const Buffers& buffers) : sources_(sources), buffers_(buffers) {}

  Point point(FileId file, std::uint32_t offset);
  Range range(Span span) { return {point(span.file, span.begin), point(span.file, span.end)}; }
  // A point past the end of its line, or of the file, is that end.
  std::uint32_t offset(FileId file, Point point);

 private:
  // A file's lines as the editor sees them. Unlike the compiler, it counts a byte-order mark as a column, and does not
  // end a line at U+2028.
  struct Lines {
    std::vector<std::uint32_t> starts;
    std::uint32_t mark = 0;  // 1 if the first line starts with a byte-order mark
  };

  const Lines& linesOf(FileId file);

  const Sources& sources_;
  const Buffers& buffers_;
  std::map<FileId, Lines> lines_;
};

}  // namespace camc::lsp
