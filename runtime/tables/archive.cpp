#include "runtime/tables/archive.h"

#include <expat.h>
#include <fmt/core.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <exception>
#include <map>

namespace camc::tables {
namespace {

constexpr int pieceBytes = 1 << 16;

// No spreadsheet comes near these. They bound the parser's memory, and its time on one endless tag.
constexpr int deepestNesting = 100;
constexpr int mostPiecesInOneTag = 64;

std::string keyOf(std::string_view part) {
  std::string key(part.substr(part.starts_with('/') ? 1 : 0));
  for (char& c : key) c = c == '\\' ? '/' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return key;
}

std::string_view withoutPrefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

// Lets minizip read bytes that are already in memory.
struct MemoryFile {
  std::string_view bytes;
  std::size_t position = 0;

  static MemoryFile& of(void* stream) { return *static_cast<MemoryFile*>(stream); }

  zlib_filefunc64_def functions() {
    return {.zopen64_file = [](void* self, const void*, int) { return self; },
            .zread_file = [](void*, void* stream, void* out, uLong size) -> uLong {
              MemoryFile& file = of(stream);
              const std::size_t count = file.bytes.copy(static_cast<char*>(out), size, file.position);
              file.position += count;
              return count;
            },
            .ztell64_file = [](void*, void* stream) -> ZPOS64_T { return of(stream).position; },
            .zseek64_file = [](void*, void* stream, ZPOS64_T offset, int origin) -> long {
              MemoryFile& file = of(stream);
              const std::size_t from = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                                       : origin == ZLIB_FILEFUNC_SEEK_CUR ? file.position
                                                                          : file.bytes.size();
              if (offset > file.bytes.size() - from) return -1;
              file.position = from + offset;
              return 0;
            },
            .zclose_file = [](void*, void*) { return 0; },
            .zerror_file = [](void*, void*) { return 0; },
            .opaque = this};
  }
};

namespace {

class XmlParser {
 public:
  explicit XmlParser(XmlHandler& handler) : handler_(handler), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), onOpen, onClose);
    XML_SetCharacterDataHandler(parser_.get(), onText);
    XML_SetStartDoctypeDeclHandler(parser_.get(), onDoctype);
  }

  // An empty piece ends the part.
  void feed(const char* piece, int size) {
    if (++idlePieces_ > mostPiecesInOneTag) throw damaged("a tag is far too long");
    const XML_Status status = XML_Parse(parser_.get(), piece, size, static_cast<int>(size == 0));
    if (thrown_) std::rethrow_exception(thrown_);
    if (status != XML_STATUS_OK) {
      throw damaged(fmt::format("its XML is faulty ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }
  }

 private:
  // An exception must not pass through expat, which is C.
  template <typename Action>
  static void guarded(void* self, Action action) {
    auto& parser = *static_cast<XmlParser*>(self);
    if (parser.thrown_) return;
    parser.idlePieces_ = 0;
    try {
      action(parser);
    } catch (...) {
      parser.thrown_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  static void onOpen(void* self, const char* name, const char** attributes) {
    guarded(self, [&](XmlParser& parser) {
      if (++parser.depth_ > deepestNesting) throw damaged("its XML is nested too deeply");
      parser.handler_.open(withoutPrefix(name), XmlAttributes(attributes));
    });
  }

  static void onClose(void* self, const char* name) {
    guarded(self, [&](XmlParser& parser) {
      --parser.depth_;
      parser.handler_.close(withoutPrefix(name));
    });
  }

  static void onText(void* self, const char* text, int length) {
    guarded(self, [&](XmlParser& parser) { parser.handler_.text({text, static_cast<std::size_t>(length)}); });
  }

  // The format forbids it, and its entities could expand without limit.
  static void onDoctype(void* self, const char*, const char*, const char*, int) {
    guarded(self, [](XmlParser&) { throw damaged("its XML has a DOCTYPE"); });
  }

  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::exception_ptr thrown_;
  int depth_ = 0, idlePieces_ = 0;
};

}  // namespace

WorkbookFault damaged(std::string_view why) {
  return {fmt::format("the workbook is damaged: {}", why), "open it in a spreadsheet, and save it again"};
}

WorkbookFault tooLarge(std::size_t limit) {
  return {fmt::format("the workbook unpacks to more than the limit of {} MB", limit >> 20),
          "save the sheet as CSV, which may be of any size"};
}

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (withoutPrefix(pair[0]) == name) return pair[1];
  }
  return {};
}

struct Archive::Zip {
  struct Part {
    unz64_file_pos position;
    unz_file_info64 info;
  };

  Bytes bytes;
  MemoryFile file;
  std::unique_ptr<void, decltype(&unzClose)> handle{nullptr, unzClose};
  std::map<std::string, Part> parts;
};

Archive::Archive(Bytes bytes, std::size_t mostUnpacked) : zip_(std::make_unique<Zip>()), mostUnpacked_(mostUnpacked) {
  zip_->bytes = std::move(bytes);
  zip_->file.bytes = zip_->bytes.view;
  zlib_filefunc64_def functions = zip_->file.functions();
  zip_->handle.reset(unzOpen2_64("", &functions));
  void* handle = zip_->handle.get();
  if (handle == nullptr) throw damaged("it is cut short, or is no zip archive");
  for (int status = unzGoToFirstFile(handle); status == UNZ_OK; status = unzGoToNextFile(handle)) {
    Zip::Part part{};
    std::array<char, 512> name{};
    if (unzGetCurrentFileInfo64(handle, &part.info, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) != UNZ_OK ||
        unzGetFilePos64(handle, &part.position) != UNZ_OK) {
      break;
    }
    zip_->parts.emplace(keyOf(name.data()), part);
  }
}

Archive::~Archive() = default;

bool Archive::has(std::string_view part) const { return zip_->parts.contains(keyOf(part)); }

void Archive::parse(std::string_view part, XmlHandler& handler) {
  const auto found = zip_->parts.find(keyOf(part));
  if (found == zip_->parts.end()) throw damaged("one of its parts is missing");
  const auto& [position, info] = found->second;
  if ((info.flag & 1U) != 0) throw WorkbookFault("it is encrypted", "save a copy without the password");
  // minizip unpacks no more than the size that a part declares, so this is known before any work is done.
  if (info.uncompressed_size > mostUnpacked_ - unpacked_) throw tooLarge(mostUnpacked_);
  unpacked_ += info.uncompressed_size;

  void* handle = zip_->handle.get();
  if (unzGoToFilePos64(handle, &position) != UNZ_OK || unzOpenCurrentFile(handle) != UNZ_OK) {
    throw damaged("one of its parts cannot be unpacked");
  }
  XmlParser parser(handler);
  std::string piece(pieceBytes, '\0');
  for (int size = 1; size > 0;) {
    size = unzReadCurrentFile(handle, piece.data(), pieceBytes);
    if (size < 0) throw damaged("one of its parts cannot be unpacked");
    parser.feed(piece.data(), size);
  }
  if (unzCloseCurrentFile(handle) != UNZ_OK) throw damaged("a checksum is wrong");
}

}  // namespace camc::tables
