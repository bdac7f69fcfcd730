// Reads columns of numbers from text files, as people, spreadsheets and loggers save them: this folder's interface.
// Such files do not say what their format is, so it is inferred. Where it stays in doubt the column is refused, never
// guessed.
//
// 1. The encoding is detected (text.h).
// 2. The first rows are split with every likely delimiter, and each result is searched for a header and data
//    (layout.h).
// 3. The column is looked up in the layouts that fit best, which must agree on its cells (column_finder.h).
// 4. One pass over the file reads its numbers (scan.h).
#pragma once

#include <functional>
#include <memory>
#include <optional>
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

struct TableOptions {
  std::string decimal;   // ".", "," or empty to find out
  std::string encoding;  // a name such as "windows-1251", or empty to find out
  std::function<bool(std::string_view)> isUnit;
};

struct Column {
  std::string name;
  std::string unit;  // as the header writes it, or empty
  std::shared_ptr<const std::vector<double>> values;
};

struct TableFault {
  std::string message;  // the cause and its row; the caller adds the file's name
  std::string hint;
  std::vector<std::string> columns;  // where no column has the name asked for: the names there are
};

using ColumnKey = std::variant<std::string, std::size_t>;  // a header, or a position from 1

// A file's layout is worked out once, however many columns are taken.
class Table {
 public:
  Table(Bytes bytes, TableOptions options);
  ~Table();
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  // Announces a column that will be asked for, so that the pass which reads another one reads it too.
  void expect(const ColumnKey& key);

  std::variant<Column, TableFault> column(const ColumnKey& key);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace camc::tables
