// Internal functions that the core's source files share.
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
// Closes the link because of an error that the device has detected itself, and schedules a reconnection.
void aip_drop_link(aip_client_t *client, const char *code, const char *message);

// aip_proof.c
// When pairing, pass "" as the token.
bool aip_create_proof(aip_client_t *client, const char *nonce, const char *token, char proof[AIP_PROOF_SIZE]);
void aip_random_id(aip_client_t *client, char id[AIP_PRESS_ID_CHARS + 1]);

// aip_journal.c
void aip_load_journal(aip_client_t *client);
bool aip_save_journal(aip_client_t *client);
// Returns the press's index in the journal, or -1 if no press has this id.
int aip_find_press(const aip_client_t *client, const char *id);
void aip_send_presses(aip_client_t *client);
bool aip_was_handled(const aip_client_t *client, const char *id);
// Records a stream as handled and removes the press with that id, if any, in one write to storage.
void aip_mark_handled(aip_client_t *client, const char *id);

// aip_streams.c
void aip_handle_stream_frame(aip_client_t *client, aip_frame_t *frame);
void aip_send_pending(aip_client_t *client);
void aip_reset_streams(aip_client_t *client);

#endif
