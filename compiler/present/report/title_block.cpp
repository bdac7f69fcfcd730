#include "compiler/present/report/title_block.h"

#include <strings.h>

#include <algorithm>
#include <array>
#include <map>
#include <sstream>
#include <system_error>

#include "compiler/model/model.h"
#include "compiler/present/diff/repository.h"

namespace camc::report {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t commitDigits = 12;

std::string stripped(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
  return std::string(text.substr(0, text.find_last_not_of(" \t") + 1));
}

// The ids of the blobs that HEAD has at these paths. `git ls-tree -z` gives "100644 blob ID\tPATH".
std::map<std::string, std::string> blobsInHead(const diff::Repository& repository, std::vector<std::string> paths) {
  paths.insert(paths.begin(), {"ls-tree", "-z", "HEAD", "--"});
  std::istringstream listing(repository.git(paths).output);
  std::map<std::string, std::string> blobs;
  for (std::string entry; std::getline(listing, entry, '\0');) {
    const std::size_t tab = entry.find('\t');
    const std::size_t id = entry.rfind(' ', tab) + 1;
    blobs[entry.substr(tab + 1)] = entry.substr(id, tab - id);
  }
  return blobs;
}

// The files' contents are compared, since `git status` is silent about those that it was told to ignore or to trust.
void compareWithHead(const diff::Repository& repository, const std::vector<std::string>& paths, GitState& state) {
  std::vector<std::string> inside;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const std::string real = fs::weakly_canonical(path, ignored).string();
    const bool isInside = real.starts_with(repository.root());
    std::vector<std::string>& list = isInside ? inside : state.untracked;
    const std::string name = isInside ? real.substr(repository.root().size()) : baseName(path);
    if (std::ranges::count(list, name) == 0) list.push_back(name);
  }
  if (inside.empty()) return;
  const std::map<std::string, std::string> blobs = blobsInHead(repository, inside);
  std::vector<std::string> hashing{"hash-object", "--"};
  hashing.insert(hashing.end(), inside.begin(), inside.end());
  std::istringstream ids(repository.git(hashing).output);
  for (const std::string& path : inside) {
    std::string id;
    std::getline(ids, id);
    const auto blob = blobs.find(path);
    if (blob == blobs.end() || blob->second != id)
      (blob == blobs.end() ? state.untracked : state.changed).push_back(baseName(path));
  }
}

bool differs(const GitState& git) { return !git.changed.empty() || !git.untracked.empty(); }

Text commitText(const GitState& git) {
  if (git.commit.empty()) return "none: " + git.whyNone;
  if (!differs(git)) return code(git.commit) + ", with no changes";
  Text text = code(git.commit) + ", " + strong("but the files differ from it") + ":";
  if (!git.changed.empty()) text += phrase(" " + model::listNames(git.changed) + " changed");
  if (!git.untracked.empty())
    text += phrase((git.changed.empty() ? " " : "; ") + model::listNames(git.untracked) + " not committed");
  return text;
}

}  // namespace

std::string baseName(const std::string& path) { return path.substr(path.rfind('/') + 1); }

OpeningComment readOpeningComment(std::string_view doc) {
  OpeningComment opening;
  const std::array<std::pair<const char*, std::string*>, 5> fields{{{"Title", &opening.title},
                                                                    {"Project", &opening.project},
                                                                    {"Author", &opening.author},
                                                                    {"Checked", &opening.checked},
                                                                    {"Revision", &opening.revision}}};
  std::istringstream lines{std::string(doc)};
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(':');
    const std::string name = colon == std::string::npos ? "" : stripped(line.substr(0, colon));
    const auto* field =
        std::ranges::find_if(fields, [&](const auto& each) { return strcasecmp(each.first, name.c_str()) == 0; });
    if (field == fields.end()) {
      opening.description += line + "\n";
    } else if (const std::string value = stripped(line.substr(colon + 1)); !value.empty()) {
      *field->second += (field->second->empty() ? "" : "; ") + value;
    }
  }
  return opening;
}

GitState gitStateOf(const std::vector<std::string>& paths) try {
  std::error_code failure;
  const fs::path design = fs::canonical(paths.front(), failure);
  if (failure || !fs::is_regular_file(design, failure)) return {.whyNone = "not read from a file"};
  std::string why;
  const std::optional<diff::Repository> repository = diff::Repository::holding(design.parent_path(), why);
  if (!repository) return {.whyNone = "git finds no repository"};
  const diff::Finished head = repository->git({"rev-parse", "--verify", "--quiet", "HEAD"});
  if (!head.ok) return {.whyNone = "nothing is committed yet"};
  GitState state{head.output.substr(0, commitDigits)};
  compareWithHead(*repository, paths, state);
  return state;
} catch (const std::system_error&) {
  return {.whyNone = "git could not be run"};
}

Blocks titleBlock(const OpeningComment& opening, const std::string& file, const GitState& git) {
  Table identity{"identity", {}, {{}}};
  auto add = [&](const char* heading, const Text& text) {
    if (text.empty()) return;
    identity.headings.emplace_back(heading);
    identity.rows.front().cells.push_back(text);
  };
  add("Project", opening.project);
  add("Revision", opening.revision);
  add("Design", code(file));
  add("Commit", commitText(git));
  Table signatures{"signatures",
                   {"", "Name", "Signature", "Date"},
                   {{{"Author", opening.author, "", ""}}, {{"Checked", opening.checked, "", ""}}}};
  return blocksOf(
      Group{"title", blocksOf(Heading{1, opening.title.empty() ? file : opening.title}, identity, signatures)});
}

std::string runningFooter(const OpeningComment& opening, const std::string& file, const GitState& git) {
  constexpr std::size_t longest = 60;
  std::string text = shortened(opening.title.empty() ? file : opening.title, longest);
  if (!opening.revision.empty()) text += " · revision " + shortened(opening.revision, longest / 3);
  if (!git.commit.empty()) text += " · " + git.commit + (differs(git) ? " with changes" : "");
  return text;
}

}  // namespace camc::report
