// A report as Markdown with TeX formulas, which pandoc turns into Word, and with its pictures as files beside it.
#pragma once

#include "compiler/present/report/content.h"

namespace camc::report {

struct Markdown {
  struct Picture {
    std::string name;  // of its file, without a folder
    std::string svg;
  };

  std::string text;
  std::vector<Picture> pictures;
};

// The pictures are called `STEM-figure-1.svg` and so on.
Markdown asMarkdown(const Document& document, const std::string& stem);

}  // namespace camc::report
