// The plain CBOR (RFC 8949) that a link needs: text keys, definite lengths, no tags.
#ifndef AIP_CBOR_H
#define AIP_CBOR_H

#include "../aip.h"

enum { CBOR_UNSIGNED, CBOR_NEGATIVE, CBOR_BYTES, CBOR_TEXT, CBOR_ARRAY, CBOR_MAP, CBOR_TAG, CBOR_SIMPLE };
enum { CBOR_FALSE = 20, CBOR_TRUE = 21 };

// After an overflow the writer ignores further writes, so check overflowed once, at the end.
typedef struct {
  uint8_t *start;
  size_t length;
  size_t size;
  bool overflowed;
} aip_writer_t;

void aip_put(aip_writer_t *out, const void *data, size_t length);
void aip_put_head(aip_writer_t *out, uint8_t major, uint32_t argument);
void aip_put_string(aip_writer_t *out, uint8_t major, const void *data, size_t length);

// Starts a map and returns the offset of its head, which the functions below take as map. They increment the count in
// that one byte, so a map holds at most 23 members.
size_t aip_put_map(aip_writer_t *out);
void aip_put_key(aip_writer_t *out, size_t map, const char *key);
// These leave out a member that is NULL, "", 0 or false.
void aip_put_text_member(aip_writer_t *out, size_t map, const char *key, const char *text);
void aip_put_number_member(aip_writer_t *out, size_t map, const char *key, uint32_t number);
void aip_put_flag_member(aip_writer_t *out, size_t map, const char *key, bool flag);

// The bytes from the start of one CBOR item to the end of the enclosing payload. Empty if the item does not exist.
typedef struct {
  const uint8_t *at;
  const uint8_t *end;
} aip_item_t;

// Whether the bytes are exactly one well-formed item.
bool aip_item_is_whole(aip_item_t item);
aip_item_t aip_item_member(aip_item_t map, const char *key);
aip_item_t aip_item_element(aip_item_t array, size_t index);
// These return "", 0 or false for an item of another type.
aip_text_t aip_item_string(aip_item_t item);
uint64_t aip_item_number(aip_item_t item);
bool aip_item_flag(aip_item_t item);

bool aip_text_is(aip_text_t text, const char *other);
// Copies text and terminates it. Returns false, leaving "", unless the text fits and is printable ASCII.
bool aip_text_copy(aip_text_t text, char *to, size_t size);
aip_text_t aip_text_of(const char *text);

#endif
