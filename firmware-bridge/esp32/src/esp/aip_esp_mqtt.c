// Carries links over esp-mqtt. Its calls block, so a worker task makes them, and the sketch's task only writes to one
// message buffer and reads from another. Connections are numbered, so that messages left from an old one are dropped.
#include <esp_idf_version.h>
#include <freertos/FreeRTOS.h>
#include <freertos/message_buffer.h>
#include <freertos/task.h>
#include <mqtt_client.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#if ESP_IDF_VERSION_MAJOR >= 5
#include <esp_random.h>
#else
#include <esp_system.h>
#endif

#include "aip_board.h"

// A quarter of a second of 16 kHz audio, each way.
#define BUFFER_BYTES 10240
#define STACK_BYTES 6144
// Lower than the priority of esp-mqtt's task, which cannot be stopped before it has begun to run.
#define PRIORITY 4
// esp-mqtt's reconnect timeout. Stopping a client that has lost its connection takes half of this.
#define RECONNECT_MS 100
#define POLL_MS 20
// A sketch that does not poll for this long loses the link. The hub resends the owed streams on the next one.
#define STALL_MS 5000
#define KEEP_ALIVE_SECONDS 30
#define MAX_FRAMES_PER_POLL 8
#define LINK_ID_CHARS 20
#define MQTT_HEADER_BYTES 64

typedef struct {
  uint32_t link;
  enum { COMMAND_CONNECT, COMMAND_SEND } command;
  union {
    uint8_t payload[AIP_FRAME_BYTES];
    struct {
      char address[AIP_ADDRESS_SIZE];
      char hub[AIP_NAME_SIZE];
    } target;
  };
} message_t;

#define MESSAGE_HEADER_BYTES offsetof(message_t, payload)

static MessageBufferHandle_t outgoing_buffer, incoming_buffer;
static const char *ca_certificate;
// The numbers of the link that the core wants (0 for none), of the last to open, and of the last to be lost.
static atomic_uint wanted_link, opened_link, lost_link;

// Only the worker task writes these. esp-mqtt's task reads them, but runs only while they do not change.
static esp_mqtt_client_handle_t mqtt;
static uint32_t current_link;
static char up_topic[LINK_ID_CHARS + 16], down_topic[LINK_ID_CHARS + 16];

static bool queue_incoming(const esp_mqtt_event_t *event) {
  static message_t message;
  size_t length = (size_t)event->data_len;
  if (event->data_len != event->total_data_len || length > sizeof message.payload) return false;
  message.link = current_link;
  memcpy(message.payload, event->data, length);
  return xMessageBufferSend(incoming_buffer, &message, MESSAGE_HEADER_BYTES + length, pdMS_TO_TICKS(STALL_MS)) > 0;
}

static void on_mqtt_event(void *context, esp_event_base_t base, int32_t id, void *data) {
  (void)context;
  (void)base;
  const esp_mqtt_event_t *event = data;
  if (lost_link == current_link) return;
  if (id == MQTT_EVENT_CONNECTED && esp_mqtt_client_subscribe(event->client, down_topic, 0) < 0)
    lost_link = current_link;
  if (id == MQTT_EVENT_SUBSCRIBED) opened_link = current_link;
  if (id == MQTT_EVENT_DISCONNECTED || (id == MQTT_EVENT_DATA && !queue_incoming(event))) lost_link = current_link;
}

