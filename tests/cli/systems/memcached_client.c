/* Prints the server that libmemcached picks for each line of standard input. It connects to none.
 * Arguments: the host, port and weight of each server. */
#include <libmemcached/memcached.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int count, char **arguments) {
    char key[1024];
    memcached_st *client = memcached_create(NULL);
    memcached_behavior_set(client, MEMCACHED_BEHAVIOR_KETAMA_WEIGHTED, 1);
    for (char **server = arguments + 1; server + 2 < arguments + count; server += 3)
        memcached_server_add_with_weight(client, server[0], atoi(server[1]), atoi(server[2]));
    while (fgets(key, sizeof key, stdin)) {
        uint32_t position = memcached_generate_hash(client, key, strcspn(key, "\n"));
        const memcached_instance_st *server = memcached_server_instance_by_position(client, position);
        printf("%s:%d\n", memcached_server_name(server), memcached_server_port(server));
    }
    return 0;
}
