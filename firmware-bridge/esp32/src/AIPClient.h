// An AIP Device Hub client for the ESP32 under Arduino. Call aip.begin() in setup() and aip.loop() in loop().
#ifndef AIP_CLIENT_H
#define AIP_CLIENT_H

#include <Arduino.h>

#include <functional>

#include "aip_esp.h"

// Leave out any field that you do not need, but keep their order.
struct AIPRequest {
  const char *session;
  const char *agent;
  const char *prompt;
  bool voiceResponse;
  uint32_t maxAgeMs;  // How long after the press it may still run: by default a minute, at most seven days
};

// Settings made over serial override these. The strings must outlive the client, as literals do.
struct AIPOptions {
  const char *name;
  const char *ssid;
  const char *password;
  const char *hub;     // "HOST" or "HOST:PORT". Left out, the hub is found by mDNS.
  const char *invite;  // An invite, to pair without an approval code
  const char *caCert;  // The hub's /ca.crt. With it, the link is TLS.
  uint32_t speakerRate;
  uint32_t speakerBufferMs;  // By default 200
  bool ownNetwork;           // The sketch brings up Wi-Fi or Ethernet itself.
  bool ownSerial;            // The library neither reads nor writes Serial.
};

// A complete reply, announcement or timer.
struct AIPReply {
  aip_kind_t kind;
  String text;        // Truncated to 2 kB; after an error, the error's message
  String transcript;  // The transcript of a spoken request
  String error;       // The error's code, or "" if there was no error
  bool expectsReply;
};

struct AIPQuestion {
  String text;
  size_t optionCount;
  String options[AIP_MAX_OPTIONS];
  String labels[AIP_MAX_OPTIONS];
};

class AIPClient {
 public:
  bool begin(const AIPOptions &options = AIPOptions());
  // Call it often. All handlers run within it.
  void loop();

  // Stores the press, and sends it once the link is ready. Returns false if it was not stored, and prints why to
  // Serial.
  bool invoke(const AIPRequest &request);
  bool invoke(const char *prompt);
  // Answers question() with one of its options.
  bool answer(const char *option);
  // Cancels the replies in progress, and their audio.
  void cancel();

  // Begins a spoken request, or the answer to question() if there is one. Samples are mono.
  bool startTalking(uint32_t rate, const AIPRequest &request = AIPRequest());
  // Returns how many samples fitted in the send queue.
  size_t sendAudio(const int16_t *samples, size_t count);
  void stopTalking() { aip_end_audio(&client_); }
  bool isTalking() const { return aip_is_listening(&client_); }

  void onReply(std::function<void(const AIPReply &)> handler) { onReply_ = handler; }
  void onQuestion(std::function<void(const AIPQuestion &)> handler) { onQuestion_ = handler; }
  void onPairing(std::function<void(const char *code)> handler) { onPairing_ = handler; }
  void onAudio(std::function<void(const int16_t *samples, size_t count)> handler) { onAudio_ = handler; }

  // The oldest question that is open, or nullptr.
  const AIPQuestion *question() const;
  aip_state_t state() const { return aip_state(&client_); }
  bool isWaiting() const { return aip_unfinished(&client_) > 0; }
  // True if no request is in progress and no question is open, so the device may sleep.
  bool isIdle() const;

 private:
  static const size_t MAX_STREAMS = 8;

  // A stream that is being received, or a question that is still open.
  struct Arriving {
    String id;  // "" if the slot is free
    uint32_t order;
    bool isCancelled;
    bool isShown;
    AIPReply reply;
    AIPQuestion question;
  };

  void take(const aip_event_t &event);
  void finish(Arriving &stream, const aip_event_t &event);
  void play(aip_text_t audio);
  void showQuestion();
  Arriving *find(const char *id);
  Arriving &place(const char *id);
  int oldestQuestion() const;
  bool check(aip_status_t status);
  void say(const String &line);
  void say(const char *label, const String &text);

  // In AIPConsole.cpp
  void applySettings();
  void readSerial();
  void obey(const String &command, const String &rest);
  String setting(const char *key, const char *otherwise);

  aip_client_t client_ = {};
  AIPOptions options_ = {};
  bool hasBegun_ = false;
  bool wasOnNetwork_ = false;
  Arriving streams_[MAX_STREAMS] = {};
  uint32_t arrivals_ = 0;
  String name_, line_, lastNews_;
  std::function<void(const AIPReply &)> onReply_;
  std::function<void(const AIPQuestion &)> onQuestion_;
  std::function<void(const char *)> onPairing_;
  std::function<void(const int16_t *, size_t)> onAudio_;
};

extern AIPClient aip;

#endif
