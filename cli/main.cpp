#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "api/stanchion.hpp"

namespace {

constexpr int exit_failed = 1;
constexpr int exit_bad_usage = 2;

void show_progress(std::size_t done, std::size_t total) {
  constexpr std::size_t width = 40;
  constexpr std::size_t redraws = 200;
  const std::size_t filled = width * done / total;
  if (done == total) {
    std::cerr << "\r\033[K";
  } else if (redraws * done / total != redraws * (done - 1) / total) {
    std::cerr << "\r[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " +
                     std::to_string(done) + " of " + std::to_string(total) + " rows";
  }
}

int run_command(int argc, char** argv) {
  std::string source;
  std::string table;
  bool json = false;
  bool markdown = false;
  stanchion::Options options;
  options.on_message = [](const std::string& line) { std::cerr << line + '\n'; };
  if (isatty(STDERR_FILENO) != 0) options.on_progress = show_progress;

  CLI::App app("Nonlinear analysis of steel, concrete and composite members.", "stanchion");
  app.set_version_flag("--version", "stanchion " + stanchion::version());
  app.require_subcommand(0, 1);
  const auto add_shared_options = [&](CLI::App* command, const std::string& threads) {
    command->add_option("-o,--output", options.folder, "Folder for the results [NAME-results]")
        ->type_name("DIR");
    command->add_option("--set", options.settings, "Override a parameter, as in t=6; repeatable")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command->add_option(threads, options.threads, "Number of threads [all]")
        ->type_name("N")
        ->check(CLI::Range(1, 1024).description(""));
    command->add_flag("--json", json, "Print summary.json instead of text");
  };

  CLI::App* run = app.add_subcommand("run", "Analyse one case");
  run->add_option("CASE", source, "A TOML case file")->required();
  add_shared_options(run, "--threads");

  CLI::App* batch = app.add_subcommand("batch", "Analyse each row of a table");
  batch->add_option("CASE", source, "A kind, or a case file with what the rows share")->required();
  batch->add_option("TABLE", table, "A CSV table with one case in each row")->required();
  add_shared_options(batch, "-j,--jobs");

  CLI::App* describe = app.add_subcommand("describe", "List the kinds, or one kind's parameters");
  describe->add_option("KIND", source, "A kind of specimen, such as cfst");
  describe->add_flag("--markdown", markdown, "Print the reference manual");

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_usage;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_bad_usage;
  }

  const stanchion::Outcome outcome = run->parsed() ? stanchion::run(source, options)
                                     : batch->parsed()
                                         ? stanchion::batch(source, table, options)
                                         : stanchion::describe(source, markdown, options);
  std::cout << (json ? outcome.json : outcome.text);
  return outcome.exit_code;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run_command(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "internal error: " << error.what() << ". Please report it, with the input.\n";
    return exit_failed;
  }
}
