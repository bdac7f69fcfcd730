#pragma once

#include <string_view>
#include <vector>

namespace camc::library {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

// The files of stdlib/, put into the binary by the build.
std::vector<EmbeddedFile> embeddedFiles();

}  // namespace camc::library
