// Encodes and decodes frames. Acting on them is left to aip_link.c and aip_streams.c.
#ifndef AIP_FRAMES_H
#define AIP_FRAMES_H

#include "aip_cbor.h"

#define AIP_UNKNOWN_AGE (-1)

typedef enum {
  AIP_FRAME_CHALLENGE,
  AIP_FRAME_PAIRING,
  AIP_FRAME_PAIRED,
  AIP_FRAME_READY,
  AIP_FRAME_START,
  AIP_FRAME_TRANSCRIPT,
  AIP_FRAME_TEXT_DELTA,
  AIP_FRAME_AUDIO,
  AIP_FRAME_COMPLETE,
  AIP_FRAME_ERROR,
  AIP_FRAME_CLOSED,
  AIP_FRAME_PING,
  AIP_FRAME_OTHER,
} aip_frame_type_t;

typedef struct {
  aip_frame_type_t type;
  aip_event_t event;  // event.text is the frame's main field. The caller sets event.type.
  aip_text_t hub;
  uint64_t seconds;  // A challenge's time, or how long a pairing code lasts
  uint32_t retry_after_ms;
  bool retry;
  bool refused;
} aip_frame_t;

// The frame points into the payload.
bool aip_read_frame(const uint8_t *payload, size_t length, aip_frame_t *frame);

// Writes type and id, which is the whole of an ack, a cancel or a pong. A frame is the map at offset 0, so the caller
// can add more members.
void aip_write_frame(aip_writer_t *out, const char *type, const char *id);
void aip_write_hello(aip_writer_t *out, const aip_config_t *config, uint32_t max_streams);
void aip_write_pair(aip_writer_t *out, const aip_config_t *config, const char *proof);
void aip_write_auth(aip_writer_t *out, const char *token, const char *proof);
// If microphone has a rate, the frame carries listen instead of prompt.
void aip_write_invoke(aip_writer_t *out, const char *id, const aip_request_t *request, aip_audio_t microphone,
                      bool until_silence);
void aip_write_age(aip_writer_t *out, int32_t age_ms);
void aip_write_answer(aip_writer_t *out, const char *id, const char *option, aip_audio_t microphone,
                      bool until_silence);
void aip_write_audio(aip_writer_t *out, const char *id, const void *data, size_t length);

#endif
