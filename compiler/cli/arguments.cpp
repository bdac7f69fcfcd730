#include <fmt/format.h>
#include <sched.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>

#include "compiler/cli/commands.h"
#include "compiler/cli/console.h"

namespace camc::cli {
namespace {

constexpr unsigned mostThreads = 1024;

unsigned availableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

class Grammar {
 public:
  Grammar(CLI::App& app, Invocation& invocation) : app_(app), invocation_(invocation) {}

  void declare() {
    CLI::App& solve = design("solve", "Solve a design, and print its results and checks", runSolve);
    solve.add_flag("--all", invocation_.all, "Print every value, not only the main ones");
    watching(solve);
    format(solve, {"text", "json"});

    CLI::App& check = command("check", "Report a design's mistakes without solving it", runCheck);
    check.add_option("FILE", invocation_.files, "The designs; - is standard input")->required()->type_name("");
    settings(check);

    CLI::App& sweep = design("sweep", "Solve every row of a sweep, and write them as CSV", runSweep);
    sweep.add_option("NAME", invocation_.name, "The sweep, if the design has several")->type_name("");
    output(sweep, "Write to this file, which is replaced only once all rows are done");
    sweep.add_flag("--summary", invocation_.summary,
                   "Print only the number of rows and each column's range, in all rows and in the ok ones");
    shard(sweep);

    CLI::App& draw =
        design("export", "Solve a design, and write the outline of a cam or a plate for machining", runExport);
    draw.add_option("NAME", invocation_.name, "The instance whose outline it is")->required()->type_name("");
    output(draw, "The file to write, in millimetres: .dxf, .csv or .svg")->required();
    draw.add_option(
            "--tolerance", invocation_.tolerance,
            fmt::format("How far a chord or an arc may be from the true curve (default: {})", invocation_.tolerance))
        ->type_name("LENGTH");
    draw.add_flag("--arcs", invocation_.arcs, "Write tangent arcs instead of chords");
    draw.add_option_function<std::string>(
            "--step", [this](const std::string& angle) { invocation_.step = angle; },
            "Write the lift at each multiple of this angle, as CSV, instead of the outline")
        ->excludes("--arcs")
        ->excludes("--tolerance")
        ->type_name("ANGLE");

    CLI::App& explain =
        design("explain", "Show the formulas behind a value, and the inputs it is sensitive to", runExplain);
    explain.add_option("NAME", invocation_.name, "The value's path, or an element of a list: 'forces[2]'")
        ->required()
        ->type_name("");
    explain.add_flag("--all", invocation_.all, "Print every formula and input, not only the nearest and the largest");
    format(explain, {"text", "json"});

    CLI::App& report = design("report", "Write the calculation as a document to check and sign", runReport);
    output(report, "The file to write: HTML, or Markdown if it ends in .md; - is standard output")->required();
    report.add_flag("--brief", invocation_.brief, "Leave out the working: only inputs, checks, results and plots");
    watching(report);

    CLI::App& layOut = command("fmt", "Lay designs out in the one standard way", runFormat);
    layOut
        .add_option("FILE", invocation_.files, "The files to rewrite; - is standard input, written to standard output")
        ->required()
        ->type_name("");
    layOut.add_flag("--check", invocation_.check,
                    "Change nothing; name the files that would change, and exit 1 if any would");

    CLI::App& diff = command("diff", "Show what a change did to the inputs, results and checks", runDiff);
    diff.add_option("FILE", invocation_.files, "The old design and the new; with --rev, only one")
        ->required()
        ->type_name("");
    diff.add_option_function<std::string>(
            "--rev", [this](const std::string& name) { invocation_.revision = name; },
            "Take the old design, and the files that it reads, from this git revision")
        ->type_name("REV");
    settings(diff);
    running(diff);
    format(diff, {"text", "json", "markdown"});

    CLI::App& doc = command("doc", "Describe the standard library or a design's own kinds and functions", runDoc);
    doc.add_option_function<std::string>(
           "FILE", [this](const std::string& file) { invocation_.files = {file}; },
           "A .cam file, or - for standard input; leave it out for the library")
        ->type_name("");
    doc.add_option("NAME", invocation_.name,
                   "A kind, function, material, unit or subject, or a field such as cam.angle")
        ->type_name("");
    format(doc, {"text", "markdown"});

    // Not `export`, whose file is in millimetres whatever is shown.
    for (CLI::App* shows : {&solve, &check, &sweep, &explain, &report, &diff}) display(*shows);

    CLI::App& server = command("lsp", "Serve an editor, by the Language Server Protocol", runLanguageServer);
    server.add_flag("--stdio")->description("Use standard input and output, as it always does; some editors pass this");
    running(server);
  }

 private:
  CLI::App& command(const char* name, const char* purpose, Command run) {
    return *app_.add_subcommand(name, purpose)->group("Commands")->callback([this, run] { invocation_.command = run; });
  }

  // A command that solves one design.
  CLI::App& design(const char* name, const char* purpose, Command run) {
    CLI::App& app = command(name, purpose, run);
    app.add_option_function<std::string>(
           "FILE", [this](const std::string& file) { invocation_.files = {file}; }, "The design; - is standard input")
        ->required()
        ->type_name("");
    settings(app);
    running(app);
    return app;
  }

  void settings(CLI::App& app) {
    app.add_option("--set", invocation_.settings, "Replace a definition or an input: --set 'machine.speed=330 rpm'")
        ->allow_extra_args(false)
        ->type_name("NAME=VALUE");
  }

