#pragma once

#include "model/fields.hpp"
#include "solver/analysis/history.hpp"

namespace stanchion::inline solver_analysis {

/// Sends a model's mesh, and then its states, to a sink. Without one it does nothing.
class FieldOutput {
 public:
  /// The model must outlive this object.
  FieldOutput(const Model& model, FieldSink* sink);

  /// Sends the mesh, the first time. A model that is refused before this disturbs no results.
  void begin();
  /// `row` is the state's in the curve. Each is sent once at most.
  void add_state(const State& state, std::size_t row);
  /// Sends it only if the sink's limit allows. Every state goes until half of the room is used, and
  /// then ever fewer, so that some room is always left.
  void offer_state(const State& state, std::size_t row);
  void add_mode(const BucklingMode& mode) const;

  /// Says so if states were left out.
  void report(Messages& notes) const;

  friend void keep_in(Archive& archive, FieldOutput& output) { archive(output.sent_); }

 private:
  const Model* model_;
  FieldSink* sink_;
  std::vector<std::size_t> cells_;  ///< Those that are shown.
  struct Sent {
    double bytes = 0;
    double last_bytes = 0;
    std::size_t next_row = 0;  ///< That after the last.
    std::size_t left_out = 0;
  } sent_;
  bool has_begun_ = false;
};

}  // namespace stanchion::inline solver_analysis
