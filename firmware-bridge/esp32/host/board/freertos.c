// Tasks as threads, and message buffers with FreeRTOS's own limits. A tick is a millisecond.
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "idf.h"

struct message_buffer {
  pthread_mutex_t lock;
  size_t size, used;
  uint8_t bytes[];  // Each message follows its length.
};

typedef struct {
  void (*task)(void *);
  void *context;
} start_t;

void vTaskDelay(uint32_t ticks) {
  usleep(ticks * 1000);
}

static void *run(void *given) {
  start_t start = *(start_t *)given;
  free(given);
  start.task(start.context);
  return NULL;
}

int xTaskCreate(void (*task)(void *), const char *name, uint32_t stack, void *context, unsigned priority,
                void *handle) {
  (void)name, (void)stack, (void)priority, (void)handle;
  pthread_t thread;
  start_t *start = malloc(sizeof *start);
  *start = (start_t){task, context};
  return pthread_create(&thread, NULL, run, start) == 0;
}

MessageBufferHandle_t xMessageBufferCreate(size_t size) {
  MessageBufferHandle_t buffer = calloc(1, sizeof *buffer + size);
  pthread_mutex_init(&buffer->lock, NULL);
  buffer->size = size;
  return buffer;
}

// Returns with the lock held, unless the time ran out.
static bool wait_for(MessageBufferHandle_t buffer, size_t least_used, size_t least_free, uint32_t ticks) {
  for (;; vTaskDelay(1)) {
    pthread_mutex_lock(&buffer->lock);
    if (buffer->used >= least_used && buffer->size - buffer->used >= least_free) return true;
    pthread_mutex_unlock(&buffer->lock);
    if (ticks-- == 0) return false;
  }
}

size_t xMessageBufferSend(MessageBufferHandle_t buffer, const void *message, size_t length, uint32_t ticks) {
  uint32_t head = (uint32_t)length;
  if (!wait_for(buffer, 0, sizeof head + length, ticks)) return 0;
  memcpy(buffer->bytes + buffer->used, &head, sizeof head);
  memcpy(buffer->bytes + buffer->used + sizeof head, message, length);
  buffer->used += sizeof head + length;
  pthread_mutex_unlock(&buffer->lock);
  return length;
}

size_t xMessageBufferReceive(MessageBufferHandle_t buffer, void *message, size_t size, uint32_t ticks) {
  uint32_t length;
  if (!wait_for(buffer, 1, 0, ticks)) return 0;
  memcpy(&length, buffer->bytes, sizeof length);
  // FreeRTOS would leave an oversized message in the buffer for ever, so fail loudly.
  if (length > size) abort();
  memcpy(message, buffer->bytes + sizeof length, length);
  buffer->used -= sizeof length + length;
  memmove(buffer->bytes, buffer->bytes + sizeof length + length, buffer->used);
  pthread_mutex_unlock(&buffer->lock);
  return length;
}
