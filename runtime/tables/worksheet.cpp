#include "runtime/tables/worksheet.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "runtime/tables/cells.h"
#include "runtime/tables/number.h"

namespace camc::tables {
namespace {

// The size of a sheet in Excel and LibreOffice.
constexpr std::size_t mostSheetRows = 1 << 20;
constexpr std::size_t mostSheetColumns = 1 << 14;

// From 1.
struct CellAddress {
  std::size_t row = 0, column = 0;
};

CellAddress addressOf(std::string_view name) {
  CellAddress address;
  for (; !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && address.column <= mostSheetColumns;
       name.remove_prefix(1)) {
    address.column = address.column * 26 + (name[0] - 'A' + 1);
  }
  address.row = wholeNumberIn(name).value_or(0);
  if (address.row == 0 || address.row > mostSheetRows || address.column == 0 || address.column > mostSheetColumns) {
    throw damaged("a cell has no valid address");
  }
  return address;
}

struct MergedCells {
  CellAddress first, last;
  std::string_view value;
};

// Tabs and line ends become spaces, also where Excel has escaped them as _x000D_. A cell with quotes is quoted.
std::string asCell(std::string_view text) {
  std::string cell;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escaped = text.size() - i >= 7 && text.compare(i, 5, "_x000") == 0 && text[i + 6] == '_';
    cell += escaped || static_cast<unsigned char>(text[i]) < ' ' ? ' ' : text[i];
    if (text[i] == '"') cell += '"';
    if (escaped) i += 6;
  }
  return cell.find('"') == std::string::npos ? cell : '"' + cell + '"';
}

class SheetWriter : public XmlHandler {
 public:
  SheetWriter(const SharedParts& shared, std::size_t mostBytes) : shared_(shared), mostBytes_(mostBytes) {}

  void open(std::string_view element, XmlAttributes attributes) override {
    if (element == "c" && inData_) {
      openCell(attributes);
    } else if (element == "v") {
      inValue_ = cell_.hasValue = true;
    } else if (element == "f") {
      cell_.hasFormula = true;
    } else if (element == "row" && inData_) {
      at_ = {wholeNumberIn(attributes["r"]).value_or(at_.row + 1), 0};
    } else if (element == "sheetData") {
      inData_ = true;
    } else if (element == "mergeCell") {
      const std::string_view range = attributes["ref"];
      merged_.push_back({addressOf(range.substr(0, range.find(':'))), addressOf(range.substr(range.find(':') + 1))});
    } else if (inData_) {
      inline_.open(element);
    }
  }

  void close(std::string_view element) override {
    if (element == "c" && inData_) {
      write(textOfCell());
    } else if (element == "v") {
      inValue_ = false;
    } else if (element == "sheetData") {
      inData_ = false;
    } else {
      inline_.close(element);
    }
  }

  void text(std::string_view piece) override {
    if (inValue_) cell_.value += piece;
    inline_.text(piece);
  }

  // Pads the rows to one width, as a spreadsheet does when it saves text, and fills in the merged cells.
  std::string finish() {
    std::ranges::sort(merged_, std::greater(), [](const MergedCells& cells) { return cells.first.row; });
    std::string padded;
    std::vector<MergedCells> open;
    Cells cells;
    std::string_view rest = text_;
    for (std::size_t row = 1; row <= written_.row && !text_.empty(); ++row) {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      for (; !merged_.empty() && merged_.back().first.row == row; merged_.pop_back()) open.push_back(merged_.back());
      std::erase_if(open, [&](const MergedCells& merged) { return merged.last.row < row; });
      if (!line.empty() || !open.empty()) {
        splitAtTabs(line, cells);
        fillMerged(open, row, cells);
        for (const std::string_view cell : cells) {
          requireRoom(padded.size() + cell.size());
          padded.append(cell).push_back('\t');
        }
        padded.pop_back();
      }
      padded += '\n';
    }
    return padded;
  }

 private:
  struct Cell {
    std::string type, value;
    std::size_t style = 0;
    bool hasValue = false, hasFormula = false;
  };

  void openCell(XmlAttributes attributes) {
    const std::string_view name = attributes["r"];
    at_ = name.empty() ? CellAddress{at_.row, at_.column + 1} : addressOf(name);
    cell_ = {.type = std::string(attributes["t"]), .style = wholeNumberIn(attributes["s"]).value_or(0)};
  }

