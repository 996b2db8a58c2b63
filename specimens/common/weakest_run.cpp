#include "specimens/common/weakest_run.hpp"

#include <algorithm>

namespace stanchion::inline specimens_common {
namespace {

/// Strengths that agree so closely are taken as equal, which spares the later one's falling branch.
constexpr double equal_strength = 0.999;
/// A candidate that fails to converge this near the weakest strength cannot lower it by much.
constexpr double near_enough = 0.99;
/// A candidate with more values in its fields (128 MB) is run again if it governs.
constexpr std::size_t most_kept_values = 16'000'000;

/// Keeps a candidate's fields until it is known to govern, and adds them to its checkpoints.
class KeptFields final : public FieldSink, public Checkpoint {
 public:
  explicit KeptFields(const Request& request) : request_(&request) {}

  [[nodiscard]] bool wanted() const override {
    return request_->fields != nullptr && request_->fields->wanted();
  }
  [[nodiscard]] double limit() const override { return request_->fields->limit(); }
  void begin(const Mesh& mesh) override { mesh_ = mesh; }
  void add(const FieldStep& step) override {
    for (const Field& field : step.fields) values_ += field.values.size();
    if (is_whole()) {
      steps_.push_back(step);
    } else {
      steps_.clear();
    }
  }

  bool begin_loop(const LoopState& state) override {
    return request_->checkpoint->begin_loop(with_fields(state));
  }
  void after_step(const LoopState& state) override {
    request_->checkpoint->after_step(with_fields(state));
  }

  [[nodiscard]] bool is_whole() const { return values_ <= most_kept_values; }
  void hand_over() const {
    if (!mesh_) return;
    request_->fields->begin(*mesh_);
    for (const FieldStep& step : steps_) request_->fields->add(step);
  }

 private:
  LoopState with_fields(const LoopState& state) {
    return [this, &state](Archive& archive) {
      state(archive);
      const auto keep_size = [&](auto& list) {
        std::size_t size = list.size();
        archive(size);
        list.resize(size);
      };
      archive(values_);
      keep_size(steps_);
      for (FieldStep& step : steps_) {
        archive(step.load_factor, step.row);
        keep_size(step.fields);
        for (Field& field : step.fields)
          archive(field.name, field.place, field.components, field.values);
      }
    };
  }

  const Request* request_;
  std::optional<Mesh> mesh_;
  std::vector<FieldStep> steps_;
  std::size_t values_ = 0;
};

struct Trial {
  WeakestRun run;
  Result messages;
  KeptFields fields;

  [[nodiscard]] double highest_load() const {
    return run.history.points.empty() ? 0 : run.history.peak_load();
  }
};

/// Leaves the run of a candidate that cannot govern.
struct Outdone : std::exception {};

/// The runner reads the load's probe only in states of equilibrium. A limit in the step's rule for
/// stopping would change the increments, and with them the strength.
Probes ending_above(double ceiling, Probes probes, const std::string& load) {
  Probe& probe = *std::ranges::find(probes, load, &Probe::name);
  probe.read = [ceiling, read = probe.read](const State& state) {
    const double value = read(state);
    if (value > ceiling) throw Outdone();
    return value;
  };
  return probes;
}

}  // namespace

WeakestRun run_weakest(std::size_t count, const std::function<Model(std::size_t)>& model_of,
                       const Probes& probes, const Request& request, Result& result) {
  if (count == 1) return {0, run(model_of(0), probes, request, result)};

  double done = 0;
  const auto progress_of = [&](std::size_t candidate) -> std::function<void(double)> {
    if (!request.progress) return {};
    return [&, candidate](double fraction) {
      const double overall =
          (static_cast<double>(candidate) + fraction) / static_cast<double>(count);
      done = std::clamp(overall, done, 0.99);
      request.progress(done);
    };
  };

  std::optional<Trial> weakest;
  std::optional<Trial> failed;
  for (std::size_t i = 0; i < count; ++i) {
    Model model = model_of(i);
    const Probes watched =
        ending_above(weakest ? equal_strength * weakest->highest_load() : HUGE_VAL, probes,
                     model.steps.back().stop.load);
    Trial trial{{i}, {.audit = result.audit}, KeptFields(request)};
    try {
      trial.run.history =
          run(std::move(model), watched,
              {.fields = &trial.fields,
               .progress = progress_of(i),
               .checkpoint = request.checkpoint != nullptr ? &trial.fields : nullptr},
              trial.messages);
    } catch (const Outdone&) {
      continue;
    }
    std::optional<Trial>& rival = trial.messages.status == Status::ok ? weakest : failed;
    if (!rival || trial.highest_load() < rival->highest_load()) rival = std::move(trial);
  }

  const bool fails =
      !weakest || (failed && failed->highest_load() < near_enough * weakest->highest_load());
  Trial& governing = fails ? *failed : *weakest;
  if (governing.fields.is_whole()) {
    governing.fields.hand_over();
    std::ranges::move(governing.messages.warnings, std::back_inserter(result.warnings));
    std::ranges::move(governing.messages.notes, std::back_inserter(result.notes));
    result.audit = governing.messages.audit;
    if (fails) result.stop_unconverged(governing.messages.message);
  } else {
    Request again = request;
    again.progress = progress_of(count);
    governing.run.history = run(model_of(governing.run.candidate), probes, again, result);
  }
  if (request.progress) request.progress(1);
  return std::move(governing.run);
}

}  // namespace stanchion::inline specimens_common
