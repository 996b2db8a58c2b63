#include <unistd.h>

#include <CLI/CLI.hpp>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <utility>

#include "api/stanchion.hpp"

namespace {

constexpr int exit_failed = 1;
constexpr int exit_bad_usage = 2;

std::atomic<stanchion::Order> pending_order = stanchion::Order::go_on;

void on_signal(int number) {
  if (number == SIGTERM) {
    pending_order = stanchion::Order::save_and_stop;
    std::signal(SIGTERM, SIG_DFL);  // A second one ends the program at once.
  } else if (pending_order == stanchion::Order::go_on) {
    pending_order = stanchion::Order::save;
  }
}

void save_on_signals(stanchion::Options& options) {
  std::signal(SIGTERM, on_signal);
  std::signal(SIGUSR1, on_signal);
  options.next_order = [] { return pending_order.exchange(stanchion::Order::go_on); };
}

/// An analysis may end before its bar is full, so whatever is printed next clears it.
class ProgressBar {
 public:
  void show(std::size_t done, std::size_t total) {
    if (done >= total) return clear();
    constexpr std::size_t width = 40;
    const std::size_t filled = width * done / total;
    std::cerr << "\r[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " +
                     std::to_string(done) + " of " + std::to_string(total);
    shown_ = true;
  }

  void clear() {
    if (std::exchange(shown_, false)) std::cerr << "\r\033[K";
  }

