#pragma once

#include <string>

#include "compiler/present/diff/comparison.h"

namespace camc::diff {

std::string asText(const Comparison& comparison);
std::string asMarkdown(const Comparison& comparison);
std::string asJson(const Comparison& comparison);

}  // namespace camc::diff
