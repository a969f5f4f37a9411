#include "aip_cbor.h"

#include <string.h>

void aip_put(aip_writer_t *out, const void *data, size_t length) {
  if (length > out->size - out->length) out->overflowed = true;
  if (out->overflowed || length == 0) return;
  memcpy(out->start + out->length, data, length);
  out->length += length;
}

void aip_put_head(aip_writer_t *out, uint8_t major, uint32_t argument) {
  size_t width = argument < 24 ? 0 : argument <= 0xff ? 1 : argument <= 0xffff ? 2 : 4;
  uint8_t head[5] = {(uint8_t)((uint32_t)major << 5 | (width == 0 ? argument : 24 + width / 2))};
  for (size_t i = width; i > 0; i--, argument >>= 8) head[i] = (uint8_t)argument;
  aip_put(out, head, 1 + width);
}

void aip_put_string(aip_writer_t *out, uint8_t major, const void *data, size_t length) {
  aip_put_head(out, major, (uint32_t)length);
  aip_put(out, data, length);
}

size_t aip_put_map(aip_writer_t *out) {
  size_t map = out->length;
  aip_put_head(out, CBOR_MAP, 0);
  return map;
}

void aip_put_key(aip_writer_t *out, size_t map, const char *key) {
  aip_put_string(out, CBOR_TEXT, key, strlen(key));
  if (!out->overflowed) out->start[map]++;
}

void aip_put_text_member(aip_writer_t *out, size_t map, const char *key, const char *text) {
  if (!text || !*text) return;
  aip_put_key(out, map, key);
  aip_put_string(out, CBOR_TEXT, text, strlen(text));
}

void aip_put_number_member(aip_writer_t *out, size_t map, const char *key, uint32_t number) {
  if (number == 0) return;
  aip_put_key(out, map, key);
  aip_put_head(out, CBOR_UNSIGNED, number);
}

void aip_put_flag_member(aip_writer_t *out, size_t map, const char *key, bool flag) {
  if (!flag) return;
  aip_put_key(out, map, key);
  aip_put_head(out, CBOR_SIMPLE, CBOR_TRUE);
}

static size_t bytes_left(aip_item_t item) {
  return item.at ? (size_t)(item.end - item.at) : 0;
}

// Returns the major type, or -1 if the head is invalid, as when a string, array or map is longer than the bytes left.
static int read_head(aip_item_t *item, uint64_t *argument) {
  if (bytes_left(*item) == 0) return -1;
  int major = *item->at >> 5;
  unsigned info = *item->at++ & 0x1fu;
  size_t width = info < 24 ? 0 : 1u << (info - 24);
  if (info > 27 || major == CBOR_TAG || width > bytes_left(*item)) return -1;
  for (*argument = width == 0 ? info : 0; width > 0; width--) *argument = *argument << 8 | *item->at++;
  return major >= CBOR_BYTES && major <= CBOR_MAP && *argument > bytes_left(*item) ? -1 : major;
}

// Skips count items. Nested items are added to the count instead of recursed into, so nesting uses no stack.
static bool skip(aip_item_t *item, size_t count) {
  for (uint64_t argument; count > 0; count--) {
    int major = read_head(item, &argument);
    if (major < 0) return false;
    if (major == CBOR_BYTES || major == CBOR_TEXT) item->at += (size_t)argument;
    if (major == CBOR_ARRAY) count += (size_t)argument;
    if (major == CBOR_MAP) count += 2 * (size_t)argument;
    if (count - 1 > bytes_left(*item)) return false;
  }
  return true;
}

static const aip_item_t NO_ITEM = {NULL, NULL};

bool aip_item_is_whole(aip_item_t item) {
  return skip(&item, 1) && bytes_left(item) == 0;
}

aip_item_t aip_item_member(aip_item_t map, const char *key) {
  uint64_t count;
  if (read_head(&map, &count) != CBOR_MAP) return NO_ITEM;
  for (size_t i = 0; i < (size_t)count; i++) {
    bool is_wanted = aip_text_is(aip_item_string(map), key);
    if (!skip(&map, is_wanted ? 1 : 2)) break;
    if (is_wanted) return map;
  }
  return NO_ITEM;
}

aip_item_t aip_item_element(aip_item_t array, size_t index) {
  uint64_t count;
  return read_head(&array, &count) == CBOR_ARRAY && index < count && skip(&array, index) ? array : NO_ITEM;
}

aip_text_t aip_item_string(aip_item_t item) {
  uint64_t length;
  int major = read_head(&item, &length);
  if (major != CBOR_TEXT && major != CBOR_BYTES) return aip_text_of("");
  return (aip_text_t){(const char *)item.at, (size_t)length};
}

uint64_t aip_item_number(aip_item_t item) {
  uint64_t number;
  return read_head(&item, &number) == CBOR_UNSIGNED ? number : 0;
}

bool aip_item_flag(aip_item_t item) {
  return bytes_left(item) > 0 && *item.at == (CBOR_SIMPLE << 5 | CBOR_TRUE);
}

bool aip_text_is(aip_text_t text, const char *other) {
  return text.length == strlen(other) && memcmp(text.data, other, text.length) == 0;
}

bool aip_text_copy(aip_text_t text, char *to, size_t size) {
  to[0] = '\0';
  if (text.length >= size) return false;
  for (size_t i = 0; i < text.length; i++) {
    if ((uint8_t)text.data[i] < ' ' || (uint8_t)text.data[i] > '~') return false;
  }
  memcpy(to, text.data, text.length);
  to[text.length] = '\0';
  return true;
}

aip_text_t aip_text_of(const char *text) {
  return (aip_text_t){text, strlen(text)};
}
