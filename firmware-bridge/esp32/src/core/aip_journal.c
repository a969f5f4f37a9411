// The journal holds the state that survives a reset: unfinished presses, and the streams already handled. Flash is
// written once when a press is made and once when a stream ends, never for a resend, a reconnection or a chunk.
#include <string.h>

#include "aip_core.h"

#define RESEND_MS 4000u
// If the hub has not started a press after this many tries, the link is dead, even if TCP has not noticed.
#define MAX_TRIES 3
#define MAX_AGE_LIMIT_MS (7u * 24 * 60 * 60 * 1000)

static const char JOURNAL_KEY[] = "journal";

static size_t used_bytes(const aip_journal_t *journal) {
  if (journal->press_count == 0) return offsetof(aip_journal_t, presses);
  const aip_press_t *last = &journal->presses[journal->press_count - 1];
  return (size_t)(last->frame - (const uint8_t *)journal) + last->length;
}

static bool is_valid(const aip_journal_t *journal, size_t length) {
  if (journal->format != AIP_FORMAT || journal->press_count > AIP_MAX_PRESSES) return false;
  for (size_t i = 0; i < journal->press_count; i++) {
    const aip_press_t *press = &journal->presses[i];
    if (press->length > AIP_PRESS_BYTES || press->id[AIP_PRESS_ID_CHARS]) return false;
    if (!aip_item_is_whole((aip_item_t){press->frame, press->frame + press->length})) return false;
  }
  return journal->next_handled < AIP_REMEMBERED && length == used_bytes(journal);
}

void aip_load_journal(aip_client_t *client) {
  aip_journal_t *journal = &client->journal;
  size_t length = client->port.load(client->port.context, JOURNAL_KEY, journal, sizeof *journal);
  if (!is_valid(journal, length)) memset(journal, 0, sizeof *journal);
  // A port with era 0 restarts its ticks at each boot, so give the loaded presses an era that does not match.
  for (size_t i = 0; i < journal->press_count; i++) {
    if (client->port.era == 0) journal->presses[i].era = 1;
  }
}

bool aip_save_journal(aip_client_t *client) {
  client->journal.format = AIP_FORMAT;
  return client->port.save(client->port.context, JOURNAL_KEY, &client->journal, used_bytes(&client->journal));
}

static uint64_t hub_time(const aip_client_t *client) {
  return client->hub_time_at_tick_zero ? client->hub_time_at_tick_zero + aip_now(client) : 0;
}

// The hub refuses a frame with invalid UTF-8 without naming its id, so such a press would block all later ones.
static bool is_utf8(const char *text) {
  for (const uint8_t *at = (const uint8_t *)(text ? text : ""); *at;) {
    uint8_t lead = *at++;
    if (lead < 0x80) continue;
    // The second byte's range rules out overlong forms, surrogates, and code points above U+10FFFF.
    uint8_t lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    uint8_t highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (lead < 0xc2 || lead > 0xf4 || *at < lowest || *at > highest) return false;
    for (int more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; more > 0; more--) {
      if ((*at++ & 0xc0) != 0x80) return false;
    }
  }
  return true;
}

