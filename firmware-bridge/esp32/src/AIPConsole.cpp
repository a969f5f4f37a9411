// Settings over the serial port, so that one build serves any network and any hub.
#ifdef ARDUINO
#include <WiFi.h>

#include "AIPClient.h"

namespace {

const size_t MAX_LINE_BYTES = 400;
const char *const STATES[] = {"not connected", "connecting", "signing in", "waiting for approval", "ready"};

const char HELP[] =
    "ssid NAME       the Wi-Fi network\n"
    "password WORDS  its password\n"
    "hub HOST[:PORT] the hub's MQTT address; with none, it is found by mDNS\n"
    "name NAME       what the owner sees when it pairs, from the next boot\n"
    "ask WORDS       ask something\n"
    "answer OPTION   answer the question\n"
    "status\n"
    "forget          forget the hub, to pair with another";

size_t maxValueLength(const String &key) {
  if (key == "ssid") return 32;
  if (key == "password" || key == "name") return 64;
  return key == "hub" ? AIP_ADDRESS_SIZE - 1 : 0;
}

}  // namespace

String AIPClient::setting(const char *key, const char *otherwise) {
  char stored[AIP_ADDRESS_SIZE];
  aip_esp_load_setting(key, stored, sizeof stored);
  return stored[0] || !otherwise ? stored : otherwise;
}

void AIPClient::applySettings() {
  if (aip_esp_set_address(setting("hub", options_.hub).c_str()) != AIP_OK)
    say("! ", "The hub's address must be HOST or HOST:PORT.");
  if (options_.ownNetwork) return;
  String ssid = setting("ssid", options_.ssid);
  WiFi.mode(WIFI_STA);
  if (ssid.length() == 0) return say("", "No Wi-Fi is set. Type \"ssid NAME\" and \"password WORDS\", or \"help\".");
  WiFi.disconnect();
  WiFi.begin(ssid.c_str(), setting("password", options_.password).c_str());
}

void AIPClient::readSerial() {
  while (Serial.available() > 0) {
    char typed = char(Serial.read());
    if (typed != '\n' && typed != '\r') {
      bool isErasing = typed == '\b' || typed == 0x7f;
      if (isErasing && line_.length() > 0) line_.remove(line_.length() - 1);
      if (!isErasing && line_.length() <= MAX_LINE_BYTES) line_ += typed;
      continue;
    }
    String line = line_;
    line_ = "";
    int space = line.indexOf(' ');
    if (line.length() > MAX_LINE_BYTES)
      say("! ", "That line is too long.");
    else if (space >= 0)
      obey(line.substring(0, space), line.substring(space + 1));
    else if (line.length() > 0)
      obey(line, "");
  }
}

// Runs a serial command. Everything after the first space is the value, because names and passwords may have spaces.
void AIPClient::obey(const String &command, const String &rest) {
  if (maxValueLength(command) > 0) {
    if (rest.length() > maxValueLength(command)) return say("! ", "That is too long.");
    if (command == "hub" && aip_esp_set_address(rest.c_str()) != AIP_OK)
      return say("! ", "Give the hub's MQTT address, as HOST or HOST:PORT.");
    if (!check(aip_esp_save_setting(command.c_str(), rest.c_str()) ? AIP_OK : AIP_NO_STORAGE)) return;
    say("", "Saved.");
    lastNews_ = "";
    applySettings();
  } else if (command == "ask") {
    invoke(rest.c_str());
  } else if (command == "answer") {
    if (!question()) say("! ", "No question is open.");
    answer(rest.c_str());
  } else if (command == "forget") {
    if (hasBegun_ && check(aip_forget(&client_))) say("", "Forgotten.");
  } else if (command == "status") {
    String hub = setting("hub", options_.hub);
    if (!options_.ownNetwork)
      say("Wi-Fi: ", setting("ssid", options_.ssid) + (WiFi.status() == WL_CONNECTED ? ", joined" : ", not joined"));
    say("Hub: ", (hub.length() > 0 ? hub : String("by mDNS")) + ", " + STATES[state()]);
  } else {
    say("", HELP);
  }
}
#endif
