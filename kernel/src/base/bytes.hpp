// How the kernel writes and reads its records. They come back from Redis, so every read is checked
// before anything is indexed or allocated by it.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/lists.hpp"
#include "base/natural.hpp"

namespace cofactor {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "records hold little-endian words");

// Reaches Python as ValueError.
struct Damaged : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Damaged(otherwise);
}

class Writer {
 public:
  // Seven bits a byte, the lowest first (LEB128).
  void number(uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_.push_back(char(value | 0x80));
    bytes_.push_back(char(value));
  }

  void word(uint64_t value) { bytes_.append(reinterpret_cast<const char*>(&value), sizeof value); }

  template <class Numbers>
  void list(const Numbers& values) {
    number(values.size());
    for (auto value : values) number(value);
  }

  void natural(const Natural& value) { list(value.limbs()); }

  void text(std::string_view bytes) {
    number(bytes.size());
    bytes_ += bytes;
  }

  void clauses(const Clauses& all) {
    number(all.size());
    for (uint32_t i = 0; i < all.size(); ++i) list(all[i]);
  }

  size_t size() const { return bytes_.size(); }
  std::string take() { return std::exchange(bytes_, {}); }

 private:
  std::string bytes_;
};

class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  std::string_view rest() const { return rest_; }

  uint64_t number() {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64 && !done(); shift += 7) {
      const uint8_t byte = rest_.front();
      rest_.remove_prefix(1);
      value |= uint64_t(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw Damaged("a number is cut off");
  }

  uint64_t below(uint64_t limit) {
    const uint64_t value = number();
    require(value < limit, "a number is out of range");
    return value;
  }

  // The length of a list, whose every item takes a byte at least.
  size_t length() {
    const uint64_t value = number();
    require(value <= rest_.size(), "a list is cut off");
    return value;
  }

  uint64_t word() {
    uint64_t value;
    require(rest_.size() >= sizeof value, "a word is cut off");
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
    return value;
  }

  std::vector<uint32_t> list(uint32_t limit) {
    std::vector<uint32_t> values(length());
    for (uint32_t& value : values) value = uint32_t(below(limit));
    return values;
  }

  std::vector<uint32_t> distinct(uint32_t limit) {
    const std::vector<uint32_t> values = list(limit);
    std::vector<bool> is_seen(limit);
    for (uint32_t value : values) {
      require(!is_seen[value], "a list repeats a variable");
      is_seen[value] = true;
    }
    return values;
  }

  std::string_view text() {
    const size_t size = length();
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  Clauses clauses(Var variables) {
    Clauses all;
    std::vector<size_t> last_seen(variables);
    std::vector<Lit> clause;
    for (size_t left = length(); left > 0; --left) {
      clause.resize(length());
      for (Lit& lit : clause) {
        lit = Lit(below(2 * uint64_t(variables)));
        require(std::exchange(last_seen[var_of(lit)], left) != left, "a clause repeats a variable");
      }
      all.add(clause);
    }
    return all;
  }

  Natural natural() {
    return Natural(length(), [&](size_t) { return number(); });
  }

 private:
  std::string_view rest_;
};

}  // namespace cofactor
