// Links over esp-mqtt, whose calls wait for the network. So a task of its own makes them, and the sketch's task only
// fills one buffer and empties another. Each connection has a number, by which what is left of an old one is known.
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
// Below that of esp-mqtt's task, which cannot be stopped before it has begun to run.
#define PRIORITY 4
// Stopping a client that has lost its connection takes half of this.
#define RECONNECT_MS 100
#define LOOK_MS 20
// A sketch that does not poll for this long loses the link. What it was owed comes again.
#define STALL_MS 5000
#define KEEP_ALIVE_SECONDS 30
#define FRAMES_IN_A_POLL 8
#define LINK_ID_CHARS 20
#define MQTT_HEADER_BYTES 64

typedef struct {
  uint32_t link;
  enum { ORDER_CONNECT, ORDER_SEND } order;
  union {
    uint8_t payload[AIP_FRAME_BYTES];
    struct {
      char address[AIP_ADDRESS_SIZE];
      char hub[AIP_NAME_SIZE];
    } target;
  };
} message_t;

#define HEAD_BYTES offsetof(message_t, payload)

static MessageBufferHandle_t up, down;
static const char *authority;
// The numbers of the link that the core wants (0 for none), of the last to open, and of the last to be lost.
static atomic_uint wanted, opened, lost;

// These are the worker's. esp-mqtt's task reads them, but runs only while they do not change.
static esp_mqtt_client_handle_t mqtt;
static uint32_t current;
static char up_topic[LINK_ID_CHARS + 16], down_topic[LINK_ID_CHARS + 16];

static bool pass_down(const esp_mqtt_event_t *event) {
  static message_t message;
  size_t length = (size_t)event->data_len;
  if (event->data_len != event->total_data_len || length > sizeof message.payload) return false;
  message.link = current;
  memcpy(message.payload, event->data, length);
  return xMessageBufferSend(down, &message, HEAD_BYTES + length, pdMS_TO_TICKS(STALL_MS)) > 0;
}

static void on_mqtt_event(void *context, esp_event_base_t base, int32_t id, void *data) {
  (void)context;
  (void)base;
  const esp_mqtt_event_t *event = data;
  if (lost == current) return;
  if (id == MQTT_EVENT_CONNECTED && esp_mqtt_client_subscribe(event->client, down_topic, 0) < 0) lost = current;
  if (id == MQTT_EVENT_SUBSCRIBED) opened = current;
  if (id == MQTT_EVENT_DISCONNECTED || (id == MQTT_EVENT_DATA && !pass_down(event))) lost = current;
}

static bool open_connection(const char *address, const char *hub) {
  char uri[AIP_URI_SIZE], id[LINK_ID_CHARS + 1] = "";
  if (!aip_find_hub(address, hub, authority != NULL, uri)) return false;
  for (size_t i = 0; i < LINK_ID_CHARS; i++) id[i] = (char)('a' + esp_random() % 26);
  snprintf(up_topic, sizeof up_topic, "aip/%s/up", id);
  snprintf(down_topic, sizeof down_topic, "aip/%s/down", id);

  // Each connection is a new link with a new id, so reconnecting is left to the core.
  const esp_mqtt_client_config_t config = {
#if ESP_IDF_VERSION_MAJOR >= 5
    .broker = {.address.uri = uri, .verification.certificate = authority},
    .credentials.client_id = id,
    .session.keepalive = KEEP_ALIVE_SECONDS,
    .network = {.disable_auto_reconnect = true, .reconnect_timeout_ms = RECONNECT_MS},
    .buffer.size = AIP_FRAME_BYTES + MQTT_HEADER_BYTES,
#else
    .uri = uri,
    .cert_pem = authority,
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
  aip_forget_found_hub();
}

static void work(void *context) {
  (void)context;
  static message_t message;
  for (;;) {
    size_t length = xMessageBufferReceive(up, &message, sizeof message, pdMS_TO_TICKS(LOOK_MS));
    bool is_wanted = length > 0 && message.link == wanted;
    if (mqtt && current != wanted) close_connection();
    if (!is_wanted) continue;
    if (message.order == ORDER_CONNECT) {
      current = message.link;
      if (!open_connection(message.target.address, message.target.hub)) lost = current;
    } else if (mqtt && esp_mqtt_client_publish(mqtt, up_topic, (const char *)message.payload,
                                               (int)(length - HEAD_BYTES), 0, 0) < 0) {
      lost = current;
    }
  }
}

bool aip_mqtt_start(const char *ca_pem) {
  authority = ca_pem;
  up = xMessageBufferCreate(BUFFER_BYTES);
  down = xMessageBufferCreate(BUFFER_BYTES);
  return up && down && xTaskCreate(work, "aip", STACK_BYTES, NULL, PRIORITY, NULL) == pdPASS;
}

// From here on, all runs in the sketch's task.
static message_t outgoing;

void aip_mqtt_connect(const char *address, const char *hub) {
  static uint32_t last_link;
  wanted = outgoing.link = ++last_link;
  outgoing.order = ORDER_CONNECT;
  snprintf(outgoing.target.address, sizeof outgoing.target.address, "%s", address);
  snprintf(outgoing.target.hub, sizeof outgoing.target.hub, "%s", hub);
  if (xMessageBufferSend(up, &outgoing, HEAD_BYTES + sizeof outgoing.target, 0) == 0) lost = wanted;
}

void aip_mqtt_disconnect(void *context) {
  (void)context;
  wanted = 0;
}

bool aip_mqtt_send(void *context, const uint8_t *payload, size_t length) {
  (void)context;
  outgoing.order = ORDER_SEND;
  memcpy(outgoing.payload, payload, length);
  return xMessageBufferSend(up, &outgoing, HEAD_BYTES + length, 0) > 0;
}

void aip_mqtt_report(aip_client_t *client) {
  static message_t message;
  uint32_t link = wanted;
  // This is read first, so that the hub's last words are handled before the loss that followed them.
  bool was_lost = link != 0 && lost == link;
  if (link != 0 && opened == link) aip_connected(client);
  for (int frames = 0; frames < FRAMES_IN_A_POLL; frames++) {
    size_t length = xMessageBufferReceive(down, &message, sizeof message, 0);
    if (length == 0 && was_lost && wanted == link) aip_disconnected(client);
    if (length == 0) return;
    if (message.link == wanted) aip_receive(client, message.payload, length - HEAD_BYTES);
  }
}
