// Handles the traffic of a signed-in link: streams, refusals, acknowledgements and answers.
#include <string.h>

#include "aip_core.h"

#define ANSWER_RESEND_MS 4000u
#define MIN_RETRY_MS 250u

static aip_answer_t *find_answer(aip_client_t *client, const char *question) {
  for (size_t i = 0; i < AIP_MAX_ANSWERS; i++) {
    if (strcmp(client->answers[i].question, question) == 0) return &client->answers[i];
  }
  return NULL;
}

static void send_acks(aip_client_t *client) {
  while (client->ack_count > 0 && aip_send_bare(client, "ack", client->acks[client->ack_count - 1]) == AIP_OK)
    client->ack_count--;
}

static void send_answers(aip_client_t *client) {
  if (aip_now(client) < client->answers_due) return;
  for (size_t i = 0; i < AIP_MAX_ANSWERS; i++) {
    const aip_answer_t *answer = &client->answers[i];
    if (!answer->question[0]) continue;
    aip_writer_t out = aip_writer(client);
    aip_write_answer(&out, answer->question, answer->option, AIP_NO_AUDIO, false);
    if (aip_send(client, &out) != AIP_OK) return;
  }
  client->answers_due = aip_now(client) + ANSWER_RESEND_MS;
}

void aip_send_pending(aip_client_t *client) {
  send_acks(client);
  if (client->speech == AIP_FINISHING && aip_send_bare(client, "audio_end", client->speech_id) == AIP_OK)
    client->speech = AIP_SPOKEN;
  send_answers(client);
  aip_send_presses(client);
}

static void acknowledge(aip_client_t *client, const char *id) {
  if (client->state != AIP_READY) return;
  if (client->ack_count == AIP_MAX_ACKS) {
    aip_drop_link(client, "unavailable", "Nothing can be sent.");
    return;
  }
  memcpy(client->acks[client->ack_count++], id, AIP_ID_SIZE);
  send_acks(client);
}

static bool is_speech(const aip_client_t *client, const char *id) {
  return client->speech != AIP_SILENT && strcmp(client->speech_id, id) == 0;
}

// Called when the hub has started or refused the press being sent. Allows the next send after wait_ms.
static void schedule_next_press(aip_client_t *client, uint32_t wait_ms) {
  client->tries = 0;
  client->press_due = aip_now(client) + wait_ms;
}

static void handle_start(aip_client_t *client, aip_event_t *event) {
  int press = aip_find_press(client, event->id);
  if (press >= 0) {
    client->started |= (uint8_t)(1u << press);
    schedule_next_press(client, 0);
  }
  if (is_speech(client, event->id) && event->kind == AIP_REPLY) {
    client->speech = AIP_SILENT;
    memcpy(client->spoken_reply, event->id, AIP_ID_SIZE);
  }
}

static void handle_refusal(aip_client_t *client, aip_frame_t *frame) {
  const char *id = frame->event.id;
  uint32_t wait_ms = frame->retry_after_ms + MIN_RETRY_MS;
  aip_answer_t *answer = find_answer(client, id);
  if (is_speech(client, id)) {
    client->speech = AIP_SILENT;
    aip_emit(client, AIP_EVENT_FAILED, &frame->event);
  } else if (answer && frame->retry) {
    client->answers_due = aip_now(client) + wait_ms;
  } else if (answer) {
    answer->question[0] = '\0';
    aip_emit(client, AIP_EVENT_FAILED, &frame->event);
  } else if (aip_find_press(client, id) >= 0) {
    schedule_next_press(client, frame->retry ? wait_ms : 0);
    if (frame->retry) return;
    aip_emit(client, AIP_EVENT_FAILED, &frame->event);
    aip_mark_handled(client, id);
  }
}

