#ifdef ARDUINO
#include "AIPClient.h"

#include <WiFi.h>
#include <string.h>

AIPClient aip;

namespace {

const size_t MAX_TEXT_BYTES = 2048;
const uint32_t DEFAULT_BUFFER_MS = 200;

// Truncates at about MAX_TEXT_BYTES, between code points.
void append(String &to, aip_text_t piece) {
  for (size_t i = 0; i < piece.length; i++) {
    bool startsCharacter = (piece.data[i] & 0xc0) != 0x80;
    if (startsCharacter && to.length() >= MAX_TEXT_BYTES) return;
    to += piece.data[i];
  }
}

String stringOf(aip_text_t text) {
  String whole;
  append(whole, text);
  return whole;
}

aip_request_t toCore(const AIPRequest &request) {
  return {request.session, request.agent, request.prompt, request.voiceResponse, request.maxAgeMs};
}

}  // namespace

bool AIPClient::begin(const AIPOptions &options) {
  if (hasBegun_) return false;
  options_ = options;
  name_ = setting("name", options.name ? options.name : "ESP32");
  // Turn the radio on first, because the ESP32's random number generator needs it for entropy.
  applySettings();

  aip_config_t config = {};
  config.name = name_.c_str();
  config.kind = options.speakerRate ? "kiosk" : "button";
  config.invite = options.invite;
  config.speaker.rate = options.speakerRate;
  config.buffer_ms = options.speakerBufferMs ? options.speakerBufferMs : DEFAULT_BUFFER_MS;
  config.on_event = [](void *self, const aip_event_t *event) { static_cast<AIPClient *>(self)->take(*event); };
  config.context = this;
  hasBegun_ = check(aip_esp_begin(&client_, &config, options.caCert));
  return hasBegun_;
}

void AIPClient::loop() {
  if (!options_.ownSerial) readSerial();
  bool isOnNetwork = options_.ownNetwork || WiFi.status() == WL_CONNECTED;
  if (hasBegun_ && isOnNetwork != wasOnNetwork_) aip_reconnect(&client_);
  wasOnNetwork_ = isOnNetwork;
  if (isOnNetwork) aip_esp_poll();
}

bool AIPClient::invoke(const AIPRequest &request) {
  aip_request_t core = toCore(request);
  return check(hasBegun_ ? aip_invoke(&client_, &core, nullptr) : AIP_BAD_ARGUMENT);
}

bool AIPClient::invoke(const char *prompt) {
  return invoke(AIPRequest{nullptr, nullptr, prompt, false, 0});
}

bool AIPClient::answer(const char *option) {
  int index = oldestQuestion();
  if (index < 0) return false;
  Arriving &asked = streams_[index];
  bool isOption = false;
  for (size_t i = 0; i < asked.question.optionCount; i++) isOption |= option && asked.question.options[i] == option;
  if (!check(isOption ? aip_answer(&client_, asked.id.c_str(), option) : AIP_BAD_ARGUMENT)) return false;
  asked = Arriving();
  showQuestion();
  return true;
}

void AIPClient::cancel() {
  for (Arriving &stream : streams_) {
    if (stream.id.length() == 0 || stream.isShown) continue;
    stream.isCancelled = aip_cancel(&client_, stream.id.c_str()) == AIP_OK;
  }
}

bool AIPClient::startTalking(uint32_t rate, const AIPRequest &request) {
  aip_audio_t microphone = {rate, false};
  int asked = oldestQuestion();
  if (asked >= 0) return check(aip_listen_for_answer(&client_, streams_[asked].id.c_str(), microphone, false));
  aip_request_t core = toCore(request);
  core.voice_response |= options_.speakerRate > 0;
  return check(aip_listen(&client_, &core, microphone, false, nullptr));
}

size_t AIPClient::sendAudio(const int16_t *samples, size_t count) {
  const size_t maxSamples = AIP_MAX_AUDIO_BYTES / sizeof *samples;
  size_t sent = 0;
  while (sent < count) {
    size_t piece = count - sent < maxSamples ? count - sent : maxSamples;
    if (aip_send_audio(&client_, samples + sent, piece * sizeof *samples) != AIP_OK) break;
    sent += piece;
  }
  return sent;
}

const AIPQuestion *AIPClient::question() const {
  int index = oldestQuestion();
  return index < 0 ? nullptr : &streams_[index].question;
}

bool AIPClient::isIdle() const {
  for (const Arriving &stream : streams_) {
    if (stream.id.length() > 0) return false;
  }
  return hasBegun_ && aip_is_idle(&client_);
}

