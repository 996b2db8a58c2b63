#include "solver/path/path_follower.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <utility>

#include "solver/path/step_size.hpp"

namespace stanchion::inline solver_path {
namespace {

using Event = PathPoint::Event;

constexpr double bifurcation_tolerance = 2e-4;  // On the load factor.
constexpr double utilisation_tolerance = 1e-3;

// Attempts at one step: in all, and before an event is accepted without being located.
constexpr int most_attempts = 60;
constexpr int most_locating_attempts = 40;

// Lengths, in terms of StepSize::corner(): the shortest step, and the longest that a step under
// load or displacement control may prove to be at a corner.
constexpr double shortest_step = 1e-2;
constexpr double longest_corner = 50;

// Viscosity falls by this factor with each step, and ends below that value.
constexpr double viscosity_decay = 3;
constexpr double least_viscosity = 1e-3;

/// Of a step's length. A larger bend comes from a corner, and says nothing of what follows.
constexpr double largest_bend = 0.2;

constexpr Eigen::Index krylov_dimension = 60;  // In the search for the critical mode.

/// The path's direction at a point, and the point's stability.
struct Direction {
  Increment tangent;  ///< Of unit length, pointing onwards.
  int negative_pivots = 0;
};

/// A converged step that is not yet committed.
struct Trial {
  Increment predictor;
  Corrected corrected;
  Direction direction;
  bool is_last = false;
  double utilisation = 0;
};

class PathFollower {
 public:
  PathFollower(Equations& equations, const ArcLength& settings, int equation,
               const Tolerances& tolerances, const PathObserver& observer)
      : equations_(equations),
        settings_(settings),
        equation_(equation),
        tolerances_(tolerances),
        observer_(observer),
        metric_(equations),
        size_(settings, equation, metric_, equations.extent()) {}

  PathEnd follow() {
    int count = 0;
    const ResumableLoop loop(observer_.checkpoint, [&](Archive& archive) {
      observer_.state(archive);
      archive(count, size_, direction_.tangent.u, direction_.tangent.lambda,
              direction_.negative_pivots, curvature_.u, curvature_.lambda, moved_, utilisation_,
              viscosity_, trouble_, end_.bifurcation, end_.switched);
    });
    if (loop.resumed()) {
      set_viscosity(viscosity_);
    } else {
      const std::optional<Direction> start =
          equations_.evaluate() ? find_direction(nullptr) : std::nullopt;
      if (!start) return fail("the tangent is singular, or the load moves nothing");
      direction_ = *start;
    }
    bool branch_now = false;
    while (count++ < settings_.most_steps) {
      std::optional<Trial> trial = branch_now ? step_onto_branch() : std::nullopt;
      const bool branched = trial.has_value();
      end_.switched = end_.switched || branched;
      if (!trial) trial = step_ahead();
      if (!trial) return fail("no step converges, however short; " + trouble_);

      const Event event = branched || viscosity_ > 0 ? Event::none : event_in(*trial);
      const bool lost_stability = event == Event::bifurcation && direction_.negative_pivots == 0;
      if (lost_stability && !end_.bifurcation) end_.bifurcation = equations_.load_factor();
      branch_now = lost_stability && settings_.switch_branch && follows_arc();
      commit(*trial, event);
      const bool viscous = viscosity_ > 0;
      set_viscosity(viscosity_ > least_viscosity ? viscosity_ / viscosity_decay : 0);
      if (!observer_.on_point(
              {direction_.negative_pivots, trial->corrected.iterations, event, viscous})) {
        return finish(PathEnd::Reason::stopped);
      }
      if (utilisation_ > 1 - utilisation_tolerance) return finish(PathEnd::Reason::limit);
      if (trial->is_last) return finish(PathEnd::Reason::arrived);
      // The way onto a branch is found from the present factors, which are not saved.
      if (!branch_now) loop.after_step();
    }
    return fail(fmt::format("the end was not reached in {} steps", settings_.most_steps));
  }

 private:
  [[nodiscard]] bool follows_arc() const {
    return settings_.control != Control::load && settings_.control != Control::displacement;
  }

  void set_viscosity(double viscosity) { equations_.set_viscosity(viscosity_ = viscosity); }

  PathEnd finish(PathEnd::Reason reason) {
    set_viscosity(0);
    end_.reason = reason;
    return end_;
  }

  PathEnd fail(std::string trouble) {
    equations_.revert();
    end_.trouble = std::move(trouble);
    return finish(PathEnd::Reason::failed);
  }

