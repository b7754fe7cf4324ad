// Splits the text of an edge list into ids and weights. Holds no state between blocks of lines, so
// that blocks can be parsed side by side.
#ifndef RANKINF_CORE_TEXT_EDGE_LIST_PARSER_H_
#define RANKINF_CORE_TEXT_EDGE_LIST_PARSER_H_

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include "label-table.h"

namespace rankinf {

struct EdgeLayout {
  char sep = ' ';  // a space stands for any run of spaces and tabs
  char decimal = '.';
  bool decimal_known = true;  // if not, the other mark is refused, not taken to set off thousands
  bool tags = false;          // ids may start with # or %; a comment then needs a space after it
  std::uint64_t last_id = 0;  // unless 0, ids are positions from 1 to this
  std::int64_t skip = 0;      // lines above the first edge
  int from = 0;
  int to = 1;
  int weight = -1;  // negative without weights
  int min_fields = 2;
  int max_fields = 2;
  bool halve_loops = false;
  std::array<std::string, 2> prefix;  // keeps the two kinds of node of a bipartite network apart
  std::array<std::string, 2> header;  // repeated in files that were joined end to end
};

struct EdgeFault {
  std::string kind;  // empty if all is well
  std::string text;
  std::int64_t line = 0;
};

struct EdgeBatch : IdList {  // ids are from, to, from, to, ...
  std::vector<int> positions;
  std::vector<double> weights;
  std::size_t edges = 0;
  std::size_t small_end = 0;  // one more than the largest small id
  bool all_small = true;
  std::int64_t lines = 0;
  std::int64_t total_rows = 0;
  const char* stop = nullptr;  // start of the first line that was not taken
  EdgeFault fault;
};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

// Returns the end of a whole number below 2^63 written in its shortest form, or nullptr. "007" is
// not one: as a label it differs from "7".
inline const char* scan_id(const char* first, std::uint64_t* id) {
  const char* p = first;
  std::uint64_t value = 0;
  for (; is_digit(*p); ++p) value = value * 10 + static_cast<std::uint64_t>(*p - '0');
  const std::ptrdiff_t digits = p - first;
  if (digits == 0 || digits > 19 || value >= kTextId || (*first == '0' && digits > 1)) {
    return nullptr;
  }
  *id = value;
  return p;
}

// Returns the end of a plain decimal of up to 15 digits, or nullptr. Both the digits and the power
// of ten are exact doubles, so their quotient is correctly rounded.
inline const char* scan_decimal(const char* p, char decimal, double* number) {
  std::uint64_t value = 0;
  int digits = 0;
  double scale = 1;
  for (; is_digit(*p); ++p, ++digits) value = value * 10 + static_cast<std::uint64_t>(*p - '0');
  if (*p == decimal) {
    for (++p; is_digit(*p); ++p, ++digits) {
      value = value * 10 + static_cast<std::uint64_t>(*p - '0');
      scale *= 10;
    }
  }
  if (digits == 0 || digits > 15) return nullptr;
  *number = static_cast<double>(value) / scale;
  return p;
}

// Length of the thousands mark at text[at], or 0. No-break spaces are in UTF-8 or Windows-1252.
inline std::size_t group_mark(const std::string& text, std::size_t at, const EdgeLayout& layout) {
  if (layout.decimal_known && text[at] == (layout.decimal == '.' ? ',' : '.')) return 1;
  for (const char* mark : {" ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xA0"}) {
    const std::size_t size = std::strlen(mark);
    if (text.compare(at, size, mark) == 0) return size;
  }
  return 0;
}

// Any finite number, with an exponent or with its thousands set apart.
inline bool parse_number(const std::string& text, const EdgeLayout& layout, double* number) {
  const char decimal = layout.decimal;
  std::string plain;
  std::size_t at = 0;
  if (text[0] == '-' || text[0] == '+') plain += text[at++];
  const std::size_t start = at;
  while (is_digit(text[at])) plain += text[at++];
  const bool may_group = at > start && at - start <= 3 && text[start] != '0';
  while (may_group && at < text.size()) {
    const std::size_t mark = group_mark(text, at, layout);
    if (mark == 0) break;
    const std::size_t group = at + mark;
    for (at = group; is_digit(text[at]);) plain += text[at++];
    if (at - group != 3) return false;
  }
  for (; at < text.size(); ++at) {
    const char c = text[at];
    if (c != decimal && !is_digit(c) && c != 'e' && c != 'E' && c != '+' && c != '-') return false;
    plain += c == decimal ? '.' : c;
  }
  char* end = nullptr;
  *number = std::strtod(plain.c_str(), &end);
  return !plain.empty() && *end == '\0' && std::isfinite(*number);
}

// networkx writes the attributes of an edge as {'weight': 2.5, 'colour': 'red'}.
inline std::string weight_in_dictionary(const std::string& text) {
  const std::string key = "'weight': ";
  const std::size_t at = text.find(key);
  if (at == std::string::npos) return "1";
  const std::size_t first = at + key.size();
  return text.substr(first, text.find_first_of(",}", first) - first);
}

class EdgeParser {
 public:
  EdgeParser(const EdgeLayout& layout, EdgeBatch* batch) : layout_(layout), batch_(*batch) {}

