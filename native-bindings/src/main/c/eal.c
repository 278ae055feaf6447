/* Starting DPDK, and keeping what it logs. DpdkCalls.java declares these functions. */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <rte_eal.h>
#include <rte_errno.h>
#include <rte_lcore.h>
#include <rte_log.h>

static pthread_mutex_t complaint_lock = PTHREAD_MUTEX_INITIALIZER;
static char complaint[256];

/* Drivers explain a failure only in the log, and its first line is the one nearest the cause. */
static ssize_t keep_first_line(void *unused __rte_unused, const char *text, size_t length) {
    pthread_mutex_lock(&complaint_lock);
    if (!complaint[0])
        snprintf(complaint, sizeof complaint, "%.*s", (int)length, text);
    pthread_mutex_unlock(&complaint_lock);
    return length;
}

int esp_take_complaint(char *to, int capacity) {
    pthread_mutex_lock(&complaint_lock);
    snprintf(to, capacity, "%s", complaint);
    complaint[0] = 0;
    pthread_mutex_unlock(&complaint_lock);
    return strlen(to);
}

int esp_eal_init(int count, const char **arguments) {
    /* DPDK may keep pointers into its arguments. */
    char **copy = calloc(count + 1, sizeof *copy);
    FILE *log = fopencookie(NULL, "w", (cookie_io_functions_t){.write = keep_first_line});

    if (!copy || !log)
        return -ENOMEM;
    for (int i = 0; i < count; i++)
        copy[i] = strdup(arguments[i]);
    rte_openlog_stream(log);
    return rte_eal_init(count, copy) < 0 ? -rte_errno : 0;
}

const char *esp_error_text(int error) {
    return rte_strerror(error);
}

int esp_thread_register(void) {
    return rte_lcore_id() != LCORE_ID_ANY || rte_thread_register() == 0 ? 0 : -rte_errno;
}

void esp_thread_unregister(void) {
    rte_thread_unregister();
}