  void commit(const Trial& trial, Event event) {
    equations_.commit();
    if (event != Event::none) size_.end_closing_in();
    size_.accept(trial.predictor, trial.corrected, equations_.load_factor());
    const Increment& step = trial.corrected.step;
    const double length = metric_.norm(step);
    const Increment straight = trial.direction.tangent.times(length);
    curvature_ =
        Increment{straight.u - step.u, straight.lambda - step.lambda}.times(2 / (length * length));
    direction_ = trial.direction;
    utilisation_ = trial.utilisation;
    moved_ += trial.corrected.step.u[equation_];
  }

  /// Onwards is the way that the last step went.
  std::optional<Direction> find_direction(const Increment* last_step,
                                          bool factors_are_near = false) {
    const std::optional<int> negative =
        factors_are_near ? equations_.negative_pivots() : equations_.factorise();
    if (!negative) return std::nullopt;
    const Increment tangent{equations_.solve(equations_.load()), 1};
    const double length = metric_.norm(tangent);
    if (!std::isnormal(length)) return std::nullopt;
    double onwards = last_step == nullptr || settings_.control == Control::load
                         ? 1
                         : metric_.dot(tangent, *last_step);
    if (settings_.control == Control::displacement &&
        (last_step != nullptr || settings_.final_movement)) {
      onwards = tangent.u[equation_] *
                (last_step != nullptr ? last_step->u[equation_] : *settings_.final_movement);
    }
    return Direction{tangent.times(std::copysign(1 / length, onwards)), *negative};
  }

  /// The fraction of a step at which it reaches the final load or movement, and how to land there.
  [[nodiscard]] std::optional<std::pair<double, Control>> landing(const Increment& step,
                                                                  double load_before) const {
    const auto reaches = [](double fraction) { return fraction > 0 && fraction <= 1 + 1e-6; };
    if (settings_.final_factor) {
      const double fraction = (*settings_.final_factor - load_before) / step.lambda;
      if (reaches(fraction)) return {{fraction, Control::load}};
    }
    if (settings_.final_movement) {
      const double fraction = (*settings_.final_movement - moved_) / step.u[equation_];
      if (reaches(fraction)) return {{fraction, Control::displacement}};
    }
    return std::nullopt;
  }

  std::optional<Trial> attempt(const Increment& predictor, Control control,
                               const Increment* bend = nullptr) {
    equations_.revert();
    const double load_before = equations_.load_factor();
    Trial trial{predictor};
    auto corrected = correct(equations_, predictor, {control, equation_}, tolerances_,
                             TangentUpdate::newton, bend);
    if (const auto end = corrected ? landing(corrected->step, load_before) : std::nullopt) {
      if (size_.strayed(predictor, corrected->step)) return std::nullopt;
      equations_.revert();
      trial = {.predictor = corrected->step.times(end->first), .is_last = true};
      corrected =
          correct(equations_, trial.predictor, {end->second, equation_}, tolerances_.at_end());
    }
    const auto direction =
        corrected ? find_direction(&corrected->step, corrected->factors_are_near) : std::nullopt;
    if (!direction) {
      trouble_ = equations_.trouble();
      return std::nullopt;
    }
    // A viscous step may stray from its predictor, but not by more than the whole load.
    if (viscosity_ > 0 && std::abs(corrected->step.lambda) > std::abs(load_before)) {
      trouble_ = "the only equilibrium lies far away";
      return std::nullopt;
    }
    // On the true path, a falling load needs a negative pivot.
    if (follows_arc() && direction->tangent.lambda < 0 && direction->negative_pivots == 0) {
      trouble_ = "the structure only unloads elastically";
      return std::nullopt;
    }
    trial.corrected = std::move(*corrected);
    trial.direction = *direction;
    trial.utilisation = observer_.utilisation();
    return trial;
  }

  [[nodiscard]] Event event_in(const Trial& trial) const {
    const bool was_rising = direction_.tangent.lambda > 0;
    const int crossings = std::abs(trial.direction.negative_pivots - direction_.negative_pivots);
    if (was_rising != (trial.direction.tangent.lambda > 0))
      return was_rising ? Event::maximum : Event::minimum;
    return crossings > 0 ? Event::bifurcation : Event::none;
  }

