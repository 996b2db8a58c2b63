#pragma once

#include "materials/solid_law.hpp"
#include "specimens/deck/deck.hpp"

namespace stanchion::deck {

/// The law of a material with *CONCRETE DAMAGED PLASTICITY. Throws InputError if its tables are
/// missing, or do not fit together.
SolidLawPtr concrete_law(const Deck& deck, const DeckMaterial& material);

}  // namespace stanchion::deck
