// Reads tables from text files and workbooks, as people, spreadsheets and loggers save them: this folder's interface.
// Such files do not say what their layout is, so it is inferred. Where it stays in doubt the table is refused, never
// guessed.
//
// 1. The encoding is detected (text.h). A workbook's sheet is first turned into text (workbook.h).
// 2. The first rows are split with every likely delimiter, and each result is searched for a header and data
//    (layout.h).
// 3. The column is looked up in the layouts that fit best, which must agree on its cells (column_finder.h).
// 4. One pass over the file reads its numbers (scan.h), or all its cells (cell_table.h).
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace camc::tables {

// A file's bytes, and whatever keeps them alive.
struct Bytes {
  std::string_view view;
  std::shared_ptr<const void> owner;
  bool mapped = false;  // from a file, so pages that have been read can be given back
};

// Null if the file cannot be read; `why` then says why.
std::optional<Bytes> readFile(const std::string& path, std::string& why);

using ColumnKey = std::variant<std::string, std::size_t>;  // a heading, or a position from 1
using SheetKey = ColumnKey;                                // a sheet's name, or its position from 1
using IsUnit = std::function<bool(std::string_view)>;

// What to do with NaN and empty cells inside a column.
enum class Gaps { Refuse, Skip, Interpolate };

// Holds a sheet of a million rows and ten columns, and stops a small file from unpacking into all the memory there is.
constexpr std::size_t mostUnpackedBytes = std::size_t{512} << 20;

struct TableOptions {
  std::string decimal;   // ".", "," or empty to find out
  std::string encoding;  // a name such as "windows-1251", or empty to find out
  IsUnit isUnit;         // called only on the caller's thread
  std::optional<SheetKey> sheet;
  Gaps gaps = Gaps::Refuse;
  std::size_t mostUnpacked = mostUnpackedBytes;
};

// Also serves for a warning.
struct TableFault {
  enum class Cause { NoTable, NoSuchColumn, Other };
  std::string message;  // the cause, with its sheet and row; the caller adds the file's name
  std::string hint;
  std::vector<std::string> columns;  // where no column has the name asked for: the names there are
  Cause cause = Cause::Other;
};

// The unit that a file gives for a column.
struct FileUnit {
  enum class Basis {
    Symbol,     // stated as a symbol, known or not: "force [kN]"
    Words,      // stated in words, and translated: "time [sec]"
    Suggestion  // found near the column, where it might mean something else: among a logger's settings, for example
  };

  std::string written;   // empty if the file gives none
  std::string spelling;  // in the language; "1" for a count; as written if it is unknown
  Basis basis = Basis::Symbol;
};

// Holds either numbers or words.
struct Column {
  std::string name;
  FileUnit unit;
  std::shared_ptr<const std::vector<double>> values;
  std::shared_ptr<const std::vector<std::string>> words;
  std::vector<TableFault> warnings;
};

// One column of Records. Its cells may be a mix of numbers, words and empty ones.
struct Field {
  std::string heading;
  FileUnit unit;
  std::vector<std::string> texts;  // every cell as it is written, trimmed; empty for an empty cell
  std::vector<double> numbers;     // every cell's number, in `unit`; NaN where it has none
  // Why `numbers` cannot be used, such as an ambiguous decimal mark. The texts still can.
  std::optional<TableFault> faultOfNumbers;
};

// A table with a row for each item, such as a catalogue.
struct Records {
  std::string sheet;                         // empty unless the file is a workbook
  std::vector<std::string> headings;         // of all the columns, without their units
  std::vector<std::size_t> rows;             // each record's row in the file, from 1
  std::vector<std::optional<Field>> fields;  // for each name asked for; null if no heading has it
  std::vector<TableFault> warnings;

  // Such as "sheet `Wires`, row 7, column `Price`", for a message.
  [[nodiscard]] std::string placeOf(std::size_t record, const Field& field) const;
};

// A function of two variables: x down the first column, and y along the header.
struct Grid {
  std::vector<double> xs, ys;               // rising
  std::vector<std::vector<double>> values;  // values[i][j] is at xs[i] and ys[j]
  FileUnit xUnit, yUnit, valueUnit;
  std::vector<TableFault> warnings;
};

enum class Accept { Numbers, NumbersOrWords };

// A file's layout is worked out once, however many columns are taken.
class Table {
 public:
  Table(Bytes bytes, TableOptions options);
  ~Table();
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  // Announces a column that will be asked for, so that the pass which reads another one reads it too.
  void expect(const ColumnKey& key);

  std::variant<Column, TableFault> column(const ColumnKey& key, Accept accept = Accept::Numbers);

  // A name fits a heading whatever its letter case and unit, and `_` fits a space. At least one must fit.
  std::variant<Records, TableFault> records(std::span<const std::string> names);

  std::variant<Grid, TableFault> grid();

 private:
  class Sheets;
  std::unique_ptr<Sheets> sheets_;
};

}  // namespace camc::tables
