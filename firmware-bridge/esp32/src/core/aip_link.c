// The link's state machine: connecting, pairing, signing in and reconnecting.
#include <string.h>

#include "aip_core.h"

#define INITIAL_BACKOFF_MS 256u
#define MAX_BACKOFF_MS 32768u
#define CONNECT_TIMEOUT_MS 20000u
#define SIGN_IN_TIMEOUT_MS 10000u
#define PAIRING_TIMEOUT_MS 610000u
#define IDLE_AFTER_MS 500u
#define SMALLEST_MAX_FRAME 192u
#define MAX_NAME_BYTES 120u
// Ask the hub for one owed stream at a time, so that the journal has to remember only a few ids.
#define MAX_STREAMS 1

static const char IDENTITY_KEY[] = "identity";

uint64_t aip_now(const aip_client_t *client) {
  return client->port.ticks(client->port.context);
}

aip_writer_t aip_writer(aip_client_t *client) {
  return (aip_writer_t){client->out, 0, sizeof client->out, false};
}

aip_status_t aip_send(aip_client_t *client, const aip_writer_t *frame) {
  if (frame->overflowed) return AIP_TOO_LARGE;
  if (!client->port.send(client->port.context, frame->start, frame->length)) return AIP_BUSY;
  client->last_traffic = aip_now(client);
  return AIP_OK;
}

aip_status_t aip_send_bare(aip_client_t *client, const char *type, const char *id) {
  aip_writer_t out = aip_writer(client);
  aip_write_frame(&out, type, id);
  return aip_send(client, &out);
}

void aip_emit(aip_client_t *client, aip_event_type_t type, aip_event_t *event) {
  event->type = type;
  client->config.on_event(client->config.context, event);
}

static void enter_state(aip_client_t *client, aip_state_t state, uint32_t timeout_ms) {
  client->state = state;
  client->deadline = aip_now(client) + timeout_ms;
}

static bool save_identity(aip_client_t *client) {
  client->identity.format = AIP_FORMAT;
  return client->port.save(client->port.context, IDENTITY_KEY, &client->identity, sizeof client->identity);
}

// Uses exponential backoff with jitter, so that devices that lost the hub together do not reconnect together.
static void disconnect_and_back_off(aip_client_t *client, aip_text_t code, aip_text_t message, uint32_t min_wait_ms) {
  uint16_t jitter;
  client->port.random(client->port.context, (uint8_t *)&jitter, sizeof jitter);
  client->port.disconnect(client->port.context);
  enter_state(client, AIP_DISCONNECTED, min_wait_ms + client->backoff_ms / 2 + jitter % (client->backoff_ms / 2));
  if (client->backoff_ms < MAX_BACKOFF_MS) client->backoff_ms *= 2;
  aip_reset_streams(client);
  aip_event_t event = {.code = code, .text = message};
  aip_emit(client, AIP_EVENT_OFFLINE, &event);
}

void aip_drop_link(aip_client_t *client, const char *code, const char *message) {
  disconnect_and_back_off(client, aip_text_of(code), aip_text_of(message), 0);
}

aip_status_t aip_init(aip_client_t *client, const aip_config_t *config, const aip_port_t *port,
                      const aip_signer_t *signer) {
  if (!config->name || !*config->name || !config->on_event) return AIP_BAD_ARGUMENT;
  if (config->max_frame > 0 && config->max_frame < SMALLEST_MAX_FRAME) return AIP_BAD_ARGUMENT;
  if (strlen(config->name) > MAX_NAME_BYTES) return AIP_TOO_LARGE;
  memset(client, 0, sizeof *client);
  client->config = *config;
  client->port = *port;
  client->signer = *signer;
  client->backoff_ms = INITIAL_BACKOFF_MS;
  if (!config->kind) client->config.kind = "button";
  if (!config->max_frame) client->config.max_frame = AIP_FRAME_BYTES;

  aip_identity_t *identity = &client->identity;
  bool is_valid = port->load(port->context, IDENTITY_KEY, identity, sizeof *identity) == sizeof *identity &&
                  identity->format == AIP_FORMAT;
  if (!is_valid || identity->hub[AIP_NAME_SIZE - 1] || identity->token[AIP_NAME_SIZE - 1])
    memset(identity, 0, sizeof *identity);
  aip_load_journal(client);
  return AIP_OK;
}

void aip_poll(aip_client_t *client) {
  if (client->state == AIP_READY) {
    aip_send_pending(client);
  } else if (aip_now(client) < client->deadline) {
    return;
  } else if (client->state == AIP_DISCONNECTED) {
    enter_state(client, AIP_CONNECTING, CONNECT_TIMEOUT_MS);
    client->port.connect(client->port.context, client->identity.hub);
  } else {
    aip_drop_link(client, "unavailable", "The hub did not answer.");
  }
}

void aip_connected(aip_client_t *client) {
  if (client->state != AIP_CONNECTING) return;
  enter_state(client, AIP_SIGNING_IN, SIGN_IN_TIMEOUT_MS);
  client->challenger[0] = '\0';
  aip_writer_t out = aip_writer(client);
  aip_write_hello(&out, &client->config, MAX_STREAMS);
  aip_send(client, &out);
}

void aip_disconnected(aip_client_t *client) {
  if (client->state == AIP_DISCONNECTED) return;
  aip_drop_link(client, "unavailable",
                client->state == AIP_CONNECTING ? "The hub cannot be reached." : "The link was lost.");
}

