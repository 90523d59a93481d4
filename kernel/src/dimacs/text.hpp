// Words and numbers as DIMACS spells them, and the way to refuse one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cofactor::dimacs {

using Line = uint64_t;  // counted from 1, so that 0 can mean "nowhere"

constexpr size_t kLongestToken = 64;

// Why the input is refused. formats/input/dimacs/messages.py has the words for each kind.
struct Fault {
  const char* kind;
  Line line;
  std::string token;

  Fault(const char* kind, Line line, std::string_view token)
      : kind(kind), line(line), token(token.substr(0, kLongestToken)) {}
};

constexpr char kCtrlZ = 0x1a;

constexpr bool is_newline(char c) { return c == '\n' || c == '\r'; }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == kCtrlZ; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Whether `text` is `word`, which is in lower case, in any case.
inline bool spells(std::string_view text, std::string_view word) {
  return std::equal(text.begin(), text.end(), word.begin(), word.end(),
                    [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a - 'A' + 'a' : a) == b; });
}

constexpr uint64_t kHuge = 1'000'000'000'000'000'000;

// Nothing unless `text` is all digits. A huge number saturates, far above every limit.
inline std::optional<uint64_t> to_number(std::string_view text) {
  if (text.empty()) return std::nullopt;
  uint64_t number = 0;
  for (char c : text) {
    if (!is_digit(c)) return std::nullopt;
    number = std::min(kHuge, 10 * number + uint64_t(c - '0'));
  }
  return number;
}

inline std::optional<int64_t> to_signed(std::string_view text) {
  const bool is_negative = !text.empty() && text[0] == '-';
  const auto number = to_number(text.substr(is_negative || (!text.empty() && text[0] == '+')));
  if (!number) return std::nullopt;
  return is_negative ? -int64_t(*number) : int64_t(*number);
}

// The length of the blank that `text` begins with. Text pasted from a page has no-break spaces.
inline size_t blank_at(std::string_view text) {
  return text.empty() ? 0 : is_space(text[0]) ? 1 : text.substr(0, 2) == "\xc2\xa0" ? 2 : 0;
}

inline std::string_view trimmed(std::string_view text) {
  while (const size_t blank = blank_at(text)) text.remove_prefix(blank);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

// Removes the first word from `text` and returns it. It is empty at the end.
inline std::string_view take_word(std::string_view& text) {
  while (const size_t blank = blank_at(text)) text.remove_prefix(blank);
  size_t size = 0;
  while (size < text.size() && !blank_at(text.substr(size))) ++size;
  const auto word = text.substr(0, size);
  text.remove_prefix(size);
  return word;
}

}  // namespace cofactor::dimacs
