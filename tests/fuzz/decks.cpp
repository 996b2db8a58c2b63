#include "fuzz/fuzz.hpp"
#include "io/deck/read_deck.hpp"

void read_input(std::string_view bytes) {
  using namespace stanchion;
  const Path& file = as_file(bytes);
  ReadLog log;
  // INPUT= could name any file of the machine.
  if (deck::name_key(read_text(file, log)).find("INPUT") != std::string::npos) return;
  Messages warnings;
  deck::read_deck(*deck::read_source(file, log), {}, {}, warnings);
}
