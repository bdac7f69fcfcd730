// The git repository that a design lies in, asked through the `git` program.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "compiler/present/diff/process.h"

namespace camc::diff {

class Repository {
 public:
  // The repository that holds `folder`, a canonical path. If there is none, `why` is set to git's own words.
  // Throws std::system_error if git cannot be run.
  static std::optional<Repository> holding(const std::filesystem::path& folder, std::string& why);

  // The top of the working tree, ending in `/`.
  const std::string& root() const { return root_; }

  // Runs git at the top of the working tree.
  Finished git(const std::vector<std::string>& arguments, std::string_view input = {}) const;

  // The names that a file may have had in `commit`, if it was renamed since, the likeliest first. Paths start at the
  // root.
  std::vector<std::string> formerNames(const std::string& path, const std::string& commit) const;

 private:
  static std::optional<Repository> ask(const std::filesystem::path& from, std::string& why);

  std::string root_;
  std::string gitFolder_;
};

}  // namespace camc::diff
