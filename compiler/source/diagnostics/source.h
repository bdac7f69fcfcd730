// The source texts of one run, and places in them. A span is only three integers, so every node can keep one.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace camc::inline diagnostics {

using FileId = std::uint32_t;
inline constexpr FileId noFile = UINT32_MAX;

// Byte offsets into a file's decoded text.
struct Span {
  FileId file = noFile;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  bool known() const { return file != noFile; }
  auto operator<=>(const Span&) const = default;
};

// Both count from 1; the column counts code points.
struct Position {
  int line = 0;
  int column = 0;
};

enum class SourceOrigin { User, Library, CommandLine };

struct SourceFile {
  std::string name;
  std::string text;  // valid UTF-8 with \n line ends
  SourceOrigin origin = SourceOrigin::User;
  std::vector<std::uint32_t> lineStarts;
};

class Sources {
 public:
  FileId add(std::string name, std::string text, SourceOrigin origin = SourceOrigin::User);

  const SourceFile& file(FileId id) const { return files_[id]; }
  std::size_t size() const { return files_.size(); }
  bool inLibrary(Span span) const { return span.known() && file(span.file).origin == SourceOrigin::Library; }
  std::string_view text(Span span) const;
  Position position(FileId id, std::uint32_t offset) const;
  std::string_view line(FileId id, int number) const;

 private:
  std::deque<SourceFile> files_;
};

}  // namespace camc::inline diagnostics
