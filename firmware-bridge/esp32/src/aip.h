// A device's side of an AIP Device Hub link, in portable C99. It uses no heap and never blocks: all that touches the
// outside world is in aip_port_t. Call everything from one task. An event's handler may call back into the client.
#ifndef AIP_H
#define AIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define AIP_ID_SIZE 37      // A stream's id, with its terminator
#define AIP_OPTION_SIZE 13  // An option's id, with its terminator
#define AIP_MAX_OPTIONS 4
#define AIP_MAX_PRESSES 4    // Presses that may be unanswered at once
#define AIP_PRESS_BYTES 448  // A press as CBOR: about 350 bytes of prompt, beside a session and an agent
#define AIP_FRAME_BYTES 1024
#define AIP_MAX_AUDIO_BYTES 960

typedef enum {
  AIP_OK,
  AIP_BAD_ARGUMENT,
  AIP_TOO_LARGE,
  AIP_BUSY,     // No room now. Poll, and try again.
  AIP_OFFLINE,  // Speech and cancelling need a link that is ready.
  AIP_NO_STORAGE,
  AIP_BAD_FRAME,
} aip_status_t;

typedef enum { AIP_DISCONNECTED, AIP_CONNECTING, AIP_SIGNING_IN, AIP_PAIRING, AIP_READY } aip_state_t;

typedef enum { AIP_REPLY, AIP_ANNOUNCEMENT, AIP_TIMER, AIP_QUESTION } aip_kind_t;

// Bytes within a frame. They have no terminator, and last only as long as the event.
typedef struct {
  const char *data;
  size_t length;
} aip_text_t;

typedef enum {
  AIP_EVENT_PAIRING,     // text: the six digits for the owner to approve
  AIP_EVENT_READY,       //
  AIP_EVENT_OFFLINE,     // Forget all streams and questions: they come again. code and text: why, if that is known
  AIP_EVENT_START,       // kind. Throw away what you hold of this id.
  AIP_EVENT_TRANSCRIPT,  // text: a piece of what the hub heard
  AIP_EVENT_TEXT,        // text: a piece of the stream, cut between code points
  AIP_EVENT_AUDIO,       // text: samples, or an Opus packet
  AIP_EVENT_COMPLETE,    // expects_reply, or for a question its options
  AIP_EVENT_FAILED,      // code, text. The stream ended in an error, or the press or answer was refused for good.
  AIP_EVENT_CLOSED,      // A question has closed. text: the option that stands, if any
} aip_event_type_t;

typedef struct {
  aip_event_type_t type;
  char id[AIP_ID_SIZE];
  aip_kind_t kind;
  aip_text_t text;
  aip_text_t code;
  bool expects_reply;
  size_t option_count;
  aip_text_t options[AIP_MAX_OPTIONS];
  aip_text_t labels[AIP_MAX_OPTIONS];
} aip_event_t;

typedef struct {
  void *context;

  // Starts a connection, which the port then reports with aip_connected or aip_disconnected. hub is the id of the hub
  // that the device has paired with, or "".
  void (*connect)(void *context, const char *hub);
  // Drops it. Nothing more of that connection may be reported.
  void (*disconnect)(void *context);
  // Queues one payload, or returns false if there is no room.
  bool (*send)(void *context, const uint8_t *payload, size_t length);

  // Returns the length of a record, or 0 if there is none that fits. Keys have at most 15 characters.
  size_t (*load)(void *context, const char *key, void *record, size_t size);
  // Replaces a record as a whole, or not at all.
  bool (*save)(void *context, const char *key, const void *record, size_t length);

  // Must be fit for keys.
  void (*random)(void *context, uint8_t *bytes, size_t count);
  // Milliseconds that never go back, counted through sleep.
  uint64_t (*ticks)(void *context);
  // The same in each boot for which ticks carry on from the last, and else new. Use 0 if they never do.
  uint32_t era;
} aip_port_t;

// ES256. It keeps its own key, which may be in a secure element.
typedef struct {
  void *context;
  bool (*public_key)(void *context, uint8_t x_and_y[64]);
  bool (*sign)(void *context, const uint8_t digest[32], uint8_t r_and_s[64]);
  bool (*sha256)(void *context, const uint8_t *data, size_t length, uint8_t digest[32]);
} aip_signer_t;

typedef struct {
  uint32_t rate;  // 0 for none
  bool opus;      // Otherwise 16-bit little-endian samples. Either is mono.
} aip_audio_t;

// Its texts must outlive the client. Any field but name and on_event may be left 0.
typedef struct {
  const char *name;
  const char *kind;    // "button" by default, or "kiosk"
  const char *invite;  // Pairs with no code
  uint32_t max_frame;  // The largest payload that the port can receive: from 192, by default 1024
  aip_audio_t speaker;
  uint32_t buffer_ms;  // How far ahead of the speaker audio may come
  void (*on_event)(void *context, const aip_event_t *event);
  void *context;
} aip_config_t;

// Any field may be left 0, but a press needs a prompt.
typedef struct {
  const char *session;
  const char *agent;
  const char *prompt;
  bool voice_response;
  uint32_t max_age_ms;  // How late the press may still run: by default a minute, at most seven days
} aip_request_t;

#include "core/aip_state.h"

// Loads what the device has kept. The port, the signer and the config are copied.
aip_status_t aip_init(aip_client_t *client, const aip_config_t *config, const aip_port_t *port,
                      const aip_signer_t *signer);
// Connects, resends and gives up as time passes. Call it often.
void aip_poll(aip_client_t *client);

// For the port to call, though never from within one of its own functions.
void aip_connected(aip_client_t *client);
void aip_disconnected(aip_client_t *client);
aip_status_t aip_receive(aip_client_t *client, const uint8_t *payload, size_t length);

// Stores a press, online or not, and sends it until it ends in COMPLETE or FAILED. id may be NULL.
aip_status_t aip_invoke(aip_client_t *client, const aip_request_t *request, char id[AIP_ID_SIZE]);
// Sends the answer until the question has CLOSED.
aip_status_t aip_answer(aip_client_t *client, const char *question, const char *option);
// Stops a request, or the audio of any stream.
aip_status_t aip_cancel(aip_client_t *client, const char *id);

// Begins a spoken request. Speech is not stored, so if the link is lost first it ends in FAILED.
aip_status_t aip_listen(aip_client_t *client, const aip_request_t *request, aip_audio_t microphone, bool until_silence,
                        char id[AIP_ID_SIZE]);
// Begins a spoken answer.
aip_status_t aip_listen_for_answer(aip_client_t *client, const char *question, aip_audio_t microphone,
                                   bool until_silence);
// Takes up to AIP_MAX_AUDIO_BYTES. After AIP_BUSY, give it the same again.
aip_status_t aip_send_audio(aip_client_t *client, const void *data, size_t length);
void aip_end_audio(aip_client_t *client);
// Whether the hub wants more audio.
bool aip_is_listening(const aip_client_t *client);

aip_state_t aip_state(const aip_client_t *client);
// Requests and answers that have not ended.
size_t aip_unfinished(const aip_client_t *client);
// Whether the link is ready, nothing is unfinished, and all has been quiet for a moment: a good time to sleep.
bool aip_is_idle(const aip_client_t *client);
// Drops the link and makes a new one at once, as after a change of address.
void aip_reconnect(aip_client_t *client);
// Forgets the hub and the presses meant for it, so that the device can pair with another.
aip_status_t aip_forget(aip_client_t *client);

#ifdef __cplusplus
}
#endif
#endif
