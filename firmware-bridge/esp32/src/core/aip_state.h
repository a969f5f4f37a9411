// Part of aip.h, so that a client can be allocated statically. None of it is for use outside the core.

#define AIP_NAME_SIZE 65  // A hub's id, a nonce or a token, with its terminator
#define AIP_PRESS_ID_CHARS 16
#define AIP_REMEMBERED 8
#define AIP_MAX_ACKS 4
#define AIP_MAX_ANSWERS 2

// The next three are stored as they are. A change to one needs a new format number, and a reader of the old.
#define AIP_FORMAT 1

typedef struct {
  uint8_t format;
  char hub[AIP_NAME_SIZE];
  char token[AIP_NAME_SIZE];
} aip_identity_t;

typedef struct {
  uint64_t ticks;
  uint64_t hub_time_ms;  // 0 if the hub had not yet told the time
  uint32_t era;
  uint16_t length;
  char id[AIP_PRESS_ID_CHARS + 2];
  uint8_t frame[AIP_PRESS_BYTES];  // Its invoke, but for the age
} aip_press_t;

// It is stored only as far as it is used.
typedef struct {
  uint8_t format;
  uint8_t press_count;
  uint8_t next_handled;
  uint8_t unused[5];
  uint32_t handled[AIP_REMEMBERED];  // Hashes of the last streams that were seen to their end
  aip_press_t presses[AIP_MAX_PRESSES];
} aip_journal_t;

typedef struct {
  char question[AIP_ID_SIZE];  // "" if the place is free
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
  uint64_t deadline;  // Of the state: when to connect, or to give up
  uint32_t backoff_ms;
  uint64_t last_traffic;
  uint64_t hub_time_at_tick_zero;
  char challenger[AIP_NAME_SIZE];

  uint8_t started;  // A bit for each press that the hub has started on this link
  uint8_t tries;    // Of the first that it has not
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
