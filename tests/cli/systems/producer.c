/* Produces each line of standard input as a key, to librdkafka's own mock cluster, and prints the
 * partitions in the same order. Arguments: the count of partitions, and perhaps a partitioner. */
#include <librdkafka/rdkafka.h>
#include <librdkafka/rdkafka_mock.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_KEYS = 50000 };
static int partitions[MOST_KEYS];

static void delivered(rd_kafka_t *producer, const rd_kafka_message_t *message, void *unused) {
    (void)producer, (void)unused;
    *(int *)message->_private = message->err ? -1 : message->partition;
}

int main(int count, char **arguments) {
    char key[1024];
    rd_kafka_conf_t *settings = rd_kafka_conf_new();
    rd_kafka_conf_set(settings, "test.mock.num.brokers", "1", NULL, 0);
    if (count > 2 && rd_kafka_conf_set(settings, "partitioner", arguments[2], NULL, 0)) return 1;
    rd_kafka_conf_set_dr_msg_cb(settings, delivered);
    rd_kafka_t *producer = rd_kafka_new(RD_KAFKA_PRODUCER, settings, NULL, 0);
    rd_kafka_mock_topic_create(rd_kafka_handle_mock_cluster(producer), "t", atoi(arguments[1]), 1);
    rd_kafka_topic_t *topic = rd_kafka_topic_new(producer, "t", NULL);
    int keys = 0;
    while (keys < MOST_KEYS && fgets(key, sizeof key, stdin)) {
        size_t length = strcspn(key, "\n");
        if (rd_kafka_produce(topic, RD_KAFKA_PARTITION_UA, 0, NULL, 0, key, length, &partitions[keys++]))
            return 1;
    }
    if (rd_kafka_flush(producer, 60000)) return 1;
    for (int at = 0; at < keys; at++) printf("%d\n", partitions[at]);
    return 0;
}
