#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace camc::diff {

struct Finished {
  bool ok = false;
  std::string output;
  std::string errors;
};

// Runs a program from PATH, with no shell between. Throws std::system_error if it cannot be started.
Finished runProgram(std::vector<std::string> arguments, std::string_view input = {});

}  // namespace camc::diff
