package io.espalier.fastpath.host;

import io.espalier.bindings.socket.KernelException;
import io.espalier.shm.command.MacAddress;

/** Gives each port its twin in the host. */
public interface HostInterfaces {
    /** For ports that need no twin, such as those of a rehearsal or a benchmark. */
    HostInterfaces NONE = (port, name) -> new Twin() {
        @Override
        public void configure(MacAddress mac, int mtu) {}

        @Override
        public void setCarrier(boolean on) {}

        @Override
        public void close() {}
    };

    Twin create(int port, String name) throws KernelException;

    /** One port's interface in the host. */
    interface Twin extends AutoCloseable {
        /** Sets these, and brings the interface up. */
        void configure(MacAddress mac, int mtu) throws KernelException;

        void setCarrier(boolean on);

        @Override
        void close();
    }
}
