// The tables that were read, so that many columns of one file cost one reading.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "runtime/tables/table.h"

namespace camc::state {

class OpenTables {
 public:
  // `key` holds the path and all options that change how the file is read. Null if it is not open.
  tables::Table* find(const std::string& key) const {
    auto found = tables_.find(key);
    return found == tables_.end() ? nullptr : found->second.get();
  }
  tables::Table& add(const std::string& key, std::unique_ptr<tables::Table> table) {
    return *(tables_[key] = std::move(table));
  }

 private:
  std::map<std::string, std::unique_ptr<tables::Table>> tables_;
};

}  // namespace camc::state
