// Part of aip.h, so that a client can be allocated statically. None of it is for use outside the core.

#define AIP_NAME_SIZE 65  // A hub's id, a nonce or a token, with its terminator
#define AIP_PRESS_ID_CHARS 16
#define AIP_REMEMBERED 8
#define AIP_MAX_ACKS 4
#define AIP_MAX_ANSWERS 2

// The next three structs are stored byte for byte. Changing one needs a new format number, and code to read the old
// format.
#define AIP_FORMAT 1

typedef struct {
  uint8_t format;
  char hub[AIP_NAME_SIZE];
  char token[AIP_NAME_SIZE];
} aip_identity_t;

typedef struct {
  uint64_t ticks;
  uint64_t hub_time_ms;  // The hub's time at the press, or 0 if it was not yet known
  uint32_t era;
  uint16_t length;
  char id[AIP_PRESS_ID_CHARS + 2];
  uint8_t frame[AIP_PRESS_BYTES];  // The encoded invoke frame, without ageMs
} aip_press_t;

// Only the bytes up to the end of the last press's frame are stored.
typedef struct {
  uint8_t format;
  uint8_t press_count;
  uint8_t next_handled;
  uint8_t unused[5];
  uint32_t handled[AIP_REMEMBERED];  // Hashes of the ids of the last streams that were received in full
  aip_press_t presses[AIP_MAX_PRESSES];
} aip_journal_t;

typedef struct {
  char question[AIP_ID_SIZE];  // "" if the slot is free
  char option[AIP_OPTION_SIZE];
} aip_answer_t;

typedef enum { AIP_SILENT, AIP_SPEAKING, AIP_FINISHING, AIP_SPOKEN } aip_speech_t;

typedef struct {
  aip_config_t config;
  aip_port_t port;
  aip_signer_t signer;
  aip_identity_t identity;
  aip_journal_t journal;

  aip_state_t state;
  uint64_t deadline;  // When to connect if disconnected, or else when the current state times out
  uint32_t backoff_ms;
  uint64_t last_traffic;
  uint64_t hub_time_at_tick_zero;
  char challenger[AIP_NAME_SIZE];  // The id of the hub that sent the challenge on this link, or "" before it

  uint8_t started;  // A bit for each press that the hub has started on this link
  uint8_t tries;    // How often the first press that has not started has been sent
  uint64_t press_due;
  aip_answer_t answers[AIP_MAX_ANSWERS];
  uint64_t answers_due;
  char acks[AIP_MAX_ACKS][AIP_ID_SIZE];
  uint8_t ack_count;

  aip_speech_t speech;
  char speech_id[AIP_ID_SIZE];
  char spoken_reply[AIP_ID_SIZE];  // The latest spoken request that has started and not ended

  uint8_t out[AIP_FRAME_BYTES];
} aip_client_t;
