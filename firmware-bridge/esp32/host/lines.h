// The protocol between the tests and the host programs: one command a line, with arguments in hex, and JSON in return.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aip.h"

#define MAX_ARGUMENTS 6

typedef struct {
  const char *name;
  aip_text_t arguments[MAX_ARGUMENTS];  // Each is also NUL-terminated.
} command_t;

static inline bool read_command(command_t *command) {
  static char line[1 << 16];
  if (!fgets(line, sizeof line, stdin)) return false;
  char *rest = line;
  command->name = strsep(&rest, " \n");
  for (size_t i = 0; i < MAX_ARGUMENTS; i++) {
    char *word = rest ? strsep(&rest, " \n") : strchr(line, '\0');
    size_t length = strlen(word) / 2;
    for (size_t at = 0; at < length; at++) sscanf(word + 2 * at, "%2hhx", (unsigned char *)word + at);
    word[length] = '\0';
    command->arguments[i] = (aip_text_t){word, length};
  }
  return true;
}

static inline bool is(const command_t *command, const char *name) {
  return strcmp(command->name, name) == 0;
}

static inline long number(const command_t *command, size_t index) {
  return atol(command->arguments[index].data);
}

static inline void print_hex(const char *before, aip_text_t bytes) {
  printf("%s\"", before);
  for (size_t i = 0; i < bytes.length; i++) printf("%02x", (uint8_t)bytes.data[i]);
  printf("\"");
}

// Prints the event's fields as members of a JSON object that the caller has opened.
static inline void print_event(const aip_event_t *event) {
  print_hex(",\"id\":", (aip_text_t){event->id, strlen(event->id)});
  print_hex(",\"text\":", event->text);
  print_hex(",\"code\":", event->code);
  printf(",\"kind\":%d,\"expectsReply\":%d,\"options\":[", event->kind, event->expects_reply);
  for (size_t i = 0; i < event->option_count; i++) {
    print_hex(i > 0 ? ",[" : "[", event->options[i]);
    print_hex(",", event->labels[i]);
    printf("]");
  }
  printf("]");
}
