#pragma once

#include "specimens/deck/deck.hpp"

namespace stanchion {

/// Adds drawings of the mesh with its supports and nodal loads, and a note of its size.
void show_deck(const Deck& deck, Result& result);

}  // namespace stanchion