static void answer_challenge(aip_client_t *client, const aip_frame_t *challenge) {
  const aip_identity_t *identity = &client->identity;
  char nonce[AIP_NAME_SIZE], proof[AIP_PROOF_SIZE];
  if (client->challenger[0]) return;
  if (identity->hub[0] && !aip_text_is(challenge->hub, identity->hub)) {
    aip_drop_link(client, "forbidden", "This is not the hub that the device paired with.");
    return;
  }
  bool has_proof = aip_text_copy(challenge->hub, client->challenger, sizeof client->challenger) &&
                   aip_text_copy(challenge->event.text, nonce, sizeof nonce) &&
                   aip_create_proof(client, nonce, identity->token, proof);
  if (!has_proof) {
    aip_drop_link(client, "bad_proof", "The device could not sign.");
    return;
  }
  client->hub_time_at_tick_zero = challenge->seconds ? challenge->seconds * 1000 - aip_now(client) : 0;
  aip_writer_t out = aip_writer(client);
  if (identity->token[0]) aip_write_auth(&out, identity->token, proof);
  if (!identity->token[0]) aip_write_pair(&out, &client->config, proof);
  aip_send(client, &out);
}

// If saving fails, the token works until the next boot. The hub then issues this key a new token without approval.
static void store_token(aip_client_t *client, aip_text_t token) {
  if (!client->challenger[0] || !aip_text_copy(token, client->identity.token, AIP_NAME_SIZE)) return;
  memcpy(client->identity.hub, client->challenger, AIP_NAME_SIZE);
  client->config.invite = NULL;
  save_identity(client);
}

static void handle_link_error(aip_client_t *client, const aip_frame_t *error) {
  aip_text_t code = error->event.code;
  bool is_credential_refused =
      aip_text_is(code, "revoked") || aip_text_is(code, "unauthorized") || aip_text_is(code, "bad_proof");
  if (is_credential_refused && !error->retry) {
    // Discard the refused token or invite, so that the next link pairs by asking the owner.
    bool had_token = client->identity.token[0] != '\0';
    memset(client->identity.token, 0, AIP_NAME_SIZE);
    if (had_token) save_identity(client);
    if (!had_token) client->config.invite = NULL;
  }
  disconnect_and_back_off(client, code, error->event.text,
                          aip_text_is(code, "denied") ? 2 * MAX_BACKOFF_MS : error->retry_after_ms);
}

static void handle_handshake_frame(aip_client_t *client, aip_frame_t *frame) {
  switch (frame->type) {
    case AIP_FRAME_CHALLENGE:
      answer_challenge(client, frame);
      break;
    case AIP_FRAME_PAIRING:
      enter_state(client, AIP_PAIRING, PAIRING_TIMEOUT_MS);
      aip_emit(client, AIP_EVENT_PAIRING, &frame->event);
      break;
    case AIP_FRAME_PAIRED:
      store_token(client, frame->event.text);
      break;
    case AIP_FRAME_READY:
      if (!client->challenger[0]) break;
      client->state = AIP_READY;
      client->backoff_ms = INITIAL_BACKOFF_MS;
      aip_emit(client, AIP_EVENT_READY, &frame->event);
      aip_poll(client);
      break;
    default:
      break;
  }
}

aip_status_t aip_receive(aip_client_t *client, const uint8_t *payload, size_t length) {
  aip_frame_t frame;
  if (client->state < AIP_SIGNING_IN) return AIP_OFFLINE;
  if (!aip_read_frame(payload, length, &frame)) {
    // The frame may have been part of a stream. Drop the link, so that the stream is not acknowledged with a gap in it.
    aip_drop_link(client, "bad_frame", "The hub sent something that is no frame.");
    return AIP_BAD_FRAME;
  }
  client->last_traffic = aip_now(client);
  if (frame.type == AIP_FRAME_PING) {
    aip_send_bare(client, "pong", frame.event.id);
  } else if (frame.type == AIP_FRAME_ERROR && (client->state != AIP_READY || !frame.event.id[0])) {
    handle_link_error(client, &frame);
  } else if (client->state == AIP_READY) {
    aip_handle_stream_frame(client, &frame);
  } else {
    handle_handshake_frame(client, &frame);
  }
  return AIP_OK;
}

aip_state_t aip_state(const aip_client_t *client) {
  return client->state;
}

bool aip_is_idle(const aip_client_t *client) {
  bool is_quiet = aip_now(client) - client->last_traffic >= IDLE_AFTER_MS;
  return client->state == AIP_READY && aip_unfinished(client) == 0 && client->ack_count == 0 && is_quiet;
}

void aip_reconnect(aip_client_t *client) {
  if (client->state != AIP_DISCONNECTED) aip_drop_link(client, "", "");
  client->backoff_ms = INITIAL_BACKOFF_MS;
  client->deadline = 0;
}

aip_status_t aip_forget(aip_client_t *client) {
  memset(&client->identity, 0, sizeof client->identity);
  memset(&client->journal, 0, sizeof client->journal);
  memset(client->answers, 0, sizeof client->answers);
  bool is_saved = aip_save_journal(client) && save_identity(client);
  aip_reconnect(client);
  return is_saved ? AIP_OK : AIP_NO_STORAGE;
}
