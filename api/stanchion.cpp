#include "api/stanchion.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/describe.hpp"
#include "io/json.hpp"
#include "io/run_report.hpp"
#include "io/summary.hpp"
#include "io/version.hpp"
#include "studies/batch_files.hpp"
#include "studies/batch_report.hpp"
#include "studies/single_run.hpp"

namespace stanchion {
namespace {

/// Sets OpenMP's number of threads for a while.
class ThreadCount {
 public:
  explicit ThreadCount(int threads) {
    if (threads > 0) omp_set_num_threads(threads);
  }
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount() { omp_set_num_threads(before_); }

 private:
  int before_ = omp_get_max_threads();
};

/// A table can have thousands of messages, which would bury the results.
void tell(const Options& options, std::string_view sort, const Messages& messages) {
  constexpr std::size_t most = 12;
  if (!options.on_message) return;
  for (std::size_t i = 0; i < std::min(messages.size(), most); ++i) {
    options.on_message(fmt::format("{}: {}", sort, messages[i]));
  }
  if (messages.size() > most) {
    options.on_message(
        fmt::format("{}: {} more are in the results.", sort, messages.size() - most));
  }
}

Outcome guarded(const Options& options, const std::function<Outcome()>& command) {
  try {
    return command();
  } catch (const InputError& error) {
    tell(options, "error", {error.what()});
    return {2, "", to_json_file(Value::table({{"status", "invalid"}, {"message", error.what()}}))};
  }
}

int exit_code(Status status) { return status == Status::ok ? 0 : 1; }

Path folder_for(const Path& input, const Options& options) {
  return options.folder.empty() ? input.stem().string() + "-results" : options.folder;
}

std::string report_line(const Path& folder) {
  return fmt::format("Report: {}\n", (folder / "report.html").string());
}

std::string run_text(const Kind& kind, const Result& result) {
  const std::vector<Report::Headline> lines = headlines(kind, result);
  std::size_t width = 0;
  for (const auto& line : lines) width = std::max(width, line.name.size());
  std::string text = fmt::format("Status: {}\n", status_name(result.status));
  for (const auto& line : lines)
    text += fmt::format("  {:{}} = {}\n", line.name, width, line.value);
  return text;
}

std::string batch_text(const Batch& batch) {
  std::string text =
      fmt::format("Rows: {} ok, {} invalid, {} unconverged\n", batch.count(Status::ok),
                  batch.count(Status::invalid), batch.count(Status::unconverged));
  for (const Comparison& comparison : batch.comparisons) {
    const Statistics& ratios = comparison.statistics;
    text += fmt::format("  {}: n = {}", ratio_name(comparison), ratios.n);
    if (ratios.n > 0) text += fmt::format(", mean {:.3f}", ratios.mean);
    if (ratios.n > 1) {
      text +=
          fmt::format(", COV {:.3f}, from {:.3f} to {:.3f}", ratios.cov, ratios.min, ratios.max);
    }
    text += '\n';
  }
  return text;
}

Messages row_errors(const Batch& batch) {
  Messages errors;
  for (std::size_t i = 0; i < batch.rows.size(); ++i) {
    const Result& result = batch.rows[i].result;
    if (result.status == Status::invalid) errors.push_back(result.message);
    if (result.status == Status::unconverged) {
      errors.push_back(fmt::format("{}: unconverged: {}", batch.table.origin(batch.table.rows()[i]),
                                   result.message));
    }
  }
  return errors;
}

Case case_or_kind(const std::string& name, const Options& options) {
  const std::vector<std::string> kinds = names_of(all_kinds());
  std::error_code ignored;
  const bool is_file =
      std::ranges::find(kinds, name) == kinds.end() &&
      (name.find_first_of("./") != std::string::npos || is_regular_file(Path(name), ignored));
  return is_file ? read_case(name, options.settings) : make_case(find_kind(name), options.settings);
}

}  // namespace

Outcome run(const std::string& case_file, const Options& options) {
  return guarded(options, [&]() -> Outcome {
    const ThreadCount threads(options.threads);
    const Case input = read_case(case_file, options.settings);
    const Path folder = folder_for(case_file, options);
    const Result result = run_single(input, Path(case_file).stem().string(), folder);
    tell(options, "note", result.notes);
    tell(options, "warning", result.warnings);
    if (result.status != Status::ok) tell(options, "error", {result.message});
    return {exit_code(result.status), run_text(*input.kind, result) + report_line(folder),
            to_json_file(summarise(*input.kind, result))};
  });
}

Outcome batch(const std::string& kind_or_case_file, const std::string& table_file,
              const Options& options) {
  return guarded(options, [&]() -> Outcome {
    Batch study(case_or_kind(kind_or_case_file, options), table_file);
    const Path folder = folder_for(table_file, options);
    const ResultFolder results(folder, study.base.log.files);
    tell(options, "note", study.notes);
    study.run(options.threads, options.on_progress);
    std::string json = write_batch(study, results, options.threads);
    tell(options, "warning", batch_warnings(study));
    tell(options, "error", row_errors(study));
    return {exit_code(study.status()),
            batch_text(study) + fmt::format("Results: {}\n", results.path("results.csv").string()) +
                report_line(folder),
            std::move(json)};
  });
}

Outcome describe(const std::string& kind, bool markdown, const Options& options) {
  return guarded(options, [&]() -> Outcome {
    if (kind.empty())
      return {0, markdown ? reference_manual(all_kinds()) : list_kinds(all_kinds())};
    const Kind& found = find_kind(kind);
    return {0, markdown ? reference_manual({&found, 1}) : describe_kind(found)};
  });
}

std::string version() { return program_version(); }

}  // namespace stanchion
