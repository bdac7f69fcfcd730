// The XML parts of a zip archive, as a stream of elements. A part is unpacked by minizip and parsed by expat a piece at
// a time, so memory does not grow with its size.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "runtime/tables/table.h"

namespace camc::tables {

// Thrown while a workbook is read, and caught in workbook.cpp.
struct WorkbookFault : std::runtime_error {
  WorkbookFault(const std::string& message, std::string remedy)
      : std::runtime_error(message), hint(std::move(remedy)) {}
  std::string hint;
};

WorkbookFault damaged(std::string_view why);
WorkbookFault tooLarge(std::size_t limit);

// Names of elements and attributes come without their namespace prefix, which differs between writers.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  std::string_view operator[](std::string_view name) const;  // empty if it is absent

 private:
  const char** pairs_;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view element, XmlAttributes attributes) = 0;
  virtual void close(std::string_view /*element*/) {}
  virtual void text(std::string_view /*piece*/) {}
};

class Archive {
 public:
  // `mostUnpacked` limits the total size of the parts that are read.
  Archive(Bytes bytes, std::size_t mostUnpacked);
  ~Archive();
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  // A part's name has no leading slash, and its letter case does not matter.
  [[nodiscard]] bool has(std::string_view part) const;
  void parse(std::string_view part, XmlHandler& handler);

 private:
  struct Zip;
  std::unique_ptr<Zip> zip_;
  std::size_t mostUnpacked_;
  std::size_t unpacked_ = 0;
};

}  // namespace camc::tables
