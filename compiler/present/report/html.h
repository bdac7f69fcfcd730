// A report as one HTML page, with no scripts and nothing to fetch.
#pragma once

#include "compiler/present/report/content.h"

namespace camc::report {

std::string asHtml(const Document& document);

// Text on one line, for HTML or SVG.
std::string escaped(std::string_view text);

extern const std::string_view styleSheet;

}  // namespace camc::report
