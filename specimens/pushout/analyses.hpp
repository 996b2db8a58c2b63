#pragma once

#include "specimens/kind.hpp"

namespace stanchion::pushout {

/// A test ends when its load is down to this share of the peak.
constexpr double final_share = 0.8;

Result push_bolt(Inputs& inputs, const Request& request);
Result push_stud(Inputs& inputs, const Request& request);

/// A bolted specimen, tightened and then pushed.
Deck to_deck(Inputs& inputs, Messages& lost);

/// Sets `penetration` and `stabilising_force`, and warns where they are large.
struct ContactChecks {
  double penetration = 0;
  double mesh_size = 0;
  double stabilising_force = 0;
};
void report_contact(const ContactChecks& checks, Result& result);

/// "Q = 104 kN and a slip of 3.2 mm".
std::string load_and_slip(double load, double slip);

}  // namespace stanchion::pushout
