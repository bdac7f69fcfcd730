#include "compiler/present/diff/revision.h"

#include <fmt/format.h>

#include <cstdlib>
#include <system_error>

#include "compiler/present/diff/process.h"

namespace camc::diff {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t shortHash = 8;

std::string firstLine(const std::string& text) { return text.substr(0, text.find('\n')); }

// Names go by standard input, where none can be taken for an option. The answer's first line is `HASH TYPE SIZE`.
Finished lookUp(const std::string& root, const char* mode, const std::string& name) {
  if (name.find_first_of("\r\n") != std::string::npos) return {};
  return runProgram({"git", "-C", root, "cat-file", mode, "--follow-symlinks"}, name + "\n");
}

// Empty if nothing was found.
std::string hashIn(const Finished& answer) {
  std::string line = firstLine(answer.output);
  std::size_t length = line.find_first_not_of("0123456789abcdef");
  bool found = answer.ok && length >= shortHash && length != std::string::npos && !line.ends_with(" missing") &&
               !line.ends_with(" ambiguous");
  return found ? line.substr(0, length) : "";
}

}  // namespace

std::variant<Revision, Diagnostic> Revision::open(const std::string& design, const std::string& name) {
  // A hook is given GIT_DIR alone, with which git would take any folder for the top of the tree.
  if (std::getenv("GIT_WORK_TREE") == nullptr) unsetenv("GIT_DIR");
  const fs::path folder = fs::canonical(fs::absolute(design).parent_path());
  Finished top;
  try {
    top = runProgram({"git", "-C", folder.string(), "rev-parse", "--show-toplevel"});
  } catch (const std::system_error& failure) {
    return error("bad-revision", {},
                 fmt::format("`--rev` needs git, which cannot be run: {}", failure.code().message()))
        .hint("install git, or compare two files: `camc diff OLD NEW`");
  }
  if (!top.ok) {
    return error("bad-revision", {}, fmt::format("git cannot find the repository of `{}`", design))
        .note(firstLine(top.errors))
        .hint("without one, compare two files: `camc diff OLD NEW`");
  }
  Revision revision;
  revision.name_ = name;
  revision.root_ = (fs::path(top.output.substr(0, top.output.size() - 1)) / "").string();
  // Resolve the name first: appended to a search such as `:/words`, `^{commit}` would be searched for too.
  std::string object = hashIn(lookUp(revision.root_, "--batch-check", name));
  if (!object.empty()) revision.commit_ = hashIn(lookUp(revision.root_, "--batch-check", object + "^{commit}"));
  if (revision.commit_.empty()) {
    return error("bad-revision", {}, fmt::format("the repository has no commit `{}`", name))
        .hint("name a branch, a tag or a commit, as in `--rev main` or `--rev HEAD~1`; a shallow clone may lack it");
  }
  revision.prefix_ = revision.commit_.substr(0, shortHash) + ":/";
  revision.design_ =
      revision.prefix_ + (folder / fs::path(design).filename()).lexically_relative(revision.root_).string();
  return revision;
}

std::optional<tables::Bytes> Revision::read(const std::string& path, std::string& why) {
  if (path.starts_with(prefix_)) return readTracked(path.substr(prefix_.size()), why);
  // An absolute path may lead into the working tree.
  std::error_code ignored;
  std::string real = (fs::weakly_canonical(fs::path(path).parent_path(), ignored) / fs::path(path).filename()).string();
  return real.starts_with(root_) ? readTracked(real.substr(root_.size()), why) : readOutside(path, why);
}

std::optional<tables::Bytes> Revision::readTracked(const std::string& path, std::string& why) {
  std::string tidy;
  for (const fs::path& part : fs::path(path)) tidy += part == "." ? "" : (tidy.empty() ? "" : "/") + part.string();
  if (tidy.starts_with("../")) return readOutside(root_ + tidy, why);
  Finished answer = lookUp(root_, "--batch", commit_ + ":" + tidy);
  const std::string header = firstLine(answer.output);
  const auto text = std::make_shared<std::string>(std::move(answer.output));
  // The contents stand between two line ends.
  std::string_view contents = *text;
  contents = contents.size() >= header.size() + 2
                 ? contents.substr(header.size() + 1, contents.size() - header.size() - 2)
                 : "";
  if (answer.ok && header.starts_with("symlink ")) return readOutside((fs::path(root_) / contents).string(), why);
  bool isFile = answer.ok && header.find(" blob ") == commit_.size() && !header.ends_with(" missing");
  bool isPointer = contents.starts_with("version https://git-lfs.");
  if (isFile && !isPointer) return tables::Bytes{contents, text};
  why = isPointer ? "Git LFS keeps it; check that revision out, and compare the two files"
                  : fmt::format("`{}` has no such file", name_);
  return std::nullopt;
}

std::optional<tables::Bytes> Revision::readOutside(const std::string& path, std::string& why) {
  std::optional<tables::Bytes> bytes = tables::readFile(path, why);
  if (!bytes) return bytes;
  warnings_.push_back(warning("outside-repository", {},
                              fmt::format("`{}` is outside the repository, so both sides read it as it is now",
                                          fs::path(path).lexically_normal().string()))
                          .hint("move it into the repository, to see what its changes do"));
  return bytes;
}

}  // namespace camc::diff
