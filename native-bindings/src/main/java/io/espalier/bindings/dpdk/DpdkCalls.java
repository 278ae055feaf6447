package io.espalier.bindings.dpdk;

import jnr.ffi.annotations.Encoding;
import jnr.ffi.annotations.IgnoreError;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;

/** The shim's functions. It is public only because jnr-ffi generates its implementation elsewhere. */
@IgnoreError
@Encoding("UTF-8")
public interface DpdkCalls {
    int esp_eal_init(int count, @In String[] arguments);

    int esp_take_complaint(@Out byte[] to, int capacity);

    String esp_error_text(int error);

    int esp_thread_register();

    void esp_thread_unregister();

    int esp_thread_skip_packet_fanout();

    int esp_mbuf_layout(int which);

    int esp_mbuf_free(long buffers, int count);

    long esp_pool_create(String name, int count, int cache, int bufferBytes, int node);

    void esp_pool_free(long pool);

    int esp_pool_available(long pool);

    int esp_pool_get(long pool, long buffers, int count);

    int esp_rx_burst(int port, int queue, long buffers, int count);

    int esp_tx_burst(int port, int queue, long buffers, int count);

    int esp_port_probe(String arguments);

    int esp_port_remove(int port);

    String esp_port_driver(int port);

    int esp_port_describe(int port, @Out long[] facts);

    int esp_port_start(int port, @In long[] settings, long pool);

    int esp_port_get_mac(int port, @Out byte[] mac);

    int esp_port_set_mac(int port, @In byte[] mac);

    int esp_port_promiscuous(int port);

    int esp_port_all_multicast(int port);

    int esp_port_link(int port);

    int esp_port_losses(int port, long to);
}
