package io.espalier.bindings.dpdk;

import java.io.IOException;

/** DPDK could not do something. The message is for an operator. */
public final class DpdkException extends IOException {
    private static final long serialVersionUID = 1;

    public DpdkException(String message) {
        super(message);
    }
}