  /// If the step passed a point that is not yet located closely enough, the fraction of it to try.
  [[nodiscard]] std::optional<double> fraction_to_event(const Trial& trial) const {
    if (trial.utilisation > 1 + utilisation_tolerance &&
        metric_.norm(trial.predictor) > shortest_step * size_.corner()) {
      return (1 - utilisation_) / (trial.utilisation - utilisation_);
    }
    const Event event = event_in(trial);
    if (event == Event::none || viscosity_ > 0) return std::nullopt;
    const double length = metric_.norm(trial.corrected.step);
    const double rise = trial.corrected.step.lambda;
    const double load =
        std::max(std::abs(equations_.load_factor()), std::abs(equations_.load_factor() - rise));
    if (length < shortest_step * size_.corner()) return std::nullopt;
    if (event == Event::bifurcation) {
      const bool located =
          direction_.negative_pivots > 0 || std::abs(rise) < bifurcation_tolerance * load;
      return located ? std::nullopt : std::optional(0.5);
    }
    // The limit point lies no higher than where the two ends' tangents meet.
    const double sign = event == Event::maximum ? 1 : -1;
    const double before = sign * direction_.tangent.lambda * length;
    const double after = sign * trial.direction.tangent.lambda * length;
    const double meeting = (sign * rise - after) / (before - after);
    const double gain = meeting > 0 && meeting < 1 ? before * meeting - std::max(0.0, sign * rise)
                                                   : std::min(before, -after);
    if (gain < tolerances_.peak * load) return std::nullopt;
    const bool smooth = std::abs(meeting - 0.5) < 0.1;
    return std::clamp(smooth ? before / (before - after) : meeting, 0.1, 0.9);
  }

  /// Whether a converged step may have leapt over a snap, to a far part of the path.
  [[nodiscard]] bool left_the_path(const Trial& trial) const {
    const Increment& step = trial.corrected.step;
    const double length = metric_.norm(step);
    if (size_.strayed(trial.predictor, step)) return true;
    // Only an arc's length is held. Under another control, a corner may prove to be a long way.
    if (!follows_arc() && metric_.norm(trial.predictor) <= size_.corner())
      return length > longest_corner * size_.corner();
    // A long predictor can hit the far branch by chance, but not with the slope of that branch.
    return settings_.equal_steps > 0 && size_.strayed(trial.direction.tangent.times(length), step);
  }

  /// The second-order term of a step, if the path keeps its curvature. Along the tangent alone, a
  /// thin shell that turns is stretched, which costs an iteration to undo.
  [[nodiscard]] std::optional<Increment> expected_bend(double length) const {
    const Increment& tangent = direction_.tangent;
    const bool by_movement = settings_.control == Control::displacement;
    if ((settings_.control != Control::riks && !by_movement) || curvature_.u.size() == 0)
      return std::nullopt;
    // Without this part, it keeps the step's constraint.
    const Increment across =
        tangent.times(by_movement ? curvature_.u[equation_] / tangent.u[equation_]
                                  : metric_.dot(curvature_, tangent));
    const Increment bend =
        Increment{curvature_.u - across.u, curvature_.lambda - across.lambda}.times(length *
                                                                                    length / 2);
    return metric_.norm(bend) < largest_bend * length ? std::optional(bend) : std::nullopt;
  }

  std::optional<Trial> step_ahead() {
    bool tried_corner = false;
    for (int attempts = 0; attempts < most_attempts; ++attempts) {
      const double length = size_.next(direction_.tangent);
      const std::optional<Increment> bend = attempts == 0 ? expected_bend(length) : std::nullopt;
      std::optional<Trial> trial =
          attempt(direction_.tangent.times(length), settings_.control, bend ? &*bend : nullptr);
      if (trial && (viscosity_ > 0 || !left_the_path(*trial))) {
        const std::optional<double> fraction = fraction_to_event(*trial);
        if (!fraction || attempts > most_locating_attempts) return trial;
        size_.close_in(length, *fraction);
        continue;
      }
      if (trial) trouble_ = "the path turns too sharply";
      if (!trial && length < size_.corner() && follows_arc() &&
          !std::exchange(tried_corner, true)) {
        if ((trial = step_round_corner()) || (trial = step_with_viscosity())) return trial;
      }
      if (length < shortest_step * size_.corner()) break;
      size_.cut_back(length);
    }
    return std::nullopt;
  }

