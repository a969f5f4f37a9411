#include "aip_frames.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MAX_RETRY_AFTER_MS 600000u

// In the order of aip_frame_type_t, each with its main field.
static const char *const FRAMES[][2] = {
    {"challenge", "nonce"}, {"pairing", "userCode"},   {"paired", "token"},       {"ready", "device"},
    {"start", "kind"},      {"transcript", "content"}, {"text_delta", "content"}, {"audio", "data"},
    {"complete", "hint"},   {"error", "message"},      {"closed", "option"},      {"ping", "id"},
};

// In the order of aip_kind_t.
static const char *const KINDS[] = {"reply", "announcement", "timer", "question"};

static aip_text_t text_at(aip_item_t map, const char *key) {
  return aip_item_string(aip_item_member(map, key));
}

static void read_options(aip_item_t options, aip_event_t *event) {
  for (size_t i = 0; i < AIP_MAX_OPTIONS; event->option_count = ++i) {
    aip_item_t option = aip_item_element(options, i);
    aip_text_t id = text_at(option, "id"), label = text_at(option, "label");
    if (id.length == 0) return;
    event->options[i] = id;
    event->labels[i] = label.length > 0 ? label : id;
  }
}

bool aip_read_frame(const uint8_t *payload, size_t length, aip_frame_t *frame) {
  memset(frame, 0, sizeof *frame);
  if (length == 0) return false;
  aip_item_t map = {payload, payload + length};
  aip_text_t type = text_at(map, "type");
  if (!aip_item_is_whole(map) || type.length == 0) return false;
  while (frame->type < AIP_FRAME_OTHER && !aip_text_is(type, FRAMES[frame->type][0])) frame->type++;
  if (frame->type == AIP_FRAME_OTHER) return true;

  aip_event_t *event = &frame->event;
  event->text = text_at(map, FRAMES[frame->type][1]);
  event->code = text_at(map, "code");
  event->expects_reply = aip_item_flag(aip_item_member(map, "expectsReply"));
  read_options(aip_item_member(map, "options"), event);
  // A kind that is newer than this library is shown like an announcement.
  event->kind = AIP_ANNOUNCEMENT;
  for (size_t kind = 0; kind < COUNT(KINDS); kind++) {
    if (aip_text_is(text_at(map, "kind"), KINDS[kind])) event->kind = (aip_kind_t)kind;
  }

  uint64_t retry_after_ms = aip_item_number(aip_item_member(map, "retryAfterMs"));
  frame->retry_after_ms = retry_after_ms < MAX_RETRY_AFTER_MS ? (uint32_t)retry_after_ms : MAX_RETRY_AFTER_MS;
  frame->retry = aip_item_flag(aip_item_member(map, "retry"));
  frame->refused = aip_item_flag(aip_item_member(map, "refused"));
  frame->seconds = aip_item_number(aip_item_member(map, frame->type == AIP_FRAME_PAIRING ? "expiresIn" : "time"));
  frame->hub = text_at(map, "hub");
  return aip_text_copy(text_at(map, "id"), event->id, sizeof event->id);
}

void aip_write_frame(aip_writer_t *out, const char *type, const char *id) {
  aip_put_map(out);
  aip_put_text_member(out, 0, "type", type);
  aip_put_text_member(out, 0, "id", id);
}

static size_t write_audio_format(aip_writer_t *out, const char *key, aip_audio_t audio) {
  aip_put_key(out, 0, key);
  size_t map = aip_put_map(out);
  aip_put_text_member(out, map, "format", audio.opus ? "opus" : "pcm16");
  aip_put_number_member(out, map, "rate", audio.rate);
  return map;
}

static void write_listen(aip_writer_t *out, aip_audio_t microphone, bool until_silence) {
  aip_put_text_member(out, write_audio_format(out, "listen", microphone), "end", until_silence ? "silence" : NULL);
}

void aip_write_hello(aip_writer_t *out, const aip_config_t *config, uint32_t max_streams) {
  aip_write_frame(out, "hello", NULL);
  aip_put_number_member(out, 0, "v", 1);
  aip_put_number_member(out, 0, "maxFrame", config->max_frame);
  aip_put_number_member(out, 0, "maxStreams", max_streams);
  if (config->speaker.rate == 0) return;
  aip_put_number_member(out, write_audio_format(out, "audio", config->speaker), "bufferMs", config->buffer_ms);
}

void aip_write_pair(aip_writer_t *out, const aip_config_t *config, const char *proof) {
  aip_write_frame(out, "pair", NULL);
  aip_put_text_member(out, 0, "name", config->name);
  aip_put_text_member(out, 0, "kind", config->kind);
  aip_put_text_member(out, 0, "proof", proof);
  aip_put_text_member(out, 0, "invite", config->invite);
}

void aip_write_auth(aip_writer_t *out, const char *token, const char *proof) {
  aip_write_frame(out, "auth", NULL);
  aip_put_text_member(out, 0, "token", token);
  aip_put_text_member(out, 0, "proof", proof);
}

void aip_write_invoke(aip_writer_t *out, const char *id, const aip_request_t *request, aip_audio_t microphone,
                      bool until_silence) {
  aip_write_frame(out, "invoke", id);
  aip_put_text_member(out, 0, "session", request->session);
  aip_put_text_member(out, 0, "agent", request->agent);
  if (microphone.rate > 0) write_listen(out, microphone, until_silence);
  if (microphone.rate == 0) aip_put_text_member(out, 0, "prompt", request->prompt);
  aip_put_flag_member(out, 0, "voiceResponse", request->voice_response);
  aip_put_number_member(out, 0, "maxAgeMs", request->max_age_ms);
}

void aip_write_age(aip_writer_t *out, int32_t age_ms) {
  aip_put_key(out, 0, "ageMs");
  if (age_ms < 0) aip_put_head(out, CBOR_NEGATIVE, 0);
  if (age_ms >= 0) aip_put_head(out, CBOR_UNSIGNED, (uint32_t)age_ms);
}

void aip_write_answer(aip_writer_t *out, const char *id, const char *option, aip_audio_t microphone,
                      bool until_silence) {
  aip_write_frame(out, "answer", id);
  aip_put_text_member(out, 0, "option", option);
  if (microphone.rate > 0) write_listen(out, microphone, until_silence);
}

void aip_write_audio(aip_writer_t *out, const char *id, const void *data, size_t length) {
  aip_write_frame(out, "audio", id);
  aip_put_key(out, 0, "data");
  aip_put_string(out, CBOR_BYTES, data, length);
}
