package io.espalier.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.espalier.config.RouterConfig;
import io.espalier.config.yaml.SourceText;
import io.espalier.kernel.Kernel;
import io.espalier.rsvp.engine.host.IncomingDatagram;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import jnr.ffi.LibraryLoader;

/** The kernel's side of a router, on a thread with a network namespace of its own. The namespace ends with the thread. */
final class NamespacedHost implements AutoCloseable, Kernel.Listener {
    public interface Libc {
        int unshare(int flags);
    }

    interface Step {
        void take() throws Exception;
    }

    private static final int CLONE_NEWNET = 0x4000_0000;

    final List<IncomingDatagram> received = new ArrayList<>();
    final List<String> carrier = new ArrayList<>();
    Kernel kernel;
    RsvpTransport transport;

    private final ExecutorService thread = Executors.newSingleThreadExecutor();

    NamespacedHost() {
        run(() -> {
            assertThat(LibraryLoader.create(Libc.class).load("libc.so.6").unshare(CLONE_NEWNET))
                    .as("root may make a namespace")
                    .isZero();
            kernel = new Kernel(read("{router-id: 10.0.0.1, interfaces: []}"), this);
            transport = new RsvpTransport(kernel, message -> {});
        });
    }

    /** Joins the two with a veth pair whose ends both have this name. */
    void connect(String name, NamespacedHost other) {
        String task = other.call(() -> Files.readSymbolicLink(Path.of("/proc/thread-self"))
                .getFileName()
                .toString());
        ip("link add " + name + " type veth peer name " + name + " netns " + task);
    }

    void configure(String text, String... hostInterfaces) {
        run(() -> kernel.configure(read(text), Set.of(hostInterfaces)));
    }

    void poll() {
        run(() -> {
            kernel.poll();
            transport.tend(0);
            transport.poll(datagram -> received.add(new IncomingDatagram(
                    datagram.interfaceName(),
                    datagram.source(),
                    datagram.destination(),
                    datagram.ttl(),
                    ByteBuffer.allocate(datagram.payload().remaining())
                            .put(datagram.payload())
                            .flip())));
        });
    }

    String ip(String arguments) {
        return call(() -> {
            Process ip = new ProcessBuilder(("ip " + arguments).split(" "))
                    .redirectErrorStream(true)
                    .start();
            String output = new String(ip.getInputStream().readAllBytes(), UTF_8);
            assertThat(ip.waitFor()).as(output).isZero();
            return output;
        });
    }

    void run(Step step) {
        call(() -> {
            step.take();
            return true;
        });
    }

    <T> T call(Callable<T> work) {
        return CompletableFuture.supplyAsync(
                        () -> {
                            try {
                                return work.call();
                            } catch (Exception e) {
                                throw new CompletionException(e);
                            }
                        },
                        thread)
                .join();
    }

    @Override
    public void onCarrier(String interfaceName, boolean up) {
        carrier.add(interfaceName + (up ? " up" : " down"));
    }

    @Override
    public void onRoutesChanged() {}

    @Override
    public void close() {
        transport.close();
        kernel.close();
        thread.shutdown();
    }

    private static RouterConfig read(String text) {
        return RouterConfig.read(new SourceText("router.yaml", text));
    }
}