  /// Where material starts to soften, the path can turn through more than a right angle, so that
  /// nothing lies ahead. The tangent just beyond the corner shows where it goes.
  std::optional<Trial> step_round_corner() {
    for (const double length : {size_.corner(), 4 * size_.corner(), 16 * size_.corner()}) {
      const Increment ahead = direction_.tangent.times(length);
      if (auto trial = attempt(ahead, Control::minimum_residual)) return trial;
      equations_.revert();
      equations_.advance(ahead.u, ahead.lambda);
      const std::optional<Direction> beyond =
          equations_.evaluate() ? find_direction(&ahead) : std::nullopt;
      if (!beyond) continue;
      // The load turns round with each pivot that changes sign.
      const bool turns = (beyond->negative_pivots - direction_.negative_pivots) % 2 != 0;
      const bool turned = beyond->tangent.lambda * direction_.tangent.lambda < 0;
      for (const double sign : {1, -1}) {
        const Increment predictor =
            beyond->tangent.times(turns == turned ? sign * length : -sign * length);
        if (auto trial = attempt(predictor, Control::riks)) return trial;
      }
    }
    return std::nullopt;
  }

  /// Where many sections soften at once, there may be no equilibrium near by: the real structure
  /// snaps. Viscosity carries it across, and dies away over the next few steps.
  std::optional<Trial> step_with_viscosity() {
    const double before = viscosity_;
    for (const double viscosity : {0.003, 0.03, 0.3}) {
      set_viscosity(viscosity);
      for (const double length : {4 * size_.corner(), size_.corner()}) {
        if (auto trial = attempt(direction_.tangent.times(length), Control::riks)) return trial;
      }
    }
    // In a snap-back, viscosity makes the way ahead a mere unloading. So push with the load.
    for (const double viscosity : {0.03, 0.3, 3.0}) {
      set_viscosity(viscosity);
      equations_.revert();
      const auto loading = equations_.evaluate() ? find_direction(nullptr) : std::nullopt;
      if (!loading) continue;
      for (const double length : {4 * size_.corner(), size_.corner()}) {
        if (auto trial = attempt(loading->tangent.times(length), Control::riks)) return trial;
      }
    }
    set_viscosity(before);
    return std::nullopt;
  }

  /// The shape whose pivot has just turned negative: the most negative flexibility in a Krylov
  /// space of the present factors. Yielding can leave many softer shapes that are still stable.
  std::optional<Increment> critical_mode() {
    const Vector& scales = equations_.scales();
    const Eigen::Index most = std::min(krylov_dimension, scales.size());
    Eigen::MatrixXd basis(scales.size(), most);
    Eigen::MatrixXd images(scales.size(), most);
    Vector next = pseudorandom_vector(scales.size(), 0);
    for (Eigen::Index i = 0; i < most; ++i) {
      for (int pass = 0; pass < 3; ++pass)
        next = (next - basis.leftCols(i) * (basis.leftCols(i).transpose() * next)).normalized();
      basis.col(i) = next;
      images.col(i) = next = scales.cwiseProduct(equations_.solve(scales.cwiseProduct(next)));
    }
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> ritz(basis.transpose() * images);
    if (!(ritz.eigenvalues()[0] < 0)) return std::nullopt;
    return Increment{(basis * ritz.eigenvectors().col(0)).cwiseQuotient(scales)};
  }

  /// Pushes the structure along the mode, to the side that any imperfection favours.
  std::optional<Trial> step_onto_branch() {
    const std::optional<Increment> critical = critical_mode();
    if (!critical) return std::nullopt;
    const Increment& mode = *critical;
    const double unit = std::copysign(equations_.extent() / metric_.largest(mode),
                                      metric_.dot(mode, direction_.tangent));
    for (const double fraction : {1.0, 0.1, 0.01, 10.0}) {
      if (auto trial = attempt(mode.times(fraction * settings_.first * unit), Control::riks))
        return trial;
    }
    return std::nullopt;
  }

  Equations& equations_;
  const ArcLength& settings_;
  int equation_;
  const Tolerances& tolerances_;
  const PathObserver& observer_;
  Metric metric_;
  StepSize size_;
  Direction direction_;
  Increment curvature_;  ///< The rate of the tangent along the last step.
  double moved_ = 0;     ///< Of the freedom `equation_`.
  double utilisation_ = 0;
  double viscosity_ = 0;
  std::string trouble_;
  PathEnd end_;
};

}  // namespace

PathEnd follow_path(Equations& equations, const ArcLength& settings, int equation,
                    const Tolerances& tolerances, const PathObserver& observer) {
  return PathFollower(equations, settings, equation, tolerances, observer).follow();
}

}  // namespace stanchion::inline solver_path
