// Runs a case file, and prints its summary as JSON.

#include <iostream>
#include <stanchion.hpp>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: run_case CASE\n";
    return 2;
  }
  stanchion::Options options;
  options.on_message = [](const std::string& line) { std::cerr << line << '\n'; };
  const stanchion::Outcome outcome = stanchion::run(argv[1], options);
  std::cout << outcome.json;
  return outcome.exit_code;
}
