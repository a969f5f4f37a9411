// Sends speech to the hub. The linker leaves these functions out of firmware that never calls them.
#include <string.h>

#include "aip_core.h"

static aip_status_t check_ready(const aip_client_t *client, aip_audio_t microphone) {
  if (microphone.rate == 0) return AIP_BAD_ARGUMENT;
  if (client->state != AIP_READY) return AIP_OFFLINE;
  return client->speech == AIP_SILENT ? AIP_OK : AIP_BUSY;
}

static aip_status_t begin(aip_client_t *client, const aip_writer_t *frame) {
  aip_status_t status = aip_send(client, frame);
  if (status == AIP_OK) client->speech = AIP_SPEAKING;
  return status;
}

aip_status_t aip_listen(aip_client_t *client, const aip_request_t *request, aip_audio_t microphone, bool until_silence,
                        char id[AIP_ID_SIZE]) {
  aip_status_t status = check_ready(client, microphone);
  if (status != AIP_OK) return status;
  aip_random_id(client, client->speech_id);
  if (id) memcpy(id, client->speech_id, AIP_ID_SIZE);
  aip_writer_t out = aip_writer(client);
  aip_write_invoke(&out, client->speech_id, request, microphone, until_silence);
  return begin(client, &out);
}

aip_status_t aip_listen_for_answer(aip_client_t *client, const char *question, aip_audio_t microphone,
                                   bool until_silence) {
  aip_status_t status = check_ready(client, microphone);
  if (status != AIP_OK) return status;
  if (!question || !*question || !aip_text_copy(aip_text_of(question), client->speech_id, AIP_ID_SIZE))
    return AIP_BAD_ARGUMENT;
  aip_writer_t out = aip_writer(client);
  aip_write_answer(&out, question, NULL, microphone, until_silence);
  return begin(client, &out);
}

aip_status_t aip_send_audio(aip_client_t *client, const void *data, size_t length) {
  if (!aip_is_listening(client)) return AIP_OFFLINE;
  if (length > AIP_MAX_AUDIO_BYTES) return AIP_TOO_LARGE;
  aip_writer_t out = aip_writer(client);
  aip_write_audio(&out, client->speech_id, data, length);
  return aip_send(client, &out);
}

void aip_end_audio(aip_client_t *client) {
  if (!aip_is_listening(client)) return;
  client->speech = aip_send_bare(client, "audio_end", client->speech_id) == AIP_OK ? AIP_SPOKEN : AIP_FINISHING;
}

bool aip_is_listening(const aip_client_t *client) {
  return client->speech == AIP_SPEAKING;
}
