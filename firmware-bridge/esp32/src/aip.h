// A device's side of an AIP Device Hub link, in portable C99. It uses no heap and never blocks: all I/O goes through
// aip_port_t. Call every function from the same task. An event's handler may call back into the client.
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
  AIP_BUSY,     // A queue is full. Poll, and try again.
  AIP_OFFLINE,  // Speech and cancelling need a link that is ready.
  AIP_NO_STORAGE,
  AIP_BAD_FRAME,
} aip_status_t;

typedef enum { AIP_DISCONNECTED, AIP_CONNECTING, AIP_SIGNING_IN, AIP_PAIRING, AIP_READY } aip_state_t;

typedef enum { AIP_REPLY, AIP_ANNOUNCEMENT, AIP_TIMER, AIP_QUESTION } aip_kind_t;

// Points into a received frame. The bytes have no terminator, and are valid only during the event's handler.
typedef struct {
  const char *data;
  size_t length;
} aip_text_t;

typedef enum {
  AIP_EVENT_PAIRING,     // text: the six digits for the owner to approve
  AIP_EVENT_READY,       //
  AIP_EVENT_OFFLINE,     // Drop all streams and questions: the hub resends them. code, text: the reason, if known
  AIP_EVENT_START,       // kind. Discard anything received earlier under this id.
  AIP_EVENT_TRANSCRIPT,  // text: a piece of the transcript of a spoken request
  AIP_EVENT_TEXT,        // text: a piece of the stream, cut between code points
  AIP_EVENT_AUDIO,       // text: samples, or an Opus packet
  AIP_EVENT_COMPLETE,    // expects_reply, or for a question its options
  AIP_EVENT_FAILED,      // code, text. The stream failed, or the press or answer was refused permanently.
  AIP_EVENT_CLOSED,      // A question has closed. text: the chosen option, if any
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
  // Closes the connection. The port must report nothing more from it.
  void (*disconnect)(void *context);
  // Queues one payload, or returns false if there is no room.
  bool (*send)(void *context, const uint8_t *payload, size_t length);

  // Reads a record and returns its length, or 0 if it is missing or too large. Keys have at most 15 characters.
  size_t (*load)(void *context, const char *key, void *record, size_t size);
  // Replaces a record atomically.
  bool (*save)(void *context, const char *key, const void *record, size_t length);

  // Must be cryptographically secure, because keys are made from it.
  void (*random)(void *context, uint8_t *bytes, size_t count);
  // A monotonic clock in milliseconds, which keeps counting during sleep.
  uint64_t (*ticks)(void *context);
  // Identifies an unbroken run of ticks. Keep the value if ticks continue from the previous boot, and change it if they
  // restart. Use 0 if they restart at every boot.
  uint32_t era;
} aip_port_t;

// An ES256 signer. It holds its own key, which may be in a secure element.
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

// The strings must outlive the client. Any field but name and on_event may be left 0.
typedef struct {
  const char *name;
  const char *kind;    // "button" by default, or "kiosk"
  const char *invite;  // An invite, to pair without an approval code
  uint32_t max_frame;  // The largest payload that the port can receive: from 192, by default 1024
  aip_audio_t speaker;
  uint32_t buffer_ms;  // How far ahead of playback the hub may send audio
  void (*on_event)(void *context, const aip_event_t *event);
  void *context;
} aip_config_t;

// Any field may be left 0, but a press needs a prompt.
typedef struct {
  const char *session;
  const char *agent;
  const char *prompt;
  bool voice_response;
  uint32_t max_age_ms;  // How long after the press it may still run: by default a minute, at most seven days
} aip_request_t;

#include "core/aip_state.h"

// Loads the stored identity and journal. The port, the signer and the config are copied.
aip_status_t aip_init(aip_client_t *client, const aip_config_t *config, const aip_port_t *port,
                      const aip_signer_t *signer);
// Runs the timers for connecting, resending and timing out. Call it often.
void aip_poll(aip_client_t *client);

// The port calls these three, but never from within one of its own aip_port_t callbacks.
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
// Sends up to AIP_MAX_AUDIO_BYTES. After AIP_BUSY, call it again with the same data.
aip_status_t aip_send_audio(aip_client_t *client, const void *data, size_t length);
void aip_end_audio(aip_client_t *client);
// Whether the hub wants more audio.
bool aip_is_listening(const aip_client_t *client);

aip_state_t aip_state(const aip_client_t *client);
// Counts the requests and answers that have not ended.
size_t aip_unfinished(const aip_client_t *client);
// Whether the link is ready, nothing is unfinished, and no frame has passed for a moment, so the device may sleep.
bool aip_is_idle(const aip_client_t *client);
// Drops the link and makes a new one at once, as after a change of address.
void aip_reconnect(aip_client_t *client);
// Forgets the hub and the presses meant for it, so that the device can pair with another.
aip_status_t aip_forget(aip_client_t *client);

#ifdef __cplusplus
}
#endif
#endif