  void display(CLI::App& app) {
    app.add_option_function<std::string>(
           "--units",
           [this](const std::string& name) {
             invocation_.display.units = name == "us" ? model::UnitSystem::Us : model::UnitSystem::Si;
           },
           "One of si, us (default: us if the design has `use us_units`)")
        ->check(CLI::IsMember({"si", "us"}).description(""))
        ->type_name("SYSTEM");
    app.add_option_function<int>(
           "--digits", [this](const int& count) { invocation_.display.digits = count; },
           "Significant digits to show, from 1 to 17; JSON always has them all")
        ->check(CLI::Range(1, model::allDigits).description(""))
        ->type_name("N");
  }

  void running(CLI::App& app) {
    auto whole = [](const std::string& text) {
      bool fits = !text.empty() && text.size() < 20 && text.find_first_not_of("0123456789") == std::string::npos;
      return fits ? std::string() : "must be a whole number from 0";
    };
    app.add_option("--seed", invocation_.run.seed, "The seed for sampling and for an optimum's starts (default: 0)")
        ->check(whole)
        ->type_name("N");
    app.add_option("--threads", invocation_.run.threads,
                   "How many threads to use (default: all cores); results do not depend on it")
        ->check(CLI::Range(1U, mostThreads).description(""))
        ->type_name("N");
  }

  void shard(CLI::App& app) {
    auto read = [this](const std::string& text) {
      const char* end = text.data() + text.size();
      const char* slash = std::from_chars(text.data(), end, invocation_.shard = 0).ptr;
      const bool isRead = *slash == '/' && std::from_chars(slash + 1, end, invocation_.shards = 0).ptr == end;
      if (!isRead || invocation_.shard < 1 || invocation_.shard > invocation_.shards)
        throw CLI::ValidationError("--shard", "must be K/N with K from 1 to N, as in 3/8");
    };
    app.add_option_function<std::string>("--shard", read,
                                         "Solve only the Kth of N parts; joined in order, they are the whole output")
        ->excludes("--summary")
        ->type_name("K/N");
  }

  void watching(CLI::App& app) {
    app.add_flag("--watch", invocation_.watch, "Run again whenever the design, or a file that it reads, is saved");
  }

  void format(CLI::App& app, const std::vector<std::string>& formats) {
    app.add_option("--format", invocation_.format, fmt::format("One of {} (default: text)", fmt::join(formats, ", ")))
        ->check(CLI::IsMember(formats).description(""))
        ->type_name("FORMAT");
  }

  CLI::Option* output(CLI::App& app, const char* purpose) {
    return app.add_option("-o,--output", invocation_.output, purpose)->type_name("OUT");
  }

  CLI::App& app_;
  Invocation& invocation_;
};

Diagnostic describeMistake(const CLI::App& app, const CLI::ParseError& mistake, std::span<const char* const> words) {
  if (app.get_subcommands().empty()) {
    std::vector<std::string> commands;
    for (const CLI::App* command : app.get_subcommands(nullptr)) commands.push_back(command->get_name());
    std::string word = words.front();
    std::string nearest = nearestName(word, commands);
    return error("bad-command", {}, fmt::format("there is no command `{}`", word))
        .hint(word.ends_with(".cam") ? fmt::format("to solve it, run `camc solve {}`", word)
              : nearest.empty()      ? "`camc --help` lists the commands"
                                     : fmt::format("did you mean `camc {}`?", nearest));
  }
  const CLI::App& command = *app.get_subcommands().front();
  Diagnostic wrong = error("bad-command", {}, mistake.what());
  std::vector<std::string> options;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) options.push_back("--" + name);
  }
  for (const std::string& extra : app.remaining(true)) {
    wrong.message = fmt::format("`camc {}` does not expect `{}`", command.get_name(), extra);
    std::string nearest = extra.starts_with('-') ? nearestName(extra.substr(0, extra.find('=')), options) : "";
    if (!nearest.empty()) wrong.hint(fmt::format("did you mean `{}`?", nearest));
    if (!extra.starts_with('-') && std::ranges::count(words, std::string_view("--set")) > 0)
      wrong.hint("put a setting in quotes: --set 'machine.speed=330 rpm'");
    break;
  }
  return wrong.hint(fmt::format("`camc {} --help` lists what it takes", command.get_name()));
}

}  // namespace

std::variant<Invocation, int> parseArguments(int count, const char* const* arguments) {
  Invocation invocation;
  invocation.run.threads = availableCores();
  CLI::App app("camc solves machine designs written as text, and checks every unit.", "camc");
  app.set_version_flag("--version", "camc " CAMC_VERSION, "Print the version");
  app.set_help_flag("-h,--help", "Print this help");
  app.footer(
      "Exit status: 0 solved and all checks hold; 1 a check fails; 2 the file or the command is wrong;\n"
      "3 no solution, or a formula left its domain.");
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("Positionals", "Arguments");
  app.get_formatter()->label("REQUIRED", "");
  Grammar grammar(app, invocation);
  grammar.declare();
  if (count < 2) {
    printError(app.help());
    return static_cast<int>(solve::Status::Wrong);
  }
  std::span<const char* const> words(arguments + 1, static_cast<std::size_t>(count - 1));
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& done) {
    return app.exit(done);
  } catch (const CLI::ParseError& mistake) {
    auto asksForJson = [](std::string_view a, std::string_view b) {
      return (a == "--format" && b == "json") || b == "--format=json";
    };
    return refuse(describeMistake(app, mistake, words), std::ranges::adjacent_find(words, asksForJson) != words.end());
  }
  return invocation;
}

}  // namespace camc::cli
