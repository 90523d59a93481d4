// Feeds mutated and random bytes to the tokenizer, whole and in pieces, and compares the outcomes.
// Usage: fuzz_tokenizer ROUNDS SAMPLE...
#include <fstream>
#include <iostream>
#include <random>
#include <sstream>

#include "dimacs/tokenizer.hpp"

namespace {

using namespace cofactor::dimacs;

constexpr uint32_t kMaxVariables = 100'000;

const std::string kSnippets[] = {"\r",
                                 "\r\n",
                                 "\n",
                                 " ",
                                 "\x1a",
                                 "%",
                                 "-",
                                 "0",
                                 " 0 ",
                                 " c ",
                                 "\nc 7$ ",
                                 "\nc 7 $",
                                 "\nw ",
                                 "p cnf ",
                                 "\nc ind",
                                 "+",
                                 "100000",
                                 "\nc p show",
                                 "\nc t pwmc",
                                 "100001",
                                 "-2147483648",
                                 {'\0'},
                                 "$",
                                 "\nx",
                                 "\nk ",
                                 " <= ",
                                 " >=",
                                 " =",
                                 "\nw 3*1 ",
                                 "*",
                                 "\nvp ",
                                 "\nc var 7 ",
                                 "\nc MUST MULTIPLY BY ",
                                 "\nc p weight",
                                 "\nc p optshow ",
                                 "\nc weights ",
                                 "18446744073709551617"};

std::mt19937 generator(1);

size_t below(size_t bound) { return generator() % bound; }

void mutate(std::string& text) {
  const size_t at = below(text.size() + 1);
  switch (below(6)) {
    case 0:
      text.erase(at, below(8));
      break;
    case 1:
      text.insert(at, 1, char(generator()));
      break;
    case 2:
      text.insert(at, text.substr(below(text.size() + 1), below(30)));
      break;
    case 3:  // past the longest token or the longest comment
      text.insert(at, below(10) ? below(80) : below(5000), " 0c1"[below(4)]);
      break;
    default:
      text.insert(at, kSnippets[below(std::size(kSnippets))]);
  }
}

// All that the tokenizer reports, as text.
std::string outcome(const std::string& text, bool lenient, bool ignore_weights, bool in_pieces) {
  Tokenizer seen(kMaxVariables, 1000, lenient, ignore_weights);
  std::ostringstream out, clauses;
  const auto take_clauses = [&] {
    for (int32_t literal : seen.take_clauses()) clauses << ' ' << literal;
  };
  try {
    for (size_t at = 0; at < text.size();) {
      const size_t size = in_pieces ? std::min(below(9), text.size() - at) : text.size();
      // A copy of the exact size, so that the sanitizer sees a read past its end.
      const std::vector<char> piece(text.begin() + at, text.begin() + at + size);
      seen.feed({piece.data(), size});
      take_clauses();
      at += size;
    }
    seen.finish();
    take_clauses();
  } catch (const Fault& fault) {
    out << "refused " << fault.kind << ' ' << fault.line << ' ' << fault.token;
    return out.str();
  }
  out << "read " << seen.header_line << ' ' << seen.declared_variables << ' '
      << seen.declared_clauses << ' ' << seen.clauses << ' ' << seen.last_literal_line << ' '
      << seen.ignored_line << ':';
  out << clauses.str();
  for (const auto& [kind, bound, literals, weights] : seen.constraints) {
    out << " kind " << int(kind) << " bound " << bound;
    for (int32_t literal : literals) out << ' ' << literal;
    for (int64_t weight : weights) out << " *" << weight;
  }
  if (const auto shown = seen.comments.projection()) {
    for (uint32_t variable : *shown) out << " show " << variable;
  }
  for (const auto& [variable, name] : seen.comments.names) out << ' ' << variable << '=' << name;
  return out.str();
}

}  // namespace

int main(int count, char** arguments) {
  std::vector<std::string> samples;
  for (int i = 2; i < count; ++i) {
    std::ifstream file(arguments[i], std::ios::binary);
    samples.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
  }
  const long rounds = std::stol(arguments[1]);
  long refused = 0;
  for (long round = 0; round < rounds; ++round) {
    std::string text = samples[below(samples.size())];
    if (below(10) == 0) std::generate(text.begin(), text.end(), [] { return char(generator()); });
    for (size_t changes = below(5); changes > 0; --changes) mutate(text);
    const bool lenient = below(2), ignore_weights = below(2);
    const std::string whole = outcome(text, lenient, ignore_weights, false);
    const std::string cut = outcome(text, lenient, ignore_weights, true);
    if (whole != cut) {
      std::cerr << "input:\n" << text << "\nwhole: " << whole << "\nin pieces: " << cut << '\n';
      return 1;
    }
    refused += whole.rfind("refused", 0) == 0;
  }
  std::cout << rounds - refused << ' ' << refused << '\n';
}
