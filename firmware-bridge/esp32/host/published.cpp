// A press in the form that AIP publishes, which must compile with nothing else around it.
#include <AIPClient.h>

void onButtonPress() {
  aip.invoke({.session = "sess_default",
              .agent = "home-assistant",
              .prompt = "What's on my todo list?",
              .voiceResponse = true});
}
