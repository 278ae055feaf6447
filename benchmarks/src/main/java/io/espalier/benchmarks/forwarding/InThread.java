package io.espalier.benchmarks.forwarding;

import io.espalier.bindings.dpdk.Dpdk;
import io.espalier.fastpath.Forwarder;
import io.espalier.fastpath.Options;
import io.espalier.shm.BlockingClient;
import java.io.IOException;

/** The production forwarder under a load, driven by the calling thread. */
final class InThread implements AutoCloseable {
    private final Workspace workspace = Workspace.create();
    private final Forwarder forwarder;

    InThread(Load load) throws IOException {
        forwarder = Forwarder.withoutHost(Options.parse(
                "--shared-memory",
                workspace.sharedMemory().toString(),
                "--memory",
                Integer.toString(load.bufferMebibytes())));
        Dpdk.registerThread();
        load.start(
                new BlockingClient(workspace.sharedMemory(), () -> forwarder.serveCommands(0)), workspace.directory());
    }

    Forwarder forwarder() {
        return forwarder;
    }

    @Override
    public void close() {
        forwarder.close();
        workspace.close();
    }
}
