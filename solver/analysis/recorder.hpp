#pragma once

#include "solver/analysis/audit.hpp"
#include "solver/analysis/field_output.hpp"
#include "solver/analysis/increment_control.hpp"
#include "solver/analysis/request.hpp"

namespace stanchion::inline solver_analysis {

/// Reads the probes into a history, applies each step's rule for stopping, and hands out the fields
/// and the progress.
class Recorder {
 public:
  /// The probes and the history must outlive this object.
  Recorder(const Probes& probes, Request request, History& history);

  /// A step, or a further ramp of it, begins at this state.
  void begin(const Step& step, const State& state);
  /// Audits and keeps a committed state. Returns whether the step goes on.
  bool add(Structure& structure, const HistoryPoint& given);
  /// `state` is the last that was added.
  void end_path(const State& state);
  void report(Messages& notes) const { fields_.report(notes); }
  void add_modes();
  void end_step(const Step& step);

  /// For a path of this structure. Both arguments must outlive it.
  PathObserver observer(Structure& structure, IncrementControl* control = nullptr);

  [[nodiscard]] Auditor& auditor() { return auditor_; }
  /// The time of the recorded steps that have ended.
  [[nodiscard]] double elapsed() const { return elapsed_; }

 private:
  struct Limit {
    std::size_t probe = 0;
    double start = 0;
    double value = 0;
    double reading = 0;
  };

  [[nodiscard]] std::size_t index_of(const std::string& probe) const;
  double utilisation(const State& state);
  void keep_point(const State& state, HistoryPoint point);
  [[nodiscard]] bool has_fallen() const;
  void report_progress(const State& state);

  const Probes& probes_;
  Request request_;
  History& history_;
  FieldOutput fields_;
  Auditor auditor_;

  const Step* step_ = nullptr;
  std::vector<Limit> limits_;
  std::optional<double> utilisation_;  ///< With the limits' readings, if of the present state.
  double elapsed_ = 0;
  double time_ = 0;
  double steps_done_ = 0;  ///< Of those that are recorded.
  double progress_ = 0;    ///< Of this step.
};

}  // namespace stanchion::inline solver_analysis