static bool open_connection(const char *address, const char *hub) {
  char uri[AIP_URI_SIZE], id[LINK_ID_CHARS + 1] = "";
  if (!aip_find_hub(address, hub, ca_certificate != NULL, uri)) return false;
  for (size_t i = 0; i < LINK_ID_CHARS; i++) id[i] = (char)('a' + esp_random() % 26);
  snprintf(up_topic, sizeof up_topic, "aip/%s/up", id);
  snprintf(down_topic, sizeof down_topic, "aip/%s/down", id);

  // Each connection is a new link with a new id, so reconnecting is left to the core.
  const esp_mqtt_client_config_t config = {
#if ESP_IDF_VERSION_MAJOR >= 5
    .broker = {.address.uri = uri, .verification.certificate = ca_certificate},
    .credentials.client_id = id,
    .session.keepalive = KEEP_ALIVE_SECONDS,
    .network = {.disable_auto_reconnect = true, .reconnect_timeout_ms = RECONNECT_MS},
    .buffer.size = AIP_FRAME_BYTES + MQTT_HEADER_BYTES,
#else
    .uri = uri,
    .cert_pem = ca_certificate,
    .client_id = id,
    .keepalive = KEEP_ALIVE_SECONDS,
    .disable_auto_reconnect = true,
    .reconnect_timeout_ms = RECONNECT_MS,
    .buffer_size = AIP_FRAME_BYTES + MQTT_HEADER_BYTES,
#endif
  };
  mqtt = esp_mqtt_client_init(&config);
  return mqtt && esp_mqtt_client_register_event(mqtt, MQTT_EVENT_ANY, on_mqtt_event, NULL) == ESP_OK &&
         esp_mqtt_client_start(mqtt) == ESP_OK;
}

static void close_connection(void) {
  esp_mqtt_client_destroy(mqtt);
  mqtt = NULL;
  // The hub may have moved.
  aip_clear_cached_hub();
}

static void run_worker(void *context) {
  (void)context;
  static message_t message;
  for (;;) {
    size_t length = xMessageBufferReceive(outgoing_buffer, &message, sizeof message, pdMS_TO_TICKS(POLL_MS));
    bool is_wanted = length > 0 && message.link == wanted_link;
    if (mqtt && current_link != wanted_link) close_connection();
    if (!is_wanted) continue;
    if (message.command == COMMAND_CONNECT) {
      current_link = message.link;
      if (!open_connection(message.target.address, message.target.hub)) lost_link = current_link;
    } else if (mqtt && esp_mqtt_client_publish(mqtt, up_topic, (const char *)message.payload,
                                               (int)(length - MESSAGE_HEADER_BYTES), 0, 0) < 0) {
      lost_link = current_link;
    }
  }
}

bool aip_mqtt_start(const char *ca_pem) {
  ca_certificate = ca_pem;
  outgoing_buffer = xMessageBufferCreate(BUFFER_BYTES);
  incoming_buffer = xMessageBufferCreate(BUFFER_BYTES);
  return outgoing_buffer && incoming_buffer &&
         xTaskCreate(run_worker, "aip", STACK_BYTES, NULL, PRIORITY, NULL) == pdPASS;
}

// Everything below runs in the sketch's task.
static message_t outgoing;

void aip_mqtt_connect(const char *address, const char *hub) {
  static uint32_t last_link;
  wanted_link = outgoing.link = ++last_link;
  outgoing.command = COMMAND_CONNECT;
  snprintf(outgoing.target.address, sizeof outgoing.target.address, "%s", address);
  snprintf(outgoing.target.hub, sizeof outgoing.target.hub, "%s", hub);
  if (xMessageBufferSend(outgoing_buffer, &outgoing, MESSAGE_HEADER_BYTES + sizeof outgoing.target, 0) == 0)
    lost_link = wanted_link;
}

void aip_mqtt_disconnect(void *context) {
  (void)context;
  wanted_link = 0;
}

bool aip_mqtt_send(void *context, const uint8_t *payload, size_t length) {
  (void)context;
  outgoing.command = COMMAND_SEND;
  memcpy(outgoing.payload, payload, length);
  return xMessageBufferSend(outgoing_buffer, &outgoing, MESSAGE_HEADER_BYTES + length, 0) > 0;
}

void aip_mqtt_poll(aip_client_t *client) {
  static message_t message;
  uint32_t link = wanted_link;
  // Check for a lost link before draining the buffer, so that the hub's final frames are handled before the loss.
  bool was_lost = link != 0 && lost_link == link;
  if (link != 0 && opened_link == link) aip_connected(client);
  for (int frames = 0; frames < MAX_FRAMES_PER_POLL; frames++) {
    size_t length = xMessageBufferReceive(incoming_buffer, &message, sizeof message, 0);
    if (length == 0 && was_lost && wanted_link == link) aip_disconnected(client);
    if (length == 0) return;
    if (message.link == wanted_link) aip_receive(client, message.payload, length - MESSAGE_HEADER_BYTES);
  }
}
