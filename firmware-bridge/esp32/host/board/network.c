// Implements esp-mqtt with libmosquitto, and mDNS with the command in the environment variable BROWSE. If BROWSE is
// unset, no mDNS query is sent.
#include <mosquitto.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "idf.h"

#define MAX_TXT 8

struct esp_mqtt_client {
  struct mosquitto *mosquitto;
  char host[128];
  int port, keep_alive, buffer_size;
  esp_event_handler_t handler;
  pthread_t thread;
  atomic_bool is_stopping;
};

static void dispatch(esp_mqtt_client_handle_t client, int32_t id, void *data, int length) {
  esp_mqtt_event_t event = {client, data, length < client->buffer_size ? length : client->buffer_size, length};
  client->handler(NULL, "MQTT", id, &event);
}

static void on_connect(struct mosquitto *mosquitto, void *client, int refusal) {
  (void)mosquitto;
  if (!refusal) dispatch(client, MQTT_EVENT_CONNECTED, NULL, 0);
}

static void on_subscribe(struct mosquitto *mosquitto, void *client, int id, int count, const int *granted) {
  (void)mosquitto, (void)id, (void)count, (void)granted;
  dispatch(client, MQTT_EVENT_SUBSCRIBED, NULL, 0);
}

static void on_message(struct mosquitto *mosquitto, void *client, const struct mosquitto_message *message) {
  (void)mosquitto;
  dispatch(client, MQTT_EVENT_DATA, message->payload, message->payloadlen);
}

static void *run_client(void *given) {
  esp_mqtt_client_handle_t client = given;
  int result = mosquitto_connect(client->mosquitto, client->host, client->port, client->keep_alive);
  while (result == MOSQ_ERR_SUCCESS && !client->is_stopping) result = mosquitto_loop(client->mosquitto, 10, 1);
  if (!client->is_stopping) dispatch(client, MQTT_EVENT_DISCONNECTED, NULL, 0);
  return NULL;
}

esp_mqtt_client_handle_t esp_mqtt_client_init(const esp_mqtt_client_config_t *config) {
  esp_mqtt_client_handle_t client = calloc(1, sizeof *client);
  *client = (struct esp_mqtt_client){
      .port = 1883, .keep_alive = config->session.keepalive, .buffer_size = config->buffer.size};
  sscanf(config->broker.address.uri, "mqtt://%127[^:]:%d", client->host, &client->port);
  mosquitto_lib_init();
  client->mosquitto = mosquitto_new(config->credentials.client_id, true, client);
  mosquitto_threaded_set(client->mosquitto, true);
  mosquitto_connect_callback_set(client->mosquitto, on_connect);
  mosquitto_subscribe_callback_set(client->mosquitto, on_subscribe);
  mosquitto_message_callback_set(client->mosquitto, on_message);
  return client;
}

esp_err_t esp_mqtt_client_register_event(esp_mqtt_client_handle_t client, int id, esp_event_handler_t handler,
                                         void *context) {
  (void)id, (void)context;
  client->handler = handler;
  return ESP_OK;
}

esp_err_t esp_mqtt_client_start(esp_mqtt_client_handle_t client) {
  return pthread_create(&client->thread, NULL, run_client, client);
}

esp_err_t esp_mqtt_client_destroy(esp_mqtt_client_handle_t client) {
  client->is_stopping = true;
  pthread_join(client->thread, NULL);
  mosquitto_destroy(client->mosquitto);
  free(client);
  return ESP_OK;
}

int esp_mqtt_client_subscribe(esp_mqtt_client_handle_t client, const char *topic, int qos) {
  return mosquitto_subscribe(client->mosquitto, NULL, topic, qos) == MOSQ_ERR_SUCCESS ? 0 : -1;
}

int esp_mqtt_client_publish(esp_mqtt_client_handle_t client, const char *topic, const char *data, int length, int qos,
                            int retain) {
  return mosquitto_publish(client->mosquitto, NULL, topic, length, data, qos, retain) == MOSQ_ERR_SUCCESS ? 0 : -1;
}

typedef struct {
  mdns_result_t result;
  mdns_ip_addr_t address;
  mdns_txt_item_t txt[MAX_TXT];
  char line[512];
} found_t;

// A line is "ADDRESS HOST KEY=VALUE ...".
static mdns_result_t *parse(const char *line, mdns_result_t *next) {
  found_t *found = calloc(1, sizeof *found);
  uint8_t *bytes = found->address.addr.u_addr.ip4.bytes;
  char *rest = strcpy(found->line, line);
  sscanf(strsep(&rest, " "), "%hhu.%hhu.%hhu.%hhu", bytes, bytes + 1, bytes + 2, bytes + 3);
  found->result = (mdns_result_t){next, strsep(&rest, " "), found->txt, 0, &found->address};
  for (size_t *count = &found->result.txt_count; rest && *rest && *count < MAX_TXT; ++*count) {
    found->txt[*count].key = strsep(&rest, "=");
    found->txt[*count].value = strsep(&rest, " \n");
  }
  return &found->result;
}

esp_err_t mdns_query_ptr(const char *service, const char *protocol, uint32_t ms, size_t most, mdns_result_t **results) {
  char command[1024], line[512];
  *results = NULL;
  if (!getenv("BROWSE")) return ESP_OK;
  snprintf(command, sizeof command, "%s %s.%s %u </dev/null", getenv("BROWSE"), service, protocol, ms);
  FILE *answers = popen(command, "r");
  while (most-- > 0 && fgets(line, sizeof line, answers)) *results = parse(line, *results);
  return pclose(answers) == 0 ? ESP_OK : ESP_FAIL;
}

void mdns_query_results_free(mdns_result_t *results) {
  if (results) mdns_query_results_free(results->next);
  free(results);
}
