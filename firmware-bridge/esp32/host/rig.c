// A test harness: the core with real mbedTLS, on a port whose clock, flash and network the test controls by commands.
#include <sys/random.h>

#include "aip_mbedtls.h"
#include "lines.h"

#define MAX_RECORDS 4

static struct record {
  char key[16];
  uint8_t bytes[sizeof(aip_journal_t)];
  size_t length;
} flash[MAX_RECORDS];

static uint64_t ticks;
static bool is_flash_broken, is_queue_full;
static aip_client_t client;

static struct record *record_of(const char *key) {
  struct record *record = flash;
  while (record->key[0] && strcmp(record->key, key) != 0) record++;
  strcpy(record->key, key);
  return record;
}

static size_t load(void *context, const char *key, void *bytes, size_t size) {
  (void)context;
  const struct record *record = record_of(key);
  if (record->length > size) return 0;
  memcpy(bytes, record->bytes, record->length);
  return record->length;
}

static bool save(void *context, const char *key, const void *bytes, size_t length) {
  (void)context;
  if (is_flash_broken) return false;
  memcpy(record_of(key)->bytes, bytes, length);
  record_of(key)->length = length;
  printf("{\"saved\":\"%s\",\"length\":%zu}\n", key, length);
  return true;
}

static void connect_to(void *context, const char *hub) {
  (void)context;
  (void)hub;
  puts("{\"connect\":true}");
}

static void disconnect(void *context) {
  (void)context;
  puts("{\"disconnect\":true}");
}

static bool send_payload(void *context, const uint8_t *payload, size_t length) {
  (void)context;
  if (is_queue_full) return false;
  print_hex("{\"send\":", (aip_text_t){(const char *)payload, length});
  puts("}");
  return true;
}

static void fill_random(void *context, uint8_t *bytes, size_t count) {
  (void)context;
  if (getrandom(bytes, count, 0) < 0) abort();
}

static uint64_t read_ticks(void *context) {
  (void)context;
  return ticks;
}

static void on_event(void *context, const aip_event_t *event) {
  (void)context;
  printf("{\"event\":%d", event->type);
  print_event(event);
  puts("}");
}

static aip_port_t port = {NULL, connect_to, disconnect, send_payload, load, save, fill_random, read_ticks, 1};

static aip_status_t boot(const char *invite, uint32_t speaker_rate) {
  static char invite_copy[256];
  snprintf(invite_copy, sizeof invite_copy, "%s", invite);
  aip_config_t config = {
      .name = "Rig", .invite = invite_copy, .max_frame = 192, .speaker.rate = speaker_rate, .on_event = on_event};
  aip_signer_t signer = aip_mbedtls_signer(&port);
  return aip_init(&client, &config, &port, &signer);
}

static aip_status_t run_command(const command_t *command) {
  const char *first = command->arguments[0].data, *second = command->arguments[1].data;
  size_t length = command->arguments[0].length;
  const aip_audio_t microphone = {16000, false};
  aip_request_t request = {.prompt = first, .agent = second, .max_age_ms = (uint32_t)number(command, 2)};

  if (is(command, "boot")) return boot(first, (uint32_t)atol(second));
  if (is(command, "receive")) return aip_receive(&client, (const uint8_t *)first, length);
  if (is(command, "invoke")) return aip_invoke(&client, &request, NULL);
  if (is(command, "answer")) return aip_answer(&client, first, second);
  if (is(command, "cancel")) return aip_cancel(&client, first);
  if (is(command, "forget")) return aip_forget(&client);
  if (is(command, "listen"))
    return aip_listen(&client, &(aip_request_t){.voice_response = true}, microphone, atol(first), NULL);
  if (is(command, "listen-for-answer")) return aip_listen_for_answer(&client, first, microphone, false);
  if (is(command, "audio")) return aip_send_audio(&client, first, length);
  if (is(command, "damage")) return save(NULL, first, second, command->arguments[1].length) ? AIP_OK : AIP_NO_STORAGE;

  if (is(command, "end-audio")) aip_end_audio(&client);
  if (is(command, "connected")) aip_connected(&client);
  if (is(command, "disconnected")) aip_disconnected(&client);
  if (is(command, "break-flash")) is_flash_broken = atol(first);
  if (is(command, "fill-queue")) is_queue_full = atol(first);
  if (is(command, "pass") || is(command, "poll")) ticks += (uint64_t)atol(first);
  if (is(command, "poll")) aip_poll(&client);
  if (is(command, "cut-power")) {
    ticks = 0;
    port.era++;
  }
  return AIP_OK;
}

int main(void) {
  for (command_t command; read_command(&command); fflush(stdout)) {
    aip_status_t status = run_command(&command);
    printf("{\"status\":%d,\"state\":%d,", status, aip_state(&client));
    printf("\"unfinished\":%zu,\"listening\":%d,\"idle\":%d}\n", aip_unfinished(&client), aip_is_listening(&client),
           aip_is_idle(&client));
  }
}
