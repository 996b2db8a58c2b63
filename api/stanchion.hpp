#pragma once
// The public interface of Stanchion. Every other header is internal.
// Nothing here prints or ends the program. Only a fault of Stanchion itself throws.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace stanchion {

/// How a batch or a sweep goes to a cluster.
struct Slurm {
  /// The `stanchion` command, as the compute nodes find it.
  std::string program = "stanchion";
  /// As sbatch takes them. Each is left to Slurm if it is empty.
  std::string account;
  std::string partition;
  std::string time;
  /// Of the job array.
  std::size_t tasks = 10;
  /// The scripts become the outcome's text, and nothing is submitted.
  bool dry_run = false;
};

/// For a long analysis, between two of its steps.
enum class Order { go_on, save, save_and_stop };

struct Options {
  /// For the result files. If empty, "<name of the case or table>-results".
  std::string output;
  /// Each is "key=value", and overrides the case file and the table.
  std::vector<std::string> settings;
  /// Threads of a run; forked processes of a batch or a sweep. 0 takes all cores that are allowed.
  int threads = 0;
  /// Discards unfinished work in the folder, instead of going on with it.
  bool fresh = false;
  /// Gets each error, warning and note, as a line without its end.
  std::function<void(const std::string& line)> on_message;
  /// Called several times a second during a batch or a sweep, on the caller's thread. An exception
  /// from it stops them, and reaches the caller. A long run calls it after each step, in
  /// hundredths.
  std::function<void(std::size_t done, std::size_t total)> on_progress;
  /// Asked after each step of a run. The same call goes on from the checkpoint that is saved.
  std::function<Order()> next_order;

  // The rest is for a batch or a sweep.

  /// For each case, in seconds. 0 is no limit.
  double timeout = 0;
  /// Runs only one of `shards` equal parts, counted from 1, and writes no result files.
  std::size_t shard = 0;
  std::size_t shards = 0;
  /// Runs nothing, and writes the result files from the finished shards.
  bool merge = false;
  /// Submits the shards and the merge instead of running them.
  std::optional<Slurm> slurm;

  /// For a run: the room for the fields in results.h5, in MB. Steps are left out to keep within it,
  /// but never a peak or the last. 0 is no limit.
  double fields_limit = 100;
};

struct Outcome {
  /// 0: all ok. 1: an analysis is unconverged or stopped, or a row invalid. 2: bad input.
  int exit_code = 0;
  /// For people. Empty after bad input.
  std::string text;
  /// The text of summary.json. Where none is written, only `status` and `message`.
  std::string json;
};

/// Writes a commented case file to start from, by default "<kind>.toml". It replaces no file.
Outcome new_case(const std::string& kind, const std::string& case_file = {},
                 const Options& options = {});

/// Checks a case file or a deck without solving it, and draws its model on an HTML page, by default
/// "<name of the case>-model.html".
Outcome check(const std::string& case_file, const std::string& page_file = {},
              const Options& options = {});

/// Runs a case file or a keyword deck, and writes its results.
Outcome run(const std::string& case_file, const Options& options = {});

/// Runs each row of a CSV file or a workbook, on top of a case file or of a kind's defaults.
Outcome batch(const std::string& kind_or_case_file, const std::string& table_file,
              const Options& options = {});

/// Runs the cases of a case file's [sweep].
Outcome sweep(const std::string& case_file, const Options& options = {});

/// Writes a case's finite-element model as a keyword deck, for "abaqus" or "calculix". Each thing
/// that the deck cannot express is a warning. Without a file's name, it is that of the case.
Outcome export_deck(const std::string& case_file, const std::string& deck_file = {},
                    const std::string& program = "abaqus", const Options& options = {});

/// A kind's parameters and results. Without a kind: the list of kinds or, in Markdown, all of them.
Outcome describe(const std::string& kind = {}, bool markdown = false, const Options& options = {});

/// A JSON Schema of case files, for editors.
std::string schema();

std::string version();

}  // namespace stanchion
