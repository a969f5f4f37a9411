// Reads and writes single frames, for the test against the shared vectors.
#include "core/aip_frames.h"
#include "lines.h"

static void read_frame(aip_text_t payload) {
  aip_frame_t frame;
  if (!aip_read_frame((const uint8_t *)payload.data, payload.length, &frame)) {
    puts("null");
    return;
  }
  printf("{\"type\":%d,\"seconds\":%llu", frame.type, (unsigned long long)frame.seconds);
  printf(",\"retry\":%d,\"refused\":%d,\"retryAfterMs\":%u", frame.retry, frame.refused, frame.retry_after_ms);
  print_hex(",\"hub\":", frame.hub);
  print_event(&frame.event);
  puts("}");
}

static void write_frame(const command_t *command) {
  uint8_t bytes[AIP_FRAME_BYTES];
  aip_writer_t out = {bytes, 0, sizeof bytes, false};
  const char *first = command->arguments[0].data, *second = command->arguments[1].data;
  aip_audio_t audio = {(uint32_t)number(command, 2), strcmp(command->arguments[3].data, "opus") == 0};
  if (is(command, "hello")) {
    aip_config_t config = {
        .max_frame = (uint32_t)atol(first), .speaker = audio, .buffer_ms = (uint32_t)number(command, 4)};
    aip_write_hello(&out, &config, (uint32_t)atol(second));
    aip_put_flag_member(&out, 0, "verbose", number(command, 5));
  } else if (is(command, "invoke")) {
    aip_write_invoke(&out, first, &(aip_request_t){.prompt = second, .voice_response = number(command, 4)}, audio,
                     true);
    aip_write_age(&out, (int32_t)number(command, 5));
  } else if (is(command, "pair")) {
    aip_write_pair(&out, &(aip_config_t){.name = first, .kind = second}, command->arguments[2].data);
  } else if (is(command, "auth")) {
    aip_write_auth(&out, first, second);
  } else if (is(command, "answer")) {
    aip_write_answer(&out, first, second, audio, true);
  } else if (is(command, "audio")) {
    aip_write_audio(&out, first, second, command->arguments[1].length);
  } else {
    aip_write_frame(&out, command->name, first);
  }
  print_hex("", (aip_text_t){(const char *)bytes, out.length});
  puts("");
}

int main(void) {
  for (command_t command; read_command(&command);) {
    if (is(&command, "read")) read_frame(command.arguments[0]);
    if (!is(&command, "read")) write_frame(&command);
  }
}
