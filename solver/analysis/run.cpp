#include "solver/analysis/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "core/error.hpp"
#include "elements/rotations.hpp"
#include "solver/analysis/buckling.hpp"
#include "solver/analysis/increment_control.hpp"
#include "solver/analysis/load_history.hpp"
#include "solver/analysis/recorder.hpp"
#include "solver/analysis/tolerances.hpp"
#include "solver/analysis/verdict.hpp"
#include "solver/path/path_follower.hpp"

namespace stanchion::inline solver_analysis {
namespace {

using Reason = PathEnd::Reason;

/// Up to so many equations, a check is quick enough to look for a mechanism.
constexpr Eigen::Index most_checked_equations = 20'000;

class Runner {
 public:
  Runner(Model model, const Probes& probes, const Request& request, Result& result)
      : result_(result),
        history_{std::make_shared<const ConnectedModel>(
            connect(std::move(model), result.warnings, result.notes))},
        model_(*history_.model),
        sections_(model_.sections),
        loads_(model_),
        recorder_(probes, request, history_) {}

  History run() && {
    for (; step_ < model_.steps.size() && result_.status == Status::ok; ++step_) {
      if (!step().sections.empty()) change_sections();
      std::visit([this](const auto& procedure) { perform(procedure); }, step().procedure);
      recorder_.end_step(step());
    }
    if (structure_) history_.last = std::move(*structure_).release();
    recorder_.report(result_.notes);
    report_regularisation(history_, result_);
    return std::move(history_);
  }

  void check() {
    discretise();
    const bool buckles = std::holds_alternative<Buckle>(step().procedure);
    if (!buckles) loads_.begin_step(step(), nullptr);
    Structure structure(
        *history_.discretisation,
        {model_, buckles ? loads_.perturbed_by(step(), false) : loads_.advance_to(step().period())},
        Kinematics::first_order);
    if (structure.scales().size() == 0) refuse_if_nothing_moves();
    if (model_.contact_pairs.empty() && structure.scales().size() <= most_checked_equations)
      structure.refuse_mechanism();
  }

 private:
  [[nodiscard]] const Step& step() const { return model_.steps[step_]; }

  void discretise() {
    if (history_.discretisation) return;
    history_.discretisation = std::make_shared<const Discretisation>(history_.model, sections_);
  }

  void change_sections() {
    if (structure_) carried_ = std::move(*structure_).release();
    structure_.reset();
    history_.discretisation.reset();
    sections_ = step().sections;
  }

  /// Begins a step whose loads go to their values in one straight line.
  Structure& begin_ramp() {
    begin_loads();
    return begin_ramp(0, 1);
  }

  void begin_loads() {
    const State* carried = carried_ ? &*carried_ : nullptr;
    loads_.begin_step(step(), structure_ ? &structure_->state() : carried);
  }

  /// Sets the loads between two times of the step. The structure is made anew only if they change
  /// its unknowns or its pattern.
  Structure& begin_ramp(double from, double to) {
    discretise();
    Loading loading(model_, loads_.advance_to(to));
    const Kinematics kinematics = step().large ? Kinematics::exact : Kinematics::first_order;
    const bool is_first = !structure_ && !carried_;
    if (structure_ && (structure_->kinematics() != kinematics || !structure_->fits(loading))) {
      const bool becomes_large = step().large && structure_->kinematics() != kinematics;
      carried_ = std::move(*structure_).release();
      structure_.reset();
      for (NodeState& node : carried_->nodes) {
        if (becomes_large)
          Matrix3::Map(node.rotation.data()) = rotation_matrix(small_rotation_of(node));
      }
    }
    if (!structure_) {
      structure_.emplace(*history_.discretisation, loading, kinematics);
      if (carried_) structure_->restore(*std::exchange(carried_, std::nullopt));
    }
    structure_->begin(std::move(loading), {step_, from, to - from, recorder_.elapsed()});
    structure_->allow(precision_for(*history_.discretisation, step()));
    if (structure_->scales().size() == 0) refuse_if_nothing_moves();
    if (is_first && model_.contact_pairs.empty()) structure_->refuse_mechanism();
    recorder_.begin(step(), structure_->state());
    return *structure_;
  }

  /// With every freedom held, there is no path to search, but one may be prescribed.
  void refuse_if_nothing_moves() const {
    const auto moves = [](const Load& load) {
      return load.type == Load::Type::displacement && load.value != 0;
    };
    const auto step_moves = [&](const Step& s) { return std::ranges::any_of(s.loads, moves); };
    const bool is_static = std::holds_alternative<Increments>(step().procedure) ||
                           std::holds_alternative<LinearStatic>(step().procedure);
    if (!is_static || (std::ranges::none_of(model_.supports, moves) &&
                       std::ranges::none_of(model_.steps, step_moves)))
      throw InputError("every freedom is held, so nothing can move.");
  }

