#pragma once
// The public interface of Stanchion. Every other header is internal.
// Nothing here prints or ends the program. Only a fault of Stanchion itself throws.

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace stanchion {

struct Options {
  /// For the result files. If empty, "<name of the case or table>-results".
  std::string folder;
  /// Each is "key=value", and overrides the case file and the table.
  std::vector<std::string> settings;
  /// 0 takes all that OpenMP offers.
  int threads = 0;
  /// Gets each error, warning and note, as a line without its end.
  std::function<void(const std::string& line)> on_message;
  /// Called after each row of a table: from any thread, but one call at a time. An exception from
  /// it stops the batch, and reaches its caller.
  std::function<void(std::size_t done, std::size_t total)> on_progress;
};

struct Outcome {
  /// 0: all ok. 1: an analysis is unconverged or a row invalid. 2: bad input.
  int exit_code = 0;
  /// For people. Empty after bad input.
  std::string text;
  /// The text of summary.json. After bad input, only `status` and `message`.
  std::string json;
};

/// Runs a case file and writes its results.
Outcome run(const std::string& case_file, const Options& options = {});

/// Runs each row of a CSV table, on top of a case file or of a kind's defaults.
Outcome batch(const std::string& kind_or_case_file, const std::string& table_file,
              const Options& options = {});

/// A kind's parameters and results. Without a kind: the list of kinds or, in Markdown, all of them.
Outcome describe(const std::string& kind = {}, bool markdown = false, const Options& options = {});

std::string version();

}  // namespace stanchion
