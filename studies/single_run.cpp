#include "studies/single_run.hpp"

#include "core/error.hpp"
#include "io/checksum.hpp"
#include "io/report/run_report.hpp"
#include "io/results/json.hpp"
#include "io/results/own_files.hpp"
#include "io/results/run_store.hpp"
#include "io/results/summary.hpp"
#include "io/results/time_summary.hpp"
#include "io/version.hpp"

namespace stanchion::inline studies {
namespace {

/// Writes fields only while the results' folder is locked, and charges them to the output's time.
class GuardedStore final : public RunStore {
 public:
  GuardedStore(const ResultFolder& growing, const Kind& kind, const Value& given,
               const ResultFolder& results, const RunOptions& options)
      : RunStore(growing, kind, given),
        results_(&results),
        fresh_(options.fresh),
        limit_(options.fields_limit) {}

  [[nodiscard]] double limit() const override { return limit_ > 0 ? 1e6 * limit_ : HUGE_VAL; }
  void begin(const Mesh& mesh) override {
    const Timed timed(Activity::output);
    results_->confirm_lock();
    if (fresh_) results_->discard(CheckpointFile::name);
    RunStore::begin(mesh);
  }
  void add(const FieldStep& step) override {
    const Timed timed(Activity::output);
    results_->confirm_lock();
    RunStore::add(step);
  }

 private:
  const ResultFolder* results_;
  bool fresh_;  ///< The checkpoint goes with the fields, once the input has proved good.
  double limit_;
};

}  // namespace

Result run_single(const Case& input, const std::string& title, const Path& folder,
                  const RunOptions& options) {
  take_time_split();  // Drops what went before.
  const Kind& kind = *input.kind;
  const Value values = input.resolved();
  ResultFolder results(folder, input.log.files);
  results.lock();
  // Earlier results stay until the new ones are complete.
  std::optional<ResultFolder> beside;
  if (results.has_results() || is_ours(results.path(in_progress) / "results.h5"))
    beside.emplace(results.path(in_progress), input.log.files);
  const ResultFolder& growing = beside ? *beside : results;
  GuardedStore store(growing, kind, values, results, options);
  // A checkpoint is the solver's raw state, which only the same version can read.
  CheckpointFile checkpoint(results, store,
                            checksum(program_version(), fingerprint_of(kind, values)),
                            options.next_order, options.fresh);
  const bool resumed = checkpoint.resuming();

  Result result = run_case(
      kind, values, {.fields = &store, .progress = options.progress, .checkpoint = &checkpoint});
  if (checkpoint.resuming()) {
    throw InputError(results.path(CheckpointFile::name).string(),
                     "the analysis did not come to this checkpoint. Discard it with --fresh.");
  }
  if (resumed) result.notes.emplace_back("The analysis was taken up from a checkpoint.");
  const Messages& reading = input.log.warnings;
  result.warnings.insert(result.warnings.begin(), reading.begin(), reading.end());

  const Timed timed(Activity::output);
  results.confirm_lock();
  store.finish(result);
  if (!result.curve.empty()) growing.write("curve.csv", curve_csv(result.curve));
  growing.write("report.html", render_html(run_report(title, kind, result, values)));
  keep_time_split(take_time_split(), result);
  growing.write("summary.json", to_json_file(summarise(kind, result)));
  results.discard(CheckpointFile::name);
  if (beside) {
    results.take_results(*beside);
  } else {
    results.sync();
  }
  return result;
}

}  // namespace stanchion::inline studies