  [[nodiscard]] Tolerances tolerances() {
    Tolerances made = tolerances_for(*history_.discretisation, step());
    made.is_balanced = [this] { return recorder_.auditor().finds_balance(*structure_); };
    return made;
  }

  void conclude(PathEnd end) {
    structure_->revert();
    recorder_.end_path(structure_->state());
    history_.end = std::move(end);
    judge_step(step(), *structure_, history_, result_);
    const bool has_peak = step().recorded && history_.at_peak;
    recorder_.auditor().conclude(step(), has_peak ? *history_.at_peak : structure_->state(),
                                 history_.softening_work, result_);
  }

  void perform(const InitialBalance& /*procedure*/) {
    Structure& structure = begin_ramp();
    const Increment whole{Vector::Zero(structure.scales().size()), 1};
    if (!correct(structure, whole, {Control::load}, tolerances().at_end()) ||
        structure.factorise() != 0)
      return conclude({.trouble = "the initial stresses alone find no stable equilibrium"});
    structure.commit();
    recorder_.add(structure, {});
    conclude({Reason::arrived});
  }

  void perform(const LinearStatic& /*procedure*/) {
    Structure& structure = begin_ramp();
    structure.evaluate();
    const double load = structure.load().norm();
    structure.advance(structure.solve(structure.load()), 1);
    structure.evaluate();
    // A rigid motion leaves no forces to measure the residual against.
    if (!(structure.relative_residual() < linear_tolerance ||
          structure.residual().norm() < round_off_tolerance * load)) {
      return conclude(
          {.trouble = "Round-off spoils the solution, as stiffnesses differ too much: " +
                      structure.trouble()});
    }
    structure.commit();
    recorder_.add(structure, {});
    conclude({Reason::arrived});
  }

  void perform(const Preload& preload) {
    Structure& structure = begin_ramp();
    PathObserver observer = recorder_.observer(structure);
    observer.on_point = [record = observer.on_point](const PathPoint& point) {
      return record(point) && point.negative_pivots == 0;
    };
    conclude(follow_path(
        structure, {.final_factor = 1, .switch_branch = false, .step_scale = preload.step_scale}, 0,
        tolerances(), observer));
  }

  void perform(const ArcLength& arc) {
    Structure& structure = begin_ramp();
    const std::optional<int> equation = arc.controlled ? structure.equation_of(*arc.controlled) : 0;
    if (!equation) {
      throw InputError(model_.origin(step().line),
                       model_.name_of(*arc.controlled) +
                           " is held or constrained, so it cannot control the path. Watch a free "
                           "translation.");
    }
    conclude(follow_path(structure, arc, *equation, tolerances(), recorder_.observer(structure)));
    loads_.advance_to(structure.load_factor());
  }

  void perform(const Increments& /*procedure*/) {
    begin_loads();
    double from = 0;
    for (const double to : loads_.corners()) {
      Structure& structure = begin_ramp(from, to);
      IncrementControl control(step(), structure, history_.softening_work);
      PathObserver observer = recorder_.observer(structure, &control);
      history_.end = follow_in_increments(structure, control.settings(), tolerances(), observer);
      if (history_.end.reason != Reason::arrived) break;
      from = to;
    }
    conclude(history_.end);
    loads_.advance_to(structure_->state().factor());
  }

  void perform(const Buckle& buckle) {
    std::vector<Section> elastic;
    std::ranges::transform(sections_, std::back_inserter(elastic), elastic_part);
    const auto audit = [this](Structure& structure) {
      Auditor auditor;
      auditor.add(step(), structure);
      auditor.conclude(step(), structure.state(), {}, result_);
    };
    std::string trouble;
    history_.buckling = find_buckling_modes(Discretisation(history_.model, elastic),
                                            {model_, loads_.perturbed_by(step(), buckle.preloaded)},
                                            buckle, audit, trouble, result_.notes);
    if (trouble.empty()) return recorder_.add_modes();
    stop_at(step(), model_, trouble, result_);
  }

  Result& result_;
  History history_;
  const ConnectedModel& model_;
  std::span<const Section> sections_;
  std::size_t step_ = 0;
  LoadHistory loads_;
  Recorder recorder_;
  std::optional<Structure> structure_;
  std::optional<State> carried_;  ///< From one structure to the next.
};

}  // namespace

History run(Model model, const Probes& probes, const Request& request, Result& result) {
  assert(!model.steps.empty() && model.properties.size() == model.mesh.cells.size());
  return Runner(std::move(model), probes, request, result).run();
}

void check_model(Model model, Result& result) { Runner(std::move(model), {}, {}, result).check(); }

}  // namespace stanchion::inline solver_analysis