  // The last character before `end` must end a line. Stops early at a fault, or at a line whose
  // quotes close beyond `end`.
  void parse(const char* p, const char* end) {
    reset(static_cast<std::size_t>(end - p));
    const bool plain = has_plain_lines();
    while (p < end) {
      if (plain) p = plain_lines(p, end);
      const char* next = p < end ? any_line(p, end) : nullptr;
      if (next == nullptr) break;
      p = next;
    }
    batch_.stop = p;
  }

  // Appends the fields of one line, up to the last that is not empty. Returns their number, or -1
  // if a quotation mark is left open.
  int list_fields(std::string line, std::vector<std::string>* fields) {
    line += '\n';
    const char* p = line.data();
    while (is_padding(*p)) ++p;
    std::int64_t lines = 0;
    const std::size_t before = fields->size();
    const int count = split(p, line.data() + line.size(), &lines, fields) == nullptr ? -1 : filled_;
    fields->resize(before + static_cast<std::size_t>(std::max(count, 0)));
    return count;
  }

 private:
  void reset(std::size_t bytes) {
    const std::size_t most = bytes / 4 + 1;  // the shortest line is "1 2\n"
    if (batch_.weights.size() < most) {
      batch_.ids.resize(2 * most);
      batch_.positions.resize(2 * most);
      batch_.weights.resize(most);
    }
    batch_.texts.clear();
    batch_.letters.clear();
    batch_.edges = 0;
    batch_.lines = batch_.total_rows = 0;
    batch_.fault = EdgeFault();
  }

  bool has_plain_lines() const {
    return layout_.from == 0 && layout_.to == 1 && (layout_.weight < 0 || layout_.weight == 2) &&
           layout_.prefix[0].empty() && layout_.sep != layout_.decimal;
  }

  // The short cut for lines of two whole ids and perhaps more plain numbers. It accepts only what
  // any_line() reads in the same way, and returns the start of the first other line.
  const char* plain_lines(const char* line, const char* end) {
    const char sep = layout_.sep;
    const char also = sep == ' ' ? '\t' : sep;
    const bool weighted = layout_.weight >= 0;
    const int least = layout_.min_fields;
    const int most = layout_.max_fields;
    std::uint64_t* ids = batch_.ids.data();
    double* weights = batch_.weights.data();
    std::size_t edge = batch_.edges;
    while (line < end) {
      const char* p = scan_id(line, ids + 2 * edge);
      if (p == nullptr || (*p != sep && *p != also)) break;
      p = scan_id(p + 1, ids + 2 * edge + 1);
      int fields = 2;
      weights[edge] = 1;
      while (p != nullptr && (*p == sep || *p == also) && is_digit(p[1])) {
        double number = 0;
        p = scan_decimal(p + 1, layout_.decimal, &number);
        if (++fields == 3 && weighted) weights[edge] = number;
      }
      if (p == nullptr || fields < least || fields > most) break;
      if (!in_range(ids[2 * edge]) || !in_range(ids[2 * edge + 1])) break;
      if (layout_.halve_loops && ids[2 * edge] == ids[2 * edge + 1]) break;
      if (*p == ' ') ++p;
      if (!is_line_end(*p)) break;
      line = after_line_end(p, end);
      ++edge;
    }
    batch_.lines += static_cast<std::int64_t>(edge - batch_.edges);
    batch_.edges = edge;
    return line;
  }

  static const char* after_line_end(const char* p, const char* end) {
    return p + (*p == '\r' && p + 1 < end && p[1] == '\n' ? 2 : 1);
  }

  bool is_padding(char c) const {
    return c == ' ' || c == '\0' || c == '\x1A' || (c == '\t' && layout_.sep != '\t');
  }

  bool ends_field(char c) const {
    return is_line_end(c) || (layout_.sep == ' ' ? is_padding(c) : c == layout_.sep);
  }

  bool is_comment(const char* p) const {
    if (*p != '#' && *p != '%') return false;
    return !layout_.tags || p[1] == *p || is_padding(p[1]) || is_line_end(p[1]);
  }

  bool in_range(std::uint64_t id) const {
    return layout_.last_id == 0 || (id >= 1 && id <= layout_.last_id);
  }

  // Returns the start of the next line, or nullptr to stop.
  const char* any_line(const char* line, const char* end) {
    const char* p = line;
    while (is_padding(*p)) ++p;
    std::int64_t lines = 1;
    if (is_comment(p)) {
      while (!is_line_end(*p)) ++p;
    } else {
      p = split(p, end, &lines, nullptr);
      if (p == nullptr) return nullptr;
      if (filled_ > 0 && !take_edge(line, p)) return nullptr;
    }
    batch_.lines += lines;
    return after_line_end(p, end);
  }

