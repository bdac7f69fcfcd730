#pragma once

#include <string>

#include "compiler/solve/calculation.h"

namespace camc::output {

// The object of `--format json`, of a design that was solved or not. A command may add members of its own.
std::string asJson(const solve::Calculation& calculation, const std::vector<std::string>& members = {});

std::string jsonText(const std::string& text);
std::string jsonNumber(double value);
// A member that is a list, or with "{}" an object. One entry a line reads well and diffs well.
std::string jsonBlock(const char* key, const std::vector<std::string>& entries, const char* brackets = "[]");

// A value in SI as a number of `unit`s, without the last-digit noise of the division: 3.75 in stays 3.75.
double inUnit(double si, const model::DisplayUnit& unit);

}  // namespace camc::output
