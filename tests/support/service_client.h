// A client on the socket of the service that start_serving() has started.
#ifndef SERVICE_CLIENT_H
#define SERVICE_CLIENT_H

int connect_to_service(void);
// Connects, and waits until the service has answered a first line.
int join_service(void);

void say(int client, const char *text);
// Returns "" if the service has hung up. The text lasts until the next call.
const char *next_line(int client);

#endif
