/* Ethernet devices. DpdkCalls.java declares these functions. Each returns a negative error on failure. */
#include <linux/filter.h>
#include <linux/if_packet.h>
#include <linux/seccomp.h>
#include <semaphore.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <rte_alarm.h>
#include <rte_ethdev.h>

int esp_rx_burst(int port, int queue, struct rte_mbuf **buffers, int count) {
    return rte_eth_rx_burst(port, queue, buffers, count);
}

int esp_tx_burst(int port, int queue, struct rte_mbuf **buffers, int count) {
    return rte_eth_tx_burst(port, queue, buffers, count);
}

/*
 * The af_packet driver always joins a fan-out group that reassembles IP fragments, which turns a fragmented datagram
 * into one oversized frame. This makes that one socket option do nothing, on the calling thread and for good.
 */
int esp_thread_skip_packet_fanout(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_setsockopt, 0, 5),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1])),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SOL_PACKET, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PACKET_FANOUT, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {RTE_DIM(steps), steps};

    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) ? -errno : 0;
}

/* Returns the number of the device's first port. */
int esp_port_probe(const char *arguments) {
    uint16_t port;
    char had[RTE_MAX_ETHPORTS] = {0};
    int result;

    RTE_ETH_FOREACH_DEV(port) {
        had[port] = 1;
    }
    result = rte_dev_probe(arguments);
    if (result < 0)
        return result;
    RTE_ETH_FOREACH_DEV(port) {
        if (!had[port])
            return port;
    }
    return -ENODEV;
}

static int remove_port(int port) {
    struct rte_eth_dev_info info;
    int result = rte_eth_dev_info_get(port, &info);

    rte_eth_dev_stop(port);
    rte_eth_dev_close(port);
    return result < 0 ? result : rte_dev_remove(info.device);
}

struct removal {
    int port, result;
    sem_t done;
};

static void remove_and_tell(void *argument) {
    struct removal *removal = argument;
    removal->result = remove_port(removal->port);
    sem_post(&removal->done);
}

/* The memif driver frees the same things, with no lock, on the interrupt thread when its peer leaves. */
int esp_port_remove(int port) {
    struct removal removal = {.port = port};
    struct rte_eth_dev_info info;

    if (rte_eth_dev_info_get(port, &info) < 0 || strcmp(info.driver_name, "net_memif") != 0)
        return remove_port(port);
    sem_init(&removal.done, 0, 0);
    if (rte_eal_alarm_set(1, remove_and_tell, &removal) < 0)
        return remove_port(port);
    while (sem_wait(&removal.done) < 0)
        continue;
    return removal.result;
}

const char *esp_port_driver(int port) {
    struct rte_eth_dev_info info;

    return rte_eth_dev_info_get(port, &info) < 0 ? "" : info.driver_name;
}

/* Fills in the numbers of Capabilities.java, in its order. */
int esp_port_describe(int port, int64_t *to) {
    struct rte_eth_dev_info info;
    int result = rte_eth_dev_info_get(port, &info);

    if (result < 0)
        return result;
    /* As rte_eth_dev_configure reckons what a frame adds to the MTU. */
    int64_t overhead = info.max_mtu != UINT16_MAX && info.max_rx_pktlen > info.max_mtu
                           ? info.max_rx_pktlen - info.max_mtu
                           : RTE_ETHER_HDR_LEN + RTE_ETHER_CRC_LEN;
    int64_t facts[] = {
        rte_eth_dev_socket_id(port), RTE_MIN((int64_t)info.max_mtu, info.max_rx_pktlen - overhead),
        info.max_rx_queues,          info.rx_desc_lim.nb_min,
        info.rx_desc_lim.nb_max,     info.rx_desc_lim.nb_align,
        info.max_tx_queues,          info.tx_desc_lim.nb_min,
        info.tx_desc_lim.nb_max,     info.tx_desc_lim.nb_align,
        info.rx_offload_capa,        info.tx_offload_capa,
        info.flow_type_rss_offloads, (*info.dev_flags & RTE_ETH_DEV_INTR_LSC) != 0,
    };
    memcpy(to, facts, sizeof facts);
    return 0;
}

/* The numbers of DeviceSettings.java, in its order. */
struct settings {
    int64_t mtu, rx_queues, rx_descriptors, tx_queues, tx_descriptors, rx_offloads, tx_offloads, rss, link_interrupt;
};

int esp_port_start(int port, const struct settings *wanted, struct rte_mempool *pool) {
    struct rte_eth_conf conf = {
        .rxmode = {.mq_mode = wanted->rss ? RTE_ETH_MQ_RX_RSS : RTE_ETH_MQ_RX_NONE,
                   .mtu = wanted->mtu,
                   .offloads = wanted->rx_offloads},
        .txmode = {.offloads = wanted->tx_offloads},
        .rx_adv_conf = {.rss_conf = {.rss_hf = wanted->rss}},
        .intr_conf = {.lsc = wanted->link_interrupt},
    };
    struct rte_eth_dev_info info;
    int node = rte_eth_dev_socket_id(port);
    int result = rte_eth_dev_configure(port, wanted->rx_queues, wanted->tx_queues, &conf);

    if (result == 0)
        result = rte_eth_dev_info_get(port, &info);
    /* One full queue must not hold up the others. */
    info.default_rxconf.rx_drop_en |= wanted->rx_queues > 1;
    for (int queue = 0; result == 0 && queue < wanted->rx_queues; queue++)
        result = rte_eth_rx_queue_setup(port, queue, wanted->rx_descriptors, node, &info.default_rxconf, pool);
    for (int queue = 0; result == 0 && queue < wanted->tx_queues; queue++)
        result = rte_eth_tx_queue_setup(port, queue, wanted->tx_descriptors, node, NULL);
    return result == 0 ? rte_eth_dev_start(port) : result;
}

int esp_port_get_mac(int port, struct rte_ether_addr *mac) {
    return rte_eth_macaddr_get(port, mac);
}

int esp_port_set_mac(int port, struct rte_ether_addr *mac) {
    return rte_eth_dev_default_mac_addr_set(port, mac);
}

int esp_port_promiscuous(int port) {
    return rte_eth_promiscuous_enable(port);
}

int esp_port_all_multicast(int port) {
    return rte_eth_allmulticast_enable(port);
}

/* Returns the speed in Mbit/s, zero if that is unknown, or a negative number while the link is down. */
int esp_port_link(int port) {
    struct rte_eth_link link;

    if (rte_eth_link_get_nowait(port, &link) < 0 || link.link_status == RTE_ETH_LINK_DOWN)
        return -ENETDOWN;
    return link.link_speed == RTE_ETH_SPEED_NUM_UNKNOWN ? 0 : link.link_speed;
}

int esp_port_losses(int port, uint64_t *to) {
    struct rte_eth_stats stats;
    int result = rte_eth_stats_get(port, &stats);

    if (result == 0) {
        to[0] = stats.imissed;
        to[1] = stats.ierrors;
        to[2] = stats.rx_nombuf;
        to[3] = stats.oerrors;
    }
    return result;
}
