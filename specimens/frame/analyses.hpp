#pragma once

#include "specimens/frame/layout.hpp"
#include "specimens/kind.hpp"

namespace stanchion::frame {

/// What each analysis is given. It adds to `result`.
struct Job {
  Inputs& inputs;
  Layout& layout;
  const Request& request;
  Result& result;
};

void analyse_linear(const Job& job);
void analyse_buckling(const Job& job);
/// Second-order elastic, or to collapse.
void analyse_path(const Job& job, bool collapse);

/// Moves the layout's nodes by `imperfection_global`. False if the result says why it cannot.
bool add_mode_imperfection(const Job& job);

Deck to_deck(Inputs& inputs, Messages& lost);

}  // namespace stanchion::frame
