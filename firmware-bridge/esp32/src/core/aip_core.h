// What the parts of the core need of each other.
#ifndef AIP_CORE_H
#define AIP_CORE_H

#include "aip_frames.h"

#define AIP_PROOF_SIZE 704
#define AIP_NO_AUDIO ((aip_audio_t){0, false})

// aip_link.c
uint64_t aip_now(const aip_client_t *client);
aip_writer_t aip_writer(aip_client_t *client);
aip_status_t aip_send(aip_client_t *client, const aip_writer_t *frame);
aip_status_t aip_send_bare(aip_client_t *client, const char *type, const char *id);
void aip_emit(aip_client_t *client, aip_event_type_t type, aip_event_t *event);
// Gives the link up, for a reason that the device has found itself.
void aip_give_up(aip_client_t *client, const char *code, const char *message);

// aip_proof.c. A proof for pairing has "" for its token.
bool aip_prove(aip_client_t *client, const char *nonce, const char *token, char proof[AIP_PROOF_SIZE]);
void aip_random_id(aip_client_t *client, char id[AIP_PRESS_ID_CHARS + 1]);

// aip_journal.c
void aip_load_journal(aip_client_t *client);
bool aip_save_journal(aip_client_t *client);
// Returns -1 if there is none.
int aip_find_press(const aip_client_t *client, const char *id);
void aip_send_presses(aip_client_t *client);
bool aip_was_handled(const aip_client_t *client, const char *id);
// Removes its press, if it has one, and remembers the id, in one write.
void aip_note_handled(aip_client_t *client, const char *id);

// aip_streams.c
void aip_take_stream_frame(aip_client_t *client, aip_frame_t *frame);
void aip_send_what_is_due(aip_client_t *client);
void aip_lose_streams(aip_client_t *client);

#endif