void AIPClient::take(const aip_event_t &event) {
  Arriving *stream = event.id[0] ? find(event.id) : nullptr;
  switch (event.type) {
    case AIP_EVENT_PAIRING:
      say(String("To let this device in, run: aip devices approve ") + stringOf(event.text));
      if (onPairing_) onPairing_(stringOf(event.text).c_str());
      break;
    case AIP_EVENT_READY:
      say("Ready.");
      break;
    case AIP_EVENT_OFFLINE:
      for (Arriving &each : streams_) each = Arriving();
      if (event.text.length > 0) say(stringOf(event.text));
      break;
    case AIP_EVENT_START:
      place(event.id).reply.kind = event.kind;
      break;
    case AIP_EVENT_TRANSCRIPT:
    case AIP_EVENT_TEXT:
      if (stream) append(event.type == AIP_EVENT_TEXT ? stream->reply.text : stream->reply.transcript, event.text);
      break;
    case AIP_EVENT_AUDIO:
      if (stream && !stream->isCancelled) play(event.text);
      break;
    case AIP_EVENT_COMPLETE:
    case AIP_EVENT_FAILED:
      finish(stream ? *stream : place(event.id), event);
      break;
    case AIP_EVENT_CLOSED:
      if (stream) *stream = Arriving();
      showQuestion();
      break;
  }
}

void AIPClient::finish(Arriving &stream, const aip_event_t &event) {
  if (event.option_count > 0) {
    stream.question.text = stream.reply.text;
    stream.question.optionCount = event.option_count;
    for (size_t i = 0; i < event.option_count; i++) {
      stream.question.options[i] = stringOf(event.options[i]);
      stream.question.labels[i] = stringOf(event.labels[i]);
    }
    return showQuestion();
  }
  AIPReply reply = stream.reply;
  reply.expectsReply = event.expects_reply;
  reply.error = stringOf(event.code);
  if (event.type == AIP_EVENT_FAILED) reply.text = stringOf(event.text);
  // A question whose spoken answer was not understood is still open.
  if (stream.question.optionCount == 0) stream = Arriving();
  if (reply.transcript.length() > 0) say("> ", reply.transcript);
  say(event.type == AIP_EVENT_FAILED ? "! " : "< ", reply.text);
  if (onReply_) onReply_(reply);
}

// Copies the samples, because within a frame they may not be aligned for int16_t.
void AIPClient::play(aip_text_t audio) {
  static int16_t samples[AIP_FRAME_BYTES / 2];
  if (!onAudio_ || audio.length > sizeof samples) return;
  memcpy(samples, audio.data, audio.length);
  onAudio_(samples, audio.length / 2);
}

void AIPClient::showQuestion() {
  int index = oldestQuestion();
  if (index < 0 || streams_[index].isShown) return;
  streams_[index].isShown = true;
  AIPQuestion shown = streams_[index].question;
  say("? ", shown.text);
  if (onQuestion_) onQuestion_(shown);
}

AIPClient::Arriving *AIPClient::find(const char *id) {
  for (Arriving &stream : streams_) {
    if (stream.id == id) return &stream;
  }
  return nullptr;
}

// Returns a cleared slot for a stream. If none is free, the newest question is evicted: it stays open at the hub, which
// sends it again on the next link.
AIPClient::Arriving &AIPClient::place(const char *id) {
  Arriving *chosen = find(id) ? find(id) : find("");
  if (!chosen) {
    chosen = &streams_[0];
    for (Arriving &each : streams_) {
      bool isQuestion = each.reply.kind == AIP_QUESTION;
      if (isQuestion && (chosen->reply.kind != AIP_QUESTION || each.order > chosen->order)) chosen = &each;
    }
  }
  *chosen = Arriving();
  chosen->id = id;
  chosen->order = ++arrivals_;
  return *chosen;
}

int AIPClient::oldestQuestion() const {
  int oldest = -1;
  for (size_t i = 0; i < MAX_STREAMS; i++) {
    if (streams_[i].question.optionCount > 0 && (oldest < 0 || streams_[i].order < streams_[oldest].order))
      oldest = int(i);
  }
  return oldest;
}

bool AIPClient::check(aip_status_t status) {
  if (status == AIP_BAD_ARGUMENT)
    say("! ", "That cannot be sent. Is aip.begin() called, and is it UTF-8 and one of the options?");
  if (status == AIP_TOO_LARGE) say("! ", "That is too long.");
  if (status == AIP_BUSY) say("! ", "Too much is still unanswered.");
  if (status == AIP_OFFLINE) say("! ", "The hub is not connected.");
  if (status == AIP_NO_STORAGE) say("! ", "The flash cannot be written.");
  return status == AIP_OK;
}

// Prints a status line unless it repeats the last one, as it would at each attempt to reconnect.
void AIPClient::say(const String &line) {
  if (line != lastNews_) say("", line);
  lastNews_ = line;
}

void AIPClient::say(const char *label, const String &text) {
  if (options_.ownSerial) return;
  String line = label;
  // Replace control characters, so that an agent's text cannot send escape sequences to the terminal.
  for (size_t i = 0; i < text.length(); i++) line += uint8_t(text[i]) < ' ' && text[i] != '\n' ? ' ' : text[i];
  Serial.println(line);
}
#endif