aip_status_t aip_invoke(aip_client_t *client, const aip_request_t *request, char id[AIP_ID_SIZE]) {
  aip_journal_t *journal = &client->journal;
  if (!request->prompt || !*request->prompt || request->max_age_ms > MAX_AGE_LIMIT_MS) return AIP_BAD_ARGUMENT;
  if (!is_utf8(request->prompt) || !is_utf8(request->session) || !is_utf8(request->agent)) return AIP_BAD_ARGUMENT;
  if (journal->press_count == AIP_MAX_PRESSES) return AIP_BUSY;

  aip_press_t *press = &journal->presses[journal->press_count];
  memset(press, 0, sizeof *press);
  aip_random_id(client, press->id);
  aip_writer_t out = {press->frame, 0, sizeof press->frame, false};
  aip_write_invoke(&out, press->id, request, AIP_NO_AUDIO, false);
  if (out.overflowed) return AIP_TOO_LARGE;
  press->length = (uint16_t)out.length;
  press->ticks = aip_now(client);
  press->era = client->port.era;
  press->hub_time_ms = hub_time(client);

  // Store the press before sending it, because a weak battery tends to fail when the radio transmits.
  journal->press_count++;
  if (!aip_save_journal(client)) {
    journal->press_count--;
    return AIP_NO_STORAGE;
  }
  if (id) memcpy(id, press->id, AIP_PRESS_ID_CHARS + 1);
  // The backoff may have grown long, and a user is waiting, so reconnect at once.
  if (client->state == AIP_DISCONNECTED) aip_reconnect(client);
  if (client->state == AIP_READY && client->tries == 0) aip_send_presses(client);
  return AIP_OK;
}

// After a power loss the ticks have restarted, so the age comes from the hub's clock, if that was known at the press.
// The hub reports whole seconds, so one second is added to avoid an underestimate.
static int32_t age_of(const aip_client_t *client, const aip_press_t *press) {
  bool is_same_era = press->era == client->port.era;
  uint64_t then = is_same_era ? press->ticks : press->hub_time_ms;
  uint64_t now = is_same_era ? aip_now(client) : hub_time(client) + 1000;
  if (now < then || (!is_same_era && then == 0)) return AIP_UNKNOWN_AGE;
  return now - then < INT32_MAX ? (int32_t)(now - then) : INT32_MAX;
}

// A press is sent only once the hub has started the previous one, so that presses run in the order they were made.
void aip_send_presses(aip_client_t *client) {
  size_t next = 0;
  while (client->started >> next & 1) next++;
  if (next >= client->journal.press_count || aip_now(client) < client->press_due) return;
  if (client->tries == MAX_TRIES) {
    aip_drop_link(client, "unavailable", "The hub did not answer.");
    return;
  }
  const aip_press_t *press = &client->journal.presses[next];
  aip_writer_t out = aip_writer(client);
  aip_put(&out, press->frame, press->length);
  aip_write_age(&out, age_of(client, press));
  if (aip_send(client, &out) != AIP_OK) return;
  client->tries++;
  client->press_due = aip_now(client) + RESEND_MS;
}

int aip_find_press(const aip_client_t *client, const char *id) {
  for (int i = 0; i < client->journal.press_count; i++) {
    if (strcmp(client->journal.presses[i].id, id) == 0) return i;
  }
  return -1;
}

// FNV-1a. Never returns 0, which marks a free slot.
static uint32_t hash_of(const char *id) {
  uint32_t hash = 2166136261u;
  while (*id) hash = (hash ^ (uint8_t)*id++) * 16777619u;
  return hash ? hash : 1;
}

bool aip_was_handled(const aip_client_t *client, const char *id) {
  uint32_t hash = hash_of(id);
  for (size_t i = 0; i < AIP_REMEMBERED; i++) {
    if (client->journal.handled[i] == hash) return true;
  }
  return false;
}

// A failed write is ignored: at worst, the stream is handled once more after a reset.
void aip_mark_handled(aip_client_t *client, const char *id) {
  aip_journal_t *journal = &client->journal;
  int index = aip_find_press(client, id);
  if (index >= 0) {
    unsigned before = (1u << index) - 1;
    journal->press_count--;
    memmove(&journal->presses[index], &journal->presses[index + 1],
            (size_t)(journal->press_count - index) * sizeof(aip_press_t));
    client->started = (uint8_t)((client->started & before) | (client->started >> 1 & ~before));
  }
  journal->handled[journal->next_handled] = hash_of(id);
  journal->next_handled = (uint8_t)((journal->next_handled + 1) % AIP_REMEMBERED);
  aip_save_journal(client);
}
