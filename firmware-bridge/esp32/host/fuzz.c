// A libFuzzer target. Each input is given to a client as a payload in each link state, and as each stored record.
#include <stdlib.h>
#include <string.h>

#include "core/aip_frames.h"

static aip_client_t client;
static aip_text_t stored;
static volatile char sink;

static void touch(aip_text_t text) {
  for (size_t i = 0; i < text.length; i++) sink = text.data[i];
}

static void on_event(void *context, const aip_event_t *event) {
  (void)context;
  touch(aip_text_of(event->id));
  touch(event->text);
  touch(event->code);
  for (size_t i = 0; i < event->option_count; i++) touch(event->labels[i]);
  if (event->option_count > 0) aip_answer(&client, event->id, "yes");
}

static void connect_to(void *context, const char *hub) {
  (void)context;
  touch(aip_text_of(hub));
}

static void disconnect(void *context) {
  (void)context;
}

static bool send_payload(void *context, const uint8_t *payload, size_t length) {
  (void)context;
  // The client must send well-formed CBOR whatever it receives. Fuzzed records are exempt: it sends those unchanged.
  if (stored.length == 0 && !aip_item_is_whole((aip_item_t){payload, payload + length})) abort();
  return true;
}

static size_t load(void *context, const char *key, void *record, size_t size) {
  (void)context;
  (void)key;
  if (stored.length == 0 || stored.length > size) return 0;
  memcpy(record, stored.data, stored.length);
  return stored.length;
}

static bool save(void *context, const char *key, const void *record, size_t length) {
  (void)context;
  (void)key;
  touch((aip_text_t){record, length});
  return true;
}

// Not random, so that every id the client generates is "AAAAAAAAAAAAAAAA", which the fuzzer can match.
static void fill(void *context, uint8_t *bytes, size_t count) {
  (void)context;
  memset(bytes, 0, count);
}

static uint64_t ticks(void *context) {
  (void)context;
  return 1;
}

static bool public_key(void *context, uint8_t key[64]) {
  return fill(context, key, 64), true;
}

static bool sign(void *context, const uint8_t digest[32], uint8_t signature[64]) {
  (void)digest;
  return fill(context, signature, 64), true;
}

static bool sha256(void *context, const uint8_t *data, size_t length, uint8_t digest[32]) {
  touch((aip_text_t){(const char *)data, length});
  return fill(context, digest, 32), true;
}

static void receive_frame(const char *type) {
  uint8_t bytes[64];
  aip_writer_t out = {bytes, 0, sizeof bytes, false};
  aip_write_frame(&out, type, NULL);
  aip_put_text_member(&out, 0, "hub", "urn:aip:fuzz");
  aip_receive(&client, bytes, out.length);
}

static void boot_until(int step) {
  const aip_port_t port = {NULL, connect_to, disconnect, send_payload, load, save, fill, ticks, 1};
  const aip_signer_t signer = {NULL, public_key, sign, sha256};
  aip_init(&client, &(aip_config_t){.name = "Fuzz", .on_event = on_event}, &port, &signer);
  aip_poll(&client);
  aip_connected(&client);
  if (step > 0) receive_frame("challenge");
  if (step > 1) receive_frame("ready");
  if (step == 2) aip_invoke(&client, &(aip_request_t){.prompt = "Hello"}, NULL);
  if (step == 3) aip_listen(&client, &(aip_request_t){0}, (aip_audio_t){16000, false}, true, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  stored = aip_text_of("");
  for (int step = 0; step < 4; step++) {
    boot_until(step);
    aip_receive(&client, data, size);
    aip_receive(&client, data, size);
    aip_poll(&client);
  }
  stored = (aip_text_t){(const char *)data, size};
  boot_until(2);
  return 0;
}
