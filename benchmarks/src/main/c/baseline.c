/*
 * Label replication as one would write it in C with DPDK's ordinary calls, for the comparison suite to measure
 * Espalier against. It keeps no counters of its own, checks no MTU, and its table never changes.
 *
 *     baseline EAL-ARGUMENTS -- copying|sharing FIRST-LABEL LABELS
 *
 * The first port receives. Every label has a branch to each other port, and leaves on port N as itself plus N.
 * Each line on standard input is answered with the number of copies sent so far. The end of the input ends it.
 */
#include <inttypes.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <rte_ethdev.h>
#include <rte_memcpy.h>

#define BURST 32
#define BUFFERS 8191
#define DESCRIPTORS 1024
#define LABEL_SPACE (1u << 20)
#define LABEL_SHIFT 12

struct header {
    struct rte_ether_hdr ethernet;
    rte_be32_t shim;
} __rte_packed __rte_aligned(2);

struct branch {
    struct rte_ether_hdr ethernet;
    uint16_t port;
    uint32_t shifted_label;
};

struct tree {
    uint32_t first_branch, fan_out;
};

struct outbox {
    unsigned count;
    struct rte_mbuf *frames[BURST];
};

static struct tree trees[LABEL_SPACE];
static struct branch *branches;
static struct outbox outboxes[RTE_MAX_ETHPORTS];
static struct rte_mempool *frame_pool, *header_pool;
static unsigned ports;
static volatile bool ending;

/* The top label entry less one hop, or zero for a frame that is to be dropped. */
static inline uint32_t next_shim(const struct rte_mbuf *frame) {
    const struct header *header = rte_pktmbuf_mtod(frame, const struct header *);
    uint32_t shim = rte_be_to_cpu_32(header->shim);

    if (unlikely(frame->data_len < sizeof *header || header->ethernet.ether_type != RTE_BE16(RTE_ETHER_TYPE_MPLS) ||
                 (uint8_t)shim <= 1 || trees[shim >> LABEL_SHIFT].fan_out == 0))
        return 0;
    return shim - 1;
}

static inline void address(struct rte_mbuf *frame, const struct branch *branch, uint32_t class_and_ttl) {
    struct header *header = rte_pktmbuf_mtod(frame, struct header *);
    struct outbox *outbox = &outboxes[branch->port];

    header->ethernet = branch->ethernet;
    header->shim = rte_cpu_to_be_32(branch->shifted_label | class_and_ttl);
    outbox->frames[outbox->count++] = frame;
}

/* A lone branch takes the frame itself, and so does the last of several when copying. */
static inline unsigned buffers_for(unsigned fan_out, bool sharing) {
    return sharing && fan_out > 1 ? fan_out : fan_out - 1;
}

/* Returns the first fresh buffer that it has not used. */
static __rte_always_inline struct rte_mbuf **replicate(struct rte_mbuf *frame, uint32_t shim, struct rte_mbuf **fresh,
                                                       bool sharing) {
    const struct tree tree = trees[shim >> LABEL_SHIFT];
    const struct branch *branch = &branches[tree.first_branch], *last = branch + tree.fan_out - 1;
    const uint32_t class_and_ttl = shim & ((1 << LABEL_SHIFT) - 1);
    const uint16_t length = frame->data_len;

    if (sharing && branch != last) {
        rte_pktmbuf_adj(frame, sizeof(struct header));
        rte_mbuf_refcnt_set(frame, tree.fan_out);
        for (; branch <= last; branch++) {
            struct rte_mbuf *front = *fresh++;

            front->data_len = sizeof(struct header);
            front->pkt_len = length;
            front->nb_segs = 2;
            front->next = frame;
            address(front, branch, class_and_ttl);
        }
        return fresh;
    }
    for (; branch < last; branch++) {
        struct rte_mbuf *copy = *fresh++;

        copy->pkt_len = copy->data_len = length;
        rte_memcpy(rte_pktmbuf_mtod(copy, void *), rte_pktmbuf_mtod(frame, void *), length);
        address(copy, branch, class_and_ttl);
    }
    address(frame, last, class_and_ttl);
    return fresh;
}

static inline void empty_outboxes(void) {
    for (unsigned port = 1; port < ports; port++) {
        struct outbox *outbox = &outboxes[port];
        unsigned taken = rte_eth_tx_burst(port, 0, outbox->frames, outbox->count);

        if (unlikely(taken < outbox->count))
            rte_pktmbuf_free_bulk(outbox->frames + taken, outbox->count - taken);
        outbox->count = 0;
    }
}