  // Keeps the wanted fields in cells_, and each field in `all` if given. Returns the line's end.
  const char* split(const char* p, const char* end, std::int64_t* lines,
                    std::vector<std::string>* all) {
    fields_ = filled_ = 0;
    for (std::string& cell : cells_) cell.clear();
    while (!is_line_end(*p)) {
      if (layout_.sep == ' ' && *p == '#' && fields_ >= layout_.min_fields) {
        while (!is_line_end(*p)) ++p;
        break;
      }
      std::string& cell = cell_of(fields_++);
      cell.clear();
      if (*p == '"') p = quoted(p + 1, end, &cell, lines);
      if (p == nullptr) return nullptr;
      p = bare(p, &cell);
      if (!cell.empty()) filled_ = fields_;
      if (all != nullptr) all->push_back(cell);
      if (*p == layout_.sep) ++p;
      while (is_padding(*p)) ++p;
    }
    return p;
  }

  std::string& cell_of(int field) {
    if (field == layout_.from) return cells_[0];
    if (field == layout_.to) return cells_[1];
    return cells_[field == layout_.weight ? 2 : 3];
  }

  static const char* quoted(const char* p, const char* end, std::string* cell,
                            std::int64_t* lines) {
    for (; p < end; ++p) {
      if (*p == '"' && *++p != '"') return p;
      if (*p == '\n' || (*p == '\r' && (p + 1 == end || p[1] != '\n'))) ++*lines;
      *cell += *p;
    }
    return nullptr;
  }

  const char* bare(const char* first, std::string* cell) const {
    const bool dictionary = *first == '{' && layout_.sep == ' ' && fields_ == 3;
    const char* p = first;
    while (dictionary ? !is_line_end(*p) : !ends_field(*p)) ++p;
    cell->append(first, static_cast<std::size_t>(p - first));
    while (!cell->empty() && is_padding(cell->back())) cell->pop_back();
    cell->erase(0, cell->find_first_not_of(" \t"));
    return p;
  }

  bool take_edge(const char* line, const char* line_end) {
    const bool open_ended = cells_[0].empty() || cells_[1].empty();
    if ((open_ended || cells_[0] == cells_[1]) && is_total(cells_[cells_[0].empty() ? 1 : 0])) {
      ++batch_.total_rows;
      return true;
    }
    if (open_ended) return fail("id", line, line_end);
    if (cells_[0] == layout_.header[0] && cells_[1] == layout_.header[1]) return true;
    if (fields_ < layout_.min_fields)
      return fail(layout_.sep == ' ' ? "short" : "number", line, line_end);
    if (filled_ > layout_.max_fields) return fail("long", line, line_end);
    double weight = 1;
    if (layout_.weight >= 0 && !read_weight(&weight)) return fail("number", line, line_end);
    if (weight < 0) return fail("negative", line, line_end);
    if (layout_.halve_loops && cells_[0] == cells_[1]) weight /= 2;
    for (std::size_t side = 0; side < 2; ++side) {
      if (!is_printable(cells_[side])) return fail("binary", line, line_end);
      const std::uint64_t id = id_of(layout_.prefix[side], &cells_[side]);
      if (!in_range(id)) return fail("range", line, line_end);
      batch_.ids[2 * batch_.edges + side] = id;
    }
    batch_.weights[batch_.edges++] = weight;
    return true;
  }

  static bool is_total(std::string text) {
    for (char& c : text) c = static_cast<char>(c | ' ');
    return text == "total" || text == "totals" || text == "grand total";
  }

  static bool is_printable(const std::string& text) {
    return std::none_of(text.begin(), text.end(),
                        [](char c) { return static_cast<unsigned char>(c) < '\t'; });
  }

  bool read_weight(double* weight) {
    std::string& cell = cells_[2];
    if (cell[0] == '{' && cell.back() == '}') cell = weight_in_dictionary(cell);
    return scan_decimal(cell.c_str(), layout_.decimal, weight) == cell.c_str() + cell.size() ||
           parse_number(cell, layout_, weight);
  }

  std::uint64_t id_of(const std::string& prefix, std::string* cell) {
    if (!prefix.empty()) cell->insert(0, prefix);
    std::uint64_t id = 0;
    if (scan_id(cell->c_str(), &id) == cell->c_str() + cell->size()) return id;
    batch_.texts.push_back({batch_.letters.size(), cell->size(), hash_text(*cell)});
    batch_.letters += *cell;
    return kTextId | (batch_.texts.size() - 1);
  }

  bool fail(const char* kind, const char* line, const char* line_end) {
    batch_.fault = {kind, std::string(line, line_end), batch_.lines + 1};
    return false;
  }

  const EdgeLayout& layout_;
  EdgeBatch& batch_;
  std::array<std::string, 4> cells_;  // from, to, weight, and any other
  int fields_ = 0;
  int filled_ = 0;  // fields up to the last that is not empty
};

}  // namespace rankinf

#endif  // RANKINF_CORE_TEXT_EDGE_LIST_PARSER_H_
