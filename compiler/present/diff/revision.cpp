#include "compiler/present/diff/revision.h"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

namespace camc::diff {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t shortHash = 8;

std::string firstLine(const std::string& text) { return text.substr(0, text.find('\n')); }

// Names go by standard input, where none can be taken for an option. The answer's first line is `HASH TYPE SIZE`.
Finished lookUp(const Repository& repository, const std::string& name) {
  if (name.find_first_of("\r\n") != std::string::npos) return {};
  return repository.git({"cat-file", "--batch-check", "--follow-symlinks"}, name + "\n");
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
  const fs::path folder = fs::canonical(fs::absolute(design).parent_path());
  std::optional<Repository> repository;
  std::string why;
  try {
    repository = Repository::holding(folder, why);
  } catch (const std::system_error& failure) {
    return error("bad-revision", {},
                 fmt::format("`--rev` needs git, which cannot be run: {}", failure.code().message()))
        .hint("install git, or compare two files: `camc diff OLD NEW`");
  }
  if (!repository) {
    return error("bad-revision", {}, fmt::format("git cannot find the repository of `{}`", design))
        .note(why)
        .hint("without one, compare two files: `camc diff OLD NEW`");
  }
  Revision revision(*repository);
  revision.name_ = name;
  // Resolve the name first: appended to a search such as `:/words`, `^{commit}` would be searched for too.
  std::string object = hashIn(lookUp(*repository, name));
  if (!object.empty()) revision.commit_ = hashIn(lookUp(*repository, object + "^{commit}"));
  if (revision.commit_.empty()) {
    return error("bad-revision", {}, fmt::format("the repository has no commit `{}`", name))
        .hint("name a branch, a tag or a commit, as in `--rev main` or `--rev HEAD~1`; a shallow clone may lack it");
  }
  revision.prefix_ = revision.commit_.substr(0, shortHash) + ":/";
  revision.findDesign((folder / fs::path(design).filename()).lexically_relative(repository->root()).string());
  return revision;
}

void Revision::findDesign(const std::string& path) {
  auto exists = [this](const std::string& name) {
    const Finished answer = lookUp(repository_, commit_ + ":" + name);
    return !hashIn(answer).empty() || answer.output.starts_with("symlink ");
  };
  designNow_ = designThen_ = path;
  if (exists(path)) return;
  const std::vector<std::string> names = repository_.formerNames(path, commit_);
  if (auto found = std::ranges::find_if(names, exists); found != names.end()) designThen_ = *found;
}

std::optional<tables::Bytes> Revision::read(const std::string& path, std::string& why) {
  if (path.starts_with(prefix_)) return readTracked(path.substr(prefix_.size()), why);
  // An absolute path may lead into the working tree.
  std::error_code ignored;
  std::string real = (fs::weakly_canonical(fs::path(path).parent_path(), ignored) / fs::path(path).filename()).string();
  const std::string& root = repository_.root();
  return real.starts_with(root) ? readTracked(real.substr(root.size()), why) : readOutside(path, why);
}

std::optional<tables::Bytes> Revision::readTracked(const std::string& path, std::string& why) {
  std::string tidy;
  for (const fs::path& part : fs::path(path)) tidy += part == "." ? "" : (tidy.empty() ? "" : "/") + part.string();
  const fs::path root = repository_.root();
  if (tidy.starts_with("../")) return readOutside((root / tidy).string(), why);
  const Finished answer = lookUp(repository_, commit_ + ":" + tidy);
  const std::string header = firstLine(answer.output);
  if (answer.ok && header.starts_with("symlink ")) {
    // A link that leaves the repository. Its target follows on a line of its own.
    const std::string target = answer.output.substr(header.size() + 1, answer.output.size() - header.size() - 2);
    return readOutside((root / target).string(), why);
  }
  const std::string blob = hashIn(answer);
  if (blob.empty() || header.compare(blob.size(), 6, " blob ") != 0) {
    why = fmt::format("`{}` has no such file", name_);
    return std::nullopt;
  }
  return readBlob(blob, tidy == designThen_ ? designNow_ : tidy, why);
}

// Git may store a file in another form than the working tree has: in UTF-8 under `working-tree-encoding`, or as a
// filter left it. `--filters` converts it back, by the attributes that `path` has today.
std::optional<tables::Bytes> Revision::readBlob(const std::string& blob, const std::string& path, std::string& why) {
  const std::string& root = repository_.root();
  std::error_code ignored;
  // The attributes that count are those of a link's target.
  const std::string real = fs::weakly_canonical(root + path, ignored).string();
  Finished converted = repository_.git(
      {"cat-file", "--filters", "--path=" + (real.starts_with(root) ? real.substr(root.size()) : path), blob});
  if (!converted.ok) {
    why = "git cannot convert it: " + firstLine(converted.errors);
    return std::nullopt;
  }
  if (converted.output.starts_with("version https://git-lfs.")) {
    why = "Git LFS keeps it, and did not hand it over; install git-lfs, and fetch that revision's files";
    return std::nullopt;
  }
  const auto text = std::make_shared<std::string>(std::move(converted.output));
  return tables::Bytes{*text, text};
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
