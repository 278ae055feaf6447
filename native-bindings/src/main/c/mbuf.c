/* Packet buffers and their pools. DpdkCalls.java declares these functions. */
#include <stddef.h>
#include <sys/mman.h>

#include <rte_errno.h>
#include <rte_mbuf.h>
#include <rte_mbuf_pool_ops.h>

#define AT(field) offsetof(struct rte_mbuf, field)

/* Mbuf.java writes each of these two runs of fields with one store. */
_Static_assert(AT(refcnt) == AT(data_off) + 2 && AT(nb_segs) == AT(data_off) + 4 && AT(port) == AT(data_off) + 6,
               "data_off, refcnt, nb_segs and port are adjacent");
_Static_assert(AT(data_len) == AT(pkt_len) + 4 && AT(vlan_tci) == AT(pkt_len) + 6,
               "pkt_len, data_len and vlan_tci are adjacent");

enum { HUGE_PAGE = 2 << 20 };

/* In the order in which Mbuf.java asks. */
int esp_mbuf_layout(int which) {
    static const int layout[] = {AT(buf_addr),        AT(data_off), AT(pkt_len), AT(next), sizeof(struct rte_mbuf),
                                 RTE_PKTMBUF_HEADROOM};

    return layout[which];
}

static void unmap(struct rte_mempool_memhdr *chunk, void *mapping) {
    munmap(mapping, chunk->len + HUGE_PAGE);
}

/* Without huge pages DPDK's heap is shared memory in 4 KiB pages. Private memory can have transparent huge pages. */
static int populate_privately(struct rte_mempool *pool) {
    size_t length = RTE_ALIGN_CEIL((size_t)pool->size * (pool->header_size + pool->elt_size + pool->trailer_size) +
                                       RTE_CACHE_LINE_SIZE,
                                   HUGE_PAGE);
    char *mapping = mmap(NULL, length + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    char *start = RTE_PTR_ALIGN_CEIL(mapping, HUGE_PAGE);

    if (mapping == MAP_FAILED)
        return -ENOMEM;
    madvise(start, length, MADV_HUGEPAGE);
    return rte_mempool_populate_iova(pool, start, (uintptr_t)start, length, unmap, mapping);
}

/* Returns the pool's address, or a negative error. */
intptr_t esp_pool_create(const char *name, int count, int cache, int buffer_bytes, int node) {
    struct rte_pktmbuf_pool_private sizes = {.mbuf_data_room_size = buffer_bytes};
    int huge = rte_eal_has_hugepages();
    struct rte_mempool *pool =
        rte_mempool_create_empty(name, count, sizeof(struct rte_mbuf) + buffer_bytes, cache, sizeof sizes,
                                 huge ? node : SOCKET_ID_ANY, huge ? 0 : RTE_MEMPOOL_F_NO_IOVA_CONTIG);
    int result;

    if (!pool)
        return -rte_errno;
    result = rte_mempool_set_ops_byname(pool, rte_mbuf_best_mempool_ops(), NULL);
    if (result == 0) {
        rte_pktmbuf_pool_init(pool, &sizes);
        result = huge ? rte_mempool_populate_default(pool) : populate_privately(pool);
    }
    if (result < 0) {
        rte_mempool_free(pool);
        return result;
    }
    rte_mempool_obj_iter(pool, rte_pktmbuf_init, NULL);
    return (intptr_t)pool;
}

void esp_pool_free(struct rte_mempool *pool) {
    rte_mempool_free(pool);
}

int esp_pool_available(struct rte_mempool *pool) {
    return rte_mempool_avail_count(pool);
}

int esp_pool_get(struct rte_mempool *pool, void **buffers, int count) {
    return rte_mempool_get_bulk(pool, buffers, count);
}

int esp_mbuf_free(struct rte_mbuf **buffers, int count) {
    rte_pktmbuf_free_bulk(buffers, count);
    return 0;
}
