// What names a report and who answers for it: the fields of the file's opening comment, the commit, and room to sign.
#pragma once

#include "compiler/present/report/content.h"

namespace camc::report {

struct OpeningComment {
  std::string title;
  std::string project;
  std::string author;
  std::string checked;
  std::string revision;
  std::string description;  // its other lines
};

OpeningComment readOpeningComment(std::string_view doc);

// How the files that a design was read from stand to git's HEAD.
struct GitState {
  std::string commit;                  // its first digits; empty if there is none
  std::string whyNone;                 // "not in a git repository"
  std::vector<std::string> changed;    // these hold names without folders
  std::vector<std::string> untracked;  // the commit does not have them
};

// The first path is the design's.
GitState gitStateOf(const std::vector<std::string>& paths);

std::string baseName(const std::string& path);

Blocks titleBlock(const OpeningComment& opening, const std::string& file, const GitState& git);

// "Feed cam · revision B · 3f2a9c1d07be".
std::string runningFooter(const OpeningComment& opening, const std::string& file, const GitState& git);

}  // namespace camc::report
