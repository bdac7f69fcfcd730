#pragma once

#include <string>

#include "compiler/solve/calculation.h"

namespace camc::output {

// The object of `--format json`, of a design that was solved or not. A command may add members of its own.
std::string asJson(const solve::Calculation& calculation, const std::vector<std::string>& members = {});

std::string jsonText(const std::string& text);
std::string jsonNumber(double value);
// A JSON member that holds a list, or an object if `brackets` is "{}". Each entry gets a line, to read and diff well.
std::string jsonBlock(const char* key, const std::vector<std::string>& entries, const char* brackets = "[]");

// A value in SI as a number of `unit`s, without the last-digit noise of the division: 3.75 in stays 3.75.
double inUnit(double si, const model::DisplayUnit& unit);

}  // namespace camc::output
