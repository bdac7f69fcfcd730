#include "compiler/present/diff/repository.h"

#include <cstdlib>
#include <sstream>

namespace camc::diff {
namespace {

namespace fs = std::filesystem;

// Git reads these paths from the folder that it runs in, and it is about to be run in others.
void makeGitPathsAbsolute() {
  for (const char* name : {"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY", "GIT_INDEX_FILE",
                           "GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM"}) {
    const char* path = std::getenv(name);
    if (path != nullptr && *path != '\0') setenv(name, fs::absolute(path).c_str(), 1);
  }
}

std::string withoutLineEnd(std::string line) {
  if (line.ends_with('\n')) line.pop_back();
  return line;
}

// Follows `path` back through renames, which `--name-status -z` lists newest first as `R90`, old name, new name.
std::string beforeRenames(std::string path, const std::string& listing) {
  std::istringstream fields(listing);
  std::string status;
  std::string from;
  std::string to;
  while (std::getline(fields, status, '\0') && std::getline(fields, from, '\0') && std::getline(fields, to, '\0')) {
    if (to == path) path = from;
  }
  return path;
}

}  // namespace

std::optional<Repository> Repository::ask(const fs::path& from, std::string& why) {
  // One question at a time, since a path may hold a line end.
  const Finished top = runProgram({"git", "-C", from.string(), "rev-parse", "--show-toplevel"});
  if (!top.ok) {
    why = top.errors.substr(0, top.errors.find('\n'));
    return std::nullopt;
  }
  Repository found;
  found.root_ = (fs::path(withoutLineEnd(top.output)) / "").string();
  found.gitFolder_ = withoutLineEnd(runProgram({"git", "-C", from.string(), "rev-parse", "--absolute-git-dir"}).output);
  return found;
}

std::optional<Repository> Repository::holding(const fs::path& folder, std::string& why) {
  makeGitPathsAbsolute();
  std::optional<Repository> named;
  if (std::getenv("GIT_DIR") != nullptr || std::getenv("GIT_WORK_TREE") != nullptr) {
    named = ask(".", why);
    if (named && !(folder / "").string().starts_with(named->root_)) named.reset();
    // Given GIT_DIR alone, as in a hook, git takes whatever folder it runs in for the top of the tree. So that is only
    // the last resort.
    const bool topIsStated =
        std::getenv("GIT_WORK_TREE") != nullptr || runProgram({"git", "config", "core.worktree"}).ok;
    if (named && topIsStated) return named;
    unsetenv("GIT_DIR");
    unsetenv("GIT_WORK_TREE");
  }
  std::optional<Repository> found = ask(folder, why);
  return found ? found : named;
}

Finished Repository::git(const std::vector<std::string>& arguments, std::string_view input) const {
  std::vector<std::string> command{"git",      "-C",          root_, "--git-dir",
                                   gitFolder_, "--work-tree", root_, "--literal-pathspecs"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return runProgram(std::move(command), input);
}

std::vector<std::string> Repository::formerNames(const std::string& path, const std::string& commit) const {
  auto renames = [this](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin() + 1, {"--find-renames", "--diff-filter=R", "--name-status", "-z"});
    return git(arguments).output;
  };
  // Git sees a rename by likeness. Going back one commit at a time finds a file that has since been rewritten, and
  // comparing the two ends finds one on another branch.
  const std::string staged = beforeRenames(path, renames({"diff-index", "--cached", "HEAD", "--"}));
  const std::string history =
      renames({"log", "--follow", "--no-show-signature", "--format=", commit + "..HEAD", "--", staged});
  return {beforeRenames(staged, history), beforeRenames(path, renames({"diff-index", commit, "--"}))};
}

}  // namespace camc::diff
