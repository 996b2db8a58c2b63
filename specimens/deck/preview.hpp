#pragma once

#include "specimens/deck/deck.hpp"

namespace stanchion::deck {

/// Draws a deck, and builds its joints and elements to find their faults. Throws InputError.
Result preview(Deck deck);

}  // namespace stanchion::deck
