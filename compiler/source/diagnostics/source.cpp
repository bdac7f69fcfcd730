#include "compiler/source/diagnostics/source.h"

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"

namespace camc::inline diagnostics {

FileId Sources::add(std::string name, std::string text, SourceOrigin origin) {
  std::vector<std::uint32_t> lineStarts{0};
  for (auto end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
    lineStarts.push_back(static_cast<std::uint32_t>(end + 1));
  }
  files_.push_back({std::move(name), std::move(text), origin, std::move(lineStarts)});
  return static_cast<FileId>(files_.size() - 1);
}

std::string_view Sources::text(Span span) const {
  if (!span.known()) return {};
  const std::string_view whole = file(span.file).text;
  if (span.begin >= span.end || span.begin >= whole.size()) return {};
  return whole.substr(span.begin, span.end - span.begin);
}

Position Sources::position(FileId id, std::uint32_t offset) const {
  const auto& starts = file(id).lineStarts;
  const auto next = std::ranges::upper_bound(starts, offset);
  const auto before = unicode::countCharacters(text({id, *std::prev(next), offset}));
  return {static_cast<int>(next - starts.begin()), static_cast<int>(before) + 1};
}

std::string_view Sources::line(FileId id, int number) const {
  const SourceFile& source = file(id);
  if (number < 1 || number > std::ssize(source.lineStarts)) return {};
  const auto rest = std::string_view(source.text).substr(source.lineStarts[number - 1]);
  return rest.substr(0, rest.find('\n'));
}

}  // namespace camc::inline diagnostics
