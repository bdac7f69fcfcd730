#include "runtime/tables/workbook.h"

#include <filesystem>
#include <functional>
#include <map>

#include "runtime/tables/cells.h"

namespace camc::tables {
namespace {

using namespace std::string_view_literals;

// The container of .xls files, in which Excel also wraps an encrypted .xlsx.
constexpr std::string_view compoundFileSignature = "\xD0\xCF\x11\xE0";
constexpr const char* saveAsXlsx = "save it as .xlsx or as CSV";

// An empty string takes six times as much memory as XML, so the limit on XML alone would not do.
constexpr std::size_t mostSharedStrings = mostUnpackedBytes / sizeof(std::string);

bool isTrue(std::string_view attribute) { return attribute == "1" || attribute == "true"; }

// For a part of which only the attributes matter.
void forEachElement(Archive& archive, const std::string& part,
                    const std::function<void(std::string_view, XmlAttributes)>& visit) {
  struct Visitor : XmlHandler {
    explicit Visitor(decltype(visit) function) : call(function) {}
    void open(std::string_view element, XmlAttributes attributes) override { call(element, attributes); }
    decltype(visit) call;
  } visitor(visit);
  archive.parse(part, visitor);
}

// Parts refer to each other through these, and need not have their usual names.
struct Relationship {
  std::string type;  // the last word of its URL
  std::string part;
};

using Relationships = std::map<std::string, Relationship, std::less<>>;

Relationships relationshipsOf(Archive& archive, const std::filesystem::path& part) {
  Relationships found;
  const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
  if (!archive.has(list)) return found;
  forEachElement(archive, list, [&](std::string_view element, XmlAttributes attributes) {
    if (element != "Relationship") return;
    const std::string_view type = attributes["Type"];
    found[std::string(attributes["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                            (part.parent_path() / attributes["Target"]).lexically_normal()};
  });
  return found;
}

// Empty if there is none.
std::string partOfType(const Archive& archive, const Relationships& relationships, std::string_view type) {
  for (const auto& [id, relationship] : relationships) {
    if (relationship.type == type && archive.has(relationship.part)) return relationship.part;
  }
  return "";
}

std::vector<std::string> sharedStringsIn(Archive& archive, const std::string& part) {
  struct Reader : XmlHandler {
    void open(std::string_view element, XmlAttributes) override { runs.open(element); }
    void text(std::string_view piece) override { runs.text(piece); }
    void close(std::string_view element) override {
      runs.close(element);
      if (element == "si") strings.push_back(runs.take());
      if (strings.size() > mostSharedStrings) throw tooLarge(mostUnpackedBytes);
    }
    StringRuns runs;
    std::vector<std::string> strings;
  } reader;
  archive.parse(part, reader);
  return std::move(reader.strings);
}

std::vector<CellFormat> formatsIn(Archive& archive, const std::string& part) {
  std::map<std::size_t, CellFormat> custom;
  std::vector<CellFormat> formats;
  bool inCellStyles = false;
  forEachElement(archive, part, [&](std::string_view element, XmlAttributes attributes) {
    const std::size_t id = wholeNumberIn(attributes["numFmtId"]).value_or(0);
    if (element == "numFmt") custom.emplace(id, formatOfCode(attributes["formatCode"]));
    // Named styles have `xf` elements too, but cells do not refer to those.
    if (element == "cellXfs" || element == "cellStyleXfs") inCellStyles = element == "cellXfs";
    if (element == "xf" && inCellStyles) formats.push_back(custom.contains(id) ? custom[id] : builtInFormat(id));
  });
  return formats;
}

TableFault faultOfCompoundFile(std::string_view bytes) {
  if (bytes.find("E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e"sv) != std::string_view::npos) {
    return {"the workbook is encrypted", "save a copy without the password"};
  }
  return {"it is an .xls workbook of Excel 97-2003, or an encrypted one, and those are not read",
          "save it as .xlsx or as CSV, without a password"};
}

}  // namespace

bool isWorkbook(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with(compoundFileSignature);
}

std::variant<std::unique_ptr<Workbook>, TableFault> Workbook::open(Bytes bytes, std::size_t mostUnpacked) {
  if (bytes.view.starts_with(compoundFileSignature)) return faultOfCompoundFile(bytes.view);
  try {
    return std::unique_ptr<Workbook>(new Workbook(std::move(bytes), mostUnpacked));
  } catch (const WorkbookFault& fault) {
    return TableFault{fault.what(), fault.hint};
  }
}

Workbook::Workbook(Bytes bytes, std::size_t mostUnpacked)
    : archive_(std::move(bytes), mostUnpacked), mostText_(mostUnpacked) {
  std::string book = partOfType(archive_, relationshipsOf(archive_, ""), "officeDocument");
  if (book.empty() && archive_.has("xl/workbook.xml")) book = "xl/workbook.xml";
  if (book.ends_with(".bin")) throw WorkbookFault("it is an .xlsb workbook, and those are not read", saveAsXlsx);
  if (book.empty() && archive_.has("content.xml")) {
    throw WorkbookFault("it is an OpenDocument file, and those are not read", saveAsXlsx);
  }
  if (book.empty()) throw WorkbookFault("it is a zip archive, not a workbook", "unpack it first");

  const Relationships relationships = relationshipsOf(archive_, book);
  forEachElement(archive_, book, [&](std::string_view element, XmlAttributes attributes) {
    if (element == "workbookPr") shared_.daysFrom1904 = shared_.daysFrom1904 || isTrue(attributes["date1904"]);
    if (element == "calcPr") shared_.calculatesOnLoad = isTrue(attributes["fullCalcOnLoad"]);
    if (element != "sheet") return;
    const auto relationship = relationships.find(attributes["id"]);
    if (relationship == relationships.end()) throw damaged("one of its sheets is missing");
    names_.push_back(tidied(attributes["name"]));
    parts_.push_back(relationship->second.type == "worksheet" ? relationship->second.part : "");
  });
  if (names_.empty()) throw WorkbookFault("it has no sheets, so it is no workbook", saveAsXlsx);
  if (const std::string part = partOfType(archive_, relationships, "sharedStrings"); !part.empty()) {
    shared_.strings = sharedStringsIn(archive_, part);
  }
  if (const std::string part = partOfType(archive_, relationships, "styles"); !part.empty()) {
    shared_.formats = formatsIn(archive_, part);
  }
}

std::variant<std::string, TableFault> Workbook::textOf(std::size_t sheet) {
  if (parts_[sheet].empty()) return "";
  try {
    // One long shared string, or one far cell, makes much text of little XML.
    std::string text = sheetAsText(archive_, parts_[sheet], shared_, mostText_);
    textMade_ += text.size();
    if (textMade_ > mostText_) throw tooLarge(mostText_);
    return text;
  } catch (const WorkbookFault& fault) {
    return TableFault{fault.what(), fault.hint};
  }
}

}  // namespace camc::tables