/* Inlined, so that each mode gets a loop of its own with no test of the mode in it. */
static __rte_always_inline void forward(bool sharing) {
    struct rte_mbuf *frames[BURST], *buffers[BURST * RTE_MAX_ETHPORTS];
    uint32_t shims[BURST];

    while (!ending) {
        unsigned arrived = rte_eth_rx_burst(0, 0, frames, BURST), kept = 0, needed = 0;
        struct rte_mbuf **fresh = buffers;

        for (unsigned i = 0; i < arrived; i++) {
            uint32_t shim = next_shim(frames[i]);

            if (unlikely(shim == 0)) {
                rte_pktmbuf_free(frames[i]);
                continue;
            }
            needed += buffers_for(trees[shim >> LABEL_SHIFT].fan_out, sharing);
            frames[kept] = frames[i];
            shims[kept++] = shim;
        }
        if (needed > 0 && rte_pktmbuf_alloc_bulk(sharing ? header_pool : frame_pool, buffers, needed) != 0) {
            rte_pktmbuf_free_bulk(frames, kept);
            continue;
        }
        for (unsigned i = 0; i < kept; i++)
            fresh = replicate(frames[i], shims[i], fresh, sharing);
        empty_outboxes();
    }
}

static void *answer_questions(void *unused) {
    for (int c; (c = getchar()) != EOF;) {
        struct rte_eth_stats stats;
        uint64_t copies = 0;

        if (c != '\n')
            continue;
        for (unsigned port = 1; port < ports; port++)
            copies += rte_eth_stats_get(port, &stats) == 0 ? stats.opackets : 0;
        printf("%" PRIu64 "\n", copies);
        fflush(stdout);
    }
    ending = true;
    return unused;
}

static struct rte_mempool *make_pool(const char *name, uint16_t buffer_bytes) {
    struct rte_mempool *pool =
        rte_pktmbuf_pool_create(name, BUFFERS, RTE_MEMPOOL_CACHE_MAX_SIZE, 0, buffer_bytes, rte_socket_id());

    if (!pool)
        rte_exit(EXIT_FAILURE, "no memory for the pool of %s\n", name);
    return pool;
}

static void open_port(uint16_t port) {
    static const struct rte_eth_conf plain;
    int error = rte_eth_dev_configure(port, 1, 1, &plain);

    error = error ?: rte_eth_rx_queue_setup(port, 0, DESCRIPTORS, SOCKET_ID_ANY, NULL, frame_pool);
    error = error ?: rte_eth_tx_queue_setup(port, 0, DESCRIPTORS, SOCKET_ID_ANY, NULL);
    error = error ?: rte_eth_dev_start(port);
    if (error)
        rte_exit(EXIT_FAILURE, "cannot start port %u: %s\n", port, rte_strerror(-error));
}

static void plant_trees(unsigned long first_label, unsigned long labels) {
    uint32_t next = 0;

    if (labels == 0 || labels > LABEL_SPACE || first_label > LABEL_SPACE || first_label + labels + ports > LABEL_SPACE)
        rte_exit(EXIT_FAILURE, "the labels must lie below %u\n", LABEL_SPACE - ports);
    branches = calloc(labels * (ports - 1), sizeof *branches);
    if (!branches)
        rte_exit(EXIT_FAILURE, "no memory for the branches\n");
    for (uint32_t label = first_label; label < first_label + labels; label++) {
        trees[label] = (struct tree){next, ports - 1};
        for (uint16_t port = 1; port < ports; port++)
            branches[next++] = (struct branch){
                {{{2, 0, 0, 0, 2, port}}, {{2, 0, 0, 0, 1, port}}, RTE_BE16(RTE_ETHER_TYPE_MPLS)},
                port,
                (label + port) << LABEL_SHIFT,
            };
    }
}

int main(int count, char **words) {
    int eal_words = rte_eal_init(count, words);
    pthread_t answerer;

    if (eal_words < 0)
        rte_exit(EXIT_FAILURE, "cannot start DPDK: %s\n", rte_strerror(rte_errno));
    words += eal_words;
    ports = rte_eth_dev_count_avail();
    if (count - eal_words != 4 || ports < 2 || (strcmp(words[1], "copying") && strcmp(words[1], "sharing")))
        rte_exit(EXIT_FAILURE, "give two ports or more, then: -- copying|sharing FIRST-LABEL LABELS\n");
    frame_pool = make_pool("frames", RTE_MBUF_DEFAULT_BUF_SIZE);
    header_pool = make_pool("headers", RTE_PKTMBUF_HEADROOM + RTE_CACHE_LINE_SIZE);
    plant_trees(strtoul(words[2], NULL, 10), strtoul(words[3], NULL, 10));
    for (uint16_t port = 0; port < ports; port++)
        open_port(port);
    if (pthread_create(&answerer, NULL, answer_questions, NULL) != 0)
        rte_exit(EXIT_FAILURE, "cannot start a thread\n");
    if (strcmp(words[1], "sharing") == 0)
        forward(true);
    else
        forward(false);
    return EXIT_SUCCESS;
}