// Emits the event before the journal records it, so a reset between the two repeats the event and never loses it.
static void handle_stream_end(aip_client_t *client, aip_frame_t *frame, bool is_new) {
  aip_event_t *event = &frame->event;
  if (strcmp(client->spoken_reply, event->id) == 0) client->spoken_reply[0] = '\0';
  if (is_new) aip_emit(client, frame->type == AIP_FRAME_ERROR ? AIP_EVENT_FAILED : AIP_EVENT_COMPLETE, event);
  // A question is not marked as handled, because it must be shown on each link until it closes.
  if (is_new && event->option_count == 0) aip_mark_handled(client, event->id);
  acknowledge(client, event->id);
}

static void handle_closed(aip_client_t *client, aip_event_t *event) {
  aip_answer_t *answer = find_answer(client, event->id);
  if (answer) answer->question[0] = '\0';
  if (is_speech(client, event->id)) client->speech = AIP_SILENT;
  aip_emit(client, AIP_EVENT_CLOSED, event);
}

void aip_handle_stream_frame(aip_client_t *client, aip_frame_t *frame) {
  aip_event_t *event = &frame->event;
  if (!event->id[0]) return;
  bool is_new = !aip_was_handled(client, event->id) && !find_answer(client, event->id);
  switch (frame->type) {
    case AIP_FRAME_START:
      handle_start(client, event);
      if (is_new) aip_emit(client, AIP_EVENT_START, event);
      break;
    case AIP_FRAME_TRANSCRIPT:
      if (is_speech(client, event->id)) client->speech = AIP_SPOKEN;
      if (is_new) aip_emit(client, AIP_EVENT_TRANSCRIPT, event);
      break;
    case AIP_FRAME_TEXT_DELTA:
    case AIP_FRAME_AUDIO:
      if (is_new) aip_emit(client, frame->type == AIP_FRAME_AUDIO ? AIP_EVENT_AUDIO : AIP_EVENT_TEXT, event);
      break;
    case AIP_FRAME_COMPLETE:
    case AIP_FRAME_ERROR:
      if (frame->refused) handle_refusal(client, frame);
      if (!frame->refused) handle_stream_end(client, frame, is_new);
      break;
    case AIP_FRAME_CLOSED:
      handle_closed(client, event);
      break;
    default:
      break;
  }
}

void aip_reset_streams(aip_client_t *client) {
  client->started = client->tries = client->ack_count = 0;
  client->press_due = client->answers_due = 0;
  client->spoken_reply[0] = '\0';
  if (client->speech == AIP_SILENT) return;
  // If the hub did receive all the audio, the reply still arrives on the next link.
  aip_event_t event = {.code = aip_text_of("interrupted"), .text = aip_text_of("The link was lost while you spoke.")};
  memcpy(event.id, client->speech_id, AIP_ID_SIZE);
  client->speech = AIP_SILENT;
  aip_emit(client, AIP_EVENT_FAILED, &event);
}

aip_status_t aip_answer(aip_client_t *client, const char *question, const char *option) {
  aip_answer_t answer;
  if (!question || !option || !*question || !*option) return AIP_BAD_ARGUMENT;
  if (!aip_text_copy(aip_text_of(question), answer.question, sizeof answer.question)) return AIP_BAD_ARGUMENT;
  if (!aip_text_copy(aip_text_of(option), answer.option, sizeof answer.option)) return AIP_BAD_ARGUMENT;
  aip_answer_t *slot = find_answer(client, "");
  if (!slot || find_answer(client, question)) return AIP_BUSY;
  *slot = answer;
  client->answers_due = 0;
  if (client->state == AIP_READY) send_answers(client);
  return AIP_OK;
}

aip_status_t aip_cancel(aip_client_t *client, const char *id) {
  if (!id || !*id) return AIP_BAD_ARGUMENT;
  return client->state == AIP_READY ? aip_send_bare(client, "cancel", id) : AIP_OFFLINE;
}

size_t aip_unfinished(const aip_client_t *client) {
  size_t count = client->journal.press_count;
  if (client->speech != AIP_SILENT) count++;
  if (client->spoken_reply[0]) count++;
  for (size_t i = 0; i < AIP_MAX_ANSWERS; i++) count += client->answers[i].question[0] != '\0';
  return count;
}