 private:
  bool shown_ = false;
};

void read_shard(const std::string& text, stanchion::Options& options) {
  std::istringstream stream(text);
  char slash = 0;
  stream >> options.shard >> slash >> options.shards;
  if (!stream || !stream.eof() || slash != '/' || text.find('-') != std::string::npos ||
      options.shards == 0) {
    throw CLI::ValidationError("--shard " + text, "write it as 2/8, for the second of eight");
  }
}

void add_study_options(CLI::App* command, stanchion::Options& options, stanchion::Slurm& slurm) {
  command->add_option("--timeout", options.timeout, "Stop any one case after so many seconds")
      ->type_name("S")
      ->check(CLI::Range(1e-3, 1e9).description(""));
  command
      ->add_option_function<std::string>(
          "--shard", [&](const std::string& text) { read_shard(text, options); },
          "Run only the Ith of N equal parts")
      ->type_name("I/N");
  command->add_flag("--merge", options.merge, "Write the results of the finished shards");
  CLI::Option* on_slurm = command->add_flag_callback(
      "--slurm", [&] { options.slurm.emplace(); }, "Submit a Slurm job array and its merge");
  for (CLI::Option* option :
       {command->add_option("--account", slurm.account, "Slurm's account")->type_name("NAME"),
        command->add_option("--partition", slurm.partition, "Slurm's partition")->type_name("NAME"),
        command->add_option("--time", slurm.time, "Slurm's limit for a task")->type_name("H:M:S"),
        command->add_option("--tasks", slurm.tasks, "Size of the array [10]")
            ->type_name("N")
            ->check(CLI::Range(1, 100000).description("")),
        command->add_flag("--dry-run", slurm.dry_run, "Print the scripts, and submit nothing")}) {
    option->needs(on_slurm);
  }
}

int run_command(int argc, char** argv) {
  std::string source;
  std::string table;
  std::string file;
  std::string program = "abaqus";
  bool json = false;
  bool markdown = false;
  bool schema = false;
  stanchion::Slurm slurm;
  stanchion::Options options;
  ProgressBar bar;
  options.on_message = [&](const std::string& line) {
    bar.clear();
    std::cerr << line + '\n';
  };
  if (isatty(STDERR_FILENO) != 0) {
    options.on_progress = [&](std::size_t done, std::size_t total) { bar.show(done, total); };
  }

  CLI::App app("Nonlinear analysis of steel, concrete and composite members.", "stanchion");
  app.set_version_flag("--version", "stanchion " + stanchion::version());
  app.require_subcommand(0, 1);
  const auto add_settings = [&](CLI::App* command) {
    command->add_option("--set", options.settings, "Override a parameter, as in t=6; repeatable")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  };
  const auto add_shared_options = [&](CLI::App* command, const std::string& threads) {
    command->add_option("-o,--output", options.output, "Folder for the results [NAME-results]")
        ->type_name("DIR");
    add_settings(command);
    command->add_option(threads, options.threads, "Number of cores to use [all]")
        ->type_name("N")
        ->check(CLI::Range(1, 1024).description(""));
    command->add_flag("--fresh", options.fresh, "Discard unfinished work instead of resuming it");
    command->add_flag("--json", json, "Print summary.json instead of text");
  };

  CLI::App* start = app.add_subcommand("new", "Write a commented case file to start from");
  start->add_option("KIND", source, "A kind of specimen, such as cfst")->required();
  start->add_option("-o,--output", file, "The case file [KIND.toml]")->type_name("FILE");

  CLI::App* check = app.add_subcommand("check", "Check a case and draw it, without solving");
  check->add_option("CASE", source, "A TOML case file, or an .inp deck")->required();
  check->add_option("-o,--output", file, "The drawing [NAME-model.html]")->type_name("FILE");
  add_settings(check);

  CLI::App* run = app.add_subcommand("run", "Analyse one case");
  run->add_option("CASE", source, "A TOML case file, or an .inp deck")->required();
  add_shared_options(run, "--threads");
  run->add_option("--fields-limit", options.fields_limit,
                  "Room for the fields in results.h5; 0 keeps every step [100]")
      ->type_name("MB");

  CLI::App* batch = app.add_subcommand("batch", "Analyse each row of a table");
  batch->add_option("CASE", source, "A kind, or a case file with what the rows share")->required();
  batch->add_option("TABLE", table, "A CSV, .xlsx or .ods table with one case in each row")
      ->required();

  CLI::App* sweep = app.add_subcommand("sweep", "Analyse the cases of a [sweep] table");
  sweep->add_option("CASE", source, "A TOML case file")->required();
  for (CLI::App* study : {batch, sweep}) {
    add_shared_options(study, "-j,--jobs,--threads");
    add_study_options(study, options, slurm);
  }

  CLI::App* to_deck = app.add_subcommand("export", "Write a case's model as a keyword deck");
  to_deck->add_option("CASE", source, "A TOML case file")->required();
  to_deck->add_option("-o,--output", file, "The deck [NAME.inp]")->type_name("FILE");
  to_deck->add_option("--for", program, "abaqus or calculix [abaqus]")->type_name("PROGRAM");
  add_settings(to_deck);

  CLI::App* describe = app.add_subcommand("describe", "List the kinds, or one kind's parameters");
  CLI::Option* kind = describe->add_option("KIND", source, "A kind of specimen, such as cfst");
  CLI::Option* manual = describe->add_flag("--markdown", markdown, "Print the reference manual");
  describe->add_flag("--schema", schema, "Print a JSON Schema of all case files")
      ->excludes(kind, manual);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_bad_usage;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_bad_usage;
  }

  if (options.slurm) {
    slurm.program = std::filesystem::read_symlink("/proc/self/exe");
    options.slurm = slurm;
  }
  // A limit on the size of files is then reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  // A study is always saved, so a scheduler's warning needs no answer.
  std::signal(SIGUSR1, SIG_IGN);
  if (run->parsed()) save_on_signals(options);

  stanchion::Outcome outcome;
  if (start->parsed()) outcome = stanchion::new_case(source, file, options);
  if (check->parsed()) outcome = stanchion::check(source, file, options);
  if (run->parsed()) outcome = stanchion::run(source, options);
  if (batch->parsed()) outcome = stanchion::batch(source, table, options);
  if (sweep->parsed()) outcome = stanchion::sweep(source, options);
  if (to_deck->parsed()) outcome = stanchion::export_deck(source, file, program, options);
  if (describe->parsed()) outcome = stanchion::describe(source, markdown, options);
  if (schema) outcome.text = stanchion::schema();
  bar.clear();
  if (!(std::cout << (json ? outcome.json : outcome.text) << std::flush)) {
    std::cerr << "error: cannot write to standard output. Is the disk full?\n";
    return exit_bad_usage;
  }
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