  // A program that cannot calculate writes no value for a formula, or writes 0 and asks for a calculation on loading.
  [[nodiscard]] bool isUncalculated() const {
    if (!cell_.hasFormula || cell_.type == "inlineStr") return false;
    if (cell_.value.empty()) return !cell_.hasValue || cell_.type != "str";
    return shared_.calculatesOnLoad && cell_.value == "0";
  }

  std::string textOfCell() {
    std::string inlineText = inline_.take();
    if (isUncalculated()) return std::string(uncalculatedCell);
    if (cell_.value.empty()) return inlineText;
    if (cell_.type == "b") return cell_.value == "0" || cell_.value == "false" ? "FALSE" : "TRUE";
    if (cell_.type == "s") {
      const std::size_t index = wholeNumberIn(cell_.value).value_or(shared_.strings.size());
      if (index >= shared_.strings.size()) throw damaged("a cell refers to a text that it does not have");
      return shared_.strings[index];
    }
    double value = 0;
    if ((cell_.type.empty() || cell_.type == "n") && readPlainNumber(cell_.value, Mark::Point, value)) {
      const CellFormat format =
          cell_.style < shared_.formats.size() ? shared_.formats[cell_.style] : CellFormat::Number;
      return cellText(value, format, shared_.daysFrom1904);
    }
    return asCell(cell_.value);
  }

  void write(const std::string& cell) {
    if (cell.find_first_not_of(' ') == std::string::npos) return;
    const bool first = text_.empty();
    if (at_.row == 0 || at_.row > mostSheetRows || at_.column == 0 || at_.column > mostSheetColumns ||
        (!first && std::pair(at_.row, at_.column) <= std::pair(written_.row, written_.column))) {
      throw damaged("its cells are out of order");
    }
    if (at_.row > written_.row) {
      text_.append(at_.row - written_.row, '\n');
      written_.column = 1;
    }
    text_.append(at_.column - written_.column, '\t').append(cell);
    requireRoom(text_.size());
    written_ = at_;
    width_ = std::max(width_, at_.column);
  }

  void splitAtTabs(std::string_view line, Cells& cells) const {
    cells.assign(width_, {});
    for (std::string_view& cell : cells) {
      cell = line.substr(0, line.find('\t'));
      line.remove_prefix(std::min(cell.size() + 1, line.size()));
    }
  }

  // A merged cell's value holds for each row that it spans. So does a number for each column, but a word that spans
  // columns is a title, and stays in the first.
  void fillMerged(std::vector<MergedCells>& open, std::size_t row, Cells& cells) const {
    std::size_t filled = 0;
    for (MergedCells& merged : open) {
      const std::size_t first = merged.first.column;
      if (first <= width_ && row == merged.first.row) merged.value = cells[first - 1];
      const std::size_t last = kindOf(merged.value) == CellKind::Number ? merged.last.column : first;
      for (std::size_t column = first; column <= std::min(last, width_); ++column, ++filled) {
        if (cells[column - 1].empty()) cells[column - 1] = merged.value;
      }
      if (filled > width_) throw damaged("merged cells overlap");
    }
    std::erase_if(open, [](const MergedCells& merged) { return merged.value.empty(); });
  }

  void requireRoom(std::size_t size) const {
    if (size > mostBytes_) throw tooLarge(mostBytes_);
  }

  const SharedParts& shared_;
  std::size_t mostBytes_;
  bool inData_ = false, inValue_ = false;
  CellAddress at_, written_{1, 1};
  Cell cell_;
  StringRuns inline_;
  std::vector<MergedCells> merged_;
  std::string text_;
  std::size_t width_ = 0;
};

}  // namespace

void StringRuns::open(std::string_view element) {
  if (element == "rPh") inGuide_ = true;
  if (element == "t") inText_ = !inGuide_;
}

void StringRuns::close(std::string_view element) {
  if (element == "rPh") inGuide_ = false;
  if (element == "t") inText_ = false;
}

void StringRuns::text(std::string_view piece) {
  if (inText_) text_ += piece;
}

std::string StringRuns::take() { return asCell(std::exchange(text_, {})); }

std::string sheetAsText(Archive& archive, const std::string& part, const SharedParts& shared, std::size_t mostBytes) {
  SheetWriter writer(shared, mostBytes);
  archive.parse(part, writer);
  return writer.finish();
}

std::optional<std::size_t> wholeNumberIn(std::string_view text) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

}  // namespace camc::tables
