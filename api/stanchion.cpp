#include "api/stanchion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/messages.hpp"
#include "core/error.hpp"
#include "io/case/describe.hpp"
#include "io/case/schema.hpp"
#include "io/report/run_report.hpp"
#include "io/results/json.hpp"
#include "io/results/own_files.hpp"
#include "io/results/summary.hpp"
#include "io/version.hpp"
#include "studies/single_run.hpp"
#include "studies/threads.hpp"

namespace stanchion {
namespace {

std::string run_text(const Kind& kind, const Result& result) {
  const std::vector<Report::Headline> lines = headlines(kind, result);
  std::size_t width = 0;
  for (const auto& line : lines) width = std::max(width, line.name.size());
  std::string text = fmt::format("Status: {}\n", status_name(result.status));
  for (const auto& line : lines)
    text += fmt::format("  {:{}} = {}\n", line.name, width, line.value);
  return text;
}

RunOptions run_options(const Options& options) {
  RunOptions run{.fresh = options.fresh, .fields_limit = options.fields_limit};
  if (options.on_progress) {
    run.progress = [&options](double fraction) {
      options.on_progress(static_cast<std::size_t>(100 * std::clamp(fraction, 0.0, 1.0)), 100);
    };
  }
  if (!options.next_order) return run;
  run.next_order = [&options] {
    const Order order = options.next_order();
    if (order == Order::go_on) return CheckpointOrder::none;
    return order == Order::save ? CheckpointOrder::save : CheckpointOrder::save_and_stop;
  };
  return run;
}

}  // namespace

Outcome run(const std::string& case_file, const Options& options) {
  return guarded(options, [&]() -> Outcome {
    const ThreadLimit threads(allowed_threads(options.threads));
    if (!(options.fields_limit >= 0)) {
      throw InputError(
          fmt::format("--fields-limit is {:g}. Give a size in MB, or 0 to keep every step.",
                      options.fields_limit));
    }
    const Case input = read_case(case_file, options.settings);
    const Path folder = folder_for(case_file, options);
    refuse_foreign_files(folder, run_files);
    if (!options.fresh && is_ours(folder / "results.csv")) {
      throw InputError(folder.string(),
                       "it holds the results of a study. Choose another folder with -o, or replace "
                       "them with --fresh.");
    }
    if (!input.sweep.items.empty()) tell(options, "note", {std::string(unused_sweep_note)});
    Result result;
    try {
      result = run_single(input, Path(case_file).stem().string(), folder, run_options(options));
    } catch (const Stopped& stop) {
      tell(options, "note", {stop.what()});
      return bare_outcome(1, "stopped", stop.what());
    }
    tell(options, "note", result.notes);
    tell(options, "warning", result.warnings);
    if (result.status != Status::ok) tell(options, "error", {result.message});
    return {exit_code(result.status), run_text(*input.kind, result) + report_line(folder),
            to_json_file(summarise(*input.kind, result))};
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

std::string schema() { return case_schema(all_kinds()); }

std::string version() { return program_version(); }

}  // namespace stanchion
